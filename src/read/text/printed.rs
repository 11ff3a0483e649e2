//! Matrices as tools print them: a line for each row, with or without brackets.

use std::ops::Range;

use super::parser::{Layout, Parser, Spacing};
use super::token::{Bracket, Kind};
use super::value::Value;
use crate::error::{ErrorKind, Result};
use crate::read::array::Array;

/// The tokens of one printed row.
type Line = Range<usize>;

impl Parser<'_> {
    /// The printed matrix that starts here, if one does. `named` says that `A =` came before.
    pub fn printed(&mut self, named: bool) -> Result<Option<Value>> {
        let mut first = self.past_newlines(self.at);
        // Octave announces `(sym 2×2 matrix)`.
        if self.kind(first) == Kind::Open(Bracket::Round)
            && self.name(self.token(first + 1)) == "sym"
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
    fn bracketed_rows(&mut self, first: usize, named: bool) -> Result<Option<Value>> {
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
            return Err(self.error(self.token(odd.1.start), cause));
        }
        lines.retain(|line| !line.is_empty());
        let commas = lines.iter().any(|line| self.holds(line.start - 1, Kind::Comma));
        let array = match () {
            () if commas => self.lines(&lines, Spacing::Product),
            () if spaced_out => self.lines(&lines, Spacing::Columns),
            () => self.best_fit(&lines),
        }?;
        self.at = end;
        Ok(Some(Value::matrix(array)))
    }

    /// Rows under a heading, which they must agree with where it gives a size.
    fn announced_rows(&mut self, heading: usize) -> Result<Value> {
        let token = self.token(heading);
        self.at = self.past_newlines(heading + 1);
        let value =
            self.bare_rows(self.at, true, true)?.ok_or_else(|| self.unexpected("the rows of the matrix"))?;
        let array = value.into_array(&self.table)?;
        let size = self
            .tokens
            .text(token)
            .split(' ')
            .next()
            .unwrap_or_default()
            .replace('x', "×")
            .replace("-element", "×1");
        if size.contains('×') && size != array.size() {
            return Err(
                self.error(token, format!("this says {size}, but the rows below are {}", array.size()))
            );
        }
        Ok(Value::matrix(array))
    }

    /// The end of the line at `start`, where that can be a printed row.
    fn row_end(&self, start: usize) -> Option<usize> {
        let mut end = start;
        while !matches!(self.kind(end), Kind::Newline | Kind::End) {
            match self.kind(end) {
                Kind::Assign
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
            && (last.kind.ends_operand() || last.kind == Kind::Elision || self.tokens.text(last) == "⋅"))
            .then_some(end)
    }

    /// Rows with no brackets, perhaps after a common factor and in blocks of columns.
    fn bare_rows(&mut self, mut at: usize, named: bool, announced: bool) -> Result<Option<Value>> {
        let factor_end = self.line_end(at);
        let is_scaled = factor_end > at + 1
            && self.kind(at) == Kind::Number
            && self.tokens.text(self.token(factor_end - 1)) == "*"
            && self.token(factor_end - 1).gap > 0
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
                    Err(self.error(self.token(at), "expected the rows of these columns"))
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
            };
            let row = line.clone().all(is_number).then(|| self.lines(lines, Spacing::Entries)).transpose()?;
            let row = row.filter(|row| row.entries.len() > 1);
            self.at = if row.is_some() { end } else { line.start };
            return Ok(row.map(Value::matrix));
        }
        let mut value = Value::matrix(self.column_blocks(&blocks)?);
        if let Some(factor) = factor {
            // The star has no operand on its line, so it must not be read.
            self.tokens.list[factor.end].kind = Kind::Newline;
            self.at = factor.start;
            let scale = self.expression()?;
            if self.at != factor.end {
                return Err(self.unexpected("one common factor"));
            }
            value = self.multiply(scale, value, Kind::Star)?;
            self.note("the matrix was printed with a common factor, which hides digits; save it to a file to keep them".into());
        }
        self.at = end;
        Ok(Some(value))
    }

    /// Blocks side by side, each of which must hold the columns that its label gives.
    fn column_blocks(&mut self, blocks: &[(Option<usize>, Vec<Line>)]) -> Result<Array> {
        let (mut arrays, mut width) = (Vec::new(), 0);
        for (label, lines) in blocks {
            let array = self.best_fit(lines)?;
            let columns = width + 1..=width + array.sides()?.1;
            if let Some(label) = label.map(|index| self.token(index)) {
                let words = self.tokens.text(label).split(|c: char| !c.is_ascii_digit());
                let numbers: Vec<usize> = words.filter_map(|word| word.parse().ok()).collect();
                if (numbers.first(), numbers.last()) != (Some(columns.start()), Some(columns.end())) {
                    return Err(self.error(
                        label,
                        format!("the rows below hold columns {} to {}", columns.start(), columns.end()),
                    ));
                }
            }
            width = *columns.end();
            arrays.push(array);
        }
        self.at_token(self.token(blocks[0].1[0].start), |_| Array::beside(arrays))
    }

    /// Rows parted by any space or, where only that makes them fit or square, by wide spaces.
    fn best_fit(&mut self, lines: &[Line]) -> Result<Array> {
        let is_square = |array: &Array| array.sides().is_ok_and(|(rows, columns)| rows == columns);
        let narrow = self.lines(lines, Spacing::Printed);
        let has_names = || lines.iter().flat_map(Line::clone).any(|index| self.kind(index) == Kind::Name);
        if narrow.as_ref().map_or_else(|error| error.kind() != ErrorKind::Input, is_square) || !has_names() {
            return narrow;
        }
        match self.lines(lines, Spacing::Columns) {
            Ok(wide) if is_square(&wide) || narrow.is_err() && wide.sides()?.1 > 1 => Ok(wide),
            _ => narrow,
        }
    }

    fn lines(&mut self, lines: &[Line], spacing: Spacing) -> Result<Array> {
        let mut all = Array::empty();
        for line in lines {
            self.at = line.start;
            let start = self.token(line.start);
            let row = self.with(Layout { spacing, wraps: false }, Self::row)?;
            if self.at != line.end || row.shape.len() > 1 {
                return Err(
                    self.error(start, "this is not a row of entries; print a sparse matrix with full(A)")
                );
            }
            self.at_token(start, |_| all.append_rows(row))?;
        }
        Ok(all)
    }
}
