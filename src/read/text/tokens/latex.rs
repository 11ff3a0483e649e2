//! LaTeX to the same tokens as any other text. Each letter is a name of its own.

use super::token::{Bracket, Kind, Tokens};
use super::{lexer, literal};
use crate::error::{Error, Result};
use crate::read::text::dialect::Dialect;
use crate::write::GREEK;

const OPEN: Kind = Kind::Open(Bracket::Round);
const CLOSE: Kind = Kind::Close(Bracket::Round);

/// Commands that change only the look.
const COSMETIC: &[&str] = &[
    ",",
    ";",
    ":",
    "!",
    " ",
    "\n",
    "[",
    "]",
    "(",
    ")",
    "left",
    "right",
    "big",
    "Big",
    "bigg",
    "Bigg",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "biggl",
    "biggr",
    "displaystyle",
    "textstyle",
    "hline",
    "nonumber",
    "notag",
    "quad",
    "qquad",
];
/// Commands that are dropped with their argument.
const UNSEEN: &[&str] = &["label", "tag", "phantom", "hphantom", "vphantom", "hspace", "vspace", "noalign"];
/// Commands whose argument is one name.
const FONTS: &[&str] = &[
    "mathrm",
    "mathit",
    "mathbf",
    "mathsf",
    "mathcal",
    "boldsymbol",
    "bm",
    "text",
    "textrm",
    "operatorname",
];

pub(in crate::read::text) fn tokenize(source: &str) -> Result<Tokens<'_>> {
    let has_rows = source.contains("matrix") || source.contains("\\begin");
    let mut lexer = Latex {
        tokens: Tokens::new(source),
        at: 0,
        start: 0,
        has_rows,
        matrices: Vec::new(),
        determinant: false,
    };
    while lexer.skip_space().is_some() {
        lexer.token()?;
    }
    lexer.tokens.end(source.trim_end().len())?;
    Ok(lexer.tokens)
}

struct Latex<'a> {
    tokens: Tokens<'a>,
    at: usize,
    /// Where the token being read began.
    start: usize,
    /// Whether matrices are environments, so that square brackets only group.
    has_rows: bool,
    /// For each open matrix, whether it stands for its determinant.
    matrices: Vec<bool>,
    /// Whether `\det` or a bar has just announced a determinant.
    determinant: bool,
}

