//! Bases, transforms, condition numbers, comparisons and plots.

#[cfg(feature = "cli")]
mod commands;
mod comparisons;
mod conditions;
mod conversions;
mod fractions;
mod nodes;
mod paper;
#[cfg(feature = "plot")]
mod plots;
mod studies;
#[cfg(feature = "cli")]
mod study_commands;
