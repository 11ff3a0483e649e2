//! The tokens of every language but LaTeX.

use std::ops::Range;

use super::comments::percent_name;
use super::literal::{self, continues_name, is_superscript};
use super::scanner::{Scanner, first_line};
use super::terms;
use super::token::{Bracket, Kind, Tokens};
use crate::error::Result;
use crate::read::text::dialect::Dialect;

/// `#` stands for a run of digits. The flag says whether a person types after it.
const PROMPTS: &[(&str, bool)] = &[
    (">>>", true),
    (">>", true),
    ("K>>", true),
    ("-->", true),
    ("julia>", true),
    ("sage:", true),
    ("octave:#>", true),
    ("octave>", true),
    ("In [#]:", true),
    ("In[#]:=", true),
    ("(%i#)", true),
    (">", true),
    ("Out[#]:", false),
    ("Out[#]=", false),
    ("Out[#]//MatrixForm=", false),
    ("Out[#]//InputForm=", false),
    ("(%o#)", false),
];
/// Prompts before the later lines of a statement.
const LATER_PROMPTS: &[&str] = &["....:", "...:", ">"];

pub(in crate::read::text) fn tokenize(source: &str, dialect: Dialect) -> Result<Tokens<'_>> {
    let mut tokens = Tokens::new(source);
    Scanner::new(&mut tokens, 0..source.len(), dialect, true).run()?;
    Ok(tokens)
}

/// Adds the tokens of one cell of a table, where nothing is a comment or a prompt.
pub(in crate::read::text) fn tokenize_cell(tokens: &mut Tokens, span: Range<usize>) -> Result<()> {
    Scanner::new(tokens, span, Dialect::Unknown, false).run()
}

/// The length of the start of `text` that fits a pattern in which `#` stands for digits.
fn fit(text: &str, pattern: &str) -> Option<usize> {
    let mut rest = text;
    for (index, piece) in pattern.split('#').enumerate() {
        if index > 0 {
            rest = rest
                .strip_prefix(|c: char| c.is_ascii_digit())?
                .trim_start_matches(|c: char| c.is_ascii_digit());
        }
        rest = rest.strip_prefix(piece)?;
    }
    Some(text.len() - rest.len())
}

impl<'a, 't> Scanner<'a, 't> {
    fn new(tokens: &'t mut Tokens<'a>, span: Range<usize>, dialect: Dialect, is_script: bool) -> Self {
        let source = &tokens.source[..span.end];
        let is_comment = |(at, _)| percent_name(&source[at..]).is_none() && !source[..at].ends_with('(');
        let percent_comments =
            is_script && dialect != Dialect::Scilab && source.match_indices('%').any(is_comment);
        Self {
            tokens,
            source,
            at: span.start,
            gap: 0,
            dialect,
            is_script,
            percent_comments,
            open_quote: None,
        }
    }

    fn run(mut self) -> Result<()> {
        self.line_start()?;
        while let Some(c) = self.rest().chars().next() {
            self.token(c)?;
        }
        self.tokens.end(self.source.trim_end().len())
    }

