//! The state of an evaluation.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::poly::{Budget, Polynomial, RationalMatrix, Variables};
use crate::read::array::Array;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Fault;
use crate::read::text::flow::Effects;
use crate::read::text::syntax::{Expr, Function, Program};
use crate::read::text::tokens::Name;
use crate::read::text::values::{Algebra, Slot, Value};

/// What the caller says about a text.
#[derive(Clone, Copy)]
pub(in crate::read::text) struct Options<'a> {
    pub dialect: Dialect,
    /// The names that stand for the imaginary unit.
    pub imaginary: &'a [String],
    /// The names whose values are given.
    pub settings: &'a [(String, RationalMatrix)],
    /// Whether a plain `s` or `z` counts as a toolbox's, to find what cancels in fractions of it.
    pub finds_cancelled: bool,
}

/// The names of a script or of one call.
#[derive(Default)]
pub(in crate::read::text) struct Frame {
    pub slots: FxHashMap<Name, Slot>,
    /// Why a name that is not among them may have a value all the same.
    pub fallback: Option<Fault>,
}

/// Where a statement goes on.
pub(in crate::read::text) enum Flow {
    Next,
    Break,
    Continue,
    Return(Option<Slot>),
    /// It may have left its loop or, with the flag, its function.
    Lost(Fault, bool),
}

pub(in crate::read::text) struct Evaluator<'p> {
    pub program: &'p Program<'p>,
    pub effects: &'p [Effects],
    pub options: Options<'p>,
    pub algebra: Algebra,
    pub frame: Frame,
    /// The frames of the callers. The first is that of the script.
    pub callers: Vec<Frame>,
    /// The script's own functions. One that is defined twice is `None`.
    pub functions: FxHashMap<Name, Option<&'p Function>>,
    pub settings: FxHashMap<&'p str, Rc<Value>>,
    pub settings_used: Vec<String>,
    /// The value of the last statement that was only a value.
    pub last_value: Option<Slot>,
    /// By name, its index in the table of variables, and whether it has been found fit to be one.
    pub(super) variables: Vec<(usize, bool)>,
    /// What `end` stands for in the subscripts that are open.
    pub(super) ends: Vec<usize>,
    /// While a divisor is evaluated, the sums in parentheses within it: its likely factors.
    pub(super) divisor_factors: Option<Vec<Polynomial>>,
    pub(super) depth: usize,
    /// How many loops and calls are open. Within them even plain text costs steps.
    pub(super) repeats: usize,
}

impl<'p> Evaluator<'p> {
    pub fn new(
        program: &'p Program<'p>,
        effects: &'p [Effects],
        options: Options<'p>,
        budget: Budget,
    ) -> Self {
        let table = Variables::new(program.names.all());
        let variables =
            program.names.all().map(|name| (table.index_of(name).unwrap_or_default(), false)).collect();
        let setting = |(name, matrix): &'p (String, RationalMatrix)| {
            let value = if matrix.shape() == (1, 1) {
                Value::Scalar(matrix.entry(0, 0))
            } else {
                Value::matrix(Array::from(matrix))
            };
            (&**name, Rc::new(value))
        };
        Self {
            program,
            effects,
            options,
            algebra: Algebra { table, budget, dialect: options.dialect, notes: Vec::new() },
            frame: Frame::default(),
            callers: Vec::new(),
            functions: FxHashMap::default(),
            settings: options.settings.iter().map(setting).collect(),
            settings_used: Vec::new(),
            last_value: None,
            variables,
            ends: Vec::new(),
            divisor_factors: None,
            depth: 0,
            repeats: 0,
        }
    }

    pub fn spelling(&self, name: Name) -> &'p str {
        self.program.names.spelling(name)
    }

    pub fn text(&self, expr: &Expr) -> &'p str {
        &self.program.source[expr.start as usize..expr.end as usize]
    }

    /// The value that the caller gives to a name, or to a field such as `rig.k`.
    pub fn setting(&mut self, name: &str) -> Option<Rc<Value>> {
        let value = self.settings.get(name)?.clone();
        if !self.settings_used.iter().any(|used| used == name) {
            self.settings_used.push(name.into());
        }
        Some(value)
    }
}
