//! Matrices from text and files.
