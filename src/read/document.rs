//! What was read: one value, or several with names.

use std::borrow::Cow;

use ndarray::ArrayD;

use super::array::Array;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Budget, Polynomial, RationalFunction, RationalMatrix};

/// The contents of a text or a file: a matrix, an array, or several of them by name.
///
/// ```
/// use polydet::read::Reader;
/// let plant = Reader::new().text("A = [0 1; -2 -3]; B = [0; 1];")?;
/// assert_eq!(plant.named("B")?.map(|b| b.shape()), Some((2, 1)));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// In the order of the input.
    pub(super) named: Vec<(String, Array)>,
    pub(super) main: Main,
    pub(super) notes: Vec<String>,
    /// Whether a stack of coefficients runs along the last axis where its shape leaves a doubt, as in MATLAB.
    pub(super) pages_last: bool,
}

/// The variable of a stack of coefficients.
const STACK_VARIABLE: &str = "s";

/// Which value a caller gets who names none.
#[derive(Clone, Debug, Default)]
pub(super) enum Main {
    /// The only named matrix, or the stack that the names A0, A1, … form.
    #[default]
    Unstated,
    Named(usize),
    Value(Array),
}

impl From<Array> for Document {
    fn from(array: Array) -> Self {
        Self { main: Main::Value(array), ..Self::default() }
    }
}

