//! The functions that are evaluated, by their names in every language.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Builtin {
    Build(Builder),
    Number(Elementary),
    Other(Utility),
    System(Constructor),
    Ask(Question),
}

/// Functions that make a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Builder {
    Matrix,
    Vector,
    Identity,
    Zeros,
    Ones,
    Diagonal,
    BlockDiagonal,
    Beside,
    Stacked,
    Concatenated,
    Kronecker,
    Repeated,
    Reshaped,
    Flat,
    Flipped,
    Range,
    Spaced,
}

/// Functions of one number, or of each entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Elementary {
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Abs,
    Sign,
    Floor,
    Ceiling,
    Round,
    Truncate,
    Real,
    Imaginary,
    Conjugate,
    ToRadians,
    ToDegrees,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Utility {
    /// Leaves the value as it is.
    Same,
    Product,
    Power,
    Transpose,
    Adjoint,
    Inverse,
    Exponential,
    Ratio,
    Complex,
    Angle,
    Remainder,
    Extreme,
    Sum,
    Size,
    Length,
    Count,
    Height,
    IsEmpty,
    SameText,
    Lowered,
    Convolution,
    PolynomialSum,
    FromRoots,
    FromCoefficients,
    ToCoefficients,
    Substitute,
    Record,
    Equation,
}

/// Functions that make, connect or take apart systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Constructor {
    StateSpace,
    Descriptor,
    Transfer,
    Filter,
    Factored,
    /// SciPy's `lti` and `dlti`, whose form follows from the count of arguments.
    Linear,
    Syslin,
    Pid,
    Pade,
    Delay,
    Feedback,
    Series,
    Parallel,
    Append,
    Sampled,
    Minimal,
    ToTransfer,
    ToStates,
    StateData,
    TransferData,
    SteadyGain,
}

/// Closing calls that stand for their argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Question {
    Determinant,
    Eigenvalues,
    PolynomialEigenvalues,
    Roots,
    Poles,
}

pub(in crate::read::text) fn builtin(name: &str) -> Option<Builtin> {
    let question = || {
        Some(match name {
            "det" | "Det" | "Determinant" | "determinant" => Question::Determinant,
            "eig" | "eigvals" | "eigenvals" | "eigen" | "spec" | "Eigenvalues" | "charpoly" => {
                Question::Eigenvalues
            }
            "polyeig" => Question::PolynomialEigenvalues,
            "roots" => Question::Roots,
            "pole" | "poles" | "zero" | "tzero" | "tzeros" | "damp" | "isstable" => Question::Poles,
            _ => return None,
        })
    };
    (builder(name).map(Builtin::Build))
        .or_else(|| elementary(name).map(Builtin::Number))
        .or_else(|| utility(name).map(Builtin::Other))
        .or_else(|| constructor(name).map(Builtin::System))
        .or_else(|| question().map(Builtin::Ask))
}

fn builder(name: &str) -> Option<Builder> {
    Some(match name {
        "Matrix" | "matrix" | "mat" | "asmatrix" | "ImmutableMatrix" | "MutableDenseMatrix"
        | "BlockMatrix" | "block_matrix" | "array" | "asarray" | "block" | "bmat" | "ArrayFlatten" => {
            Builder::Matrix
        }
        "Vector" | "vector" => Builder::Vector,
        "eye" | "identity" | "IdentityMatrix" | "identity_matrix" | "ident" | "speye" => Builder::Identity,
        "zeros" | "zero_matrix" | "zeromatrix" | "ZeroMatrix" | "zeros_like" => Builder::Zeros,
        "ones" => Builder::Ones,
        "diag" | "diagm" | "Diagonal" | "DiagonalMatrix" | "diagonal_matrix" => Builder::Diagonal,
        "blkdiag" | "block_diag" | "sysdiag" | "blockdiag" => Builder::BlockDiagonal,
        "horzcat" | "hcat" | "hstack" => Builder::Beside,
        "vertcat" | "vcat" | "vstack" => Builder::Stacked,
        "concatenate" => Builder::Concatenated,
        "kron" | "KroneckerProduct" => Builder::Kronecker,
        "repmat" => Builder::Repeated,
        "reshape" => Builder::Reshaped,
        "flatten" | "ravel" => Builder::Flat,
        "fliplr" | "flipud" => Builder::Flipped,
        "range" | "arange" => Builder::Range,
        "linspace" => Builder::Spaced,
        _ => return None,
    })
}

