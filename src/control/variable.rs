//! Which variable the roots are in, and what its kind of time allows.

use super::roots::Time;
use crate::error::{Error, Result};
use crate::poly::delay::is_delay;

/// The names that the variable of the roots usually has, the likeliest first.
pub(super) fn usual_names(time: Time) -> [&'static str; 4] {
    if time == Time::Discrete { ["z", "s", "lambda", "λ"] } else { ["s", "z", "lambda", "λ"] }
}

/// The variable that was named, or else a usual one, or else the only one that is no parameter.
/// `None` where there are only parameters. Delays among the names do not count.
pub(super) fn choose<'a>(
    names: &'a [String],
    parameters: &[&str],
    named: Option<&'a str>,
    time: Time,
) -> Result<Option<&'a str>> {
    let names: Vec<&str> = names.iter().map(String::as_str).filter(|name| !is_delay(name)).collect();
    let others: Vec<&str> = names.iter().copied().filter(|name| !parameters.contains(name)).collect();
    let named_among_others = named.filter(|_| !others.is_empty());
    for (at, name) in parameters.iter().copied().chain(named).enumerate() {
        let must_occur = at < parameters.len() || named_among_others.is_some();
        if must_occur && !names.contains(&name) {
            let known = if names.is_empty() { "none".into() } else { names.join(", ") };
            return Err(Error::input(format!("the matrix has no variable {name}; it has {known}")));
        }
        if parameters[..at].contains(&name) {
            return Err(Error::input(format!(
                "{name} is given twice; each parameter and the variable must differ"
            )));
        }
    }
    let usual = usual_names(time).into_iter().find(|name| others.contains(name));
    match (named_among_others.or(usual), &others[..]) {
        (Some(variable), _) | (None, &[variable]) => Ok(Some(variable)),
        (None, []) => Ok(None),
        (None, _) => Err(Error::input(format!(
            "the roots could be in any of {}; choose one with ⟨var⟩ and fix the others with ⟨set⟩, or fix them all for the eigenvalues",
            others.join(", ")
        ))),
    }
}

/// Refuses a delay among these variables in discrete time.
pub(super) fn check_time(names: &[String], time: Time) -> Result<()> {
    match names.iter().find(|name| time == Time::Discrete && is_delay(name)) {
        Some(name) => Err(Error::input(format!(
            "{name} is a delay in continuous time, and is not covered in discrete time; there a delay of n samples is z^-n"
        ))),
        None => Ok(()),
    }
}

/// Refuses a line that is not finite, or that has no meaning for this kind of time.
pub(super) fn check_line(line: Option<f64>, time: Time) -> Result<()> {
    match line {
        Some(line) if !line.is_finite() => {
            Err(Error::input(format!("⟨right_of⟩ is {line}, but it must be finite")))
        }
        Some(_) if time == Time::Discrete => {
            Err(Error::input("⟨right_of⟩ is for continuous time, and the model is discrete"))
        }
        _ => Ok(()),
    }
}