impl<'a> Latex<'a> {
    fn rest(&self) -> &'a str {
        &self.tokens.source[self.at..]
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        self.tokens.error(self.start, cause)
    }

    /// Only a parenthesis that was typed can be a call, so all else has a gap before it.
    fn emit(&mut self, kind: Kind) -> Result<()> {
        let gap = u8::from(!self.tokens.source[self.start..].starts_with('('));
        self.tokens.push(kind, self.start..self.at, gap)
    }

    fn emit_name(&mut self, name: String) -> Result<()> {
        self.tokens.push_name(name.into(), self.start..self.at, 1)
    }

    /// Passes spaces and comments, and gives the next character.
    fn skip_space(&mut self) -> Option<char> {
        loop {
            let rest =
                self.rest().trim_start_matches(|c: char| c.is_whitespace() || "~$\u{feff}".contains(c));
            self.at = self.tokens.source.len() - rest.len();
            if !rest.starts_with('%') {
                return rest.chars().next();
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// The word or the one character after a backslash.
    fn command_name(&mut self) -> &'a str {
        let rest = self.rest();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let length = if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) };
        self.at += length;
        &rest[..length]
    }

    /// The raw text of an argument: a group, a command or one character.
    fn raw_argument(&mut self) -> Result<&'a str> {
        let first = self.skip_space().ok_or_else(|| self.error("this needs an argument"))?;
        let rest = self.rest();
        self.at += first.len_utf8();
        match first {
            '\\' => Ok(&rest[..1 + self.command_name().len()]),
            '{' => {
                let mut depth = 0;
                let closes = |byte: u8| {
                    depth += i32::from(byte == b'{') - i32::from(byte == b'}');
                    depth == 0
                };
                let end = rest
                    .bytes()
                    .position(closes)
                    .ok_or_else(|| self.error("unclosed bracket: this `{` is never closed"))?;
                self.at += end;
                Ok(&rest[1..end])
            }
            _ => Ok(&rest[..first.len_utf8()]),
        }
    }

    /// An argument that is a word, without its braces and fonts.
    fn word(&mut self) -> Result<String> {
        let raw = self.raw_argument()?;
        let is_font =
            |piece: &&str| piece.strip_prefix('\\').is_some_and(|name| FONTS.contains(&name) || name == "rm");
        let pieces = raw.split(['{', '}', ' ']).filter(|piece| !is_font(piece));
        let word = pieces.collect::<String>().replace('\\', "").replace(',', "_");
        if word.is_empty() || !word.chars().all(literal::continues_name) {
            return Err(self.error("only letters and digits may be part of a name"));
        }
        Ok(word)
    }

    /// A name and its subscript.
    fn name(&mut self, mut name: String) -> Result<()> {
        let end = self.at;
        if self.skip_space() == Some('_') {
            self.at += 1;
            name = format!("{name}_{}", self.word()?);
        } else {
            let digits = self.tokens.source[end..].chars().take_while(|c| ('₀'..='₉').contains(c));
            let digits: String = digits.collect();
            self.at = end + digits.len();
            name += &digits;
        }
        self.emit_name(name)
    }

    /// An argument as an expression in parentheses. Without braces it is one digit, letter or command.
    fn argument(&mut self) -> Result<()> {
        let first = self.skip_space().ok_or_else(|| self.error("this needs an argument"))?;
        self.start = self.at;
        if first == '{' {
            let depth = self.tokens.depth();
            self.token()?;
            while self.tokens.depth() > depth && self.skip_space().is_some() {
                self.token()?;
            }
            return Ok(());
        }
        self.emit(OPEN)?;
        if first.is_ascii_digit() {
            self.at += 1;
            self.emit(Kind::Number)?;
            if self.rest().starts_with(|c: char| c.is_ascii_digit())
                && self.tokens.source[..self.start].ends_with('^')
            {
                return Err(self.error("LaTeX raises only the first digit; put the whole power in braces"));
            }
        } else {
            self.token()?;
        }
        self.emit(CLOSE)
    }

    fn token(&mut self) -> Result<()> {
        let (rest, outside) = (self.rest(), self.tokens.depth() == 0);
        let Some(c) = rest.chars().next() else { return Ok(()) };
        self.start = self.at;
        if c.is_ascii_digit() || c == '.' && rest[1..].starts_with(|c: char| c.is_ascii_digit()) {
            self.at += literal::length(rest, Dialect::Latex);
            return self.emit(Kind::Number);
        }
        self.at += c.len_utf8();
        match c {
            '\\' => self.command(),
            '^' if ["T", "{T}", "\\top", "{\\top}", "{\\mathsf{T}}", "{\\mathrm{T}}"]
                .iter()
                .any(|mark| self.eat(mark)) =>
            {
                if matches!(self.tokens.last_kind(), Kind::Number) {
                    Err(self.error("a power must be a whole number"))
                } else {
                    self.emit(Kind::Transpose)
                }
            }
            '^' => self.emit(Kind::Caret).and_then(|()| self.argument()),
            '{' if self.eat("}") => Ok(()),
            '{' => self.emit(OPEN),
            '}' => self.emit(CLOSE),
            '[' if self.has_rows => self.emit(OPEN),
            ']' if self.has_rows => self.emit(CLOSE),
            '&' if self.matrices.is_empty() => Ok(()),
            '&' => self.emit(Kind::Comma),
            '.' | ',' if outside => self.emit(Kind::Semicolon),
            ',' | ';' if self.has_rows => self.emit(Kind::Other),
            ':' if self.eat("=") => self.emit(Kind::Assign),
            '|' => self.bar(),
            'π' => self.emit_name("pi".into()),
            _ if literal::is_superscript(c) => {
                self.at =
                    self.tokens.source.len() - self.rest().trim_start_matches(literal::is_superscript).len();
                self.emit(Kind::Superscript)
            }
            _ if c.is_alphabetic() => self.name(c.into()),
            '!' | '<' | '>' => self.emit(Kind::Other),
            _ => self.emit(lexer::sign(c)),
        }
    }

    /// Passes the `[2pt]` that may follow the end of a row.
    fn skip_row_spacing(&mut self) {
        let Some(inside) = self.rest().strip_prefix('[') else { return };
        let unit = inside.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
        if ["pt]", "ex]", "em]", "mm]", "cm]"].iter().any(|known| unit.starts_with(known)) {
            self.at = self.tokens.source.len() - unit.len() + "pt]".len();
        }
    }

    /// Bars may stand only around a matrix.
    fn bar(&mut self) -> Result<()> {
        let after_matrix =
            self.tokens.list.last().is_some_and(|&last| self.tokens.text(last).starts_with("\\end"));
        self.skip_space();
        self.determinant = self.rest().starts_with("\\begin");
        if self.determinant || after_matrix {
            Ok(())
        } else {
            Err(self.error("an absolute value is not polynomial"))
        }
    }

    fn command(&mut self) -> Result<()> {
        let outside = self.tokens.depth() == 0;
        match self.command_name() {
            "\\" | "cr" => {
                self.skip_row_spacing();
                self.emit(if self.matrices.is_empty() { Kind::Newline } else { Kind::Semicolon })
            }
            "quad" | "qquad" | "]" if outside && self.tokens.last_kind().ends_operand() => {
                self.emit(Kind::Newline)
            }
            name if COSMETIC.contains(&name) => Ok(()),
            name if UNSEEN.contains(&name) => self.raw_argument().map(drop),
            name if FONTS.contains(&name) => match self.word()? {
                word if name == "mathrm" && (word == "i" || word == "j") => self.emit_name("%i".into()),
                word if word.starts_with(char::is_alphabetic) => self.name(word),
                _ => Err(self.error("only a name may be set in a font")),
            },
            name if GREEK.iter().any(|letter| letter.0 == name) => self.name(name.into()),
            name @ ("pi" | "infty" | "sin" | "cos" | "tan" | "exp" | "log" | "ln") => {
                self.emit_name(name.into())
            }
            "cdot" | "times" | "ast" => self.emit(Kind::Star),
            "div" => self.emit(Kind::Slash),
            "dots" | "cdots" | "ldots" | "vdots" | "ddots" => self.emit(Kind::Elision),
            "{" | "lbrack" => self.emit(OPEN),
            "}" | "rbrack" => self.emit(CLOSE),
            "vert" | "lvert" | "rvert" => self.bar(),
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                self.emit(OPEN)?;
                self.argument()?;
                self.emit(Kind::Slash)?;
                self.argument()?;
                self.emit(CLOSE)
            }
            "sqrt" if !self.rest().starts_with('[') => {
                self.emit(OPEN)?;
                self.emit(Kind::Root)?;
                self.argument()?;
                self.emit(CLOSE)
            }
            "det" => {
                self.skip_space();
                self.determinant = self.rest().starts_with("\\begin");
                if self.determinant { Ok(()) } else { self.emit_name("det".into()) }
            }
            name @ ("begin" | "end") => self.environment(name == "begin"),
            name => Err(self.error(format!("`\\{name}` is not a command that can be read here"))),
        }
    }

    fn environment(&mut self, begins: bool) -> Result<()> {
        let name = self.raw_argument()?;
        if !name.contains("matrix") && name != "array" {
            let is_display = ["equation", "align", "gather", "displaymath", "math", "split"]
                .iter()
                .any(|known| name.starts_with(known));
            return if is_display {
                Ok(())
            } else {
                Err(self.error(format!("`{name}` is not a matrix environment")))
            };
        }
        if !begins {
            self.emit(Kind::Close(Bracket::Square))?;
            return if self.matrices.pop() == Some(true) { self.emit(CLOSE) } else { Ok(()) };
        }
        if name == "array" {
            self.raw_argument()?;
        } else if name.ends_with('*') {
            ["[r]", "[l]", "[c]"].iter().any(|alignment| self.eat(alignment));
        }
        let determinant = std::mem::take(&mut self.determinant) || name.starts_with("vmatrix");
        self.matrices.push(determinant);
        if determinant {
            self.emit_name("det".into())?;
            self.emit(OPEN)?;
        }
        self.emit(Kind::Open(Bracket::Square))
    }
}
