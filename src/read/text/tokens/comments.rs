//! Comments, whose marks are operators or constants in other languages.

use super::literal::continues_name;
use super::scanner::{Scanner, first_line};
use super::token::Kind;
use crate::error::Result;
use crate::read::text::dialect::Dialect;

const BLOCK_COMMENTS: &[(&str, &str)] =
    &[("(*", "*)"), ("/*", "*/"), ("#=", "=#"), ("%{", "%}"), ("#{", "#}")];
/// The constants of Scilab and Maxima, which elsewhere begin comments.
const PERCENT_NAMES: &[(&str, &str)] = &[
    ("%pi", "pi"),
    ("%i", "%i"),
    ("%s", "%s"),
    ("%z", "%z"),
    ("%e", "%e"),
    ("%inf", "Inf"),
    ("%nan", "NaN"),
    ("%eps", "%eps"),
    ("%t", "true"),
    ("%T", "true"),
    ("%f", "false"),
    ("%F", "false"),
];

pub(super) fn percent_name(text: &str) -> Option<(&'static str, &'static str)> {
    let whole = |mark: &str| text.strip_prefix(mark).is_some_and(|rest| !rest.starts_with(continues_name));
    PERCENT_NAMES.iter().copied().find(|(mark, _)| whole(mark))
}

/// The length of MATLAB's block comment. Its marks stand alone on their lines, and may nest.
fn block_length(text: &str) -> usize {
    let (mut depth, mut length) = (0, 0);
    for line in text.split_inclusive('\n') {
        depth +=
            i32::from(["%{", "#{"].contains(&line.trim())) - i32::from(["%}", "#}"].contains(&line.trim()));
        if depth == 0 {
            return length + line.trim_end().len();
        }
        length += line.len();
    }
    length
}

impl Scanner<'_, '_> {
    /// Passes a comment, if one starts here.
    pub fn comment(&mut self) -> Result<bool> {
        let rest = self.rest();
        if let Some((opening, closing)) = BLOCK_COMMENTS.iter().find(|(opening, _)| rest.starts_with(opening))
        {
            let alone = || first_line(&rest[2..]).trim().is_empty();
            let is_block = match *opening {
                "#=" => !rest.starts_with("#==") && self.dialect != Dialect::Python,
                "%{" | "#{" => alone(),
                "(*" => !self.dialect.shares_arrays(),
                _ => true,
            };
            if is_block {
                let unclosed =
                    || self.tokens.error(self.at, format!("this comment has no closing `{closing}`"));
                let length = match *opening {
                    "%{" | "#{" => Some(block_length(rest)),
                    _ => rest[2..].find(closing).map(|end| end + 4),
                };
                self.skip(length.ok_or_else(unclosed)?);
                return Ok(true);
            }
        }
        let is_comment = match rest.as_bytes() {
            [b'#', ..] => true,
            [b'%', ..] => self.percent_is_comment(),
            [b'/', b'/', ..] => self.slashes_are_comment()?,
            _ => false,
        };
        if is_comment {
            self.skip_line();
        }
        Ok(is_comment)
    }

    fn percent_is_comment(&self) -> bool {
        match self.dialect {
            // A line that starts so is a notebook's command.
            Dialect::Python | Dialect::Julia => {
                return !self.tokens.last_kind().ends_operand() && self.tokens.last_kind() != Kind::Text;
            }
            Dialect::Matlab => return true,
            _ => {}
        }
        let Some((mark, _)) = percent_name(self.rest()) else { return true };
        let after = self.rest()[mark.len()..].trim_start_matches(' ');
        let last = self.tokens.last_kind();
        if self.dialect == Dialect::Scilab
            || !(last.ends_operand() || last.ends_statement() || after.starts_with(char::is_alphabetic))
        {
            return false;
        }
        match self.tokens.depth() {
            0 if last.ends_statement() => {
                self.percent_comments || !after.starts_with(['*', '^', '+']) && self.at > 0
            }
            0 if last.ends_operand() => self.gap > 0,
            _ => self.percent_comments && self.gap > 0 && !after.starts_with([',', ';', ']']),
        }
    }

    /// `//` divides in Julia, floors in Python, begins a comment in Scilab and a suffix in Mathematica.
    fn slashes_are_comment(&self) -> Result<bool> {
        let after = &self.rest()[2..];
        let operand = after.trim_start_matches([' ', '-']);
        let beyond = operand.trim_start_matches(|c: char| c.is_ascii_digit());
        let integer = beyond.len() < operand.len() && !beyond.starts_with('.');
        let tight = self.gap == 0 && !after.starts_with(' ');
        let prose =
            self.tokens.depth() == 0 && beyond.trim_start_matches(' ').starts_with(char::is_alphabetic);
        let refuse = |cause: &str| Err(self.tokens.error(self.at, cause));
        match self.dialect {
            _ if !self.tokens.last_kind().ends_operand() => Ok(true),
            Dialect::Scilab => Ok(true),
            Dialect::Julia | Dialect::Python => Ok(false),
            Dialect::Mathematica
                if ["MatrixForm", "TableForm", "Det", "Simplify", "Expand"]
                    .iter()
                    .any(|f| operand.starts_with(f)) =>
            {
                Ok(true)
            }
            Dialect::Mathematica => refuse("only MatrixForm, Simplify, Expand and Det may follow `//`"),
            _ if integer && (tight || !prose) || tight && operand.starts_with('(') => Ok(false),
            _ if tight => {
                refuse("`//` may be a fraction or a comment; write `/`, or put a space before the comment")
            }
            _ => Ok(true),
        }
    }
}
