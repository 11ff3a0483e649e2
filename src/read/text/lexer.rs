//! Text to tokens: comments, prompts, continuations and the many spellings of each sign end here.

use std::borrow::Cow;
use std::ops::Range;

use super::Dialect;
use super::comments::percent_name;
use super::literal::{self, continues_name, is_superscript};
use super::token::{Bracket, Kind, Tokens};
use crate::error::Result;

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
const MODULES: &[&str] = &[
    "np",
    "numpy",
    "sp",
    "sym",
    "smp",
    "sympy",
    "math",
    "cmath",
    "scipy",
    "linalg",
    "LinearAlgebra",
    "control",
    "ct",
];
/// Functions whose string argument is an expression.
const PARSING_FUNCTIONS: &[&str] =
    &["sym", "str2sym", "vpa", "S", "sympify", "Rational", "Float", "Fraction"];

pub(super) fn tokenize(source: &str, dialect: Dialect) -> Result<Tokens<'_>> {
    let mut tokens = Tokens::new(source);
    Lexer::new(&mut tokens, 0..source.len(), dialect, true).run()?;
    Ok(tokens)
}

/// Adds the tokens of one cell of a table, where nothing is a comment or a prompt.
pub(super) fn tokenize_cell(tokens: &mut Tokens, span: Range<usize>) -> Result<()> {
    Lexer::new(tokens, span, Dialect::Unknown, false).run()
}

pub(super) struct Lexer<'a, 't> {
    pub tokens: &'t mut Tokens<'a>,
    /// The source, up to the end of what is to be read.
    source: &'a str,
    pub at: usize,
    pub gap: u8,
    pub dialect: Dialect,
    is_script: bool,
    /// Whether some `%` can only be a comment.
    pub percent_comments: bool,
    /// The quote that will close an expression in a string.
    open_quote: Option<char>,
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

pub(super) fn first_line(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}

impl<'a, 't> Lexer<'a, 't> {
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

    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn emit(&mut self, kind: Kind, length: usize) -> Result<()> {
        self.at += length;
        self.tokens.push(kind, self.at - length..self.at, std::mem::take(&mut self.gap))
    }

    fn emit_name(&mut self, name: Cow<'a, str>, length: usize) -> Result<()> {
        self.at += length;
        self.tokens.push_name(name, self.at - length..self.at, std::mem::take(&mut self.gap))
    }

    pub fn skip(&mut self, length: usize) {
        self.at += length;
        self.gap = (self.gap + 1).min(2);
    }

