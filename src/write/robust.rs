//! Verdicts over a box of parameters.