    /// Passes a prompt, and marks the lines that tools print around a matrix.
    fn line_start(&mut self) -> Result<()> {
        if !self.is_script {
            return Ok(());
        }
        self.at = self.source.len() - self.rest().trim_start_matches([' ', '\t', '\u{a0}']).len();
        self.gap = 2;
        let (rest, outside) = (self.rest(), self.tokens.depth() == 0);
        if outside
            && let Some((length, typed)) = PROMPTS.iter().find_map(|(p, typed)| Some((fit(rest, p)?, *typed)))
        {
            if typed {
                return self.emit(Kind::Prompt, length);
            }
            self.skip(length);
            return Ok(());
        }
        let python = (self.dialect == Dialect::Python && rest.starts_with("... ")).then_some(&"...");
        if let Some(prompt) = LATER_PROMPTS.iter().find(|prompt| rest.starts_with(**prompt)).or(python)
            && !rest.starts_with(">>")
        {
            self.skip(prompt.len());
        } else if outside {
            let line = first_line(rest);
            let fits = |patterns: &[&str]| patterns.iter().any(|pattern| fit(line, pattern).is_some());
            if fits(&["Columns #", "Column #", "column #"]) {
                self.emit(Kind::Columns, line.len())?;
            } else if fits(&["#×# ", "#x# ", "#-element "]) && line.contains(['{', ':'])
                || ["Diagonal Matrix", "Permutation Matrix"].contains(&line.trim_end())
            {
                self.emit(Kind::Heading, line.len())?;
            } else if fits(&["#×# ", "#x# "]) && line.contains(" matrix") {
                self.skip_line();
            } else if line.starts_with('!') && matches!(self.dialect, Dialect::Matlab | Dialect::Python) {
                // A command for the shell.
                self.skip_line();
            }
        }
        Ok(())
    }

