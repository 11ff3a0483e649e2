//! Nodes as text.

use std::fmt;
use std::str::FromStr;

use super::nodes::{Family, Nodes};
use crate::error::{Error, Result};
use crate::number::Number;

impl Nodes {
    /// Several families parted by commas, as in `equispaced,gauss`, or else the one set of nodes
    /// that the text spells.
    ///
    /// # Errors
    /// Where the text is neither.
    pub fn parse_several(text: &str) -> Result<Vec<Self>> {
        let family = |item: &str| item.split(" on ").next().unwrap_or_default().trim().parse::<Family>();
        if !text.split(',').any(|item| family(item).is_ok()) {
            return Ok(vec![text.parse()?]);
        }
        text.split(',').map(|item| family(item).and_then(|_| item.parse())).collect()
    }
}

impl FromStr for Nodes {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        if let Some((nodes, interval)) = text.split_once(" on ") {
            return Ok(nodes.parse::<Self>()?.on(interval.parse()?));
        }
        let unknown = match text.trim().parse() {
            Ok(family) => return Ok(Self::family(family)),
            Err(unknown) => unknown,
        };
        let list = text.trim().trim_start_matches('[').trim_end_matches(']');
        // Without commas, spaces part the nodes as they do in MATLAB's brackets.
        let items: Vec<_> =
            if list.contains(',') { list.split(',').collect() } else { list.split_whitespace().collect() };
        let number = |(place, item): (usize, &&str)| {
            item.parse::<Number>().map_err(|_| match items.len() {
                1 => Error::input(format!("{unknown}, or give a list such as 0,1,2")),
                _ => Error::input(format!(
                    "`{}`, at place {} of the nodes, is not a number",
                    item.trim(),
                    place + 1
                )),
            })
        };
        Self::list(items.iter().enumerate().map(number).collect::<Result<Vec<_>>>()?)
    }
}

impl fmt::Display for Nodes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.interval() {
            Some(interval) => f.pad(&format!("{} on {interval}", self.name())),
            None => f.pad(&self.name()),
        }
    }
}
