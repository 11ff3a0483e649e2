//! Characteristic polynomials and transfer functions of E·x′ = A·x + B·u, y = C·x + D·u.

use super::fraction::{Fraction, from_blocks, zeros};
use super::pencil::pencil;
use super::{sized, square_size};
use crate::det::rational::Factors;
use crate::det::{Determinant, Options};
use crate::error::{Error, Result};
use crate::poly::{PolyMatrix, Polynomial, RationalMatrix};

/// The variable as a polynomial, where none of the named matrices has it already.
fn fresh_variable(variable: &str, matrices: &[(&str, &RationalMatrix)]) -> Result<Polynomial> {
    match matrices.iter().find(|(_, matrix)| matrix.all_variables().index_of(variable).is_some()) {
        Some((name, _)) => Err(Error::input(format!(
            "{name} already contains {variable}; give the state-space matrix itself, or name another variable with ⟨var⟩"
        ))),
        None => Ok(Polynomial::variable(variable)),
    }
}

/// The characteristic polynomial det(`variable`·I − A).
///
/// ```
/// use polydet::{Options, PolyMatrix, control};
/// let a: PolyMatrix = "[0, 1; -k, -3]".parse()?;
/// assert_eq!(control::charpoly(&a, "s", &Options::new())?.polynomial().to_string(), "s^2 + 3*s + k");
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where A is not square or already contains the variable, and as [`RationalMatrix::det_with`].
pub fn charpoly(a: impl Into<RationalMatrix>, variable: &str, options: &Options) -> Result<Determinant> {
    let a = a.into();
    square_size("A", &a)?;
    fresh_variable(variable, &[("A", &a)])?;
    pencil(&a, None, variable)?.det_with(options)
}

/// The system E·x′ = A·x + B·u, y = C·x + D·u, with any number of inputs and outputs.
///
/// ```
/// use polydet::{Options, PolyMatrix, control::StateSpace};
/// let read = str::parse::<PolyMatrix>;
/// let plant = StateSpace::new(read("[0 1 0; 0 0 1e4; 0 -1 -1e3]")?, read("[0; 0; 1e3]")?, read("[1 0 0]")?)?;
/// let g = plant.transfer_function("s", &Options::new())?;
/// assert_eq!(g.numerators()[(0, 0)].to_string(), "10000000");
/// assert_eq!(g.denominator().to_string(), "s^3 + 1000*s^2 + 10000*s");
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StateSpace {
    a: RationalMatrix,
    b: RationalMatrix,
    c: RationalMatrix,
    d: RationalMatrix,
    e: RationalMatrix,
}

fn require(fits: bool, named: [(&str, &RationalMatrix); 2], rule: &str) -> Result<()> {
    let [first, second] = named.map(|(name, matrix)| sized(name, matrix));
    if fits { Ok(()) } else { Err(Error::input(format!("{first} and {second}, but {rule}"))) }
}

impl StateSpace {
    /// The system with D = 0 and E = I.
    ///
    /// # Errors
    /// Where the shapes do not match.
    pub fn new(
        a: impl Into<RationalMatrix>,
        b: impl Into<RationalMatrix>,
        c: impl Into<RationalMatrix>,
    ) -> Result<Self> {
        let (a, b, c) = (a.into(), b.into(), c.into());
        let order = square_size("A", &a)?;
        require(b.shape().0 == order, [("A", &a), ("B", &b)], "B needs as many rows as A")?;
        require(c.shape().1 == order, [("A", &a), ("C", &c)], "C needs as many columns as A")?;
        Ok(Self { d: zeros(c.shape().0, b.shape().1), e: PolyMatrix::identity(order).into(), a, b, c })
    }

