//! Ordinary operators on polynomials and their matrices.

use std::ops::{Add, Mul, Neg, Sub};

use super::{PolyMatrix, Polynomial};
use crate::number::{Number, forward_operator};

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        self.combined(other, false, &self.table().union(other.table()))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        self.combined(other, true, &self.table().union(other.table()))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        self.checked_mul(other).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl Add for &PolyMatrix {
    type Output = PolyMatrix;
    fn add(self, other: Self) -> PolyMatrix {
        self.checked_add(other).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl Sub for &PolyMatrix {
    type Output = PolyMatrix;
    fn sub(self, other: Self) -> PolyMatrix {
        self.combined(other, true).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl Mul for &PolyMatrix {
    type Output = PolyMatrix;
    fn mul(self, other: Self) -> PolyMatrix {
        self.checked_mul(other).unwrap_or_else(|error| panic!("{error}"))
    }
}

forward_operator!(Polynomial: Add add, Sub sub, Mul mul);
forward_operator!(PolyMatrix: Add add, Sub sub, Mul mul);

/// `polynomial op constant` and `constant op polynomial`.
macro_rules! with_constant {
    ($constant:ty, $convert:expr) => {
        with_constant!(Polynomial, $constant, $convert; Add add, Sub sub, Mul mul);
        with_constant!(&Polynomial, $constant, $convert; Add add, Sub sub, Mul mul);
    };
    ($polynomial:ty, $constant:ty, $convert:expr; $($trait:ident $method:ident),*) => {$(
        impl $trait<$constant> for $polynomial {
            type Output = Polynomial;
            fn $method(self, constant: $constant) -> Polynomial {
                self.$method($convert(constant))
            }
        }
        impl $trait<$polynomial> for $constant {
            type Output = Polynomial;
            fn $method(self, polynomial: $polynomial) -> Polynomial {
                $convert(self).$method(polynomial)
            }
        }
    )*};
}

fn from_double(value: f64) -> Polynomial {
    Number::try_from(value).unwrap_or_else(|error| panic!("{error}")).into()
}

with_constant!(i32, Polynomial::from);
with_constant!(f64, from_double);
with_constant!(Number, Polynomial::from);

macro_rules! negation {
    ($($type:ty => $output:ty: $map:ident),*) => {$(
        impl Neg for $type {
            type Output = $output;
            fn neg(self) -> $output {
                self.$map(|part| -part)
            }
        }
    )*};
}

negation!(
    Polynomial => Polynomial: map_coefficients,
    &Polynomial => Polynomial: map_coefficients,
    PolyMatrix => PolyMatrix: map,
    &PolyMatrix => PolyMatrix: map
);

macro_rules! scaling {
    ($($polynomial:ty, $matrix:ty);*) => {$(
        impl Mul<$matrix> for $polynomial {
            type Output = PolyMatrix;
            fn mul(self, matrix: $matrix) -> PolyMatrix {
                let factor: &Polynomial = &self;
                matrix.map(|entry| factor * entry)
            }
        }
    )*};
}

scaling!(Polynomial, PolyMatrix; Polynomial, &PolyMatrix; &Polynomial, PolyMatrix; &Polynomial, &PolyMatrix);
