//! Statements: declarations, assignments, sessions, and the value that a script ends with.

use super::parser::{Layout, Parser};
use super::token::{Bracket, Kind, Token};
use super::value::Value;
use crate::error::{ErrorKind, Result};
use crate::poly::RationalFunction;
use crate::read::Document;
use crate::read::document::Main;

/// First words of lines that compute nothing.
const COMMANDS: &[&str] = &[
    "syms",
    "clc",
    "clear",
    "clearvars",
    "close",
    "format",
    "pkg",
    "import",
    "from",
    "using",
    "restart",
    "with",
    "Clear",
    "ClearAll",
    "kill",
    "assume",
    "init_printing",
    "var",
    "symbols",
];
/// Calls that make variables, as in `s, k = symbols("s k")`.
const DECLARERS: &[&str] = &["symbols", "Symbol", "var", "polygen", "polynomial_ring", "PolynomialRing"];

/// A statement that has a value.
struct Statement {
    start: Token,
    /// The number of the name that it assigns.
    target: Option<usize>,
    /// The value, where no name holds it.
    value: Option<Value>,
    /// Whether it came after a prompt.
    typed: bool,
    uses_matrix: bool,
}

impl Parser<'_> {
    pub fn script(mut self) -> Result<Document> {
        let (mut last, mut assigned, mut typed) = (None::<Statement>, Vec::new(), false);
        while self.peek().kind != Kind::End {
            let start = self.at;
            match self.kind(start) {
                Kind::Prompt | Kind::Newline => typed = self.take().kind == Kind::Prompt,
                Kind::Semicolon => self.at += 1,
                _ if self.declaration() => {}
                _ => match self.statement(typed, last.as_ref()) {
                    Ok(None) => {}
                    Ok(Some(statement)) => {
                        assigned.extend(statement.target);
                        last = Some(statement);
                    }
                    // What a session printed stands in for a line that only its own tool can run.
                    Err(error) if typed && error.kind() == ErrorKind::Input && self.is_answered(start) => {
                        (self.at, last) = (self.line_end(start), None);
                    }
                    Err(error) => return Err(error),
                },
            }
        }
        match last {
            Some(last) => self.document(last, &assigned),
            None => Err(self.error(self.token(self.at), "the input is empty: it holds no matrix")),
        }
    }

    /// The index of the token that ends the line, past any brackets.
    pub fn line_end(&self, mut index: usize) -> usize {
        while !matches!(self.kind(index), Kind::Newline | Kind::Prompt | Kind::End) {
            index = self.after(index);
        }
        index
    }

    /// Whether printed output follows the typed line that holds this token.
    fn is_answered(&self, index: usize) -> bool {
        let end = self.line_end(index);
        let next = self.past_newlines(end);
        let announces = self.kind(next + 1) == Kind::Assign && self.kind(next + 2) == Kind::Newline;
        self.kind(end - 1) != Kind::Semicolon
            && (announces
                || matches!(self.kind(next), Kind::Heading | Kind::Open(_))
                || ["array", "Matrix"].contains(&self.name(self.token(next))))
    }

    /// Passes a statement that only makes variables or sets up a tool, and frees the names in it.
    fn declaration(&mut self) -> bool {
        let start = self.at;
        let (mut end, mut assignment) = (start, None);
        while !self.kind(end).ends_statement() {
            assignment = assignment.or((self.kind(end) == Kind::Assign).then_some(end));
            end = self.after(end);
            // Maple ends a statement with a colon, and MATLAB with a comma.
            if matches!(self.kind(end), Kind::Colon | Kind::Comma)
                && self.kind(end + 2) == Kind::Assign
                && assignment.is_some()
            {
                break;
            }
        }
        let (first, second) = (self.token(start), self.token(start + 1));
        let declares = match assignment {
            Some(at) => {
                self.makes_variables(at + 1, end)
                    || self.kind(start + 2) == Kind::Open(Bracket::Angle) && second.kind == Kind::Dot
            }
            None if first.kind == Kind::At => {
                ["variables", "syms", "vars", "polyvar"].contains(&self.name(second))
            }
            None => {
                let has_arguments = matches!(second.kind, Kind::Name | Kind::Open(_) | Kind::Colon);
                COMMANDS.contains(&self.name(first)) && (has_arguments || second.kind.ends_statement())
            }
        };
        if declares {
            let frees = assignment.is_some()
                || first.kind == Kind::At
                || ["syms", "clear", "Clear"].contains(&self.name(first));
            for index in (start..assignment.unwrap_or(end)).filter(|_| frees) {
                let token = self.token(index);
                if token.kind == Kind::Name && !self.imaginary.iter().any(|unit| unit == self.name(token)) {
                    let binding = &mut self.bindings[token.link as usize];
                    (binding.value, binding.is_declared) = (None, true);
                }
            }
            self.at =
                if assignment.is_some() { end + usize::from(!self.kind(end).ends_statement()) } else { end };
        }
        declares
    }

    /// Whether the tokens from `start` to `end` are a call such as `tf('s')` or `poly(0, "s")`.
    fn makes_variables(&self, start: usize, end: usize) -> bool {
        let called = self.kind(start + 1) == Kind::Open(Bracket::Round) && self.after(start + 1) == end;
        let first = self.token(start + 2);
        called
            && match self.name(self.token(start)) {
                "tf" | "zpk" => first.kind == Kind::Text,
                "poly" => {
                    self.tokens.text(first) == "0" && self.kind(start + 4) == Kind::Text && start + 6 == end
                }
                name => DECLARERS.contains(&name),
            }
    }

    /// Passes `A =`, `A :=`, `A:` or `A(s) =`, and gives the name.
    fn target(&mut self) -> Result<Option<Token>> {
        self.at +=
            usize::from(self.name(self.token(self.at)) == "const" && self.kind(self.at + 2) == Kind::Assign);
        let name = self.token(self.at);
        let has_arguments = matches!(self.kind(self.at + 1), Kind::Open(_));
        let sign = if has_arguments { self.after(self.at + 1) } else { self.at + 1 };
        let maxima = self.kind(sign) == Kind::Colon
            && !has_arguments
            && !self.kind(self.past_newlines(sign + 1)).ends_statement();
        if name.kind != Kind::Name || self.kind(sign) != Kind::Assign && !maxima {
            return Ok(None);
        }
        let is_free = |index| {
            let token = self.token(index);
            token.kind == Kind::Comma
                || token.kind == Kind::Name && self.bindings[token.link as usize].value.is_none()
        };
        if has_arguments && !self.children(self.at + 1).all(is_free) {
            return Err(
                self.error(name, "assigning to part of a matrix is not supported; write the whole matrix")
            );
        }
        self.at = sign + 1;
        Ok(Some(name))
    }

    /// One statement, or `None` for a session's echo of the one before.
    fn statement(&mut self, typed: bool, previous: Option<&Statement>) -> Result<Option<Statement>> {
        let start = self.peek();
        let mut target = self.target()?;
        (self.uses_matrix, self.layout) = (false, Layout::STATEMENT);
        let after_input = previous.filter(|previous| previous.typed && !typed);
        let may_be_rows = !typed && (target.is_some() || previous.is_none() || after_input.is_some());
        let printed = if may_be_rows { self.printed(target.is_some()) } else { Ok(None) };
        let value =
            printed.and_then(|printed| printed.map_or_else(|| self.expression(), Ok)).and_then(|value| {
                let parts = matches!(self.peek().kind, Kind::Colon | Kind::Comma);
                let closes = parts
                    && (self.kind(self.at + 1).ends_statement() || self.kind(self.at + 2) == Kind::Assign);
                self.at += usize::from(closes);
                if closes || self.peek().kind.ends_statement() {
                    Ok(value)
                } else {
                    Err(self.unexpected("an operator or the end of the line"))
                }
            })?;
        if let Some(input) = after_input
            && target.is_none_or(|name| {
                input.target.map_or(self.name(name) == "ans", |known| known == name.link as usize)
            })
        {
            // The echo has fewer digits than what was typed.
            let typed_value = input.value.as_ref().or_else(|| self.bindings[input.target?].value.as_ref());
            let is_determinant =
                matches!(typed_value, Some(Value::Determinant(array)) if array.entries.len() > 1);
            if is_determinant || typed_value.is_some_and(|known| self.outline(known) == self.outline(&value))
            {
                return Ok(None);
            }
        } else if let Some(previous) = previous.filter(|_| target.is_none() && !typed) {
            if previous.target.is_none() && !previous.uses_matrix && !previous.typed {
                return Err(self.error(
                    start,
                    "a second value follows the first; give one matrix, or name each as in `A = …`",
                ));
            }
            if start.kind == Kind::Plus
                || start.kind == Kind::Minus && self.tokens.source[start.end as usize..].starts_with(' ')
            {
                return Err(self.error(
                    start,
                    "this line may continue the one before; if so, end that one with the sign or with `...`",
                ));
            }
        }
        target = target.filter(|_| !matches!(value, Value::Determinant(_)));
        let mut value = Some(value);
        if let Some(name) = target {
            let binding = &mut self.bindings[name.link as usize];
            let was_free =
                std::mem::take(&mut binding.is_variable) && previous.is_some_and(|p| !p.typed) && !typed;
            binding.value = value.take();
            if was_free
                && self.bindings[name.link as usize].value.as_ref().is_some_and(|v| v.as_constant().is_some())
            {
                self.note(format!(
                    "`{}` stays a variable where it was used before it got its value",
                    self.name(name)
                ));
            }
        }
        let target = target.map(|name| name.link as usize);
        Ok(Some(Statement { start, target, value, typed, uses_matrix: self.uses_matrix }))
    }

    /// The size of a value and the variables in it.
    fn outline(&self, value: &Value) -> Option<(String, Vec<String>)> {
        let array = value.clone().into_array(&self.table).ok()?;
        Some((array.size(), array.variables()))
    }

    fn document(mut self, last: Statement, assigned: &[usize]) -> Result<Document> {
        let mut document = Document::default();
        let mut own = None;
        for &name in assigned {
            if let Some(value) = self.bindings[name].value.take() {
                own = if last.target == Some(name) { Some(document.named.len()) } else { own };
                document.named.push((self.tokens.names[name].to_string(), value.into_array(&self.table)?));
            }
        }
        let matrices = document.named.iter().filter(|named| named.1.entries.len() > 1).count();
        document.main = match (last.value, own) {
            (Some(Value::Determinant(array)), _) => {
                self.note("the matrix within `det` was taken as the input".into());
                Main::Value(array)
            }
            (Some(value), _) if value.is_scalar() && matrices > 0 && !last.uses_matrix => {
                return Err(self.error(
                    last.start,
                    "the script ends with this, which is not a matrix; end it with the matrix",
                ));
            }
            (Some(value), _) => Main::Value(value.into_array(&self.table)?),
            (None, Some(index)) => {
                let (name, array) = &document.named[index];
                let is_plant = ["A", "B"].iter().all(|part| document.names().any(|known| known == *part));
                let is_part = is_plant && ["A", "B", "C", "D", "E", "K"].contains(&name.as_str());
                if matrices > 0
                    && (is_part
                        || !last.uses_matrix && (array.entries.len() == 1 || document.stack().is_some()))
                {
                    Main::Unstated
                } else {
                    if matrices > 1 && !last.uses_matrix && !is_plant {
                        self.note(format!(
                            "of several matrices, the last one, {name}, is the input; ⟨name⟩ chooses another"
                        ));
                    }
                    Main::Named(index)
                }
            }
            (None, None) => Main::Unstated,
        };
        self.note_bare_units(document.arrays().flat_map(|array| &array.entries));
        document.notes = self.notes;
        Ok(document)
    }

    /// Says how `i`, `I` and `j` were read, where they ended up as variables that nothing declared.
    pub fn note_bare_units<'e>(&mut self, entries: impl Iterator<Item = &'e RationalFunction> + Clone) {
        for name in ["i", "I", "j", "im"] {
            let binding =
                self.tokens.numbers_of_names.get(name).map(|&number| &self.bindings[number as usize]);
            let occurs =
                || entries.clone().flat_map(RationalFunction::polynomials).any(|part| part.degree(name) > 0);
            if binding.is_some_and(|binding| !binding.is_declared) && occurs() {
                self.note(format!("`{name}` was read as a variable; for the imaginary unit, pass ⟨imaginary={name}⟩ or write 1i"));
            }
        }
    }
}
