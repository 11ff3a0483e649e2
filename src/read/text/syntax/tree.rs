//! The syntax tree. Places are byte offsets in the source.

use crate::read::text::fault::Fault;
use crate::read::text::tokens::{Bracket, Name, Names};
use crate::read::text::vocabulary::Package;

pub(in crate::read::text) struct Program<'a> {
    pub source: &'a str,
    pub names: Names<'a>,
    pub statements: Vec<Statement>,
    /// How many statements there are, at every depth.
    pub count: usize,
    /// By name, whether it occurs anywhere without a bracket after it, and so is no function.
    pub stands_alone: Vec<bool>,
    /// The packages whose every name was imported, in order.
    pub opened: Vec<Package>,
    /// The names that were imported one by one, and what they are called in their packages.
    pub imported: Vec<(Name, Package, Name)>,
    /// Whether anything is assigned. If not, the text is a mere value.
    pub has_assignments: bool,
}

pub(in crate::read::text) struct Statement {
    pub action: Action,
    /// Counts the statements of the program.
    pub id: usize,
    pub start: u32,
    /// The names that it may read, outside any blocks of its own.
    pub mentions: Vec<Name>,
    pub voice: Voice,
}

/// Who wrote a statement of a pasted session.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read::text) enum Voice {
    /// It came after no prompt.
    Plain,
    Typed,
    /// It was typed, and what the tool printed follows.
    Answered,
}

