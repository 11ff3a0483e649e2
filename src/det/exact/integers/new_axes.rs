//! Huge sparse powers as variables of their own: x¹⁰⁰⁰⁰¹ is y·x for y = x¹⁰⁰⁰⁰⁰.

use std::collections::BTreeSet;

use super::matrix::IntegerMatrix;
use super::polynomial::IntegerPolynomial;
use crate::poly::Monomial;

/// A power gets a variable of its own where it is at least this far above the last.
const LEAST_GAP: u32 = 16;
/// A power is written with at most this many of each larger one.
const LARGEST_DIGIT: u32 = 8;
const MOST_NEW_AXES: usize = 12;

/// (axis, power) for each new axis, by ascending axis and power.
#[derive(Clone, Debug, Default)]
pub struct NewAxes(Vec<(usize, u32)>);

impl NewAxes {
    /// The matrix in the new variables, where some power calls for one.
    pub fn split(matrix: &IntegerMatrix) -> Option<(Self, IntegerMatrix)> {
        let pattern = &matrix.pattern;
        let powers: BTreeSet<_> = pattern
            .monomials
            .iter()
            .flat_map(Monomial::factors)
            .filter(|factor| factor.1 >= LEAST_GAP)
            .collect();
        let mut new = Self::default();
        for &(axis, power) in &powers {
            let follows_another = powers.contains(&(axis, power - 1))
                || pattern.monomials.iter().any(|m| m.power(axis) == power - 1);
            if !follows_another && new.digits(axis, power).1 >= LEAST_GAP {
                new.0.push((axis, power));
            }
            if new.0.len() > MOST_NEW_AXES {
                return None;
            }
        }
        if new.0.is_empty() {
            return None;
        }
        let rewrite = |monomial: &Monomial| {
            let mut powers = monomial.powers(pattern.axes + new.0.len());
            for (axis, power) in monomial.factors() {
                let (digits, rest) = new.digits(axis, power);
                powers[axis] = rest;
                digits.into_iter().for_each(|(index, digit)| powers[pattern.axes + index] = digit);
            }
            Monomial::from_powers(&powers)
        };
        let pattern = pattern.with_monomials(pattern.axes + new.0.len(), rewrite);
        Some((new, matrix.with_terms(pattern, matrix.integers.clone(), matrix.roots.clone())))
    }

    /// (index of a new axis, its power) pairs, and the power that is left.
    fn digits(&self, axis: usize, mut power: u32) -> (Vec<(usize, u32)>, u32) {
        let mut digits = Vec::new();
        for (index, &(_, base)) in self.0.iter().enumerate().rev().filter(|(_, new)| new.0 == axis) {
            let digit = (power / base).min(LARGEST_DIGIT);
            digits.push((index, digit));
            power -= digit * base;
        }
        (digits, power)
    }

    /// Back to the old variables.
    pub fn join(&self, polynomial: IntegerPolynomial) -> IntegerPolynomial {
        if self.0.is_empty() {
            return polynomial;
        }
        let axes = polynomial.axes - self.0.len();
        polynomial.rewritten(axes, |powers, _| {
            self.0
                .iter()
                .enumerate()
                .for_each(|(index, &(axis, base))| powers[axis] += base * powers[axes + index]);
        })
    }
}
