//! Roots and stability of models with time delays.
