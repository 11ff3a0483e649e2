//! Expressions and scripts, in the languages that engineers paste from.
//!
//! ```text
//! tokens ─► syntax ─► flow ─► demand ─► Document
//!                               │ asks for values
//!                            evaluate ─► systems ─► values
//! ```
//!
//! One grammar covers every language. Where they give the same text different meanings, the `Dialect`
//! decides; where it is unknown, the text is refused. A script is never run: only the statements that
//! its model needs are evaluated, and one that cannot be spoils the names that it may change.
//! A bare matrix of expanded polynomials needs none of that, and `expanded` reads it in one pass.

mod demand;
mod dialect;
mod evaluate;
mod expanded;
mod fault;
mod flow;
mod listing;
mod syntax;
mod systems;
mod tokens;
mod values;
mod vocabulary;

use std::ops::Range;
use std::sync::Arc;

pub(super) use dialect::Dialect;
pub(super) use tokens::literal::continues_name;

use super::Document;
use super::document::{Candidate, Content, Main, Resume};
use crate::error::{Error, Result};
use crate::poly::{Budget, RationalFunction, RationalMatrix};
use evaluate::{Evaluator, Options};
use fault::{Outcome, Placed};
use tokens::{Kind, Tokens};

/// Reads a script or an expression. Without a dialect, it is told from the text.
pub(super) fn read(
    source: &str,
    dialect: Option<Dialect>,
    imaginary: &[String],
    settings: &[(String, RationalMatrix)],
) -> Result<Document> {
    if settings.is_empty()
        && matches!(dialect, None | Some(Dialect::Unknown | Dialect::Matlab))
        && let Some(matrix) = expanded::matrix(source, imaginary)
    {
        return Ok(matrix.into());
    }
    let listed = listing::as_script(source);
    let (source, dialect) = match &listed {
        Some(script) => (&**script, Dialect::of(script)),
        None => (source, dialect.unwrap_or_else(|| Dialect::of(source))),
    };
    let options = Options { dialect, imaginary, settings, finds_cancelled: false };
    let mut document = evaluate(source, options, demand::document)?;
    add_cancelled_modes(&mut document, source, options);
    if listed.as_ref().is_some_and(|script| script.ends_with(')') && dialect == Dialect::Unknown) {
        document
            .notes
            .push("a printed system has few digits; give the lines that make it to keep them".into());
    }
    if document.names().next().is_some() {
        let (source, imaginary, settings) = (source.to_string(), imaginary.to_vec(), settings.to_vec());
        document.script.resume = Some(Resume(Arc::new(move |name| {
            let options =
                Options { dialect, imaginary: &imaginary, settings: &settings, finds_cancelled: false };
            evaluate(&source, options, |evaluator| demand::part(evaluator, name))
        })));
    }
    Ok(document)
}

/// Plain fractions cancel as they are worked out. A second evaluation, with a toolbox's `s`, finds what did.
fn add_cancelled_modes(document: &mut Document, source: &str, options: Options) {
    const MOST_BYTES: usize = 1 << 16;
    let lacks_modes = |own: &Document| {
        let is_single = matches!(&own.main, Main::Value(array) if array.entries.len() == 1);
        is_single && own.meaning.is_in_variable && own.meaning.variable.is_none()
    };
    let may_divide =
        || source.len() < MOST_BYTES && ["/", "frac", "^-", "^(-"].iter().any(|sign| source.contains(sign));
    if !(lacks_modes(document) || document.script.others().any(lacks_modes)) || !may_divide() {
        return;
    }
    let Ok(mut again) = evaluate(source, Options { finds_cancelled: true, ..options }, demand::document)
    else {
        return;
    };
    if lacks_modes(document) {
        document.meaning.modes = again.meaning.modes.take();
    }
    for Candidate { label, content, .. } in &mut document.script.candidates {
        let twin = again.script.candidates.iter().find(|twin| twin.label == *label);
        if let (Content::Other(own), Some(Content::Other(twin))) = (content, twin.map(|twin| &twin.content))
            && lacks_modes(own)
        {
            own.meaning.modes.clone_from(&twin.meaning.modes);
        }
    }
}

/// Takes a text through the stages, up to what `demand` asks of it.
fn evaluate(
    source: &str,
    options: Options,
    demand: impl FnOnce(Evaluator) -> Outcome<Document> + Send,
) -> Result<Document> {
    let tokens = match options.dialect {
        Dialect::Latex => with_stack(true, || tokens::tokenize_latex(source))?,
        dialect => tokens::tokenize(source, dialect)?,
    };
    with_stack(may_recurse(&tokens), || {
        let run = || {
            let program = syntax::parse(tokens, options.dialect)?;
            let effects = flow::analyse(&program, options.dialect);
            demand(Evaluator::new(&program, &effects, options, Budget::new(source.len())))
        };
        run().map_err(|fault| fault.into_error(source))
    })
}

/// Whether a text has deep brackets, or statements that may call one another.
fn may_recurse(tokens: &Tokens) -> bool {
    const SHALLOW: usize = 3;
    let is_word = |word| tokens.names.find(word).is_some();
    tokens.deepest > SHALLOW
        || is_word("def")
        || is_word("function")
        || tokens.list.iter().any(|token| matches!(token.kind, Kind::At | Kind::Assign))
}

/// Runs a recursion: if it may be deep, on a thread of its own, since the caller's stack may not do.
fn with_stack<T: Send>(may_be_deep: bool, read: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    const STACK_BYTES: usize = 256 << 20;
    if !may_be_deep {
        return read();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, read);
        let thread =
            thread.map_err(|error| Error::limit(format!("no thread to read nested brackets: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Reads scalars from spans of one source, such as the cells of a table, all on one budget.
pub(super) struct CellReader<'a> {
    source: &'a str,
    imaginary: &'a [String],
    pub budget: Budget,
    pub notes: Vec<String>,
}

impl<'a> CellReader<'a> {
    pub fn new(source: &'a str, imaginary: &'a [String]) -> Self {
        Self { source, imaginary, budget: Budget::new(source.len()), notes: Vec::new() }
    }

    pub fn read(&mut self, spans: impl IntoIterator<Item = Range<usize>>) -> Result<Vec<RationalFunction>> {
        let mut tokens = Tokens::new(self.source);
        for span in spans {
            tokens::tokenize_cell(&mut tokens, span)?;
        }
        with_stack(may_recurse(&tokens), || {
            self.entries(tokens).map_err(|fault| fault.into_error(self.source))
        })
    }

    fn entries(&mut self, tokens: Tokens) -> Outcome<Vec<RationalFunction>> {
        let (program, cells) = syntax::parse_cells(tokens)?;
        let options = Options {
            dialect: Dialect::Unknown,
            imaginary: self.imaginary,
            settings: &[],
            finds_cancelled: false,
        };
        let mut evaluator = Evaluator::new(&program, &[], options, self.budget.clone());
        evaluator.algebra.notes.clone_from(&self.notes);
        let entry = |cell: syntax::Expr| {
            evaluator.value(&cell).and_then(|value| evaluator.algebra.scalar(value).at(cell.start))
        };
        let entries: Vec<_> = cells.into_iter().map(entry).collect::<Outcome<_>>()?;
        demand::note_bare_units(&mut evaluator, &[], entries.iter());
        (self.budget, self.notes) = (evaluator.algebra.budget, evaluator.algebra.notes);
        Ok(entries)
    }
}
