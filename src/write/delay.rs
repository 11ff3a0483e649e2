//! Roots and stable windows of models with delays.
