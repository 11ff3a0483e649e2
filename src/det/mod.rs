//! Determinants: the plan, the methods, rounding and the report.

mod choice;
pub(crate) mod exact;
mod float;
mod options;
mod plan;
pub(crate) mod rational;
mod reduced;
mod report;
mod work;

use std::time::Instant;

pub use exact::Rank;
pub use options::{Method, Options, Progress};
pub use plan::Plan;
pub use report::{Determinant, Report};

use crate::error::Result;
use crate::poly::PolyMatrix;
use crate::poly::delay::are_related;
pub(crate) use reduced::Reduced;
pub(crate) use work::Work;

impl PolyMatrix {
    /// The determinant. Each coefficient is within 1e-10 relatively, no term is missing or invented,
    /// and an integer matrix gives exact integers.
    ///
    /// ```
    /// let matrix: polydet::PolyMatrix = "[s + 1, -2.5; k, s^2]".parse()?;
    /// assert_eq!(matrix.det()?.to_string(), "s^3 + s^2 + 2.5*k");
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the matrix is not square, or no plan is within the limits of memory and time.
    pub fn det(&self) -> Result<Determinant> {
        self.det_with(&Options::new())
    }

    /// The determinant by a chosen method, backend or tolerance.
    ///
    /// A named floating-point method may miss the tolerance; its bounds still hold, and
    /// [`Report::warning`] says what was lost.
    ///
    /// # Errors
    /// As [`det`](Self::det), and where the options do not suit the matrix or the callback cancels.
    pub fn det_with(&self, options: &Options) -> Result<Determinant> {
        let (start, work) = (Instant::now(), Work::new(options));
        choice::check(self, options)?;
        let (mut polynomial, mut report) = match options.method.is_floating_point() {
            true => choice::run_named(self, options, &work)?,
            false => choice::run(self, options, &work)?,
        };
        if are_related(self.variables())
            && let Some(exact) = polynomial.exact()
        {
            polynomial = exact.merged().into();
        }
        report.seconds = start.elapsed().as_secs_f64();
        if options.diagnostics {
            report.degree_bounds = Some(self.degree_bounds()?);
            report.residual = float::residual(&float::Problem::new(self, options, &work), &polynomial)?;
        }
        work.check_cancelled()?;
        Ok(Determinant { polynomial: polynomial.with_style(options.style()), denominator: None, report })
    }

    /// What [`det_with`](Self::det_with) would run, without running it.
    ///
    /// # Errors
    /// Where the matrix is not square, the options contradict each other, or no plan is within the limits.
    pub fn plan(&self, options: &Options) -> Result<Plan> {
        choice::check(self, options)?;
        if !options.method.is_floating_point() {
            return choice::plan(self, options);
        }
        let points = float::points_of_named_method(self, options)?;
        Ok(choice::of_named_method(self, options.method, points))
    }

    /// The rank at almost every value of the variables. The matrix need not be square.
    ///
    /// It is found modulo random 60-bit primes: never too high, and too low with odds under 10⁻¹⁵.
    ///
    /// # Errors
    /// Where the coefficients hold more than 18 independent square roots.
    pub fn normal_rank(&self) -> Result<usize> {
        Ok(exact::rank(self)?.value())
    }
}
