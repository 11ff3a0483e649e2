//! Roots, poles, zeros and loci of a model.

use super::description::{Model, Reading};
use super::hidden::{moving_part, note_hidden_modes};
use super::meaning::{Kind, Meaning, is_proper};
use crate::control::characteristic::{SINGULAR, denominators};
use crate::control::delay::Cancellation;
use crate::control::matrix_roots::{matrix_roots, prefers_floating_point};
use crate::control::remarks::{Remarks, Subject};
use crate::control::smith::{pole_polynomial, zero_polynomial};
use crate::control::sweep::exactly;
use crate::control::{Characteristic, Locus, Root, Roots, Sweep, sized};
use crate::det::Options;
use crate::error::{Error, ErrorKind, Result};
use crate::number::Number;
use crate::poly::delay::{self, are_related, transform_variable};
use crate::poly::{PolyMatrix, Polynomial, RationalMatrix};

impl Model {
    /// The equation whose roots decide stability: det M = 0, or that of a system's poles. The
    /// `parameters` are those that will be swept.
    ///
    /// ```
    /// use polydet::control::{Model, Sweep};
    /// use polydet::{Options, RationalMatrix};
    ///
    /// let closed_loop = Model::new("G = k/(s*(s + 1)*(s + 2)); G/(1 + G)".parse::<RationalMatrix>()?);
    /// let poles = closed_loop.characteristic(&["k"], &Options::new())?;
    /// assert_eq!(poles.stable_intervals(&"k=0:inf".parse::<Sweep>()?)?, [0.0..6.0]);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where a parameter is not in the model, an equation is not square, a determinant is
    /// identically zero, or a limit is passed.
    pub fn characteristic(&self, parameters: &[&str], options: &Options) -> Result<Characteristic> {
        self.equation_of(&self.meaning(parameters, Reading::Equation)?, parameters, options)
    }

    /// The roots of an equation, or the poles of a state space, hidden ones included. For a transfer
    /// function they are the roots of its determinant, or else its zeros, and the verdict comes from
    /// the [`poles`](Roots::poles) beside them.
    ///
    /// # Errors
    /// As [`Self::characteristic`], and where a parameter is left free.
    pub fn roots(&self, options: &Options) -> Result<Roots> {
        let meaning = self.meaning(&[], Reading::Equation)?;
        let judged = self.judged_roots(&meaning, options)?;
        if meaning.kind != Kind::Transfer {
            return Ok(judged);
        }
        let roots = match self.roots_of_determinant(&meaning, options) {
            Ok(Some(roots)) => Ok(roots),
            Ok(None) => meaning.zeros_of_matrix(&meaning.matrix, options),
            Err(error) => Err(error),
        };
        let mut roots = match roots {
            // The verdict stands without the zeros.
            Err(error) if meaning.has_delay() && error.kind() != ErrorKind::Cancelled => {
                let mut poles = judged;
                poles.remarks.note(format!("only the poles are listed, and not the zeros: {error}"));
                return Ok(poles);
            }
            roots => self.cut(roots?).with(judged.remarks.clone()),
        };
        (roots.remarks.subject, roots.poles) = (Subject::Zeros, Some(Box::new(judged)));
        Ok(roots)
    }

    /// `None` where the matrix is singular or not square.
    fn roots_of_determinant(&self, meaning: &Meaning, options: &Options) -> Result<Option<Roots>> {
        let (rows, columns) = meaning.matrix.shape();
        let square =
            if rows == columns { Characteristic::unless_singular(&meaning.matrix, options)? } else { None };
        let Some(mut determinant) = square else { return Ok(None) };
        determinant.polynomial = moving_part(&determinant.polynomial, &meaning.variable)?;
        determinant.remarks.subject = Subject::Zeros;
        self.settle(determinant, meaning).roots().map(Some)
    }

    /// The equation with all that the model says about it.
    fn settle(&self, equation: Characteristic, meaning: &Meaning) -> Characteristic {
        let equation = equation.among(&meaning.names).variable(&meaning.variable).time(meaning.time);
        self.line.into_iter().fold(equation, Characteristic::right_of)
    }

    fn cut(&self, roots: Roots) -> Roots {
        self.line.into_iter().fold(roots, Roots::cut_at)
    }

