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
    (Dialect::Python, &[">>>", "import ", "from ", "sage:", "In [", "def "]),
    (
        Dialect::Matlab,
        &["syms ", ">>", "octave:", "pkg load", "clear all", "close all", "hold on", "grid on"],
    ),
    (Dialect::Julia, &["julia>", "using ", "@variables", "@syms", "@polyvar"]),
    (Dialect::Scilab, &["-->", "//"]),
    (Dialect::Matlab, &["clc", "function ["]),
    (Dialect::Mathematica, &["In[", "(*", "{"]),
];

/// Pieces of code that give the language away.
const MARKS: &[(Dialect, &[&str])] = &[
    (Dialect::Latex, &["\\begin", "\\frac", "\\pmatrix", "\\matrix", "\\cdot", "\\times", "\\left", "^{"]),
    (Dialect::Python, &["np.", "sympy.", "symbols(", "array(", "control.", "ct."]),
    (Dialect::Scilab, &["poly(0", "syslin("]),
    (Dialect::Mathematica, &["{{"]),
    (Dialect::Julia, &["Matrix{", "Vector{"]),
];

/// Marks come early, and a long text should not be searched a dozen times.
fn head(source: &str) -> &str {
    let mut lines = source.split_inclusive('\n');
    let is_data = |line: &&str| line.len() > 400 && line.trim_start().starts_with('[');
    let length =
        lines.find(is_data).map_or(usize::MAX, |line| line.as_ptr().addr() - source.as_ptr().addr() + 400);
    &source[..source.floor_char_boundary(length.min(1 << 16))]
}

/// A line up to its comment, without what is in quotes.
fn code_of(line: &str) -> String {
    let (mut code, mut quote) = (String::new(), None);
    for c in line.chars() {
        let transposes = code.ends_with(|last: char| last.is_alphanumeric() || ")]}.'".contains(last));
        match quote {
            Some(open) => quote = (c != open).then_some(open),
            None if c == '"' || c == '\'' && !transposes => quote = Some(c),
            None if c == '%' || c == '#' || c == '/' && code.ends_with('/') => break,
            None => code.push(c),
        }
    }
    code
}

/// Whether a mark occurs, and not as the end of a longer name.
fn has_mark(code: &str, mark: &str) -> bool {
    let is_word = mark.ends_with('.');
    code.match_indices(mark).any(|(at, _)| !is_word || !code[..at].ends_with(char::is_alphanumeric))
}

fn has_latex_command(code: &str) -> bool {
    let is_command = |rest: &str| rest.bytes().take_while(u8::is_ascii_lowercase).count() > 1;
    // `M\eye(2)` divides, and LaTeX does not end its lines with semicolons.
    let divides = code.contains('=') && (code.trim_end().ends_with(';') || code.contains("eye("));
    !divides && code.split('\\').skip(1).any(is_command)
}

impl Dialect {
    /// Whether a text with these marks may still be a table, whose remarks look like MATLAB's.
    pub fn allows_table(self) -> bool {
        matches!(self, Self::Unknown | Self::Matlab)
    }

    /// Whether blocks close with `end`, and `a:b` is a range.
    pub(super) fn is_like_matlab(self) -> bool {
        matches!(self, Self::Unknown | Self::Matlab | Self::Scilab | Self::Julia)
    }

    /// Whether two names can stand for one array, so that changing one changes the other.
    pub(super) fn shares_arrays(self) -> bool {
        matches!(self, Self::Python | Self::Julia)
    }

    /// The language that a file's suffix settles. MATLAB shares `.m` with Mathematica.
    pub fn of_suffix(suffix: &str, source: &str) -> Option<Self> {
        match suffix {
            "tex" => Some(Self::Latex),
            "jl" => Some(Self::Julia),
            "py" | "sage" => Some(Self::Python),
            "sce" | "sci" => Some(Self::Scilab),
            "m" => {
                let is_matlab = |line: &str| line.trim_start().starts_with('%') || line.contains("= [");
                Some(match Self::of(source) {
                    Self::Mathematica if !head(source).lines().any(is_matlab) => Self::Mathematica,
                    _ => Self::Matlab,
                })
            }
            _ => None,
        }
    }

    pub fn of(source: &str) -> Self {
        let head = head(source);
        let lines = || head.lines().map(str::trim_start);
        let code = || lines().map(code_of);
        let opened =
            || OPENINGS.iter().find(|(_, starts)| lines().any(|l| starts.iter().any(|s| l.starts_with(s))));
        let is_in_code = |mark: &&str| head.contains(mark) && code().any(|line| has_mark(&line, mark));
        let marked = MARKS.iter().find(|(_, marks)| marks.iter().any(is_in_code));
        match (opened().map(|found| found.0), marked.map(|found| found.0)) {
            (Some(Self::Python), _) if lines().any(|line| line.starts_with("using ")) => Self::Julia,
            (Some(Self::Python), _) => Self::Python,
            (Some(Self::Matlab), Some(Self::Scilab)) => Self::Scilab,
            (_, Some(Self::Latex)) => Self::Latex,
            (Some(found), _) | (None, Some(found)) => found,
            _ if head.contains('\\') && code().any(|line| has_latex_command(&line)) => Self::Latex,
            _ if lines().any(|line| line.starts_with("% ") || line.starts_with("%%")) => Self::Matlab,
            _ => Self::Unknown,
        }
    }
}
