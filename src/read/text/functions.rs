//! Calls and constants: what `eye(3)`, `Matrix(...)`, `A.T` and `pi` mean, and which names are refused.

use super::Dialect;
use super::builders::wrong_arguments;
use super::parser::{Layout, Parser, Spacing};
use super::token::{Bracket, Kind, Token};
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::read::array::Array;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    /// Leaves the value as it is.
    Same,
    Matrix,
    Vector,
    Identity,
    Zeros,
    Ones,
    Diagonal,
    BlockDiagonal,
    Beside,
    Stacked,
    Kronecker,
    Product,
    Transpose,
    Adjoint,
    Ratio,
    Complex,
    SquareRoot,
    Determinant,
    Size,
    Length,
    Height,
}

/// The function of a name, and whether the arrays that it makes multiply entry by entry.
fn function(name: &str) -> Option<(Function, Origin)> {
    let bare = name.strip_prefix("np.").unwrap_or(name);
    let function = match bare {
        "sym" | "str2sym" | "vpa" | "double" | "full" | "S" | "sympify" | "Integer" | "Float" | "float"
        | "float64" | "simplify" | "expand" | "Simplify" | "Expand" | "MatrixForm" | "disp" | "display"
        | "print" | "pprint" | "evalm" | "pretty" => Function::Same,
        "Matrix" | "matrix" | "mat" | "ImmutableMatrix" | "MutableDenseMatrix" | "BlockMatrix"
        | "block_matrix" | "array" | "asarray" | "block" | "bmat" | "ArrayFlatten" => Function::Matrix,
        "Vector" | "vector" => Function::Vector,
        "eye" | "identity" | "IdentityMatrix" | "identity_matrix" | "ident" | "speye" => Function::Identity,
        "zeros" | "zero_matrix" | "zeromatrix" | "ZeroMatrix" => Function::Zeros,
        "ones" => Function::Ones,
        "diag" | "diagm" | "Diagonal" | "DiagonalMatrix" | "diagonal_matrix" => Function::Diagonal,
        "blkdiag" | "block_diag" | "sysdiag" | "blockdiag" => Function::BlockDiagonal,
        "horzcat" | "hcat" | "hstack" => Function::Beside,
        "vertcat" | "vcat" | "vstack" => Function::Stacked,
        "kron" | "KroneckerProduct" => Function::Kronecker,
        "dot" | "matmul" | "mtimes" => Function::Product,
        "transpose" | "Transpose" => Function::Transpose,
        "ctranspose" | "ConjugateTranspose" => Function::Adjoint,
        "Rational" | "Fraction" => Function::Ratio,
        "complex" | "Complex" => Function::Complex,
        "size" | "Dimensions" => Function::Size,
        "length" => Function::Length,
        "len" | "Length" => Function::Height,
        "sqrt" | "Sqrt" => Function::SquareRoot,
        "det" | "Det" | "Determinant" | "determinant" => Function::Determinant,
        _ => return None,
    };
    let entrywise = bare != name && !["matrix", "mat", "bmat"].contains(&bare)
        || ["array", "ident", "zeromatrix"].contains(&name);
    Some((function, if entrywise { Origin::Entrywise } else { Origin::Matrix }))
}

const NOT_POLYNOMIAL: &[&str] = &[
    "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan",
    "exp", "expm", "log", "ln", "log10", "abs", "sqrt", "%e",
];
const NOT_FINITE: &[&str] =
    &["nan", "inf", "infinity", "infty", "oo", "zoo", "indeterminate", "complexinfinity"];
const NOT_VALUES: &[&str] = &[
    "NA",
    "None",
    "null",
    "NULL",
    "missing",
    "undefined",
    "true",
    "false",
    "True",
    "False",
    "TRUE",
    "FALSE",
    "%eps",
];
/// Sage's rings, which come before the entries.
const RINGS: &[&str] = &["ZZ", "QQ", "RR", "CC", "SR", "RDF", "CDF", "QQbar"];
/// Named arguments that leave the entries as they are.
const OPTIONS: &[&str] = &["dtype", "datatype", "sparse", "storage"];
/// Julia's element types, which come before a bracket.
const ELEMENT_TYPES: &[&str] =
    &["Float64", "Int", "Int64", "BigInt", "BigFloat", "ComplexF64", "Num", "Sym", "Any"];