    /// The roots of det(sE − A), or the McMillan poles of a transfer matrix of any shape. An
    /// equation's roots are the poles of the system that it is the characteristic equation of.
    ///
    /// # Errors
    /// As [`Self::roots`].
    pub fn poles(&self, options: &Options) -> Result<Roots> {
        let mut meaning = self.meaning(&[], Reading::System)?;
        if meaning.kind == Kind::Equation {
            meaning.remarks.note(
                "this is an equation, so its roots were taken as the poles; for those of the expression itself add ⟨as=system⟩",
            );
        }
        self.judged_roots(&meaning, options)
    }

    /// The invariant zeros of a state space, the McMillan zeros of a transfer matrix, or the places
    /// where a polynomial matrix of any shape falls below its normal rank.
    ///
    /// # Errors
    /// Where the model is a bare state matrix, a parameter is left free, or a limit is passed. With
    /// delays, only a single transfer function or a square polynomial matrix is covered.
    pub fn zeros(&self, options: &Options) -> Result<Roots> {
        let meaning = self.meaning(&[], Reading::System)?;
        let is_plain = meaning.matrix.shape() == (1, 1) || meaning.matrix.as_polynomial().is_some();
        let zeros = match (self.state_space(), meaning.kind) {
            (None, Kind::Equation | Kind::Transfer)
                if meaning.has_delay()
                    && is_plain
                    && let Some(roots) = self.roots_of_determinant(&meaning, options)? =>
            {
                roots
            }
            (Some(system), _) => meaning.zeros_of_matrix(&system.rosenbrock(&meaning.matrix), options)?,
            (None, Kind::Pencil) => {
                return Err(Error::input(
                    "a constant matrix has no zeros; give B and C with A, or ask for its eigenvalues with `poles`",
                ));
            }
            (None, _) => meaning.zeros_of_matrix(&meaning.matrix, options)?,
        };
        let mut zeros = self.cut(zeros).with(meaning.remarks);
        zeros.remarks.subject = Subject::Zeros;
        Ok(zeros)
    }

    /// The roots, or a system's poles, along a parameter, as [`Characteristic::locus`] gives them.
    ///
    /// # Errors
    /// As [`Self::roots`].
    pub fn locus(&self, sweep: &Sweep, options: &Options) -> Result<Locus> {
        let parameters = [sweep.name()];
        let meaning = self.meaning(&parameters, Reading::Equation)?;
        if let Some(matrix) = meaning.square_polynomials(&parameters).filter(|_| sweep.is_bounded()) {
            let at = |value: f64| matrix.substitute(sweep.name(), &Number::rational(exactly(value)));
            if matrix.variables().len() == 2 && prefers_floating_point(&at(sweep.at(1, 3))?, options) {
                let quiet = Options::new().method(options.method);
                let roots_at =
                    |value, _: &[Root]| matrix_roots(&at(value)?, &meaning.variable, meaning.time, &quiet);
                let mut locus = Locus::trace(sweep, meaning.time, options, &[], &roots_at)?;
                locus.open_loop_poles.extend(roots_at(0.0, &[])?.iter().flatten().cloned());
                locus.remarks = meaning.remarks.clone().and(&locus.remarks);
                return Ok(locus);
            }
        }
        self.equation_of(&meaning, &parameters, options)?.locus(sweep)
    }

    /// The roots that give the verdict.
    fn judged_roots(&self, meaning: &Meaning, options: &Options) -> Result<Roots> {
        let roots = match meaning.square_polynomials(&[]).filter(|_| self.modes.is_none()) {
            Some(matrix) => matrix_roots(matrix, &meaning.variable, meaning.time, options)?
                .ok_or_else(|| meaning.singular())?
                .with(meaning.remarks.clone()),
            None => self.equation_of(meaning, &[], options)?.roots()?,
        };
        let roots = if meaning.matrix_has_delay() { roots } else { self.with_note_on_impulses(roots)? };
        Ok(self.cut(roots))
    }

    /// A descriptor system with fewer finite poles than the rank of E has the others at infinity.
    fn with_note_on_impulses(&self, mut poles: Roots) -> Result<Roots> {
        if let Some([.., e]) = self.state_space().map(|system| system.matrices())
            && poles.judged().count() < e.shape().0
            && poles.judged().count() < e.normal_rank()?
        {
            poles.remarks.note("the system has impulsive modes at infinity, and only its finite poles count");
        }
        Ok(poles)
    }

