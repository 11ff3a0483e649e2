//! Matrices in brackets: rows as in MATLAB, nested lists as in Python, and Maple's angle brackets.

use super::Dialect;
use super::parser::{Layout, Parser, Spacing};
use super::token::{Bracket, Kind};
use super::value::{Origin, Value};
use crate::error::{ErrorKind, Result};
use crate::read::array::{Array, ragged};
use crate::read::limits;

impl Parser<'_> {
    /// The matrix or list that opens here.
    pub fn bracket(&mut self, bracket: Bracket) -> Result<Value> {
        self.bracket_depth += 1;
        let array = match bracket {
            Bracket::Angle => self.angle(),
            Bracket::Square if !self.is_nested_list(self.at) => self.rows(),
            _ => self.list().map(|list| list.0),
        };
        self.bracket_depth -= 1;
        Ok(Value::Array(array?, if bracket == Bracket::Curly { Origin::Entrywise } else { Origin::Matrix }))
    }

    pub fn holds(&self, open: usize, kind: Kind) -> bool {
        self.children(open).any(|index| self.kind(index) == kind)
    }

    /// Whether a square bracket is a list, such as `[[1, 2], [3, 4]]`, and not a row of blocks.
    fn is_nested_list(&self, open: usize) -> bool {
        if self.tokens.text(self.token(open)).starts_with('\\') {
            return false;
        }
        if self.dialect == Dialect::Python && self.holds(open, Kind::Comma) {
            return !self.holds(open, Kind::Semicolon);
        }
        let commas = self.holds(open, Kind::Comma);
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

    /// A list, and whether it holds only scalars or lists of them, and so gains an axis in another list.
    fn list(&mut self) -> Result<(Array, bool)> {
        let (open, opening) = (self.at, self.take());
        let spaced = opening.kind == Kind::Open(Bracket::Square)
            && !self.holds(open, Kind::Comma)
            && !self.is_lone_product(open);
        let spacing = if spaced { Spacing::Entries } else { Spacing::Product };
        let (mut scalars, mut parts, mut plain, mut nested) = (Vec::new(), Vec::new(), true, true);
        self.with(Layout { spacing, wraps: true }, |parser| {
            while parser.peek().kind != Kind::End && parser.at < opening.link as usize {
                let start = parser.peek();
                let follower = parser.kind(parser.past_newlines(parser.after(parser.at)));
                let whole = matches!(follower, Kind::Comma | Kind::Close(_) | Kind::Elision)
                    || spaced && follower == start.kind;
                if start.kind == opening.kind
                    && whole
                    && (start.kind != Kind::Open(Bracket::Round) || parser.holds(parser.at, Kind::Comma))
                {
                    let (array, is_plain) = parser.list()?;
                    plain &= is_plain;
                    parts.push((start, array));
                } else {
                    match parser.expression()? {
                        value if value.is_scalar() && parts.is_empty() => {
                            scalars.push(value.into_scalar(&parser.table)?)
                        }
                        value => {
                            let array = parser.at_token(start, |parser| value.into_array(&parser.table))?;
                            nested &= array.shape.len() == 1;
                            parts.push((start, array));
                        }
                    }
                }
                parser.at_token(start, |_| limits::ENTRIES.check(scalars.len()))?;
                parser.separator(spaced)?;
            }
            parser.at = opening.link as usize + 1;
            Ok(())
        })?;
        if parts.is_empty() {
            return Ok((Array { shape: vec![scalars.len()], entries: scalars }, true));
        }
        if !nested || !scalars.is_empty() {
            let blocks = scalars.into_iter().map(Array::from).chain(parts.into_iter().map(|part| part.1));
            return self.at_token(opening, |_| Array::beside(blocks.collect())).map(|array| (array, false));
        }
        let inner = parts[0].1.shape.clone();
        let mut all = Array::empty();
        if plain {
            all.shape = [&[parts.len()], &inner[..]].concat();
            self.at_token(opening, |_| limits::entry_count(&all.shape))?;
        }
        for (index, (start, part)) in parts.into_iter().enumerate() {
            if !plain {
                self.at_token(start, |_| all.append_rows(part))?;
            } else if part.shape == inner {
                all.entries.extend(part.entries);
            } else if let ([length], [expected]) = (&part.shape[..], &inner[..]) {
                return Err(self.place(start, ragged(index + 1, *length, *expected)));
            } else {
                return Err(self.error(start, "this list differs in shape from the first one beside it"));
            }
        }
        Ok((all, plain))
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
    fn separator(&mut self, space_will_do: bool) -> Result<()> {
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
    pub fn row(&mut self) -> Result<Array> {
        let start = self.peek();
        let (mut scalars, mut blocks) = (Vec::new(), Vec::new());
        while !(matches!(self.peek().kind, Kind::Close(_)) || self.peek().kind.ends_statement()) {
            let token = self.peek();
            let value = self.expression()?;
            if value.is_scalar() && blocks.is_empty() {
                scalars.push(value.into_scalar(&self.table)?);
                self.at_token(token, |_| limits::ENTRIES.check(scalars.len()))?;
            } else {
                blocks.push(self.at_token(token, |parser| value.into_array(&parser.table))?);
            }
            self.separator(self.layout.spacing != Spacing::Product)?;
        }
        let leading = Array { shape: vec![scalars.len()], entries: scalars };
        if blocks.is_empty() {
            return Ok(leading);
        }
        blocks.insert(0, leading);
        self.at_token(start, |_| Array::beside(blocks))
    }

    /// `[a b; c d]`. Where the rows come out ragged, but fit if a space is a product, it is one.
    fn rows(&mut self) -> Result<Array> {
        let open = self.at;
        let commas = self.holds(open, Kind::Comma);
        let spacing = if self.dialect == Dialect::Latex { Spacing::Product } else { Spacing::Entries };
        let array = match self.rows_spaced(open, spacing) {
            Err(error)
                if commas
                    && self.bracket_depth == 1
                    && error.kind() == ErrorKind::Input
                    && self.dialect == Dialect::Unknown =>
            {
                let array =
                    self.rows_spaced(open, Spacing::Product).ok().filter(|_| !self.has_signed_entry(open));
                let array = array.ok_or(error)?;
                self.note("spaces between factors were read as products, since the rows fit only so".into());
                array
            }
            result => result?,
        };
        if commas && self.holds_decimal_commas(open) {
            let cause = "these commas may be decimal commas or part the entries; write decimal points, or a space after each comma";
            return Err(self.error(self.token(open), cause));
        }
        if self.dialect == Dialect::Julia && commas && array.shape.len() == 1 {
            array.transposed()
        } else {
            Ok(array)
        }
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

    fn rows_spaced(&mut self, open: usize, spacing: Spacing) -> Result<Array> {
        self.at = open + 1;
        self.with(Layout { spacing, wraps: false }, |parser| {
            let mut all = Array::empty();
            while !parser.eat(Kind::Close(Bracket::Square)) {
                let start = parser.peek();
                if !(parser.eat(Kind::Semicolon) || parser.eat(Kind::Newline)) {
                    let row = parser.row()?;
                    parser.at_token(start, |_| all.append_rows(row))?;
                }
            }
            Ok(all)
        })
    }

    /// Maple: commas stack, bars set side by side, and `<a, b; c, d>` is read by rows.
    fn angle(&mut self) -> Result<Array> {
        let (by_rows, by_columns) = (self.holds(self.at, Kind::Semicolon), self.holds(self.at, Kind::Bar));
        let opening = self.take();
        let mut groups = vec![Vec::new()];
        self.with(Layout::ENCLOSED, |parser| {
            loop {
                let block = parser.expression()?.into_array(&parser.table)?;
                groups.last_mut().expect("there is a group").push(block);
                if parser.eat(if by_rows { Kind::Semicolon } else { Kind::Bar }) {
                    groups.push(Vec::new());
                } else if !(parser.eat(Kind::Comma) || by_rows && by_columns && parser.eat(Kind::Bar)) {
                    return parser.close(Bracket::Angle);
                }
            }
        })?;
        let (inner, outer): (Join, Join) =
            if by_rows { (Array::beside, Array::stacked) } else { (Array::stacked, Array::beside) };
        self.at_token(opening, |_| outer(groups.into_iter().map(inner).collect::<Result<_>>()?))
    }
}

type Join = fn(Vec<Array>) -> Result<Array>;
