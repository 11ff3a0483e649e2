//! Roots and coefficients in one variable, proved from one reduction in doubles.
