//! A time delay as a variable of a polynomial.