    fn equation_of(
        &self,
        meaning: &Meaning,
        parameters: &[&str],
        options: &Options,
    ) -> Result<Characteristic> {
        let (matrix, variable) = (&*meaning.matrix, &*meaning.variable);
        let mut remarks = meaning.remarks.clone();
        // The polynomial, and the modes that it may have lost.
        let mut modes = Vec::from_iter(self.modes.clone());
        let mut equation = if meaning.kind == Kind::Transfer {
            let poles = moving_part(&pole_polynomial(matrix, options, &mut remarks)?, variable)?;
            if !is_proper(matrix, variable) {
                remarks.note("the system is improper, and only its finite poles count");
            }
            modes.extend(denominators(matrix).bases().cloned());
            if poles.has_delay() && are_related(&meaning.names) {
                remarks.note("the delays have no short common measure, so a pole that cancels only because they add up alike is still counted");
            }
            let cancellation = Cancellation::of_poles(&poles, matrix, variable, options)?;
            Characteristic::of_polynomial(poles, matrix, options, Remarks::default()).without(cancellation)
        } else {
            if matrix.shape().0 != matrix.shape().1 {
                return Err(Error::input(format!(
                    "{}, but it must be square; `zeros` finds where a matrix of any shape loses rank",
                    sized("the matrix", matrix)
                )));
            }
            let equation =
                Characteristic::unless_singular(matrix, options)?.ok_or_else(|| meaning.singular())?;
            // A determinant loses a pole and a zero that lie at one place in different directions.
            if matrix.shape().0 > 1 && equation.denominators.iter().any(|factor| factor.degree(variable) > 0)
            {
                modes.push(zero_polynomial(matrix, options, &mut Remarks::default())?);
            }
            equation
        };
        // A mode at 0 that cancels through a delay has its own note.
        let judged = &equation.polynomial
            * Polynomial::variable(variable).pow(equation.cancellation.is_divided.into());
        for modes in &modes {
            note_hidden_modes(modes, &judged, variable, meaning.time, &mut remarks)?;
        }
        let moving = moving_part(&equation.polynomial, variable)?;
        for parameter in parameters.iter().filter(|parameter| !moving.depends_on(parameter)) {
            let advice = match meaning.kind {
                Kind::Transfer => "; if this is an open loop L, give 1 + L for the closed one",
                _ => "",
            };
            remarks.note(format!("the {} do not depend on {parameter}{advice}", remarks.subject));
        }
        equation.remarks = remarks.and(&equation.remarks);
        Ok(self.settle(equation, meaning))
    }
}

impl Meaning<'_> {
    fn has_delay(&self) -> bool {
        transform_variable(&self.names).is_some()
    }

    /// Whether a delay is in the matrix itself, and not only in B, C or D.
    fn matrix_has_delay(&self) -> bool {
        self.has_delay() && transform_variable(&self.matrix.all_variables()).is_some()
    }

    /// The matrix, where the verdict is about its determinant and it has no denominators and no other variables.
    fn square_polynomials(&self, parameters: &[&str]) -> Option<&PolyMatrix> {
        self.plain(&self.matrix, parameters).filter(|_| self.kind != Kind::Transfer)
    }

    fn plain<'a>(&self, matrix: &'a RationalMatrix, parameters: &[&str]) -> Option<&'a PolyMatrix> {
        let is_expected = |name: &String| *name == self.variable || parameters.contains(&name.as_str());
        matrix.as_polynomial().filter(|m| m.shape().0 == m.shape().1 && m.variables().iter().all(is_expected))
    }

    fn singular(&self) -> Error {
        Error::input(match self.kind {
            Kind::Pencil => format!(
                "the pencil {}*E - A is singular: its determinant is identically zero, so the system has no poles to judge it by",
                self.variable
            ),
            _ => format!("{SINGULAR}; `zeros` finds where it loses more rank"),
        })
    }

    fn zeros_of_matrix(&self, matrix: &RationalMatrix, options: &Options) -> Result<Roots> {
        delay::refuse(&self.names, "the search for the zeros of a state space or of a matrix in general")?;
        if let Some(square) = self.plain(matrix, &[])
            && let Some(roots) = matrix_roots(square, &self.variable, self.time, options)?
        {
            return Ok(roots);
        }
        let mut remarks = Remarks::default();
        let polynomial = moving_part(&zero_polynomial(matrix, options, &mut remarks)?, &self.variable)?;
        remarks.subject = Subject::Zeros;
        let equation = Characteristic::of_polynomial(polynomial, &self.matrix, options, remarks);
        equation.among(&self.names).variable(&self.variable).time(self.time).roots()
    }
}