    pub fn skip_line(&mut self) {
        self.skip(first_line(self.rest()).len());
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
                || line.trim_end() == "Diagonal Matrix"
            {
                self.emit(Kind::Heading, line.len())?;
            } else if fits(&["#×# ", "#x# "]) && line.contains(" matrix") {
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
        let (kind, length) = match (c, next) {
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
            ('.', b'.') | ('\\', b'\n' | b'\r') => return self.dots(),
            ('%', _) if let Some((mark, name)) = percent_name(rest) => {
                return self.emit_name(name.into(), mark.len());
            }
            ('∞', _) => return self.emit_name("Inf".into(), c.len_utf8()),
            ('\\', b'[')
                if let Some(name) = rest[2..]
                    .split_inclusive(|c: char| !c.is_alphabetic())
                    .next()
                    .and_then(|word| word.strip_suffix(']'))
                    && !name.is_empty() =>
            {
                // Mathematica's \[Omega] and \[CapitalOmega].
                let spelling =
                    name.strip_prefix("Capital").map_or_else(|| name.to_lowercase(), str::to_string);
                return self.emit_name(spelling.into(), name.len() + 3);
            }
            ('\'' | '"' | '’' | '′', _) => return self.quote(c),
            ('ᵀ', _) => (Kind::Transpose, c.len_utf8()),
            _ if c.is_alphabetic() || c == '_' => return self.name(),
            ('*', b'*') => (Kind::Caret, 2),
            ('/', b'/') => (Kind::Slash, 2),
            (':', b'=') => (Kind::Assign, 2),
            ('.', b'*') => (Kind::DotStar, 2),
            ('.', b'/') => (Kind::DotSlash, 2),
            ('.', b'^') => (Kind::DotCaret, 2),
            ('.', b'\'') => (Kind::Transpose, 2),
            _ if !c.is_ascii() && is_superscript(c) => {
                (Kind::Superscript, rest.len() - rest.trim_start_matches(is_superscript).len())
            }
            _ => (sign(c), c.len_utf8()),
        };
        self.emit(kind, length)
    }

    /// A continuation, or NumPy's mark for what it left out.
    fn dots(&mut self) -> Result<()> {
        let rest = self.rest();
        let after = rest[1..].trim_start_matches('.');
        let line = after.trim_start_matches(' ');
        let alone = self.tokens.last_kind() == Kind::Newline
            && self.tokens.list.iter().rev().nth(1).is_some_and(|t| t.kind == Kind::Close(Bracket::Square));
        if !self.is_script || alone || line.starts_with(|c: char| c.is_ascii_digit() || ",-]".contains(c)) {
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

    fn quote(&mut self, quote: char) -> Result<()> {
        let width = quote.len_utf8();
        if self.open_quote.take_if(|open| *open == quote).is_some() {
            return self.emit(Kind::Close(Bracket::Round), width);
        }
        if quote != '"' && self.gap == 0 && self.tokens.last_kind().ends_operand() {
            return self.emit(Kind::Adjoint, width);
        }
        if let [.., function, open] = self.tokens.list[..]
            && (function.kind, open.kind) == (Kind::Name, Kind::Open(Bracket::Round))
            && PARSING_FUNCTIONS.contains(&&*self.tokens.names[function.link as usize])
        {
            self.open_quote = Some(quote);
            return self.emit(Kind::Open(Bracket::Round), width);
        }
        let inside = &self.rest()[width..];
        match inside.find([quote, '\n']).filter(|&end| inside[end..].starts_with(quote)) {
            Some(end) => self.emit(Kind::Text, end + 2 * width),
            None => self.emit(Kind::Other, width),
        }
    }

    /// A name, without the module before it. NumPy's keep `np.`, since its arrays multiply entry by entry.
    fn name(&mut self) -> Result<()> {
        let rest = self.rest();
        let word = |text: &'a str| &text[..text.len() - text.trim_start_matches(continues_name).len()];
        let (mut start, mut name) = (0, word(rest));
        if name.is_empty() {
            return self.emit(Kind::Other, rest.chars().next().map_or(1, char::len_utf8));
        }
        while let Some(member) = rest[start + name.len()..].strip_prefix('.')
            && member.starts_with(|c: char| c.is_ascii_alphabetic())
            && MODULES.contains(&name)
        {
            (start, name) = (start + name.len() + 1, word(member));
        }
        let spelling = match name {
            "I" if start > 0 => "%i".into(),
            "pi" | "inf" | "nan" | "π" => name.replace('π', "pi").into(),
            "e" | "E" if start > 0 => "%e".into(),
            _ if start > 0 && rest.starts_with('n') => format!("np.{name}").into(),
            // The micro and ohm signs look like the Greek letters.
            _ if !name.is_ascii() => name.replace('\u{b5}', "μ").replace('\u{2126}', "Ω").into(),
            _ => name.into(),
        };
        self.emit_name(spelling, start + name.len())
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
        '<' => Kind::Open(Bracket::Angle),
        '>' => Kind::Close(Bracket::Angle),
        ',' => Kind::Comma,
        ';' | '$' => Kind::Semicolon,
        ':' => Kind::Colon,
        '|' => Kind::Bar,
        '=' => Kind::Assign,
        '…' | '⋯' | '⋮' | '⋱' => Kind::Elision,
        _ => Kind::Other,
    }
}
