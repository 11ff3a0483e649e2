//! Matrices in brackets: rows as in MATLAB, nested lists as in Python, and Maple's angle brackets.

use super::cursor::{Layout, Parser, Spacing};
use super::tree::{Expr, Node, Rows};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Outcome;
use crate::read::text::tokens::{Bracket, Kind};

impl Parser<'_> {
    /// The matrix or list that opens here.
    pub fn bracket(&mut self, bracket: Bracket) -> Outcome<Expr> {
        let (open, start) = (self.at, self.token(self.at).start);
        let has_cells = |parser: &Self| match parser.dialect {
            Dialect::Unknown => parser.holds(open, Kind::Text) || parser.holds(open, Kind::Semicolon),
            dialect => dialect.is_like_matlab(),
        };
        self.bracket_depth += 1;
        let node = match bracket {
            Bracket::Angle => self.angle(),
            Bracket::Square if !self.is_nested_list(open) => self.rows(),
            Bracket::Curly if self.dialect == Dialect::Python => self.dictionary(),
            Bracket::Curly if has_cells(self) => self
                .rows_spaced(open, Spacing::Entries)
                .map(|rows| Node::Cells(rows.into_iter().map(|row| row.1).collect())),
            _ => self.list(bracket),
        };
        self.bracket_depth -= 1;
        Ok(self.node(start, node?))
    }

    /// Whether a square bracket is a list, such as `[[1, 2], [3, 4]]`, and not a row of blocks.
    fn is_nested_list(&self, open: usize) -> bool {
        if self.tokens.text(self.token(open)).starts_with('\\') {
            return false;
        }
        let commas = self.holds(open, Kind::Comma);
        if self.dialect == Dialect::Python {
            return !self.holds(open, Kind::Semicolon);
        }
        // A script's `[[1 2], [3 4]]` is one row.
        if matches!(self.dialect, Dialect::Matlab | Dialect::Scilab) && self.has_assignments {
            return false;
        }
        let is_row = |inner: usize| {
            // NumPy wraps long rows, and puts each row on a line of its own.
            let wraps =
                !commas && [inner - 1, self.after(inner)].iter().any(|&i| self.kind(i) == Kind::Newline);
            let breaks_row = |index: usize| match self.kind(index) {
                Kind::Semicolon => true,
                Kind::Newline if !wraps && self.kind(index - 1).ends_operand() => {
                    let next = self.past_newlines(index);
                    let continues =
                        matches!(self.kind(next), Kind::Plus | Kind::Minus) && self.token(next + 1).gap > 0;
                    !continues
                        && !matches!(
                            self.kind(next),
                            Kind::Close(_) | Kind::Comma | Kind::Open(Bracket::Square)
                        )
                }
                _ => false,
            };
            !self.children(inner).any(breaks_row)
        };
        let fits = |index: usize| match self.kind(index) {
            Kind::Open(Bracket::Square) => is_row(index),
            // Julia's `[[1, 2] [3, 4]]` is a row of columns.
            kind => matches!(kind, Kind::Comma | Kind::Newline | Kind::Elision),
        };
        let side_by_side = self.dialect == Dialect::Julia && !commas;
        !side_by_side
            && self.kind(self.past_newlines(open + 1)) == Kind::Open(Bracket::Square)
            && self.children(open).all(fits)
    }

    /// Items parted by commas or, in a square bracket that has none, by spaces as NumPy prints them.
    fn list(&mut self, bracket: Bracket) -> Outcome<Node> {
        let (open, opening) = (self.at, self.take());
        let is_code = self.dialect == Dialect::Python
            && self.children(open).any(|index| {
                self.word(index) == "for" || self.kind(index) == Kind::Name && self.has_assignments
            });
        let spaced = bracket == Bracket::Square
            && !self.holds(open, Kind::Comma)
            && !is_code
            && !self.is_lone_product(open);
        let spacing = if spaced { Spacing::Entries } else { Spacing::Product };
        self.with(Layout { spacing, wraps: true }, |parser| {
            let commas = parser.children(open).filter(|&index| parser.kind(index) == Kind::Comma).count();
            let mut items = Vec::with_capacity(commas + 1);
            while parser.peek().kind != Kind::End && parser.at < opening.link as usize {
                // Rows in a list are lists too, whatever parts their entries.
                let start = parser.peek();
                let follower = || parser.kind(parser.past_newlines(parser.after(parser.at)));
                let is_row = start.kind == Kind::Open(Bracket::Square)
                    && bracket == Bracket::Square
                    && (matches!(follower(), Kind::Comma | Kind::Close(_) | Kind::Elision)
                        || spaced && follower() == start.kind);
                items.push(match is_row {
                    true => parser.list(bracket).map(|row| parser.node(start.start, row))?,
                    false => parser.item()?,
                });
                parser.separator(spaced)?;
            }
            parser.at = opening.link as usize + 1;
            Ok(match items.pop_if(|last| matches!(last.node, Node::Each(_))) {
                Some(each) => each.node,
                None => Node::List(bracket, items),
            })
        })
    }

    fn dictionary(&mut self) -> Outcome<Node> {
        self.at += 1;
        self.with(Layout::ENCLOSED, |parser| {
            let mut pairs = Vec::new();
            while !parser.eat(Kind::Close(Bracket::Curly)) {
                let key = parser.expression()?;
                if !parser.eat(Kind::Colon) {
                    return Err(parser.unexpected("a colon"));
                }
                pairs.push((key, parser.item()?));
                parser.separator(false)?;
            }
            Ok(Node::Dictionary(pairs))
        })
    }

    /// Whether a list is all of `[[2 k s]]`: a number and then only names, which no tool prints as a row.
    fn is_lone_product(&self, open: usize) -> bool {
        let alone = open > 0
            && self.kind(open - 1) == Kind::Open(Bracket::Square)
            && self.after(open - 1) == self.after(open) + 1;
        let follows_number =
            |index: usize| self.kind(index) == Kind::Number && self.kind(index - 1).ends_operand();
        alone
            && self.kind(open + 1) == Kind::Number
            && !self.children(open).any(follows_number)
            && !self.has_signed_entry(open)
    }

    /// Passes what parts two entries: a comma or, where that will do, a space.
    fn separator(&mut self, space_will_do: bool) -> Outcome<()> {
        let next = self.peek();
        let ends = matches!(next.kind, Kind::Close(_)) || next.kind.ends_statement();
        let touching_rows = next.kind == Kind::Open(Bracket::Square)
            && self.kind(self.at - 1) == Kind::Close(Bracket::Square);
        if self.eat(Kind::Comma) || ends || space_will_do && (next.gap > 0 || touching_rows) {
            return Ok(());
        }
        Err(self.unexpected("an operator, a comma or a closing bracket"))
    }

    /// Entries and blocks side by side, up to the end of a row.
    pub fn row(&mut self) -> Outcome<(u32, Vec<Expr>)> {
        let (start, mut entries) = (self.peek().start, Vec::new());
        while !(matches!(self.peek().kind, Kind::Close(_)) || self.peek().kind.ends_statement()) {
            entries.push(if self.dialect == Dialect::Julia { self.item()? } else { self.expression()? });
            self.separator(self.layout.spacing != Spacing::Product)?;
        }
        Ok((start, entries))
    }

    /// `[a b; c d]`. With commas as well as spaces, a space may be a product.
    fn rows(&mut self) -> Outcome<Node> {
        let open = self.at;
        let commas = self.holds(open, Kind::Comma);
        let spacing = if self.dialect == Dialect::Latex { Spacing::Product } else { Spacing::Entries };
        let mut rows = self.rows_spaced(open, spacing)?;
        if let [(_, entries)] = &mut rows[..]
            && let Some(each) = entries.pop_if(|last| matches!(last.node, Node::Each(_)))
        {
            return Ok(Node::Transpose { operand: Box::new(each), conjugates: false });
        }
        if commas && self.dialect == Dialect::Unknown && self.holds_decimal_commas(open) {
            let cause = "these commas may be decimal commas or part the entries; write decimal points, or a space after each comma";
            return Err(self.fault(open, cause));
        }
        let is_doubtful = commas
            && self.bracket_depth == 1
            && matches!(self.dialect, Dialect::Unknown | Dialect::Matlab)
            && rows.iter().any(|row| row.1.len() != rows[0].1.len())
            && !self.has_signed_entry(open);
        let end = self.at;
        let alternative = is_doubtful.then(|| self.rows_spaced(open, Spacing::Product).ok()).flatten();
        self.at = end;
        let is_column = self.dialect == Dialect::Julia && commas && rows.len() == 1;
        Ok(Node::Rows(Box::new(Rows { rows, alternative, is_column, scale: None })))
    }

    /// Whether a sign has a space before it and none after, as in `[1 -1]`.
    fn has_signed_entry(&self, open: usize) -> bool {
        self.children(open).any(|index| {
            let (before, sign, after) = (self.token(index - 1), self.token(index), self.token(index + 1));
            before.kind.ends_operand()
                && matches!(sign.kind, Kind::Plus | Kind::Minus)
                && sign.gap > 0
                && after.gap == 0
        })
    }

    /// Whether a bracket is like `[1,5 2,5]`: spaces part numbers, and every comma is tight between digits.
    fn holds_decimal_commas(&self, open: usize) -> bool {
        let is_integer = |index: usize| {
            self.kind(index) == Kind::Number && !self.tokens.text(self.token(index)).contains('.')
        };
        let is_tight =
            |index: usize| is_integer(index - 1) && is_integer(index + 1) && self.token(index + 1).gap == 0;
        let spaced = |index: usize| self.kind(index) == Kind::Number && self.kind(index - 1) == Kind::Number;
        self.children(open).filter(|&index| self.kind(index) == Kind::Comma).all(is_tight)
            && (self.children(open).any(spaced) || self.has_signed_entry(open))
    }

    fn rows_spaced(&mut self, open: usize, spacing: Spacing) -> Outcome<Vec<(u32, Vec<Expr>)>> {
        let close = self.token(open).link as usize;
        self.at = open + 1;
        self.with(Layout { spacing, wraps: false }, |parser| {
            let mut rows = Vec::new();
            while parser.at < close {
                if !(parser.eat(Kind::Semicolon) || parser.eat(Kind::Newline)) {
                    rows.push(parser.row()?);
                }
            }
            parser.at = close + 1;
            Ok(rows)
        })
    }

    /// Maple: commas stack, bars set side by side, and `<a, b; c, d>` is read by rows.
    fn angle(&mut self) -> Outcome<Node> {
        let (by_rows, by_columns) = (self.holds(self.at, Kind::Semicolon), self.holds(self.at, Kind::Bar));
        self.at += 1;
        let mut groups = vec![Vec::new()];
        self.with(Layout::ENCLOSED, |parser| {
            loop {
                let block = parser.expression()?;
                groups.last_mut().expect("there is a group").push(block);
                if parser.eat(if by_rows { Kind::Semicolon } else { Kind::Bar }) {
                    groups.push(Vec::new());
                } else if !(parser.eat(Kind::Comma) || by_rows && by_columns && parser.eat(Kind::Bar)) {
                    return parser.close(Bracket::Angle);
                }
            }
        })?;
        Ok(Node::Angle(groups, by_rows))
    }
}