pub(in crate::read::text) enum Action {
    Value(Expr),
    /// Each target gets the value. A target is a name, a part of one, or a list of targets.
    Assign {
        targets: Vec<Expr>,
        value: Expr,
    },
    /// `x += 1`. There is no operator in Julia's `x .= 1`.
    Update {
        target: Expr,
        operator: Option<Operator>,
        value: Expr,
    },
    /// Makes names variables, as `syms` does.
    Declare(Vec<Name>),
    /// Forgets these names, or all if there are none.
    Clear(Vec<Name>),
    Global(Vec<Name>),
    /// Sets these names from elsewhere, or any if there are none, as `load` does.
    Load(Vec<Name>),
    If {
        branches: Vec<(Expr, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    For {
        target: Expr,
        range: Expr,
        body: Vec<Statement>,
    },
    While {
        condition: Expr,
        body: Vec<Statement>,
    },
    /// Statements that simply run, as under Python's `with`.
    Block(Vec<Statement>),
    /// Statements that may or may not run, as under `try`.
    Opaque {
        fault: Fault,
        body: Vec<Statement>,
    },
    Define(Box<Function>),
    Return(Option<Expr>),
    Break,
    Continue,
    /// What could not be parsed, with the names that it assigns.
    Unparsed {
        fault: Fault,
        targets: Vec<Name>,
        is_inert: bool,
    },
    Nothing,
}

pub(in crate::read::text) struct Function {
    pub name: Name,
    /// With their default values.
    pub parameters: Vec<(Name, Option<Expr>)>,
    /// MATLAB's named results.
    pub results: Vec<Name>,
    pub body: Vec<Statement>,
    /// False where the signature has what is not understood, such as `*args`.
    pub is_callable: bool,
}

#[derive(Clone)]
pub(in crate::read::text) struct Expr {
    pub node: Node,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone)]
pub(in crate::read::text) enum Node {
    /// Its digits are in the source, from this offset to the end of the node.
    Number {
        digits: u32,
        is_negative: bool,
    },
    Integer(i64),
    /// A run of signed terms in the source.
    Terms,
    /// A number, and then a run from the offset `run` to the end of the node.
    NumberAndTerms {
        digits: std::ops::Range<u32>,
        is_negative: bool,
        run: u32,
    },
    /// A string in the source, with its quotes.
    Text,
    Name(Name),
    /// A name from a package, however it was imported.
    Import(Package, Name),
    Group(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Root(Box<Expr>),
    /// The flag subtracts.
    Sum(Vec<(bool, Expr)>),
    /// The first factor has no operator that counts.
    Product(Vec<Factor>),
    Binary(Box<Factor>, Box<Expr>),
    Transpose {
        operand: Box<Expr>,
        conjugates: bool,
    },
    /// (start, step, stop). In a subscript any may be missing.
    Range(Box<[Option<Expr>; 3]>),
    /// A call, an index, or a product such as `s(s + 1)`: only the value of the callee tells.
    Call {
        callee: Box<Expr>,
        bracket: Bracket,
        is_tight: bool,
        arguments: Vec<Expr>,
    },
    /// `name = value` among arguments.
    Keyword(Name, Box<Expr>),
    Member(Box<Expr>, Name),
    Rows(Box<Rows>),
    /// A list whose lists give it more axes, a tuple, or Mathematica's braces.
    List(Bracket, Vec<Expr>),
    /// Maple's angle brackets: groups of blocks, which are rows if the flag is set and else columns.
    Angle(Vec<Vec<Expr>>, bool),
    /// The rows of a cell array.
    Cells(Vec<Vec<Expr>>),
    Dictionary(Vec<(Expr, Expr)>),
    /// (condition, then, otherwise).
    Choice(Box<[Expr; 3]>),
    /// `[item for target in range]`, as (item, target, range).
    Each(Box<[Expr; 3]>),
    /// MATLAB's `@(x) …`, which keeps the values that the mentioned names have now.
    Lambda(Box<Lambda>),
    /// Sound syntax that is not evaluated, with its name and the expressions in it.
    Unsupported(&'static str, Vec<Expr>),
}

#[derive(Clone)]
pub(in crate::read::text) struct Lambda {
    pub parameters: Vec<Name>,
    pub mentions: Vec<Name>,
    pub body: Expr,
    /// Whether it was written `A(s) = …`, so that its bare name stands for its body.
    pub is_formula: bool,
}

#[derive(Clone, Default)]
pub(in crate::read::text) struct Rows {
    /// Each with the place where it starts.
    pub rows: Vec<(u32, Vec<Expr>)>,
    /// The rows where a space is a product, to be tried if these do not fit.
    pub alternative: Option<Vec<(u32, Vec<Expr>)>>,
    /// Whether one row stands for a column, as Julia's `[1, 2]` does.
    pub is_column: bool,
    /// A common factor that was printed before the rows.
    pub scale: Option<Expr>,
}

#[derive(Clone)]
pub(in crate::read::text) struct Factor {
    pub operator: Operator,
    /// The place of the operator.
    pub at: u32,
    pub operand: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Operator {
    Plus,
    Minus,
    Times,
    /// Entry by entry.
    DotTimes,
    /// `@` or `.`: the matrix product.
    Compose,
    /// A factor with no sign before it.
    Beside,
    Over,
    DotOver,
    /// `a\b`.
    Under,
    Modulo,
    Floor,
    Feedback,
    Power,
    DotPower,
    /// `=` between two values.
    Equation,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

impl Expr {
    pub fn as_name(&self) -> Option<Name> {
        if let Node::Name(name) = self.node { Some(name) } else { None }
    }

    /// The name that an index or a field starts from.
    pub fn root(&self) -> Option<Name> {
        match &self.node {
            Node::Call { callee: inner, .. } | Node::Member(inner, _) | Node::Group(inner) => inner.root(),
            _ => self.as_name(),
        }
    }

    /// The last name of a callee: `tf` of `tf`, `ct.tf` or `G.tf`.
    pub fn last_name(&self) -> Option<Name> {
        match self.node {
            Node::Name(name) | Node::Import(_, name) | Node::Member(_, name) => Some(name),
            _ => None,
        }
    }

    /// The targets that a list of them holds, at any depth, or else this one.
    pub fn targets(&self) -> Vec<&Self> {
        match &self.node {
            Node::List(_, items) => items.iter().flat_map(Self::targets).collect(),
            _ => vec![self],
        }
    }

    /// Visits the expressions directly within this one.
    pub fn for_each_child<'e>(&'e self, visit: &mut dyn FnMut(&'e Self)) {
        match &self.node {
            Node::Number { .. }
            | Node::Integer(_)
            | Node::Terms
            | Node::NumberAndTerms { .. }
            | Node::Text
            | Node::Name(_)
            | Node::Import(..) => {}
            Node::Group(inner)
            | Node::Negate(inner)
            | Node::Not(inner)
            | Node::Root(inner)
            | Node::Transpose { operand: inner, .. }
            | Node::Keyword(_, inner)
            | Node::Member(inner, _) => visit(inner),
            Node::Sum(terms) => terms.iter().for_each(|term| visit(&term.1)),
            Node::Product(factors) => factors.iter().for_each(|factor| visit(&factor.operand)),
            Node::Binary(left, right) => [&left.operand, right].into_iter().for_each(visit),
            Node::Range(ends) => ends.iter().flatten().for_each(visit),
            Node::Call { callee, arguments, .. } => [&**callee].into_iter().chain(arguments).for_each(visit),
            Node::Rows(rows) => rows.rows.iter().flat_map(|row| &row.1).for_each(visit),
            Node::List(_, items) | Node::Unsupported(_, items) => items.iter().for_each(visit),
            Node::Angle(groups, _) | Node::Cells(groups) => groups.iter().flatten().for_each(visit),
            Node::Dictionary(pairs) => pairs.iter().flat_map(|(key, value)| [key, value]).for_each(visit),
            Node::Choice(parts) | Node::Each(parts) => parts.iter().for_each(visit),
            Node::Lambda(lambda) => visit(&lambda.body),
        }
    }
}

impl Action {
    /// The expressions that are evaluated, outside any blocks.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Value(value) | Self::Return(Some(value)) | Self::While { condition: value, .. } => {
                vec![value]
            }
            Self::Assign { targets, value } => targets.iter().chain([value]).collect(),
            Self::Update { target, value, .. } | Self::For { target, range: value, .. } => {
                vec![target, value]
            }
            Self::If { branches, .. } => branches.iter().map(|branch| &branch.0).collect(),
            _ => Vec::new(),
        }
    }

    /// The statements directly within this one, but for those of a function.
    pub fn inner(&self) -> Vec<&Statement> {
        match self {
            Self::If { branches, otherwise } => {
                branches.iter().flat_map(|branch| &branch.1).chain(otherwise).collect()
            }
            Self::For { body, .. }
            | Self::While { body, .. }
            | Self::Block(body)
            | Self::Opaque { body, .. } => body.iter().collect(),
            _ => Vec::new(),
        }
    }
}

pub(in crate::read::text) const DOUBTFUL_DIVISOR: &str =
    "`a/b c` is `(a/b)*c` in some languages and `a/(b*c)` in others; write one of those";
