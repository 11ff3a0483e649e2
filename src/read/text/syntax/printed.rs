//! Matrices as tools print them: a line for each row, with or without brackets.

use std::ops::Range;

use super::cursor::{Layout, Parser, Spacing};
use super::tree::{Expr, Node, Rows};
use crate::read::array::ragged;
use crate::read::text::fault::Fault;
use crate::read::text::fault::Outcome;
use crate::read::text::tokens::{Bracket, Kind};

/// The tokens of one printed row.
type Line = Range<usize>;
/// Rows of one length, each with the place where it starts.
type Grid = Vec<(u32, Vec<Expr>)>;

fn sides(grid: &Grid) -> (usize, usize) {
    (grid.len(), grid.first().map_or(0, |row| row.1.len()))
}

impl Parser<'_> {
    /// The printed matrix that starts here, if one does. `named` says that `A =` came before.
    pub fn printed(&mut self, named: bool) -> Outcome<Option<Expr>> {
        let start = self.token(self.past_newlines(self.at)).start;
        let rows = self.printed_rows(named);
        self.has_broken_rows = rows.is_err();
        Ok(rows?.map(|rows| self.node(start, Node::Rows(Box::new(rows)))))
    }

    fn printed_rows(&mut self, named: bool) -> Outcome<Option<Rows>> {
        let mut first = self.past_newlines(self.at);
        // Octave announces `(sym 2×2 matrix)`.
        if self.kind(first) == Kind::Open(Bracket::Round)
            && self.word(first + 1) == "sym"
            && self.kind(first + 2) != Kind::Open(Bracket::Round)
        {
            self.at = self.after(first);
            first = self.past_newlines(self.at);
        }
        match self.kind(first) {
            Kind::Open(Bracket::Square) => self.bracketed_rows(first, named),
            Kind::Heading => self.announced_rows(first).map(Some),
            _ if named && first == self.at => Ok(None),
            _ => self.bare_rows(first, named, false),
        }
    }

    /// Rows in brackets of their own, as from MATLAB's `sym`, Sage, Maple and Maxima.
    fn bracketed_rows(&mut self, first: usize, named: bool) -> Outcome<Option<Rows>> {
        let (mut lines, mut open, mut end) = (Vec::<Line>::new(), first, first);
        while self.kind(open) == Kind::Open(Bracket::Square) {
            let close = self.token(open).link as usize;
            let next = close + 1 + usize::from(self.kind(close + 1) == Kind::Comma);
            let is_one_row = !self.children(open).any(|i| {
                matches!(self.kind(i), Kind::Semicolon | Kind::Newline | Kind::Open(Bracket::Square))
            });
            if !is_one_row
                || !matches!(self.kind(next), Kind::Newline | Kind::End | Kind::Open(Bracket::Square))
            {
                break;
            }
            lines.push(open + 1..close);
            (end, open) = (next, self.past_newlines(next));
            // Maple puts the name beside the middle row.
            if !named && self.tokens.text(self.token(open + 1)) == ":=" {
                open += 2;
            }
        }
        if lines.len() < 2 {
            return Ok(None);
        }
        // Maple and Maxima leave a blank row between two rows, and put powers on a line above.
        let spaced_out = lines.iter().any(Line::is_empty);
        if spaced_out
            && let Some(odd) =
                lines.iter().enumerate().find(|(index, line)| line.is_empty() != (index % 2 == 1))
        {
            let cause =
                "a row is printed on several lines; print it on one, with `display2d: false` or `lprint`";
            return Err(self.fault(odd.1.start, cause));
        }
        lines.retain(|line| !line.is_empty());
        let commas = lines.iter().any(|line| self.holds(line.start - 1, Kind::Comma));
        let rows = match () {
            () if commas => self.lines(&lines, Spacing::Product),
            () if spaced_out => self.lines(&lines, Spacing::Columns),
            () => self.best_fit(&lines),
        }?;
        self.at = end;
        Ok(Some(Rows { rows, ..Rows::default() }))
    }

    /// Rows under a heading, which they must agree with where it gives a size.
    fn announced_rows(&mut self, heading: usize) -> Outcome<Rows> {
        self.at = self.past_newlines(heading + 1);
        let rows =
            self.bare_rows(self.at, true, true)?.ok_or_else(|| self.unexpected("the rows of the matrix"))?;
        let size = self
            .text(heading)
            .split(' ')
            .next()
            .unwrap_or_default()
            .replace('x', "×")
            .replace("-element", "×1");
        let (height, width) = sides(&rows.rows);
        if size.contains('×') && size != format!("{height}×{width}") {
            return Err(
                self.fault(heading, format!("this says {size}, but the rows below are {height}×{width}"))
            );
        }
        Ok(rows)
    }

    /// The end of the line at `start`, where that can be a printed row.
    fn row_end(&self, start: usize) -> Option<usize> {
        let mut end = start;
        while !matches!(self.kind(end), Kind::Newline | Kind::End) {
            match self.kind(end) {
                Kind::Assign
                | Kind::Update
                | Kind::Compare
                | Kind::Text
                | Kind::Dot
                | Kind::Semicolon
                | Kind::Colon
                | Kind::Prompt
                | Kind::Heading
                | Kind::Columns => return None,
                Kind::Open(bracket) if bracket != Bracket::Round => return None,
                _ => end = self.after(end),
            }
        }
        let last = self.token(end.saturating_sub(1));
        (end > start
            && (last.kind.ends_operand()
                || last.kind == Kind::Elision
                || self.tokens.text(last) == "⋅"
                || last.kind == Kind::Star && last.gap > 1))
            .then_some(end)
    }

    /// Rows with no brackets, perhaps after a common factor and in blocks of columns.
    fn bare_rows(&mut self, mut at: usize, named: bool, announced: bool) -> Outcome<Option<Rows>> {
        let factor_end = self.line_end(at);
        let is_scaled = factor_end > at + 1
            && self.kind(at) == Kind::Number
            && self.tokens.text(self.token(factor_end - 1)) == "*"
            && self.token(factor_end - 1).gap == 1
            && !(at..factor_end - 1).any(|i| self.kind(i) == Kind::Name);
        let factor = is_scaled.then_some(at..factor_end - 1);
        at = if is_scaled { self.past_newlines(factor_end) } else { at };
        let (mut blocks, mut end) = (Vec::new(), at);
        loop {
            let label = (self.kind(at) == Kind::Columns).then_some(at);
            at = if label.is_some() { self.past_newlines(at + 1) } else { at };
            let mut lines = Vec::new();
            while let Some(stop) = self.row_end(at) {
                lines.push(at..stop);
                // A blank line ends a named matrix, unless more numbers follow it.
                let next = self.past_newlines(stop);
                let numbers_follow = matches!(self.kind(next), Kind::Number | Kind::Minus)
                    && self.kind(self.line_end(next) - 1) == Kind::Number;
                (end, at) = (stop, if named && !numbers_follow { stop + 1 } else { next });
            }
            if lines.is_empty() {
                return if label.is_some() {
                    Err(self.fault(at, "expected the rows of these columns"))
                } else {
                    Ok(None)
                };
            }
            blocks.push((label, lines));
            at = self.past_newlines(end);
            if self.kind(at) != Kind::Columns {
                break;
            }
        }
        if let [(None, lines)] = &blocks[..]
            && let [line] = &lines[..]
            && !announced
            && !is_scaled
        {
            let is_number = |index: usize| {
                matches!(self.kind(index), Kind::Number | Kind::Plus | Kind::Minus | Kind::Comma)
                    || self.kind(index) == Kind::Slash
                        && self.token(index).gap == 0
                        && self.token(index + 1).gap == 0
            };
            let row = line.clone().all(is_number).then(|| self.lines(lines, Spacing::Entries)).transpose()?;
            let row = row.filter(|row| sides(row).1 > 1);
            self.at = if row.is_some() { end } else { line.start };
            return Ok(row.map(|rows| Rows { rows, ..Rows::default() }));
        }
        let mut rows = Rows { rows: self.column_blocks(&blocks)?, ..Rows::default() };
        if let Some(factor) = factor {
            // The star has no operand on its line, so it must not be read.
            self.tokens.list[factor.end].kind = Kind::Newline;
            self.at = factor.start;
            rows.scale = Some(self.expression()?);
            if self.at != factor.end {
                return Err(self.unexpected("one common factor"));
            }
        }
        self.at = end;
        Ok(Some(rows))
    }

    /// Blocks side by side, each of which must hold the columns that its label gives.
    fn column_blocks(&mut self, blocks: &[(Option<usize>, Vec<Line>)]) -> Outcome<Grid> {
        let mut all = Grid::new();
        for (label, lines) in blocks {
            let (block, width) = (self.best_fit(lines)?, sides(&all).1);
            let columns = width + 1..=width + sides(&block).1;
            if let Some(label) = *label {
                let words = self.text(label).split(|c: char| !c.is_ascii_digit());
                let numbers: Vec<usize> = words.filter_map(|word| word.parse().ok()).collect();
                if (numbers.first(), numbers.last()) != (Some(columns.start()), Some(columns.end())) {
                    let cause =
                        format!("the rows below hold columns {} to {}", columns.start(), columns.end());
                    return Err(self.fault(label, cause));
                }
            }
            if all.is_empty() {
                all = block;
            } else if all.len() == block.len() {
                all.iter_mut().zip(block).for_each(|(row, more)| row.1.extend(more.1));
            } else {
                let cause =
                    format!("these columns have {} rows, but the first have {}", block.len(), all.len());
                return Err(self.fault(lines[0].start, cause));
            }
        }
        Ok(all)
    }

    /// Rows parted by any space or, where only that makes them fit or square, by wide spaces.
    fn best_fit(&mut self, lines: &[Line]) -> Outcome<Grid> {
        let is_square = |grid: &Grid| sides(grid).0 == sides(grid).1;
        let narrow = self.lines(lines, Spacing::Printed);
        let has_names = || lines.iter().flat_map(Line::clone).any(|index| self.kind(index) == Kind::Name);
        if narrow.as_ref().map_or_else(Fault::is_limit, is_square) || !has_names() {
            return narrow;
        }
        match self.lines(lines, Spacing::Columns) {
            Ok(wide) if is_square(&wide) || narrow.is_err() && sides(&wide).1 > 1 => Ok(wide),
            _ => narrow,
        }
    }

    fn lines(&mut self, lines: &[Line], spacing: Spacing) -> Outcome<Grid> {
        let mut all = Grid::new();
        for line in lines {
            if let Some(index) = line.clone().find(|&index| self.lacks_exponent_mark(index)) {
                let cause =
                    "this may be Fortran's form of a long exponent, or a difference; write `e` or spaces";
                return Err(self.fault(index, cause));
            }
            let is_printed = |index: usize| {
                spacing == Spacing::Printed || self.token(index).gap > 1 && self.kind(index - 1).is_sign()
            };
            let is_imaginary_fraction = |&index: &usize| {
                self.kind(index + 1) == Kind::Slash
                    && self.kind(index + 2) == Kind::Number
                    && self.text(index + 2).ends_with('i')
            };
            if let Some(index) =
                line.clone().filter(is_imaginary_fraction).find(|&index| index > 0 && is_printed(index))
            {
                return Err(self.fault(index, "`p/qi` is (p/q)*i as `format rat` prints it, but p/(q*i) as it is typed; write one of those"));
            }
            self.at = line.start;
            let row = self.with(Layout { spacing, wraps: false }, Self::row)?;
            if self.at != line.end || row.1.iter().any(|entry| matches!(entry.node, Node::List(..))) {
                return Err(self
                    .fault(line.start, "this is not a row of entries; print a sparse matrix with full(A)"));
            }
            if !all.is_empty() && row.1.len() != sides(&all).1 {
                return Err(Fault::from(ragged(all.len() + 1, row.1.len(), sides(&all).1)).at(row.0));
            }
            all.push(row);
        }
        Ok(all)
    }

    /// Whether a number starts here that is like Fortran's `0.3000-100`.
    fn lacks_exponent_mark(&self, index: usize) -> bool {
        let (sign, power) = (self.token(index + 1), self.token(index + 2));
        self.kind(index) == Kind::Number
            && matches!(sign.kind, Kind::Plus | Kind::Minus)
            && (sign.gap, power.gap, power.end - power.start) == (0, 0, 3)
            && self.text(index).contains('.')
            && self.text(index + 2).bytes().all(|byte| byte.is_ascii_digit())
    }
}
