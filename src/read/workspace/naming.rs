//! From saved variables to a document: which names it has, and what is taken where none is chosen.

use rustc_hash::{FxHashMap, FxHashSet};

use super::systems::{self, is_state_space_name};
use super::value::{Fields, OPAQUE_OBJECT, Value};
use crate::error::{Error, Result};
use crate::read::Document;
use crate::read::array::Array;
use crate::read::document::Main;
use crate::read::meaning::Sampling;

const MOST_NOTES: usize = 10;

/// Whose conventions a file follows.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "files"), expect(dead_code))]
pub(in crate::read) enum Origin {
    Matlab,
    NumPy,
    Json,
}

/// The document of a file's variables. A lone one with no name is its value.
pub(in crate::read) fn document(variables: Fields<Array>, origin: Origin) -> Result<Document> {
    let mut naming = Naming { origin, notes: Vec::new() };
    let mut document = naming.scope(variables, "");
    if document.named.is_empty() && document.parts.is_empty() {
        if let Main::Unusable(error) = document.main {
            return Err(error);
        }
        let reasons = document.unusable.iter().take(MOST_NOTES).map(|(_, error)| format!("; {error}"));
        return Err(Error::input(format!("the file holds no numeric matrix{}", reasons.collect::<String>())));
    }
    open_parts(&mut document);
    match (&document.named[..], &document.main) {
        ([(name, _)], _) if name.is_empty() => document.main = Main::Value(document.named.remove(0).1),
        ([_], Main::Unstated) if document.parts.is_empty() => document.main = Main::Named(0),
        _ => {}
    }
    naming.notes.truncate(MOST_NOTES);
    document.notes = naming.notes;
    Ok(document)
}

struct Naming {
    origin: Origin,
    notes: Vec<String>,
}

fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

impl Naming {
    /// The variables of a file, or the fields of the struct whose name and dot are `path`.
    fn scope(&mut self, fields: Fields<Array>, path: &str) -> Document {
        let mut document = Document { pages_last: self.origin == Origin::Matlab, ..Document::default() };
        // Where a file names one variable twice, as appending does, the later one holds.
        let last: FxHashMap<_, _> =
            fields.iter().enumerate().map(|(at, field)| (field.0.clone(), at)).collect();
        for (_, (name, value)) in fields.into_iter().enumerate().filter(|(at, field)| last[&field.0] == *at) {
            let shown = if name.is_empty() { "the array".into() } else { format!("`{path}{name}`") };
            let is_layer = stem(&name) != name && last.contains_key(&format!("{}0", stem(&name)));
            // An error, and whether it is of a matrix that could have been the one meant.
            let (error, is_candidate) = match value {
                Value::Array(array) => {
                    self.note_stack(&shown, &array.shape);
                    document.named.push((name, array));
                    continue;
                }
                Value::Spoilt(error) => (error.within(shown), true),
                Value::Other(what) => {
                    if what == OPAQUE_OBJECT {
                        self.notes.push(format!("{shown} was skipped: it is {what}"));
                    }
                    (Error::input(format!("{shown} is {what}")), is_layer)
                }
                Value::Cells(_, items)
                    if !items.iter().any(|item| matches!(item, Value::Array(_) | Value::Spoilt(_))) =>
                {
                    (Error::input(format!("{shown} is a cell array with no matrix in it")), is_layer)
                }
                container => match self.part(container, &name, path) {
                    Ok(part)
                        if part.named.is_empty()
                            && part.parts.is_empty()
                            && matches!(part.main, Main::Unstated) =>
                    {
                        (Error::input(format!("{shown} holds no matrix")), is_layer)
                    }
                    Ok(part) => {
                        document.parts.push((name, part));
                        continue;
                    }
                    Err(error) => (error.within(shown), true),
                },
            };
            if is_candidate && matches!(document.main, Main::Unstated) {
                document.main = Main::Unusable(error.clone());
            }
            document.unusable.push((name, error));
        }
        systems::orient_vectors(&mut document.named);
        self.note_imaginary_parts(&document);
        self.read_sample_time(&mut document, path);
        document
    }

    /// A struct, an object or a cell array.
    fn part(&mut self, value: Value<Array>, name: &str, path: &str) -> Result<Document> {
        match value {
            Value::Record(Some(class), fields) if class == "ss" || class == "tf" => {
                systems::from_object(&class, fields)
            }
            Value::Record(None, fields) => Ok(self.scope(fields, &format!("{path}{name}."))),
            Value::Cells(shape, items) => stack(name, &shape, items),
            _ => Ok(Document::default()),
        }
    }

