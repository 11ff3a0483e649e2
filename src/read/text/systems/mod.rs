//! What control toolboxes make: their constructors, connections and conversions, worked out exactly.

mod connections;
mod constructors;
mod conversions;
mod forms;
mod properties;
mod states;
