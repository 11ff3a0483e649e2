//! Polynomials, determinants and fractions in every format.

use std::io::{self, Write};

use super::delay::Monomials;
use super::expression::{self, Speller, quotient};
use super::names::{csv_text, quoted, spellings};
use super::table::aligned;
use super::{Cell, Format, Printer, json};
use crate::control::Fraction;
use crate::det::Determinant;
use crate::poly::{BoundedPolynomial, Variables, delay};

/// A polynomial of a result, with the fields that tell it from the others in CSV.
type Part<'a> = (String, &'a BoundedPolynomial);

impl Printer {
    /// Writes a polynomial. A script calls it `p`.
    pub fn polynomial(&self, out: &mut dyn Write, polynomial: &BoundedPolynomial) -> io::Result<()> {
        self.ratio(out, "p", polynomial, None)?;
        if self.format == Format::Json { writeln!(out, "}}") } else { Ok(()) }
    }

    /// Writes a determinant, with its denominator and report. A script calls it `d`.
    pub fn determinant(&self, out: &mut dyn Write, determinant: &Determinant) -> io::Result<()> {
        self.ratio(out, "d", determinant.polynomial(), determinant.denominator())?;
        let fields =
            determinant.report().fields().into_iter().map(|(name, value)| (name, Cell::from_json(value)));
        if self.format == Format::Json {
            return writeln!(out, ",\n \"report\": {}}}", Cell::record(fields).spell(Format::Json, None));
        }
        let mark = if matches!(self.format, Format::Latex | Format::Matlab) { "% " } else { "# " };
        let line = |(name, cell): (&str, Cell)| vec![name.replace('_', " "), cell.spell(Format::Text, None)];
        let shown = fields.filter(|field| self.report && field.1 != Cell::MISSING);
        aligned(out, mark, &shown.map(line).collect::<Vec<_>>())
    }

    /// Writes a matrix of numerators over one denominator. A script calls it `G`.
    pub fn fraction(&self, out: &mut dyn Write, fraction: &Fraction) -> io::Result<()> {
        let (numerators, denominator) = (fraction.numerators(), fraction.denominator());
        if self.format == Format::Json {
            json::begin(out)?;
            write!(out, ",\n \"numerators\": [")?;
            for (i, row) in numerators.rows().into_iter().enumerate() {
                write!(out, "{}[", if i > 0 { ",\n " } else { "" })?;
                for (j, numerator) in row.iter().enumerate() {
                    write!(out, "{}", if j > 0 { ",\n " } else { "" })?;
                    json::polynomial(out, numerator)?;
                }
                write!(out, "]")?;
            }
            write!(out, "],\n \"denominator\": ")?;
            json::polynomial(out, denominator)?;
            for (name, cell) in super::fraction::fraction_fields(fraction) {
                write!(out, ",\n \"{name}\": {}", cell.spell(Format::Json, None))?;
            }
            return writeln!(out, "}}");
        }
        let labelled =
            numerators.indexed_iter().map(|((i, j), p)| (format!("numerator,{},{},", i + 1, j + 1), p));
        let parts: Vec<Part> = labelled.chain([("denominator,,,".into(), denominator)]).collect();
        if self.format == Format::Csv {
            return self.csv(out, "part,row,column,", &parts);
        }
        let names = table_of(&parts);
        let spell = |polynomial| self.spell(polynomial, &names);
        let rows: Vec<Vec<_>> =
            numerators.rows().into_iter().map(|row| row.into_iter().map(spell).collect()).collect();
        let (below, matrix) = (spell(denominator), || expression::matrix(&rows, self.format));
        let text = match self.format {
            _ if numerators.len() == 1 => quotient(&rows[0][0], &below, self.format),
            Format::Latex => format!("{} {}", quotient("1", &below, self.format), matrix()),
            _ => matrix() + &quotient("", &below, self.format),
        };
        self.statement(out, "G", &names, &text)
    }

    /// Writes a polynomial, perhaps over another. JSON is left open for more fields.
    fn ratio(
        &self,
        out: &mut dyn Write,
        name: &str,
        numerator: &BoundedPolynomial,
        denominator: Option<&BoundedPolynomial>,
    ) -> io::Result<()> {
        let parts: Vec<Part> = match denominator {
            Some(denominator) => vec![("numerator,".into(), numerator), ("denominator,".into(), denominator)],
            None => vec![(String::new(), numerator)],
        };
        match self.format {
            Format::Csv => self.csv(out, if denominator.is_some() { "part," } else { "" }, &parts),
            Format::Json => {
                json::begin(out)?;
                write!(out, ", ")?;
                json::polynomial_fields(out, numerator)?;
                if let Some(variable) = &self.collect {
                    let row = |(power, text): (u32, String)| {
                        Cell::record([("power", power.into()), ("coefficient", text.into())])
                    };
                    let rows = self.coefficients(numerator, variable).into_iter().map(row).collect();
                    let collected =
                        Cell::record([("variable", variable.as_str().into()), ("coefficients", rows)]);
                    write!(out, ",\n \"collected\": {}", collected.spell(Format::Json, None))?;
                }
                let Some(denominator) = denominator else { return Ok(()) };
                write!(out, ",\n \"denominator\": ")?;
                json::polynomial(out, denominator)
            }
            _ => {
                let names = table_of(&parts);
                let above = self.spell(numerator, &names);
                let text = denominator.map(|below| quotient(&above, &self.spell(below, &names), self.format));
                self.statement(out, name, &names, &text.unwrap_or(above))
            }
        }
    }