    /// Says how a stack was read, where its shape allows more than one way.
    fn note_stack(&mut self, shown: &str, shape: &[usize]) {
        let &[a, b, c] = shape else { return };
        let is_last = self.origin == Origin::Matlab || a == b && b != c;
        let is_plain = if self.origin == Origin::Matlab { a == b && b != c } else { b == c && a != b };
        if !is_plain && a * b * c > 1 {
            let axis = if is_last { "last" } else { "first" };
            self.notes.push(format!(
                "{shown} is {a}×{b}×{c}; where a matrix is needed, the {axis} of the three axes counts the powers of s"
            ));
        }
    }

    /// A matrix such as A_imag is not joined to A.
    fn note_imaginary_parts(&mut self, document: &Document) {
        let names: FxHashSet<_> = document.names().collect();
        for name in document.names() {
            let mut stems =
                ["imaginary", "imag", "Imag", "im", "Im"].iter().filter_map(|end| name.strip_suffix(end));
            if let Some(real) = stems.find_map(|stem| names.get(stem.trim_end_matches('_'))) {
                self.notes.push(format!(
                    "`{name}` was read as a matrix of its own, and not as the imaginary part of `{real}`"
                ));
            }
        }
    }

    /// A sample time in a struct or a JSON object is the model's. One that lies loose may be for a later `c2d`.
    fn read_sample_time(&mut self, document: &mut Document, path: &str) {
        let Some((name, seconds)) = systems::sample_time(&document.named) else { return };
        if path.is_empty() && self.origin != Origin::Json {
            return;
        }
        if seconds != 0.0 {
            self.notes
                .push(format!("`{path}{name}` was taken as a sample time, which makes its model discrete; if it is something else, rename it"));
        }
        document.meaning.sampling = Some(Sampling::of(seconds));
    }
}

/// A row or a column of cells, as the coefficients name0, name1, … of a polynomial matrix.
fn stack(name: &str, shape: &[usize], items: Vec<Value<Array>>) -> Result<Document> {
    if shape.iter().filter(|&&length| length > 1).count() > 1 {
        let size = shape.iter().map(usize::to_string).collect::<Vec<_>>().join("×");
        return Err(Error::input(format!(
            "a {size} cell array is not a list of coefficients; if it holds the blocks of a matrix, save its cell2mat"
        )));
    }
    let joint = if stem(name) == name { "" } else { "_" };
    let layer = |(power, item)| match item {
        Value::Array(array) => Ok((format!("{name}{joint}{power}"), array)),
        Value::Spoilt(error) => Err(error.within(format_args!("cell {}", power + 1))),
        _ => Err(Error::input(format!("cell {} is not a matrix of finite numbers", power + 1))),
    };
    let named = items.into_iter().enumerate().map(layer).collect::<Result<_>>()?;
    Ok(Document { named, pages_last: true, ..Document::default() })
}

/// Gives the members of structs and cell arrays their plain names too, wherever that can neither
/// hide another value nor make one model of the matrices of two.
fn open_parts(document: &mut Document) {
    let has_model = |scope: &Document| {
        let names =
            scope.named.iter().map(|named| &named.0).chain(scope.unusable.iter().map(|other| &other.0));
        names.map(String::as_str).any(is_state_space_name)
    };
    let scopes = || document.parts.iter().map(|part| &part.1).chain([&*document]);
    let models = scopes().filter(|scope| has_model(scope)).count();
    let has_own_model = has_model(document);
    let mut uses = FxHashMap::<String, usize>::default();
    scopes().flat_map(Document::names).for_each(|name| *uses.entry(name.into()).or_default() += 1);
    let is_alone = document.parts.len() == 1 && document.named.iter().all(|named| named.1.entries.len() <= 1);
    for (name, part) in &document.parts {
        let is_clear = part.names().all(|name| uses[name] == 1) && (models == 1 || !has_model(part));
        let is_object = part.meaning.variable.is_some();
        if is_clear && (is_alone || !is_object) {
            document.named.extend_from_slice(&part.named);
            document.unusable.extend_from_slice(&part.unusable);
            if is_object || has_model(part) {
                document.meaning = part.meaning.clone();
            }
            if is_object || matches!(document.main, Main::Unstated) {
                document.main = part.main.clone();
            }
        } else if matches!(document.main, Main::Unstated)
            && !is_object
            && part.named.iter().any(|named| named.1.entries.len() > 1)
            && !has_own_model
        {
            let cause =
                format!("the file holds several matrices, some within `{name}`; choose with ⟨name={name}⟩");
            document.main = Main::Unusable(Error::input(cause));
        }
    }
}
