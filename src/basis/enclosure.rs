//! The range of a polynomial on a box, enclosed by its Bernstein coefficients.
