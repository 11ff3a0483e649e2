//! The first stage: text to tokens. Comments, prompts and the many spellings of each sign end here.

mod comments;
mod latex;
mod lexer;
pub(super) mod literal;
mod quotes;
mod scanner;
pub(super) mod terms;
mod token;

pub(super) use latex::tokenize as tokenize_latex;
pub(super) use lexer::{tokenize, tokenize_cell};
pub(super) use token::{Bracket, Kind, Name, Names, Token, Tokens};
