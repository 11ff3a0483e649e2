//! Users' names and text, made safe for each language.

use super::Format;

/// Greek letters by their LaTeX names.
pub(crate) const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ϵ'),
    ("varepsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("vartheta", 'ϑ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("rho", 'ρ'),
    ("varrho", 'ϱ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'ϕ'),
    ("varphi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Sigma", 'Σ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
    ("ell", 'ℓ'),
    ("hbar", 'ħ'),
];

/// Keywords, and the functions that the scripts call.
const PYTHON_WORDS: &[&str] = &[
    "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def",
    "del", "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is",
    "lambda", "nonlocal", "not", "or", "pass", "raise", "return", "try", "while", "with", "yield", "sp",
];
const MATLAB_WORDS: &[&str] = &[
    "break",
    "case",
    "catch",
    "classdef",
    "continue",
    "else",
    "elseif",
    "end",
    "for",
    "function",
    "global",
    "if",
    "otherwise",
    "parfor",
    "persistent",
    "return",
    "spmd",
    "switch",
    "try",
    "while",
    "sym",
    "syms",
    "vpa",
    "sqrt",
    "pi",
    "real",
    "positive",
    "integer",
    "rational",
    "clear",
];

/// The name in ASCII letters, digits and underscores.
fn ascii(name: &str) -> String {
    let spell = |c: char| match GREEK.iter().find(|letter| letter.1 == c) {
        Some(letter) => letter.0.trim_start_matches("var").to_string(),
        None if c.is_ascii_alphanumeric() || c == '_' => c.to_string(),
        None if ('₀'..='₉').contains(&c) => (c as u32 - '₀' as u32).to_string(),
        None => format!("u{:x}", c as u32),
    };
    name.chars().map(spell).collect()
}

/// How each name is written in a format. Distinct names stay distinct in MATLAB and Python.
pub(super) fn spellings(names: &[String], format: Format) -> Vec<String> {
    let reserved = match format {
        Format::Latex => return names.iter().map(|name| latex_name(name)).collect(),
        Format::Matlab => MATLAB_WORDS,
        Format::Python => PYTHON_WORDS,
        _ => return names.to_vec(),
    };
    let mut taken: rustc_hash::FxHashSet<String> = names.iter().cloned().collect();
    let spell = |name: &String| {
        let mut spelling = ascii(name);
        if !spelling.starts_with(|c: char| c.is_ascii_alphabetic()) {
            spelling.insert(0, 'x');
        }
        while reserved.contains(&&*spelling) || spelling != *name && taken.contains(&spelling) {
            spelling.push('_');
        }
        taken.insert(spelling.clone());
        spelling
    };
    names.iter().map(spell).collect()
}

/// `k_1` and `k1` get a subscript, Greek gets its command, and a word is set as one name.
fn latex_name(name: &str) -> String {
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit() || ('₀'..='₉').contains(&c)).len();
    let parts = name.split_once('_').unwrap_or(name.split_at(digits));
    let (stem, subscript) = if parts.0.is_empty() || name.ends_with('_') { (name, "") } else { parts };
    let word = |word: &str| match GREEK.iter().find(|letter| word == letter.0 || word.chars().eq([letter.1]))
    {
        Some(letter) => format!("\\{}", letter.0),
        None if word.chars().all(char::is_numeric) => ascii(word),
        None if word.len() == 1 && word != "_" => latex_text(word),
        None => format!("\\mathit{{{}}}", latex_text(&ascii(word))),
    };
    if subscript.is_empty() { word(stem) } else { format!("{}_{{{}}}", word(stem), word(subscript)) }
}

pub(super) fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        _ if c.is_control() => " ".into(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A CSV field. Text that a spreadsheet would run as a formula gets an apostrophe first.
pub(super) fn csv_text(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    if text.contains([',', '"', '\n', '\r', ';']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// A string literal of JSON, which Python reads too.
pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