    fn token(&mut self, c: char) -> Result<()> {
        let rest = self.rest();
        let next = rest.as_bytes().get(1).copied().unwrap_or(0);
        if self.is_script && matches!(c, '(' | '/' | '#' | '%') && self.comment()? {
            return Ok(());
        }
        if matches!(c, ' ' | '+' | '-')
            && self.gap == 0
            && let Some((length, gap)) = self.run_of_terms()
        {
            self.gap = gap;
            return self.emit(Kind::Terms, length);
        }
        let (kind, length) = match (c, next) {
            (',', _) => (Kind::Comma, 1),
            ('-', b'0'..=b'9') => (Kind::Minus, 1),
            ('\n', _) if self.is_script => {
                return self.emit(Kind::Newline, 1).and_then(|()| self.line_start());
            }
            _ if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{200e}') => {
                match c {
                    '\t' => (self.at, self.gap) = (self.at + 1, 2),
                    _ if c.is_whitespace() => self.skip(c.len_utf8()),
                    _ => self.at += c.len_utf8(),
                }
                return Ok(());
            }
            ('0', b'x' | b'X') if rest[2..].starts_with(|c: char| c.is_ascii_hexdigit()) => (Kind::Other, 2),
            ('0'..='9', _) | ('.', b'0'..=b'9') => (Kind::Number, literal::length(rest, self.dialect)),
            // MATLAB continues with three dots, and `..` is a folder.
            ('.', b'.') if self.dialect == Dialect::Matlab && !rest.starts_with("...") => (Kind::Other, 2),
            ('.', b'.') | ('\\', b'\n' | b'\r') => return self.dots(),
            ('%', _) if self.dialect.shares_arrays() => (Kind::Modulo, 1),
            ('$', _) if self.dialect == Dialect::Scilab => return self.emit_name("end".into(), 1),
            ('%', _) if let Some((mark, name)) = percent_name(rest) => {
                return self.emit_name(name.into(), mark.len());
            }
            ('∞', _) => return self.emit_name("Inf".into(), c.len_utf8()),
            ('\\', b'[')
                if let Some(name) = rest[2..]
                    .split_inclusive(|c: char| !c.is_alphabetic())
                    .next()
                    .and_then(|word| word.strip_suffix(']'))
                    && name.len() > 1
                    && matches!(self.dialect, Dialect::Unknown | Dialect::Mathematica) =>
            {
                // Mathematica's \[Omega] and \[CapitalOmega].
                let spelling =
                    name.strip_prefix("Capital").map_or_else(|| name.to_lowercase(), str::to_string);
                return self.emit_name(spelling.into(), name.len() + 3);
            }
            ('\'' | '"' | '’' | '′', _) => return self.quote(c),
            ('ᵀ', _) => (Kind::Transpose, c.len_utf8()),
            _ if c.is_alphabetic() || c == '_' => return self.name(),
            _ if !c.is_ascii() && is_superscript(c) => {
                (Kind::Superscript, rest.len() - rest.trim_start_matches(is_superscript).len())
            }
            _ => self.operator(c),
        };
        self.emit(kind, length)
    }

    /// The length and the first gap of the run of terms that starts here, where one does and has a name.
    fn run_of_terms(&self) -> Option<(usize, u8)> {
        if !matches!(self.tokens.last_kind(), Kind::Number | Kind::Name) {
            return None;
        }
        let (mut rest, mut first_gap, mut has_name) = (self.rest(), None, false);
        // One bit for each single letter that is known to have its token.
        let mut letters = 0u128;
        loop {
            let mut named = false;
            let has_token = |name: &str, _| {
                let bit = if let [letter] = name.as_bytes() { 1 << letter } else { 0 };
                named = letters & bit != 0 || self.tokens.has_in_expression(name);
                letters |= bit;
                named
            };
            let Some((term, after)) = terms::next(rest, has_token) else { break };
            (rest, first_gap, has_name) = (after, first_gap.or(Some(term.gap)), has_name || named);
            // A sum of mere numbers must not be scanned again from each of its signs.
            if !has_name {
                break;
            }
        }
        first_gap.filter(|_| has_name).map(|gap| (self.rest().len() - rest.len(), gap))
    }

    fn operator(&self, c: char) -> (Kind, usize) {
        let (dialect, last) = (self.dialect, self.tokens.last_kind());
        let has_angles = dialect == Dialect::Unknown || dialect == Dialect::Python && last == Kind::Dot;
        let in_angle = self.tokens.innermost() == Some(Kind::Open(Bracket::Angle));
        match self.rest().as_bytes() {
            [b'*', b'*', b'=', ..] | [b'/', b'/', b'=', ..] => (Kind::Update, 3),
            [b'.', b'+' | b'-' | b'*' | b'/' | b'^', b'=', ..] => (Kind::Update, 3),
            [b'+' | b'-' | b'*' | b'/' | b'^' | b'@' | b'|' | b'&', b'=', ..] => (Kind::Update, 2),
            [b'.', b'=', b'=', ..] | [b'.', b'<' | b'>', ..] if dialect == Dialect::Julia => (Kind::Other, 1),
            [b'.', b'=', ..] => (Kind::Update, 2),
            [b'*', b'*', ..] => (Kind::Caret, 2),
            [b'/', b'/', ..] if dialect == Dialect::Python => (Kind::Floor, 2),
            [b'/', b'/', ..] => (Kind::Slash, 2),
            [b'/', b'.', next, ..]
                if dialect == Dialect::Scilab && !next.is_ascii_digit() && *next != b'.' =>
            {
                (Kind::Feedback, 2)
            }
            [b':', b'=', ..] => (Kind::Assign, 2),
            [b'-', b'>', ..] => (Kind::Arrow, 2),
            [b'.', b'*', ..] => (Kind::DotStar, 2),
            [b'.', b'/', ..] => (Kind::DotSlash, 2),
            [b'.', b'^', ..] => (Kind::DotCaret, 2),
            [b'.', b'\'', ..] => (Kind::Transpose, 2),
            [b'.', b'+', ..] if dialect == Dialect::Julia => (Kind::Plus, 2),
            [b'.', b'-', ..] if dialect == Dialect::Julia => (Kind::Minus, 2),
            [b'>', ..] if in_angle => (Kind::Close(Bracket::Angle), 1),
            [b'=' | b'~' | b'!' | b'<' | b'>', b'=', ..] | [b'<', b'>', ..] => (Kind::Compare, 2),
            [b'<', ..] if has_angles && !last.ends_operand() => (Kind::Open(Bracket::Angle), 1),
            [b'<' | b'>', ..] => (Kind::Compare, 1),
            [b'&', b'&', ..] => (Kind::And, 2),
            [b'|', b'|', ..] => (Kind::Or, 2),
            [b'|', ..] if in_angle => (Kind::Bar, 1),
            _ => (sign(c), c.len_utf8()),
        }
    }

    /// A continuation, or NumPy's mark for what it left out.
    fn dots(&mut self) -> Result<()> {
        let rest = self.rest();
        let after = rest[1..].trim_start_matches('.');
        let line = after.trim_start_matches(' ');
        let alone = self.tokens.last_kind() == Kind::Newline
            && self.tokens.list.iter().rev().nth(1).is_some_and(|t| t.kind == Kind::Close(Bracket::Square));
        // Julia's `x...` spreads its values.
        let spreads = self.dialect.shares_arrays() && rest.starts_with('.');
        if !self.is_script
            || alone
            || spreads
            || self.dialect != Dialect::Matlab
                && line.starts_with(|c: char| c.is_ascii_digit() || ",-]".contains(c))
        {
            return self.emit(Kind::Elision, rest.len() - after.len());
        }
        let joined = rest.starts_with('\\') && self.gap == 0 && self.tokens.last_kind() == Kind::Number;
        self.skip_line();
        self.at = (self.at + 1).min(self.source.len());
        self.line_start()?;
        // A number that was broken across lines must not become two entries.
        self.gap = u8::from(!joined);
        Ok(())
    }

    fn name(&mut self) -> Result<()> {
        let rest = self.rest();
        let mut name = &rest[..rest.len() - rest.trim_start_matches(continues_name).len()];
        let after = &rest.as_bytes()[name.len()..];
        match (self.dialect, after) {
            _ if name.is_empty() => {
                return self.emit(Kind::Other, rest.chars().next().map_or(1, char::len_utf8));
            }
            (Dialect::Julia, [b'!', b'(', ..]) => name = &rest[..=name.len()],
            (Dialect::Python, [b'"' | b'\'', ..])
                if name.len() < 3 && name.chars().all(|c| "rfbuRFBU".contains(c)) =>
            {
                // An `f` leaves the string's value open, which the lone sign before it then shows.
                return if name.contains(['f', 'F']) {
                    self.emit(Kind::Other, name.len())
                } else {
                    self.at += name.len();
                    Ok(())
                };
            }
            _ => {}
        }
        let spelling = match name {
            "π" => "pi".into(),
            // The micro and ohm signs look like the Greek letters.
            _ if !name.is_ascii() => name.replace('\u{b5}', "μ").replace('\u{2126}', "Ω").into(),
            _ => name.into(),
        };
        self.emit_name(spelling, name.len())
    }
}

