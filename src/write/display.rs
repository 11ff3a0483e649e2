//! `Display`: the text format, which reads back in.

use std::fmt::{self, Display, Formatter};

use super::Format::Text;
use super::expression::{self, Speller, quotient};
use super::numeral::{Numeral, enclosed, raised};
use crate::det::Determinant;
use crate::number::{Coefficient, Number};
use crate::poly::{BoundedPolynomial, PolyMatrix, Polynomial, RationalFunction, RationalMatrix, Style};

/// The exact value: `2.5`, `1/3`, `1 + 2i` or `sqrt(3)`.
impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Numeral::exact(self, false).spell(Text))
    }
}

/// A short exact value whole, and any other to the digits that its bound supports.
impl Display for Coefficient {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Numeral::computed(self, Style::Rounded(17), || self.digits(17)).spell(Text))
    }
}

impl Display for Polynomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Speller::new(self.variables(), Text, None).exact(self))
    }
}

impl Display for BoundedPolynomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Speller::new(self.variables(), Text, None).computed(self))
    }
}

impl Display for Determinant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.denominator() {
            Some(denominator) => {
                f.pad(&quotient(&self.polynomial().to_string(), &denominator.to_string(), Text))
            }
            None => self.polynomial().fmt(f),
        }
    }
}

impl Display for RationalFunction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let wrap = |text: String| if text.contains([' ', '*', '/']) { enclosed(&text, Text) } else { text };
        let factor =
            |(factor, power): &(Polynomial, u32)| raised(&wrap(factor.to_string()), (*power).into(), Text);
        let factors: Vec<_> = self.denominator.iter().map(factor).collect();
        match &factors[..] {
            [] => self.numerator.fmt(f),
            [only] => write!(f, "{}/{only}", wrap(self.numerator.to_string())),
            _ => write!(f, "{}/({})", wrap(self.numerator.to_string()), factors.join("*")),
        }
    }
}

fn write_matrix(
    f: &mut Formatter<'_>,
    shape: (usize, usize),
    entry: impl Fn(usize, usize) -> String,
) -> fmt::Result {
    let rows: Vec<Vec<_>> = (0..shape.0).map(|i| (0..shape.1).map(|j| entry(i, j)).collect()).collect();
    f.write_str(&expression::matrix(&rows, Text))
}

impl Display for PolyMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let speller = Speller::new(self.variables(), Text, None);
        write_matrix(f, self.shape(), |i, j| speller.exact(&self[(i, j)]))
    }
}

impl Display for RationalMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_matrix(f, self.shape(), |i, j| self.entry(i, j).to_string())
    }
}