    /// A polynomial, with its variables spelled as they are among all the `names` of the result.
    fn spell(&self, polynomial: &BoundedPolynomial, names: &Variables) -> String {
        let mut speller = Speller::new(polynomial.variables(), self.format, self.collect.as_deref());
        if polynomial.variables() != &names[..] {
            speller.monomials = Monomials::new(polynomial.variables(), names, self.format);
        }
        speller.computed(polynomial)
    }

    fn coefficients(&self, polynomial: &BoundedPolynomial, variable: &str) -> Vec<(u32, String)> {
        let speller = Speller::new(polynomial.variables(), Format::Text, Some(variable));
        match polynomial.variables().iter().any(|name| name == variable) {
            true => speller.coefficients(polynomial),
            false => vec![(0, speller.computed(polynomial))],
        }
    }

    /// Writes an expression. A script declares the variables and assigns it to a name that is none of them.
    fn statement(
        &self,
        out: &mut dyn Write,
        name: &str,
        variables: &Variables,
        text: &str,
    ) -> io::Result<()> {
        let variables = &delay::symbols(variables);
        let names = spellings(variables, self.format);
        let mut name = name.to_string();
        while names.contains(&name) {
            name.push('_');
        }
        match self.format {
            Format::Matlab if names.is_empty() => writeln!(out, "{name} = {text};"),
            Format::Matlab => writeln!(out, "syms {}\n{name} = {text};", names.join(" ")),
            Format::Python => {
                writeln!(out, "import sympy as sp\n")?;
                for (name, variable) in names.iter().zip(variables.iter()) {
                    writeln!(out, "{name} = sp.Symbol({})", quoted(variable))?;
                }
                // Without a SymPy object on top, Python would divide integers in floating point.
                let text = if names.is_empty() && !text.starts_with("sp.") {
                    format!("sp.S(1) * {text}")
                } else {
                    text.into()
                };
                writeln!(out, "{name} = {text}")
            }
            _ => writeln!(out, "{text}"),
        }
    }

    /// A line for each term: the power of each variable, then the coefficient and its bound.
    fn csv(&self, out: &mut dyn Write, labels: &str, parts: &[Part]) -> io::Result<()> {
        if let Some(variable) = &self.collect {
            writeln!(out, "{labels}{},coefficient", csv_text(variable))?;
            for (label, polynomial) in parts {
                for (power, text) in self.coefficients(polynomial, variable) {
                    // Parentheses keep a leading minus from starting a formula, and change no value.
                    let guarded = text.starts_with('-') && text.parse::<f64>().is_err();
                    writeln!(out, "{label}{power},{}", if guarded { format!("({text})") } else { text })?;
                }
            }
            return Ok(());
        }
        let names = table_of(parts);
        let mut terms = parts.iter().flat_map(|part| part.1.terms());
        let complex = terms.any(|term| !term.coefficient().imaginary().is_zero());
        let shown = if complex { &[0, 1, 2][..] } else { &[0, 2] };
        let header = names
            .iter()
            .map(|name| csv_text(name))
            .chain(shown.iter().map(|&at| ["coefficient", "imaginary", "error"][at].into()));
        writeln!(out, "{labels}{}", header.collect::<Vec<_>>().join(","))?;
        for (label, polynomial) in parts {
            let own = |name: &String| polynomial.variables().iter().position(|known| known == name);
            let places: Vec<_> = names.iter().map(own).collect();
            for term in polynomial.terms() {
                write!(out, "{label}")?;
                for place in &places {
                    write!(out, "{},", place.map_or(0, |place| term.powers()[place]))?;
                }
                let digits = polynomial.digits(term.coefficient());
                let fields = [&*digits.real, digits.imaginary.as_deref().unwrap_or("0"), &digits.error];
                writeln!(out, "{}", shown.iter().map(|&at| fields[at]).collect::<Vec<_>>().join(","))?;
            }
        }
        Ok(())
    }
}

fn table_of(parts: &[Part]) -> Variables {
    Variables::new(parts.iter().flat_map(|part| part.1.variables()))
}