impl Document {
    /// Remarks for the user on how doubtful input was read, such as a bare `i`.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The names that the input gives to values.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.named.iter().map(|(name, _)| name.as_str())
    }

    /// The matrix: the value that a script ends with, or the only one in a file. A lone polynomial
    /// is 1×1. Matrices named A0, A1, …, or an array with three axes, give A₀ + A₁·s + ….
    ///
    /// # Errors
    /// Where the input holds no matrix, or several with nothing to choose between them.
    pub fn matrix(&self) -> Result<RationalMatrix> {
        self.to_matrix(self.main()?)
    }

    /// As [`Self::matrix`], without a copy.
    ///
    /// # Errors
    /// As [`Self::matrix`].
    pub fn into_matrix(mut self) -> Result<RationalMatrix> {
        match std::mem::take(&mut self.main) {
            Main::Value(array) => self.to_matrix(Cow::Owned(array)),
            Main::Named(index) => {
                let array = self.named.swap_remove(index).1;
                self.to_matrix(Cow::Owned(array))
            }
            Main::Unstated => self.matrix(),
        }
    }

    /// The matrix of this name, if there is one. An empty one, such as MATLAB's `E = []`, counts as none.
    ///
    /// # Errors
    /// Where the value of that name is not a matrix.
    pub fn named(&self, name: &str) -> Result<Option<RationalMatrix>> {
        let found = self.named.iter().find(|known| known.0 == name && !known.1.entries.is_empty());
        found
            .map(|(_, array)| self.to_matrix(Cow::Borrowed(array)).map_err(|error| error.within(name)))
            .transpose()
    }

    /// The value as an array of numbers, with as many axes as it was written with.
    ///
    /// # Errors
    /// As [`Self::matrix`], and where an entry holds a variable.
    pub fn array(&self) -> Result<ArrayD<Number>> {
        let array = self.main()?;
        let number = |(at, entry): (usize, &RationalFunction)| {
            let cause = || {
                format!("entry {} is `{entry}`, but a number is needed; fix its variables with ⟨set⟩", at + 1)
            };
            entry.as_constant().ok_or_else(|| Error::input(cause()))
        };
        let numbers = array.entries.iter().enumerate().map(number).collect::<Result<_>>()?;
        Ok(ArrayD::from_shape_vec(array.shape.clone(), numbers).expect("the entries fill the shape"))
    }

    /// Makes the value of this name the one that [`Self::matrix`] and [`Self::array`] give.
    ///
    /// # Errors
    /// Where there is none.
    pub fn select(&mut self, name: &str) -> Result<()> {
        let Some(index) = self.names().position(|known| known == name) else {
            return Err(Error::input(format!("nothing is named `{name}`; the input has {}", self.listing())));
        };
        self.main = Main::Named(index);
        Ok(())
    }

    /// Fixes a variable at a value everywhere, and says whether it occurred.
    ///
    /// # Errors
    /// Where that makes a denominator zero, or a number of millions of digits.
    pub fn substitute(&mut self, variable: &str, value: &Number) -> Result<bool> {
        if variable == STACK_VARIABLE
            && self.main().is_ok_and(|main| main.shape.len() == 3 || self.stack().is_some())
        {
            self.main = Main::Value(self.collapsed(self.main()?)?.into_owned());
        }
        let main = if let Main::Value(array) = &mut self.main { Some(array) } else { None };
        let arrays = self.named.iter_mut().map(|named| &mut named.1).chain(main);
        let mut occurs = false;
        for entry in arrays.flat_map(|array| &mut array.entries) {
            if entry.polynomials().any(|polynomial| polynomial.degree(variable) > 0) {
                *entry = entry.substitute(variable, value)?;
                occurs = true;
            }
        }
        Ok(occurs)
    }

    /// Turns each ⟨option⟩ of the notes into its call.
    pub(super) fn with_notes_spelt(mut self) -> Self {
        self.notes.iter_mut().for_each(|note| *note = crate::spelling::in_rust(note));
        self
    }

    pub(super) fn arrays(&self) -> impl Iterator<Item = &Array> + Clone {
        let main = if let Main::Value(array) = &self.main { Some(array) } else { None };
        self.named.iter().map(|named| &named.1).chain(main)
    }

    /// Says how a stack was read, where its shape allows both ways.
    #[cfg(feature = "files")]
    pub(super) fn with_note_on_cubes(mut self) -> Self {
        if self.arrays().any(|array| matches!(array.shape[..], [a, b, c] if a == b && b == c && a > 1)) {
            let axis = if self.pages_last { "last" } else { "first" };
            self.notes.push(format!(
                "where a matrix is needed, the {axis} of the three axes counts the powers of s"
            ));
        }
        self
    }

    fn listing(&self) -> String {
        let sized = self.named.iter().take(12).map(|(name, array)| format!("{name} ({})", array.size()));
        let listing = sized.collect::<Vec<_>>().join(", ");
        if listing.is_empty() { "no names".into() } else { listing }
    }

    /// The power and coefficient of each matrix, where they are named as A0, A1, … are.
    pub(super) fn stack(&self) -> Option<Vec<(u32, &Array)>> {
        let stem = |name: &'_ str| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let first = self.names().find(|name| stem(name) > 0 && &name[stem(name)..] == "0")?;
        let prefix = &first[..first.len() - 1];
        let mut stack = Vec::new();
        for (name, array) in &self.named {
            match name.strip_prefix(prefix).and_then(|digits| digits.parse().ok()) {
                Some(power) => stack.push((power, array)),
                None if array.entries.len() > 1 => return None,
                None => {}
            }
        }
        // NumPy calls the unnamed arrays of any .npz file arr_0, arr_1, ….
        (stack.len() > 1 && prefix != "arr_").then_some(stack)
    }

    fn main(&self) -> Result<Cow<'_, Array>> {
        match (&self.main, self.stack()) {
            (Main::Value(array), _) => Ok(Cow::Borrowed(array)),
            (Main::Named(index), _) => Ok(Cow::Borrowed(&self.named[*index].1)),
            (Main::Unstated, Some(stack)) => self.sum_of_powers(&stack).map(Cow::Owned),
            (Main::Unstated, None) => {
                let matrices: Vec<_> = self.named.iter().filter(|named| named.1.entries.len() > 1).collect();
                match (&matrices[..], &self.named[..]) {
                    (&[only], _) | (_, [only]) => Ok(Cow::Borrowed(&only.1)),
                    (_, []) => Err(Error::input("the input holds no matrix")),
                    _ => Err(Error::input(format!(
                        "the input holds {}; choose one with ⟨name⟩",
                        self.listing()
                    ))),
                }
            }
        }
    }

    /// Σ variable^power · coefficient.
    fn sum_of_powers(&self, stack: &[(u32, &Array)]) -> Result<Array> {
        let first = stack[0].1;
        if let Some((_, odd)) = stack.iter().find(|layer| layer.1.sides().ok() != first.sides().ok()) {
            return Err(first.mismatch("stack", odd));
        }
        let variable = Polynomial::variable(STACK_VARIABLE);
        let powers: Vec<RationalFunction> = stack.iter().map(|layer| variable.pow(layer.0).into()).collect();
        let (rows, columns) = first.sides()?;
        Array::from_fn(rows, columns, |i, j| {
            let budget = &mut Budget::new(0);
            let terms = stack
                .iter()
                .zip(&powers)
                .map(|(layer, x)| layer.1.entries[i * columns + j].product(x, budget));
            RationalFunction::sum(terms.collect::<Result<_>>()?, budget)
        })
    }

    /// The array itself, or the matrix that a stack along the first or last of three axes stands for.
    fn collapsed<'a>(&self, array: Cow<'a, Array>) -> Result<Cow<'a, Array>> {
        let (&[a, b, c], false) = (&array.shape[..], array.entries.is_empty()) else {
            return Ok(array);
        };
        let pages_last = if (a == b) == (b == c) { self.pages_last } else { a == b };
        let layer = |power: usize| match pages_last {
            true => Array::from_fn(a, b, |i, j| Ok(array.entries[(i * b + j) * c + power].clone())),
            false => Array::from_fn(b, c, |i, j| Ok(array.entries[(power * b + i) * c + j].clone())),
        };
        let layers = (0..if pages_last { c } else { a }).map(layer).collect::<Result<Vec<_>>>()?;
        self.sum_of_powers(&(0..).zip(&layers).collect::<Vec<_>>()).map(Cow::Owned)
    }

    fn to_matrix(&self, array: Cow<Array>) -> Result<RationalMatrix> {
        let array = self.collapsed(array)?.into_owned();
        let (rows, columns) = array.sides()?;
        if array.entries.is_empty() {
            return Err(Error::input("the matrix is empty"));
        }
        Ok(RationalMatrix::from_entries(rows, columns, array.entries))
    }
}
