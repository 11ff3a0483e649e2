//! Characteristic polynomials, transfer functions, solves, resultants, roots and stability.
