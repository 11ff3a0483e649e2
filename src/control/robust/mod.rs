//! Stability for every value of uncertain parameters.
