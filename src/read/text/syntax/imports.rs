//! Imports and commands: statements that are words, and not expressions.

use super::cursor::Parser;
use super::tree::{Action, Node};
use crate::read::text::dialect::Dialect;
use crate::read::text::tokens::{Bracket, Kind, Name};
use crate::read::text::vocabulary::{self, Package};

/// Calls that make variables, as in `s, k = symbols("s k")`.
const DECLARERS: &[&str] = &["symbols", "Symbol", "var", "polygen", "polynomial_ring", "PolynomialRing"];
/// Commands that come before a pasted matrix.
const SETUP: &[&str] = &["clc", "close", "format", "pkg", "restart", "with"];

impl Parser<'_> {
    /// Passes a name that comes from a package, such as `np.linalg.inv` or an alias of it.
    pub fn imported(&mut self) -> Option<Node> {
        let name = self.token(self.at).link;
        let has_member =
            |index: usize| self.kind(index + 1) == Kind::Dot && self.kind(index + 2) == Kind::Name;
        let mut package = match self.imports.get(&name) {
            Some(&(package, Some(member))) if !has_member(self.at) || package == Package::Other => {
                self.at += 1;
                return Some(Node::Import(package, member));
            }
            Some(&(package, Some(member))) => {
                package.inner(self.tokens.names.spelling(member)).unwrap_or(package)
            }
            Some(&(package, None)) => package,
            None if has_member(self.at) && !self.is_assigned[name as usize] => {
                Package::by_custom(self.word(self.at))?
            }
            None => return None,
        };
        let mut index = self.at;
        while has_member(index) {
            index += 2;
            match package.inner(self.word(index)).filter(|_| has_member(index)) {
                Some(inner) => package = inner,
                None => break,
            }
        }
        self.at = index + 1;
        Some(Node::Import(package, self.token(index).link))
    }

    /// The package at a dotted path, and the index after it.
    fn package_at(&self, mut index: usize) -> (Package, usize) {
        let mut package = Package::named(self.word(index));
        while self.kind(index + 1) == Kind::Dot {
            index += 2;
            package = package.inner(self.word(index)).unwrap_or(package);
        }
        (package, index + 1)
    }

    /// Python's `import a.b as c` and `from a import b as c`, up to `end`.
    fn import(&mut self, end: usize) -> Action {
        let from = (self.word(self.at) == "from").then(|| self.package_at(self.at + 1).0);
        let keyword = (self.at..end).find(|&index| self.word(index) == "import").unwrap_or(end);
        let are_symbols = from == Some(Package::SymPy) && self.word(keyword - 1) == "abc";
        let (mut index, mut bound) = (keyword + 1, Vec::new());
        while index < end {
            match (self.kind(index), from) {
                (Kind::Star, Some(Package::Other)) => return Action::Load(Vec::new()),
                (Kind::Star, Some(package)) => self.opened.push(package),
                (Kind::Name, _) => {
                    let (whole, next) = self.package_at(index);
                    let has_alias = self.word(next) == "as" && self.kind(next + 1) == Kind::Name;
                    let alias = self.token(if has_alias { next + 1 } else { index }).link;
                    let meaning = match from {
                        Some(package) => (package, Some(self.token(index).link)),
                        None => (if has_alias { whole } else { Package::named(self.word(index)) }, None),
                    };
                    if !are_symbols {
                        self.imports.insert(alias, meaning);
                        self.imported.extend(meaning.1.map(|member| (alias, meaning.0, member)));
                    }
                    bound.push(alias);
                    index = if has_alias { next + 1 } else { next - 1 };
                }
                _ => {}
            }
            index += 1;
        }
        if are_symbols { Action::Declare(bound) } else { Action::Nothing }
    }

    /// What the statement from here to `end` does, where it is a command such as `hold on` or `syms k`.
    pub fn command(&mut self, end: usize) -> Option<Action> {
        let (first, second) = (self.token(self.at), self.token(self.at + 1));
        if first.kind == Kind::At
            && ["variables", "syms", "vars", "polyvar"].contains(&self.word(self.at + 1))
        {
            return Some(Action::Declare(self.names_in(self.at + 2..end)));
        }
        if first.kind != Kind::Name || self.is_assigned[first.link as usize] {
            return None;
        }
        let is_bare = self.at + 1 == end;
        let is_spaced = second.gap > 0
            && match second.kind {
                Kind::Name | Kind::Text | Kind::Number | Kind::Other => true,
                Kind::Minus => self.token(self.at + 2).gap == 0,
                _ => false,
            };
        let is_called = matches!(second.kind, Kind::Open(_)) && self.after(self.at + 1) + 1 >= end;
        if !(is_bare || is_spaced || is_called || second.kind == Kind::Colon && self.at + 2 == end) {
            return None;
        }
        let is_matlab = matches!(self.dialect, Dialect::Matlab | Dialect::Scilab);
        Some(match self.word(self.at) {
            "import" | "from" if self.dialect == Dialect::Python => self.import(end),
            "import" | "using" | "export" | "pass" | "assert" | "raise" => Action::Nothing,
            "syms" => Action::Declare(self.names_in(self.at + 1..end)),
            "var" | "symbols" if is_called => Action::Declare(self.listed(end)),
            "global" | "persistent" | "nonlocal" => Action::Global(self.names_in(self.at + 1..end)),
            "clear" | "clearvars" | "Clear" | "ClearAll" | "del" if self.dialect != Dialect::Julia => {
                self.clearing(end)
            }
            "load" if self.dialect.is_like_matlab() => self.loading(end),
            word if is_called && word != "with" => return None,
            // In a mere formula, `sigma` and `step` are variables.
            word if !self.is_script && !SETUP.contains(&word) => return None,
            word if vocabulary::is_inert(word)
                && (word.len() > 2 || is_spaced)
                && self.dialect != Dialect::Latex =>
            {
                Action::Nothing
            }
            word if is_matlab && is_spaced && word.len() > 2 => match vocabulary::is_loader(word) {
                true => Action::Load(Vec::new()),
                false => Action::Nothing,
            },
            _ => return None,
        })
    }

    /// The words after a command, whether bare or in quotes.
    fn words(&self, end: usize) -> Vec<&str> {
        let text = &self.tokens.source[self.token(self.at).end as usize..self.token(end - 1).end as usize];
        text.split(|c: char| c.is_whitespace() || "()[],'\"".contains(c))
            .filter(|word| !word.is_empty())
            .collect()
    }

    fn listed(&self, end: usize) -> Vec<Name> {
        self.words(end).into_iter().filter_map(|word| self.tokens.names.find(word)).collect()
    }

    fn clearing(&self, end: usize) -> Action {
        let (words, names) = (self.words(end), self.listed(end));
        let is_plain = |word: &&str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
        if words.iter().all(|word| ["all", "-all", "variables"].contains(word)) {
            Action::Clear(Vec::new())
        } else if !words.iter().all(is_plain) || self.kind(self.at + 2) == Kind::Open(Bracket::Square) {
            if self.has_assignments { Action::Load(Vec::new()) } else { Action::Nothing }
        } else if names.is_empty() {
            Action::Nothing
        } else {
            Action::Clear(names)
        }
    }

    /// `load` sets the variables that it lists, or the one that a text file is named after, or else any.
    fn loading(&self, end: usize) -> Action {
        let words = self.words(end);
        let is_quoted = self.kind(self.at + 1) != Kind::Open(Bracket::Round)
            || self.children(self.at + 1).all(|index| matches!(self.kind(index), Kind::Text | Kind::Comma));
        let is_name = |word: &&str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
        let listed = match &words[..] {
            _ if !is_quoted => None,
            [file] => [".txt", ".dat", ".csv"]
                .iter()
                .find_map(|suffix| file.strip_suffix(suffix))
                .map(|stem| vec![stem]),
            [file, names @ ..] if file.ends_with(".mat") => Some(names.to_vec()),
            _ => None,
        };
        let Some(listed) = listed.filter(|listed| listed.iter().all(is_name)) else {
            return Action::Load(Vec::new());
        };
        let names: Vec<_> = listed.into_iter().filter_map(|word| self.tokens.names.find(word)).collect();
        if names.is_empty() { Action::Nothing } else { Action::Load(names) }
    }

    /// Whether the assignment at `sign` only makes variables, as `s = sp.Symbol("s")` and `R.<s> = QQ[]` do.
    pub fn declares(&self, sign: usize, end: usize) -> bool {
        let mut callee = sign + 1;
        while self.kind(callee + 1) == Kind::Dot {
            callee += 2;
        }
        let is_called = self.kind(callee + 1) == Kind::Open(Bracket::Round) && self.after(callee + 1) == end;
        let name = match self.imports.get(&self.token(callee).link) {
            Some(&(_, Some(member))) if self.kind(callee) == Kind::Name => self.tokens.names.spelling(member),
            _ => self.word(callee),
        };
        // NumPy's `var` is the variance.
        is_called && DECLARERS.contains(&name) && (name != "var" || self.kind(callee + 2) == Kind::Text)
            || self.kind(self.at + 1) == Kind::Dot && self.kind(self.at + 2) == Kind::Open(Bracket::Angle)
    }
}
