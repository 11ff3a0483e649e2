//! Statements: declarations, assignments, and the value that a script ends with.

use super::parser::Parser;
use super::token::Kind;
use super::value::Value;
use crate::error::Result;
use crate::read::Document;
use crate::read::document::Main;

impl Parser<'_> {
    pub fn script(mut self) -> Result<Document> {
        let mut document = Document::default();
        while self.peek().kind != Kind::End {
            if self.peek().kind.ends_statement() {
                self.at += 1;
                continue;
            }
            let target = self.peek();
            let assigns = target.kind == Kind::Name && self.kind(self.at + 1) == Kind::Assign;
            self.at += if assigns { 2 } else { 0 };
            let value: Value = self.expression()?;
            if !self.peek().kind.ends_statement() {
                return Err(self.unexpected("an operator or the end of the line"));
            }
            let array = value.clone().into_array(&self.table)?;
            if assigns {
                self.bindings[target.link as usize].value = Some(value);
                document.named.push((self.name(target).into(), array.clone()));
            }
            document.main = Main::Value(array);
        }
        Ok(document)
    }
}
