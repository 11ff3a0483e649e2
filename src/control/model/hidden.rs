//! Modes that cancel out of a fraction, and so out of its verdict.

use crate::control::delay::without_common_delay;
use crate::control::remarks::Remarks;
use crate::control::{Root, Roots, Side, Time};
use crate::error::Result;
use crate::poly::Polynomial;
use crate::poly::delay::{is_delay, on_common_bases};

/// A note names at most this many modes.
const MOST_NAMED: usize = 6;

/// The polynomial without its factors that are free of the variable.
pub(super) fn moving_part(polynomial: &Polynomial, variable: &str) -> Result<Polynomial> {
    match polynomial.occurring()[..] {
        [only] if only == variable => Ok(polynomial.clone()),
        ref names => {
            let moving: Vec<_> =
                names.iter().copied().filter(|name| *name == variable || is_delay(name)).collect();
            polynomial.quotient(&polynomial.content(&moving)?)
        }
    }
}

/// The roots of a cancelled factor that no parameter or delay moves, and the factor of the others, if any.
pub(super) fn cancelled_modes(
    factor: &Polynomial,
    variable: &str,
    time: Time,
) -> Result<(Roots, Option<Polynomial>)> {
    let factor = moving_part(factor, variable)?;
    let mut parameters = factor.occurring();
    parameters.retain(|&name| name != variable);
    let fixed = factor.content(&parameters)?;
    let rest = Some(without_common_delay(factor.quotient(&fixed)?).primitive())
        .filter(|rest| rest.depends_on(variable));
    Ok((Roots::of(&fixed, variable, time)?, rest))
}

/// Notes each root of `modes` that may be unstable and that the verdict's polynomial lacks.
pub(super) fn note_hidden_modes(
    modes: &Polynomial,
    judged: &Polynomial,
    variable: &str,
    time: Time,
    remarks: &mut Remarks,
) -> Result<()> {
    if !modes.depends_on(variable) {
        return Ok(());
    }
    let [modes, judged] = &on_common_bases(vec![modes.clone(), judged.clone()])[..] else {
        unreachable!("two went in")
    };
    // A root that is still there, however often, is judged already.
    let (mut hidden, mut common) = (modes.clone(), modes.gcd(judged)?);
    while common.depends_on(variable) {
        hidden = hidden.quotient(&common)?;
        common = hidden.gcd(&common)?;
    }
    let (roots, rest) = cancelled_modes(&hidden, variable, time)?;
    let mut unstable: Vec<_> =
        roots.into_iter().filter(|root| root.side() != Side::Stable).map(Root::to_string).collect();
    unstable.dedup();
    if !unstable.is_empty() {
        remarks.hides_unstable_mode = true;
        let more = if unstable.len() > MOST_NAMED { ", …" } else { "" };
        unstable.truncate(MOST_NAMED);
        remarks.note(format!(
            "a mode that is not stable cancels, and is not in the verdict: {variable} = {}{more}; a system built this way is not internally stable",
            unstable.join(", ")
        ));
    }
    if let Some(rest) = rest {
        remarks
            .note(format!("the factor {rest} cancels, and is not in the verdict; its roots may be unstable"));
    }
    Ok(())
}