/// The meaning of a character that is a token by itself.
pub(super) fn sign(c: char) -> Kind {
    match c {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' | '‒' | '﹣' | '－' => Kind::Minus,
        '*' | '·' | '⋅' | '×' | '∗' | '∙' => Kind::Star,
        '/' | '÷' | '∕' | '⁄' => Kind::Slash,
        '^' => Kind::Caret,
        '@' => Kind::At,
        '.' => Kind::Dot,
        '√' => Kind::Root,
        '(' => Kind::Open(Bracket::Round),
        ')' => Kind::Close(Bracket::Round),
        '[' | '⎡' | '⎢' | '⎣' => Kind::Open(Bracket::Square),
        ']' | '⎤' | '⎥' | '⎦' => Kind::Close(Bracket::Square),
        '{' => Kind::Open(Bracket::Curly),
        '}' => Kind::Close(Bracket::Curly),
        '\\' => Kind::Backslash,
        '&' => Kind::And,
        '~' | '!' => Kind::Not,
        '≤' | '≥' | '≠' => Kind::Compare,
        ',' => Kind::Comma,
        ';' | '$' => Kind::Semicolon,
        ':' => Kind::Colon,
        '|' => Kind::Or,
        '=' => Kind::Assign,
        '…' | '⋯' | '⋮' | '⋱' => Kind::Elision,
        _ => Kind::Other,
    }
}