fn elementary(name: &str) -> Option<Elementary> {
    Some(match name {
        "sqrt" | "Sqrt" => Elementary::Sqrt,
        "exp" | "Exp" => Elementary::Exp,
        "log" | "ln" | "Log" => Elementary::Log,
        "log10" => Elementary::Log10,
        "sin" | "Sin" | "sind" => Elementary::Sin,
        "cos" | "Cos" | "cosd" => Elementary::Cos,
        "tan" | "Tan" | "tand" => Elementary::Tan,
        "sinh" | "Sinh" => Elementary::Sinh,
        "cosh" | "Cosh" => Elementary::Cosh,
        "tanh" | "Tanh" => Elementary::Tanh,
        "asin" | "arcsin" | "ArcSin" => Elementary::Asin,
        "acos" | "arccos" | "ArcCos" => Elementary::Acos,
        "atan" | "arctan" | "ArcTan" => Elementary::Atan,
        "abs" | "Abs" | "fabs" => Elementary::Abs,
        "sign" => Elementary::Sign,
        "floor" => Elementary::Floor,
        "ceil" => Elementary::Ceiling,
        "round" => Elementary::Round,
        "fix" | "int" | "trunc" => Elementary::Truncate,
        "real" => Elementary::Real,
        "imag" => Elementary::Imaginary,
        "conj" | "conjugate" => Elementary::Conjugate,
        "deg2rad" | "radians" => Elementary::ToRadians,
        "rad2deg" | "degrees" => Elementary::ToDegrees,
        _ => return None,
    })
}

fn utility(name: &str) -> Option<Utility> {
    Some(match name {
        "sym" | "str2sym" | "vpa" | "double" | "full" | "S" | "sympify" | "Integer" | "Float" | "float"
        | "float64" | "Float64" | "simplify" | "expand" | "Simplify" | "Expand" | "MatrixForm" | "disp"
        | "display" | "print" | "pprint" | "evalm" | "pretty" | "together" | "cancel" | "copy"
        | "deepcopy" | "collect" | "clean" | "tolist" | "sparse" => Utility::Same,
        "dot" | "matmul" | "mtimes" => Utility::Product,
        "pow" | "power" | "matrix_power" | "square" => Utility::Power,
        "transpose" | "Transpose" => Utility::Transpose,
        "ctranspose" | "ConjugateTranspose" => Utility::Adjoint,
        "inv" | "Inverse" | "inverse" | "solve" | "linsolve" | "mldivide" => Utility::Inverse,
        "expm" => Utility::Exponential,
        "Rational" | "Fraction" => Utility::Ratio,
        "complex" | "Complex" => Utility::Complex,
        "atan2" | "arctan2" => Utility::Angle,
        "mod" => Utility::Remainder,
        "max" | "min" => Utility::Extreme,
        "sum" | "prod" | "trace" => Utility::Sum,
        "size" | "Dimensions" | "shape" => Utility::Size,
        "length" => Utility::Length,
        "numel" => Utility::Count,
        "len" | "Length" => Utility::Height,
        "isempty" => Utility::IsEmpty,
        "lower" | "tolower" => Utility::Lowered,
        "strcmp" | "isequal" => Utility::SameText,
        "conv" | "convolve" | "polymul" | "convol" => Utility::Convolution,
        "polyadd" => Utility::PolynomialSum,
        "poly" => Utility::FromRoots,
        "poly2sym" | "polyval" => Utility::FromCoefficients,
        "sym2poly" => Utility::ToCoefficients,
        "subs" => Utility::Substitute,
        "struct" | "dict" | "SimpleNamespace" => Utility::Record,
        "Eq" => Utility::Equation,
        _ => return None,
    })
}

fn constructor(name: &str) -> Option<Constructor> {
    Some(match name {
        "ss" | "StateSpace" => Constructor::StateSpace,
        "dss" => Constructor::Descriptor,
        "tf" | "TransferFunction" => Constructor::Transfer,
        "filt" => Constructor::Filter,
        "zpk" | "ZerosPolesGain" | "zp2tf" | "zpk2tf" => Constructor::Factored,
        "lti" | "dlti" => Constructor::Linear,
        "syslin" => Constructor::Syslin,
        "pid" | "pidstd" => Constructor::Pid,
        "pade" => Constructor::Pade,
        "delay" => Constructor::Delay,
        "feedback" | "cloop" => Constructor::Feedback,
        "series" => Constructor::Series,
        "parallel" => Constructor::Parallel,
        "append" => Constructor::Append,
        "c2d" | "sample_system" | "sample" | "dscr" => Constructor::Sampled,
        "minreal" | "minimal_realization" | "minss" => Constructor::Minimal,
        "ss2tf" | "to_tf" => Constructor::ToTransfer,
        "tf2ss" | "to_ss" => Constructor::ToStates,
        "ssdata" | "abcd" => Constructor::StateData,
        "dcgain" => Constructor::SteadyGain,
        "tfdata" => Constructor::TransferData,
        _ => return None,
    })
}
