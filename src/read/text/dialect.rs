//! Telling the language of a text from marks that only that language has.

/// The language of a text, as far as it changes the meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Dialect {
    /// No telling mark: whatever the languages disagree on is refused.
    Unknown,
    Matlab,
    Scilab,
    Julia,
    /// SymPy, NumPy and Sage.
    Python,
    Mathematica,
    Latex,
}

/// Beginnings of lines that give the language away.
const OPENINGS: &[(Dialect, &[&str])] = &[
    (Dialect::Python, &[">>>", "import ", "from ", "sage:", "In ["]),
    (Dialect::Matlab, &["syms ", ">>", "octave:", "clc", "pkg load"]),
    (Dialect::Julia, &["julia>", "using ", "@variables", "@syms", "@polyvar"]),
    (Dialect::Scilab, &["-->", "//"]),
    (Dialect::Mathematica, &["In[", "(*", "{"]),
];

/// Pieces of code that give the language away.
const MARKS: &[(Dialect, &[&str])] = &[
    (Dialect::Latex, &["\\begin", "\\frac", "\\pmatrix", "\\matrix", "\\cdot", "\\times", "\\left", "^{"]),
    (Dialect::Python, &["np.", "sympy.", "symbols(", "array("]),
    (Dialect::Scilab, &["poly(0"]),
    (Dialect::Mathematica, &["{{"]),
    (Dialect::Julia, &["Matrix{", "Vector{"]),
];

impl Dialect {
    /// Whether a text with these marks may still be a table, whose remarks look like MATLAB's.
    pub fn allows_table(self) -> bool {
        matches!(self, Self::Unknown | Self::Matlab)
    }

    pub fn of_suffix(suffix: &str, _source: &str) -> Option<Self> {
        match suffix {
            "tex" => Some(Self::Latex),
            "jl" => Some(Self::Julia),
            "py" | "sage" => Some(Self::Python),
            "sce" | "sci" => Some(Self::Scilab),
            _ => None,
        }
    }

    pub fn of(source: &str) -> Self {
        // Marks come early, and a long text should not be searched a dozen times.
        let head = &source[..source.floor_char_boundary(1 << 16)];
        let lines = || head.lines().map(str::trim_start);
        let code = || lines().filter_map(|line| line.split(['%', '#']).next()?.split("//").next());
        let opened =
            || OPENINGS.iter().find(|(_, starts)| lines().any(|l| starts.iter().any(|s| l.starts_with(s))));
        let is_in_code = |mark: &&str| head.contains(mark) && code().any(|line| line.contains(mark));
        let marked = MARKS.iter().find(|(_, marks)| marks.iter().any(is_in_code));
        let found = marked.filter(|found| found.0 == Self::Latex).or_else(opened).or(marked);
        match found {
            Some(found) => found.0,
            None if head.contains('\\') && code().any(has_latex_command) => Self::Latex,
            None if lines().any(|line| line.starts_with("% ")) => Self::Matlab,
            None => Self::Unknown,
        }
    }
}

fn has_latex_command(line: &str) -> bool {
    line.split('\\').skip(1).any(|rest| rest.bytes().take_while(u8::is_ascii_lowercase).count() > 1)
}
