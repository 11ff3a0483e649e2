//! A simple exact determinant, and the judging of printed results against it.

use std::collections::BTreeMap;
use std::fmt::Write;

use dashu_base::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use polydet::Determinant;
use polydet::write::{Format, Printer};
use serde_json::Value;

pub const NAMES: [&str; 4] = ["s", "x", "y", "z"];

/// Powers of [`NAMES`] to real and imaginary parts.
#[derive(Clone, Debug, Default)]
pub struct Exact(pub BTreeMap<[u32; 4], (RBig, RBig)>);

impl Exact {
    pub fn term(powers: [u32; 4], re: RBig, im: RBig) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(powers, re, im);
        polynomial
    }

    pub fn constant(value: impl Into<RBig>) -> Self {
        Self::term([0; 4], value.into(), RBig::ZERO)
    }

    pub fn add_term(&mut self, powers: [u32; 4], re: RBig, im: RBig) {
        let (old_re, old_im) = self.0.remove(&powers).unwrap_or_default();
        let sum = (old_re + re, old_im + im);
        if !sum.0.is_zero() || !sum.1.is_zero() {
            self.0.insert(powers, sum);
        }
    }

    pub fn add_product(&mut self, left: &Self, right: &Self) {
        for (p, (a, b)) in &left.0 {
            for (q, (c, d)) in &right.0 {
                self.add_term(std::array::from_fn(|k| p[k] + q[k]), a * c - b * d, a * d + b * c);
            }
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    fn text(&self) -> String {
        let mut text = String::from("0");
        for (powers, (re, im)) in &self.0 {
            write!(text, " + ({re} + ({im})*1i)").unwrap();
            NAMES
                .iter()
                .zip(powers)
                .filter(|pair| *pair.1 > 0)
                .for_each(|(name, power)| write!(text, "*{name}^{power}").unwrap());
        }
        text
    }
}

pub type Rows = Vec<Vec<Exact>>;

pub fn text_of(rows: &Rows) -> String {
    let row = |row: &Vec<Exact>| format!("[{}]", row.iter().map(Exact::text).collect::<Vec<_>>().join(", "));
    format!("[{}]", rows.iter().map(row).collect::<Vec<_>>().join(",\n"))
}

/// Laplace's expansion, with the minor of each set of columns kept.
pub fn determinant(rows: &Rows) -> Exact {
    let mut minors = vec![Exact::default(); 1 << rows.len()];
    minors[0] = Exact::constant(1);
    for set in 1..minors.len() {
        let (row, mut sum) = (&rows[set.count_ones() as usize - 1], Exact::default());
        for column in (0..rows.len()).filter(|column| set >> column & 1 == 1) {
            let sign = Exact::constant(if (set >> column).count_ones() % 2 == 1 { 1 } else { -1 });
            sum.add_product(&row[column].times(&sign), &minors[set ^ 1 << column]);
        }
        minors[set] = sum;
    }
    minors.pop().unwrap()
}

pub fn ten_to(exponent: i64) -> RBig {
    let power = RBig::from(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { RBig::ONE / power } else { power }
}

fn number(field: &Value) -> RBig {
    let text = field.as_str().unwrap_or("0");
    if text.contains('/') {
        return text.parse().unwrap();
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |parts| parts.1.len()) as i64;
    RBig::from(mantissa.replace('.', "").parse::<IBig>().unwrap())
        * ten_to(exponent.parse::<i64>().unwrap() - decimals)
}

pub fn json_of(determinant: &Determinant) -> Value {
    let mut bytes = Vec::new();
    Printer::new(Format::Json).determinant(&mut bytes, determinant).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

/// Holds the printed result to its bounds and its report, and gives bound over true error for each
/// inexact term. Where the report says that the tolerance is met, no term may be missing or invented.
pub fn judge(determinant: &Determinant, truth: &Exact, tolerance: &RBig) -> Result<Vec<f64>, String> {
    let json = json_of(determinant);
    let is_met = json["report"]["tolerance_met"].as_bool().unwrap();
    let axis = |name: &Value| NAMES.iter().position(|known| name == known).unwrap();
    let axes: Vec<usize> = json["variables"].as_array().unwrap().iter().map(axis).collect();
    let square = |(re, im): &(RBig, RBig)| re * re + im * im;
    let (mut missing, mut ratios) = (truth.0.clone(), Vec::new());
    for term in json["terms"].as_array().unwrap() {
        let mut powers = [0; 4];
        axes.iter()
            .zip(term["powers"].as_array().unwrap())
            .for_each(|(&axis, power)| powers[axis] = power.as_u64().unwrap() as u32);
        let true_value = missing.remove(&powers).unwrap_or_default();
        let bound = number(&term["error"]).abs().sqr();
        let error = square(&(
            number(&term["coefficient"]) - &true_value.0,
            number(&term["imaginary"]) - &true_value.1,
        ));
        if error > bound {
            return Err(format!("the bound does not hold in {term}; the truth is {true_value:?}"));
        }
        if term.get("exact").is_some()
            && (number(&term["exact"]), number(&term["exact_imaginary"])) != true_value
        {
            return Err(format!("the exact value is wrong in {term}"));
        }
        if is_met && (square(&true_value).is_zero() || bound > square(&true_value) * tolerance.sqr()) {
            return Err(format!("{term} is invented or misses the tolerance"));
        }
        ratios.extend(
            (!error.is_zero() && term.get("exact").is_none()).then(|| (bound / error).to_f64_fast().sqrt()),
        );
    }
    let allowed = number(&json["report"]["omitted_bound"]).sqr();
    match missing.iter().find(|term| square(term.1) > allowed) {
        Some(term) => Err(format!("{term:?} is missing")),
        None => Ok(ratios),
    }
}
