//! Simple statements: values, assignments and what a session printed.

use super::cursor::{Layout, Parser};
use super::tree::{Action, Expr, Node, Operator, Program, Statement, Voice};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::tokens::{Bracket, Kind, Name, Tokens};
use crate::read::text::vocabulary;

/// The tree of a script. It fails only where the blocks cannot be told apart.
pub(in crate::read::text) fn parse(tokens: Tokens<'_>, dialect: Dialect) -> Outcome<Program<'_>> {
    let mut parser = Parser::new(tokens, dialect);
    let statements = parser.script()?;
    Ok(parser.into_program(statements))
}

/// One value from each run of tokens.
pub(in crate::read::text) fn parse_cells(tokens: Tokens<'_>) -> Outcome<(Program<'_>, Vec<Expr>)> {
    let (mut parser, mut cells) = (Parser::new(tokens, Dialect::Unknown), Vec::new());
    while parser.at < parser.tokens.list.len() {
        cells.push(parser.expression()?);
        if parser.peek().kind != Kind::End {
            return Err(parser.unexpected("an operator or the end of the entry"));
        }
        parser.at += 1;
    }
    Ok((parser.into_program(Vec::new()), cells))
}

impl<'a> Parser<'a> {
    fn into_program(self, statements: Vec<Statement>) -> Program<'a> {
        let mut stands_alone = vec![false; self.is_assigned.len()];
        for pair in self.tokens.list.windows(2).filter(|pair| pair[0].kind == Kind::Name) {
            stands_alone[pair[0].link as usize] |= !matches!(pair[1].kind, Kind::Open(_));
        }
        let (source, names) = (self.tokens.source, self.tokens.names);
        let Self { count, opened, imported, has_assignments, .. } = self;
        Program { source, names, statements, count, stands_alone, opened, imported, has_assignments }
    }

    /// A statement that starts at this token.
    pub fn statement(&mut self, start: usize, mentions: Vec<Name>, action: Action) -> Statement {
        self.count += 1;
        let voice = if self.is_typed { Voice::Typed } else { Voice::Plain };
        Statement { action, id: self.count - 1, start: self.token(start).start, mentions, voice }
    }

    /// The index of the token that ends the statement which starts here.
    fn statement_end(&self) -> usize {
        let (mut end, mut is_assignment) = (self.at, false);
        let is_listing = ["syms", "global", "import", "from", "using"].contains(&self.word(self.at));
        loop {
            let parts = match (self.kind(end), self.dialect) {
                (Kind::Comma, Dialect::Matlab | Dialect::Scilab) => {
                    self.kind(self.at) == Kind::Name && !is_listing || self.has_assignments
                }
                // Maple ends a statement with a colon, and MATLAB with a comma.
                (kind @ (Kind::Comma | Kind::Colon), Dialect::Unknown | Dialect::Mathematica) => {
                    let is_command = kind == Kind::Comma && vocabulary::is_inert(self.word(self.at));
                    let assigns =
                        self.kind(end + 2) == Kind::Assign && (is_assignment || kind == Kind::Colon);
                    let calls = kind == Kind::Comma && is_assignment && self.kind(end + 1) == Kind::Name;
                    is_command || assigns || calls || self.kind(end + 1).ends_statement()
                }
                (Kind::Name, dialect) => {
                    dialect.is_like_matlab()
                        && end > self.at
                        && ["end", "else", "elseif"].contains(&self.word(end))
                }
                (kind, _) => kind.ends_statement(),
            };
            if parts {
                return end;
            }
            is_assignment |= self.kind(end) == Kind::Assign;
            end = self.after(end);
        }
    }

    /// The statement that starts here, which opens no block. `may_be_rows` allows a printed matrix.
    pub fn simple(&mut self, may_be_rows: bool) -> Statement {
        let start = self.at;
        self.at +=
            usize::from(["const", "local"].contains(&self.word(start)) && self.kind(start + 1) == Kind::Name);
        let is_timed = self.kind(start) == Kind::At
            && ["time", "show", "views", "inbounds"].contains(&self.word(start + 1));
        self.at += if is_timed { 2 } else { 0 };
        let (first, end) = (self.at, self.statement_end().max(self.at + 1));
        let sign =
            self.level(first, end).find(|&index| matches!(self.kind(index), Kind::Assign | Kind::Update));
        let is_maxima = self.dialect == Dialect::Unknown
            && (self.kind(first), self.kind(first + 1)) == (Kind::Name, Kind::Colon)
            && !self.kind(self.past_newlines(first + 2)).ends_statement();
        let sign = if is_maxima { Some(first + 1) } else { sign };
        let words = match sign {
            Some(sign) if self.declares(sign, end) => Some(Action::Declare(self.names_in(first..sign))),
            Some(_) => None,
            None => self.command(end),
        };
        if let Some(action) = words {
            if let Action::Declare(names) | Action::Clear(names) = &action {
                names.iter().for_each(|&name| self.is_assigned[name as usize] = false);
            }
            self.at = end;
            return self.statement(start, Vec::new(), action);
        }
        let depth = self.depth;
        self.layout = Layout::STATEMENT;
        let parsed = match sign.filter(|&sign| self.is_target(first, sign)) {
            Some(sign) => self.assignment(sign),
            None => self.value(may_be_rows, false).map(Action::Value),
        };
        let parsed = parsed.and_then(|action| {
            let closes = self.at >= end && (self.at == self.statement_end() || self.at == end);
            if closes { Ok(action) } else { Err(self.unexpected("an operator or the end of the line")) }
        });
        self.depth = depth;
        let action = parsed.unwrap_or_else(|fault| {
            self.at = self.recovery(first, end, &fault);
            self.unparsed(fault, first, sign)
        });
        let action = self.with_jumps(action, first);
        let is_whole =
            |targets: &[Expr]| targets.iter().flat_map(Expr::targets).all(|x| x.as_name().is_some());
        let reads_from = match (&action, sign) {
            (Action::Assign { targets, .. }, Some(sign)) if is_whole(targets) => sign,
            _ => first,
        };
        let is_answered = self.is_typed && self.is_answered(first);
        let mut statement = self.statement(start, self.mentions(reads_from, self.at), action);
        if is_answered {
            statement.voice = Voice::Answered;
        }
        statement
    }

    /// A statement such as Julia's `done && break` may jump, which is not evaluated.
    fn with_jumps(&mut self, action: Action, first: usize) -> Action {
        let is_jump = |&index: &usize| ["break", "continue", "return"].contains(&self.word(index));
        let Some(jump) = (first..self.at).take_while(|_| self.is_script).find(is_jump) else { return action };
        let fault =
            Fault::unknown(format!("this `{}` is not evaluated", self.word(jump))).at(self.token(jump).start);
        let leaves = if self.word(jump) == "return" { Action::Return(None) } else { Action::Break };
        let body = vec![
            self.statement(first, self.mentions(first, self.at), action),
            self.statement(jump, Vec::new(), leaves),
        ];
        Action::Opaque { fault, body }
    }

    /// Where to go on after a fault: past the statement, and past the line of the fault.
    fn recovery(&mut self, first: usize, end: usize, fault: &Fault) -> usize {
        let mut index = end.min(self.tokens.list.len() - 1).max(first);
        while self.kind(index) != Kind::End
            && (self.token(index).start < fault.place() || index > end && !self.kind(index).ends_statement())
        {
            index = self.after(index);
        }
        while self.has_broken_rows && self.kind(index) == Kind::Newline {
            let end = self.line_end(index + 1);
            if self.level(index, end).any(|index| self.kind(index) == Kind::Assign) {
                break;
            }
            index = end;
        }
        self.has_broken_rows = false;
        index
    }

    fn unparsed(&mut self, fault: Fault, first: usize, sign: Option<usize>) -> Action {
        // Whatever stands before any sign of assignment, outside its own subscripts, may be a target.
        let last_sign = self
            .level(first, self.at)
            .filter(|&i| matches!(self.kind(i), Kind::Assign | Kind::Update))
            .last();
        let is_subscript = |index: usize| index > first && self.kind(index - 1).ends_operand();
        let places =
            self.level(first, last_sign.or(sign).unwrap_or(first)).flat_map(|index| match self.kind(index) {
                Kind::Open(_) if !is_subscript(index) => index..self.after(index),
                _ if index > first && self.kind(index - 1) == Kind::Dot && self.token(index).gap == 0 => 0..0,
                _ => index..index + 1,
            });
        let mut targets = self.names_in(places);
        // Julia's `ready && (k = 1)` and Python's `(k := 1)`.
        let is_group = |open: usize| self.kind(open) == Kind::Open(Bracket::Round) && !is_subscript(open);
        let assigns = |&open: &usize| {
            is_group(open) && (self.holds(open, Kind::Assign) || self.holds(open, Kind::Update))
        };
        targets.extend(self.names_in((first..self.at).filter(assigns).map(|open| open + 1)));
        // Octave's `k++`.
        let is_step = |index: usize| {
            matches!(self.kind(index), Kind::Plus | Kind::Minus) && self.kind(index + 1) == self.kind(index)
        };
        if (first..self.at).any(is_step) && sign.is_none() {
            targets.extend(self.names_in(first..self.at).first());
        }
        self.mark_assigned(&targets);
        let mut head = first + usize::from(self.kind(first) == Kind::At);
        while self.kind(head + 1) == Kind::Dot {
            head += 2;
        }
        let is_text = matches!(self.kind(first), Kind::Text | Kind::At) || self.kind(first + 1) == Kind::Text;
        Action::Unparsed {
            fault,
            is_inert: targets.is_empty() && (is_text || vocabulary::is_inert(self.word(head))),
            targets,
        }
    }

    pub fn mark_assigned(&mut self, names: &[Name]) {
        for name in names {
            (self.is_assigned[*name as usize], self.has_assignments) = (true, true);
            self.imports.remove(name);
        }
    }

    /// Whether printed output follows the typed line that holds this token.
    fn is_answered(&self, index: usize) -> bool {
        let end = self.line_end(index);
        let next = self.past_newlines(end);
        let announces = self.kind(next + 1) == Kind::Assign && self.kind(next + 2) == Kind::Newline;
        self.kind(end - 1) != Kind::Semicolon
            && (announces
                || matches!(self.kind(next), Kind::Heading | Kind::Open(_))
                || ["array", "Matrix"].contains(&self.word(next)))
    }

    /// A printed matrix, an expression, an equation, or several values parted by commas.
    pub fn value(&mut self, may_be_rows: bool, is_named: bool) -> Outcome<Expr> {
        if may_be_rows && let Some(rows) = self.printed(is_named)? {
            return Ok(rows);
        }
        let first = self.expression()?;
        let sign = self.peek();
        if self.eat(Kind::Assign) {
            let right = self.expression()?;
            return self.binary(first, Operator::Equation, sign, right);
        }
        if sign.kind != Kind::Comma || !self.dialect.shares_arrays() {
            return Ok(first);
        }
        let (start, mut items) = (first.start, vec![first]);
        while self.eat(Kind::Comma) && !self.peek().kind.ends_statement() {
            items.push(self.expression()?);
        }
        Ok(self.node(start, Node::List(Bracket::Round, items)))
    }
}