    /// Sets D. As in MATLAB, a lone 0 or an empty matrix stands for zeros of any shape.
    ///
    /// # Errors
    /// Where the shape does not match B and C.
    pub fn feedthrough(self, d: impl Into<RationalMatrix>) -> Result<Self> {
        let (d, (outputs, inputs)) = (d.into(), self.d.shape());
        if d.shape() == (0, 0) || d == zeros(1, 1) {
            return Ok(Self { d: zeros(outputs, inputs), ..self });
        }
        require(d.shape().0 == outputs, [("C", &self.c), ("D", &d)], "D needs as many rows as C")?;
        require(d.shape().1 == inputs, [("B", &self.b), ("D", &d)], "D needs as many columns as B")?;
        Ok(Self { d, ..self })
    }

    /// Sets E, which may be singular. As in MATLAB, an empty matrix stands for I.
    ///
    /// # Errors
    /// Where the shape is not A's.
    pub fn descriptor(self, e: impl Into<RationalMatrix>) -> Result<Self> {
        let e = e.into();
        let e = if e.shape() == (0, 0) { PolyMatrix::identity(self.a.shape().0).into() } else { e };
        require(e.shape() == self.a.shape(), [("A", &self.a), ("E", &e)], "E needs the shape of A")?;
        Ok(Self { e, ..self })
    }

    /// A, B, C, D and E.
    pub fn matrices(&self) -> [&RationalMatrix; 5] {
        [&self.a, &self.b, &self.c, &self.d, &self.e]
    }

    /// Rosenbrock's matrix [sE − A, B; −C, D], from the system's pencil. Its rank drops at the zeros.
    pub(super) fn rosenbrock(&self, pencil: &RationalMatrix) -> RationalMatrix {
        let (rows, columns) = self.c.shape();
        let negated = self.c.entries().map(|entry| entry.map_coefficients(|x| -x)).collect();
        from_blocks([[pencil, &self.b], [&RationalMatrix::from_entries(rows, columns, negated), &self.d]])
    }

    /// C·(sE − A)⁻¹·B + D over det(sE − A), where s is `variable`. A row is an output and a column
    /// an input. Poles and zeros are not cancelled, so hidden modes stay in sight.
    ///
    /// # Errors
    /// Where a matrix already contains the variable, det(sE − A) is identically zero, or a limit is passed.
    pub fn transfer_function(&self, variable: &str, options: &Options) -> Result<Fraction> {
        let Self { a, b, c, d, e } = self;
        let s = fresh_variable(variable, &[("A", a), ("B", b), ("C", c), ("D", d), ("E", e)])?;
        let (order, (outputs, inputs)) = (a.shape().0, d.shape());
        // A row's denominators are cleared across all five matrices. Most systems have none, and are not copied.
        let has_fractions = [a, b, c, d, e].iter().any(|matrix| matrix.as_polynomial().is_none());
        let cleared =
            has_fractions.then(|| from_blocks([[a, b, e], [c, d, &zeros(outputs, order)]]).cleared());
        let (wide, multipliers) = cleared.transpose()?.unzip();
        let entry = |i: usize, j: usize| match (&wide, i.checked_sub(order), j.checked_sub(order)) {
            (Some(wide), ..) => &wide[(i, j)],
            (_, None, None) => a.numerator(i, j),
            (_, None, Some(j)) if j < inputs => b.numerator(i, j),
            (_, None, Some(j)) => e.numerator(i, j - inputs),
            (_, Some(i), None) => c.numerator(i, j),
            (_, Some(i), Some(j)) => d.numerator(i, j),
        };
        // [sE − A, B; −C, D]
        let blocks = PolyMatrix::from_fn(order + outputs, order + inputs, |i, j| {
            match (i < order && j < order).then(|| entry(i, order + inputs + j)).filter(|e| !e.is_zero()) {
                Some(e) => &s * e - entry(i, j),
                None if j < order => -entry(i, j),
                None => entry(i, j).clone(),
            }
        });
        let multipliers = multipliers.unwrap_or_else(|| vec![Factors::default(); order + outputs]);
        let singular = format!(
            "the pencil {variable}*E - A is singular: its determinant is identically zero, so there is no transfer function"
        );
        Fraction::schur_complement(&blocks, &multipliers, order, &singular, options)
    }
}