impl Parser<'_> {
    /// The value of a constant, an error for a name that cannot be a variable, and `None` for one that can.
    pub fn built_in(&mut self, token: Token) -> Result<Option<Value>> {
        let name = self.name(token);
        let lower = name.strip_prefix("np.").unwrap_or(name).to_ascii_lowercase();
        let cause = match name {
            "pi" | "Pi" => return Ok(Some(Value::constant(Number::pi()))),
            "%i" | "imaginaryi" | "ⅈ" => return Ok(Some(Value::constant(Number::i()))),
            "im" if self.dialect == Dialect::Julia => return Ok(Some(Value::constant(Number::i()))),
            _ if NOT_FINITE.contains(&&*lower) => "is not a finite number",
            _ if NOT_POLYNOMIAL.contains(&&*lower) => {
                "is not polynomial; give its value, or a variable in its place"
            }
            _ if NOT_VALUES.contains(&name) || name.contains('.') => "is not a number or a variable",
            _ => return Ok(None),
        };
        Err(self.error(token, format!("`{}` {cause}", self.tokens.text(token))))
    }

    /// The call that a name and the bracket here make, or `None` where they are a product or two entries.
    pub fn call(&mut self, token: Token) -> Result<Option<Value>> {
        let (open, name) = (self.token(self.at), self.name(token));
        let binding = &self.bindings[token.link as usize];
        let (round, tight) = (open.kind == Kind::Open(Bracket::Round), open.gap == 0);
        if !round && (!tight || open.kind != Kind::Open(Bracket::Square)) {
            return Ok(None);
        }
        if !round && ELEMENT_TYPES.contains(&name) {
            return self.bracket(Bracket::Square).map(Some);
        }
        // `S(s + 1)` is the same value by either reading only where S is SymPy's function.
        let is_variable = binding.value.is_some()
            || name == "S" && (binding.stands_alone || self.token(self.at + 1).kind == Kind::Name);
        if let Some((function, origin)) =
            function(name).filter(|_| !is_variable && (tight || !binding.stands_alone))
        {
            let origin = if round { origin } else { Origin::Entrywise };
            let makes_row = matches!(name, "matrix" | "np.matrix" | "np.mat");
            let mut arguments = self.arguments(function)?;
            if let [Value::Array(list, _)] = &mut arguments[..]
                && makes_row
                && list.shape.len() == 1
            {
                list.shape.insert(0, 1);
            }
            return self.at_token(token, |parser| parser.apply(function, origin, arguments)).map(Some);
        }
        let is_matrix = binding.value.as_ref().is_some_and(|value| !value.is_scalar());
        if !(tight || is_matrix && self.layout.spacing == Spacing::Product) {
            return Ok(None);
        }
        let lone_argument = open.link as usize <= self.at + 2 || self.holds(self.at, Kind::Comma);
        let is_factor = binding.stands_alone || name.chars().count() == 1 && name != "f";
        if self.name(token) == "I" && lone_argument && self.kind(self.at + 1) == Kind::Number {
            let arguments = self.arguments(Function::Identity)?;
            return self
                .at_token(token, |parser| parser.apply(Function::Identity, Origin::Matrix, arguments))
                .map(Some);
        }
        if round && is_factor && !lone_argument && !is_matrix {
            return Ok(None);
        }
        let cause = if is_matrix {
            format!("indexing `{name}` is not supported; for a product write `{name}*(…)`")
        } else {
            format!("`{name}` is not a known function; for a product write `{name}*(…)`")
        };
        self.built_in(token)?;
        Err(self.error(token, cause))
    }

    /// The arguments in the bracket here, without Sage's ring and NumPy's `dtype=`.
    fn arguments(&mut self, function: Function) -> Result<Vec<Value>> {
        let open = self.take();
        let close = open.link as usize;
        self.with(Layout::ENCLOSED, |parser| {
            let mut arguments = Vec::new();
            while parser.peek().kind != Kind::End && parser.at < close {
                let (token, next) = (parser.peek(), parser.kind(parser.at + 1));
                let name = parser.name(token);
                let unassigned =
                    token.kind == Kind::Name && parser.bindings[token.link as usize].value.is_none();
                let leads = arguments.is_empty() && unassigned && next == Kind::Comma;
                // Maple prints `order = Fortran_order, shape = []`; any other shape would change the entries.
                let is_default = next == Kind::Assign
                    && (name == "order" && parser.name(parser.token(parser.at + 2)).ends_with("_order")
                        || name == "shape" && parser.after(parser.at + 2) == parser.at + 4);
                let is_ring = RINGS.contains(&name)
                    || leads && matches!(function, Function::Matrix | Function::Identity | Function::Vector);
                if is_ring || is_default || next == Kind::Assign && OPTIONS.contains(&name) {
                    while parser.at < close && parser.kind(parser.at) != Kind::Comma {
                        parser.at = parser.after(parser.at);
                    }
                } else if function == Function::Matrix
                    && arguments.len() == 2
                    && token.kind == Kind::Open(Bracket::Curly)
                {
                    let sides = parser.arrays(std::mem::take(&mut arguments))?;
                    arguments.push(Value::matrix(parser.listed_entries(&sides)?));
                } else {
                    arguments.push(parser.expression()?);
                }
                if !parser.eat(Kind::Comma) && parser.at < close {
                    return Err(parser.unexpected("an operator, a comma or a closing bracket"));
                }
            }
            parser.at = close + 1;
            Ok(arguments)
        })
    }

    /// Whether the dot here begins something like `.T` or `.det()`.
    pub fn is_method(&self, value: &Value) -> bool {
        let token = self.token(self.at + 1);
        let called = self.kind(self.at + 2) == Kind::Open(Bracket::Round);
        match self.name(token) {
            _ if value.is_scalar() => false,
            "T" | "H" => {
                self.bindings[token.link as usize].value.is_none() || self.dialect == Dialect::Python
            }
            name => called && ["transpose", "det", "determinant", "dot", "expand"].contains(&name),
        }
    }

    pub fn method(&mut self, value: Value) -> Result<Value> {
        let (origin, token) = (value.origin(), self.token(self.at + 1));
        self.at += 2;
        let mut arguments = vec![value];
        let function = match function(self.name(token)) {
            Some((function, _)) => {
                arguments.extend(self.arguments(function)?);
                function
            }
            None if self.name(token) == "H" => Function::Adjoint,
            None => Function::Transpose,
        };
        self.at_token(token, |parser| parser.apply(function, origin, arguments))
    }

    fn apply(&mut self, function: Function, origin: Origin, mut arguments: Vec<Value>) -> Result<Value> {
        let count = arguments.len();
        let mut next = || arguments.remove(0);
        let array = match (function, count) {
            (Function::Same | Function::Ratio, 1) => return Ok(next()),
            (Function::SquareRoot, 1) => return self.square_root(&next()),
            (Function::Transpose | Function::Adjoint, 1) => {
                return self.transpose(next(), function == Function::Adjoint);
            }
            (Function::Determinant, 1) => return next().into_array(&self.table).map(Value::Determinant),
            (Function::Product, 2) => return self.multiply(next(), next(), Kind::At),
            (Function::Ratio, 2) => {
                let (numerator, inverse) = (next(), self.reciprocal(next(), &[])?);
                return self.multiply(numerator, inverse, Kind::DotStar);
            }
            (Function::Complex, 2) => {
                let parts = next().as_constant().zip(next().as_constant());
                let (re, im) =
                    parts.ok_or_else(|| Error::input("the parts of a complex number must be numbers"))?;
                return Ok(Value::constant(re + im * Number::i()));
            }
            (Function::Size | Function::Length | Function::Height, 1 | 2) => {
                let arrays = self.arrays(arguments)?;
                return self.measure(function, &arrays);
            }
            (Function::Matrix, 2..) if arguments.iter().all(|row| !row.is_scalar()) => {
                // Maxima gives each row as an argument.
                return Ok(Value::Array(Array::stacked(self.arrays(arguments)?)?, Origin::Entrywise));
            }
            (_, 1..) => {
                let arrays = self.arrays(arguments)?;
                self.build(function, origin, arrays)?
            }
            _ => return Err(wrong_arguments()),
        };
        Ok(Value::Array(array, origin))
    }

    fn arrays(&self, values: Vec<Value>) -> Result<Vec<Array>> {
        values.into_iter().map(|value| value.into_array(&self.table)).collect()
    }
}
