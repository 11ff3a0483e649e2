//! The conditions for stability, in every format.

use std::fmt;
use std::io::{self, Write};

use super::verdict::meaning;
use crate::control::robust::Conditions;
use crate::number::{Number, Wide};
use crate::poly::Polynomial;
use crate::write::expression::Speller;
use crate::write::names::{csv_text, quoted, spellings};
use crate::write::numeral::{enclosed, times};
use crate::write::remarks::remark_fields;
use crate::write::{Format, Printer, json};

/// A condition with its common monomial in front and its positive terms first, as in `m*(6 - k)`.
fn readable(condition: &Polynomial, speller: &Speller, format: Format) -> String {
    if condition.terms().len() < 2 {
        return speller.exact(condition);
    }
    let monomial = condition.common_monomial();
    let rest = condition.without_monomial(&monomial);
    let [positive, negative] = [false, true].map(|is_negative| {
        let terms =
            rest.sparse_terms().iter().filter(|term| (term.1.to_wide().0 < Wide::ZERO) == is_negative);
        Polynomial::from_terms(rest.table().clone(), terms.cloned().collect())
    });
    let sum = match speller.exact(&negative).strip_prefix('-') {
        Some(subtracted) if !positive.is_zero() => format!("{} - {subtracted}", speller.exact(&positive)),
        _ => speller.exact(&rest),
    };
    if monomial.is_one() {
        return sum;
    }
    let factor = Polynomial::from_terms(rest.table().clone(), vec![(monomial, Number::ONE)]);
    speller.exact(&factor) + times(format) + &enclosed(&sum, format)
}

impl Printer {
    /// Writes the conditions for stability. A script gets the list `positive` and the condition `stable`.
    pub fn hurwitz(&self, out: &mut dyn Write, conditions: &Conditions) -> io::Result<()> {
        let (parameters, format) = (conditions.parameters(), self.format);
        let notation = if format == Format::Csv { Format::Text } else { format };
        let speller = Speller::new(parameters, notation, None);
        let spelled: Vec<String> =
            conditions.positive().iter().map(|p| readable(p, &speller, notation)).collect();
        let each = |spell: &dyn Fn(&String) -> String, between: &str| {
            spelled.iter().map(spell).collect::<Vec<_>>().join(between)
        };
        let names = spellings(parameters, format);
        let [list, verdict] = ["positive", "stable"].map(|name| {
            (0..)
                .map(|marks| name.to_string() + &"_".repeat(marks))
                .find(|name| !names.contains(name))
                .unwrap_or_default()
        });
        match format {
            Format::Json => {
                json::begin(out)?;
                write!(out, ",\n \"positive\": [")?;
                for (at, condition) in conditions.positive().iter().enumerate() {
                    write!(out, "{}", if at > 0 { ",\n " } else { "" })?;
                    json::polynomial(out, &condition.clone().into())?;
                }
                write!(out, "]")?;
                for (name, cell) in remark_fields(conditions.remarks(), conditions.time()) {
                    write!(out, ",\n \"{name}\": {}", cell.spell(Format::Json, None))?;
                }
                writeln!(out, "}}")
            }
            Format::Csv => {
                // Parentheses keep a leading minus from starting a formula.
                let field =
                    |p: &String| csv_text(&if p.starts_with('-') { format!("({p})") } else { p.clone() });
                write!(out, "positive\n{}", each(&|p| field(p) + "\n", ""))
            }
            Format::Latex if spelled.is_empty() => writeln!(out, "\\text{{always stable}}"),
            Format::Latex => {
                writeln!(
                    out,
                    "\\begin{{aligned}}\n{}\n\\end{{aligned}}",
                    each(&|p| format!("  {p} &> 0"), " \\\\\n")
                )
            }
            Format::Matlab => {
                if !names.is_empty() {
                    writeln!(out, "syms {} real", names.join(" "))?;
                }
                writeln!(out, "{list} = [{}];", each(&|p| format!("({p})"), "; ...\n  "))?;
                writeln!(out, "{verdict} = {list} > 0;")
            }
            Format::Python => {
                writeln!(out, "import sympy as sp\n")?;
                for (name, parameter) in names.iter().zip(parameters) {
                    writeln!(out, "{name} = sp.Symbol({})", quoted(parameter))?;
                }
                writeln!(out, "{list} = [\n{}]", each(&|p| format!("    {p},\n"), ""))?;
                writeln!(out, "{verdict} = sp.And(*(condition > 0 for condition in {list}))")
            }
            _ => writeln!(out, "{conditions}"),
        }
    }
}

/// What stable means, and then an inequality on each line.
impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let meaning = meaning(self.remarks(), self.time());
        match self.positive() {
            [] => write!(f, "always stable: {meaning}"),
            [only] if *only == Polynomial::from(-1) => {
                write!(
                    f,
                    "never stable: some {} is not {}",
                    self.remarks().subject().noun(),
                    self.time().stable_side()
                )
            }
            all => {
                write!(f, "stable ({meaning}) just where")?;
                let speller = Speller::new(self.parameters(), Format::Text, None);
                all.iter().try_for_each(|condition| {
                    write!(f, "\n  {} > 0", readable(condition, &speller, Format::Text))
                })
            }
        }
    }
}
