//! One matrix through every method and family of nodes, held against its exact determinant.

mod accuracy;

pub use accuracy::Accuracy;

use crate::basis::Nodes;
use crate::det::{Method, Options, exact};
use crate::error::{Error, ErrorKind, Result};
use crate::poly::PolyMatrix;

/// How each method fares on one matrix.
///
/// ```
/// use polydet::{Method, Options, PolyMatrix, basis::Nodes, compare::Comparison};
/// let matrix: PolyMatrix = "[(s + 0.1)^9, 1; 2, (s - 0.7)^9]".parse()?;
/// let comparison = Comparison::new(&matrix, &[Nodes::integer(), Nodes::unity()], &Options::new())?;
/// assert_eq!(comparison.best().unwrap().nodes, Some(Nodes::unity()));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Comparison {
    runs: Vec<Run>,
    tolerance: f64,
}

/// One method on one set of nodes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The method.
    pub method: Method,
    /// The nodes of every axis; `None` for `auto` and `exact`, which choose their own.
    pub nodes: Option<Nodes>,
    /// What it achieved, or why it was refused.
    pub outcome: Result<Accuracy>,
}

impl Run {
    /// Such as "newton on leja".
    pub(crate) fn name(&self) -> String {
        match &self.nodes {
            Some(nodes) => format!("{} on {}", self.method, nodes.name()),
            None => self.method.to_string(),
        }
    }
}

impl Comparison {
    /// Runs `auto`, `exact` and `fourier`, and every other method on each of `nodes`.
    ///
    /// The options give the tolerance, the backend and the progress callback. The named
    /// floating-point methods run unrounded, so that their own errors show.
    ///
    /// # Errors
    /// Where the exact determinant cannot be had, or the callback cancels.
    pub fn new(matrix: &PolyMatrix, nodes: &[Nodes], options: &Options) -> Result<Self> {
        let tolerance = options.checked_tolerance()?;
        let plain = options.clone().nodes([]).raw(false).diagnostics(false);
        let exact = exact::determinant(matrix, &plain.clone().method(Method::Auto))?.value;
        let run = |method: Method, nodes: Option<&Nodes>| {
            let named = nodes.is_some();
            let options = plain.clone().method(method).nodes(nodes.cloned()).raw(named).diagnostics(named);
            match matrix.det_with(&options).map(|computed| Accuracy::new(&computed, &exact)) {
                Err(error) if error.kind() == ErrorKind::Cancelled => Err::<_, Error>(error),
                outcome => Ok(Run { method, nodes: nodes.cloned(), outcome }),
            }
        };
        let mut runs = vec![run(Method::Auto, None)?, run(Method::Exact, None)?];
        for &method in Method::ALL {
            let choices = match method {
                Method::Auto | Method::Exact => &[],
                Method::Fourier => &[Nodes::unity()][..],
                _ => nodes,
            };
            for nodes in choices {
                runs.push(run(method, Some(nodes))?);
            }
        }
        Ok(Self { runs, tolerance })
    }

    /// Every run: `auto`, `exact`, then the named floating-point methods.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The named floating-point methods that gave a result.
    pub(crate) fn named(&self) -> impl Iterator<Item = (&Run, &Accuracy)> {
        let named = self.runs.iter().filter(|run| run.nodes.is_some());
        named.filter_map(|run| Some((run, run.outcome.as_ref().ok()?)))
    }

    /// The named floating-point method with the least bound, which is all that a user without the
    /// exact answer could go by.
    pub fn best(&self) -> Option<&Run> {
        Some(self.named().reduce(|best, next| if next.1.bound() < best.1.bound() { next } else { best })?.0)
    }

    /// The relative tolerance that the runs are held to.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// What to use, in a sentence.
    pub fn advice(&self) -> String {
        let tolerance = self.tolerance;
        let first = match &self.runs[0].outcome {
            Ok(auto) if auto.bound().is_zero() => "Use the default, auto, which is exact here".into(),
            Ok(auto) => format!("Use the default, auto, which is within {:.1} here", auto.bound()),
            Err(_) => "Use exact, since auto was refused".to_string(),
        };
        let Some((run, Ok(best))) = self.best().map(|run| (run, &run.outcome)) else {
            return format!("{first}; every named floating-point method was refused.");
        };
        let good = self.named().filter(|(_, accuracy)| accuracy.bound() <= tolerance.into()).count();
        let good = if good == 0 { "none".into() } else { good.to_string() };
        format!(
            "{first}; of {} named floating-point runs, {good} can vouch for {tolerance:e}, and the best is {} \
             with a bound of {:.1}.",
            self.runs.len() - 2,
            run.name(),
            best.bound()
        )
    }
}
