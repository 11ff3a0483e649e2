//! The coefficients of one row as integers and a common factor.
//!
//! Each function adds the integers to a list, and gives the factor.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::number::{Doubles, least_common_multiple, power_of_ten, split_double};

pub(super) fn rationals<'a>(row: impl Iterator<Item = &'a RBig> + Clone, integers: &mut Vec<IBig>) -> RBig {
    let multiple = row.clone().fold(UBig::ONE, |all, value| least_common_multiple(all, value.denominator()));
    if multiple.is_one() {
        integers.extend(row.map(|value| value.numerator().clone()));
        return RBig::ONE;
    }
    let short = u64::try_from(&multiple).ok();
    integers.extend(row.map(|value| match (short, u64::try_from(value.denominator())) {
        (Some(multiple), Ok(denominator)) => value.numerator() * (multiple / denominator),
        _ => value.numerator() * (&multiple / value.denominator()),
    }));
    RBig::from_parts(IBig::ONE, multiple)
}

/// For real doubles that are not zero.
pub(super) fn doubles(row: &[f64], rule: Doubles, integers: &mut Vec<IBig>) -> RBig {
    if rule == Doubles::Computed {
        return binary(row, integers);
    }
    if let Some((decimals, digits)) = Doubles::with_common_decimals(row) {
        integers.extend(digits.map(IBig::from));
        return RBig::from_parts(IBig::ONE, power_of_ten(decimals));
    }
    let numbers: Vec<_> = row.iter().map(|&value| rule.number(value, 0.0)).collect();
    rationals(numbers.iter().map(|number| number.as_rational().expect("a double is rational")), integers)
}

fn binary(row: &[f64], integers: &mut Vec<IBig>) -> RBig {
    // value = odd · 2^twos.
    let split = |&value: &f64| {
        let (mantissa, exponent) = split_double(value);
        let whole = (mantissa * (1u64 << 52) as f64) as i64;
        (whole >> whole.trailing_zeros(), exponent - 52 + i64::from(whole.trailing_zeros()))
    };
    let least = row.iter().map(|value| split(value).1).fold(0, i64::min);
    integers.extend(row.iter().map(split).map(|(odd, twos)| IBig::from(odd) << (twos - least) as usize));
    RBig::from_parts(IBig::ONE, UBig::ONE << least.unsigned_abs() as usize)
}
