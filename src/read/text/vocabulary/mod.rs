//! The names that the languages and their packages define: what is evaluated, and what is passed over.

mod functions;
mod packages;
mod passed_over;

pub(super) use functions::{Builder, Builtin, Constructor, Elementary, Question, Utility, builtin};
pub(super) use packages::Package;
pub(super) use passed_over::{
    changes_model, is_cosmetic, is_design, is_inert, is_loader, is_mutator, is_printer, is_view,
};
