//! Which values of a script are its matrix and its model, and the document that they make.

use rustc_hash::FxHashSet;

use super::contents::note_bare_units;
use super::steps::{Ending, Steps};
use super::wiring::wire;
use crate::read::Document;
use crate::read::document::{Candidate, Content, Main};
use crate::read::meaning::{ROOT_VARIABLES, Role, Sampling};
use crate::read::text::evaluate::{Evaluator, Flow};
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::flow::Looks;
use crate::read::text::syntax::{Action, Node, Voice};
use crate::read::text::tokens::Name;
use crate::read::text::values::{Call, Origin, Slot, Value};
use crate::read::text::vocabulary::Constructor;

/// The most statements that are evaluated in the search for a system.
const MOST_CANDIDATES: usize = 8;

struct Chooser<'p> {
    steps: Steps<'p>,
    /// The endings that still count, the last one first.
    endings: Vec<Ending<'p>>,
    document: Document,
    /// The steps whose notes the user sees.
    used: Vec<usize>,
}

/// The document of a script.
pub(in crate::read::text) fn document(evaluator: Evaluator) -> Outcome<Document> {
    let mut chooser = Chooser::new(evaluator)?;
    if chooser.steps.evaluator.program.has_assignments {
        chooser.find_candidates();
    }
    chooser.find_main()?;
    Ok(chooser.finish())
}

/// The document of just one of its names.
pub(in crate::read::text) fn part(evaluator: Evaluator, name: &str) -> Outcome<Document> {
    let mut chooser = Chooser::new(evaluator)?;
    let name = chooser.steps.evaluator.program.names.find(name);
    let ending = chooser.endings.iter().find(|ending| ending.name.is_some() && ending.name == name).copied();
    chooser.document = chooser.contents(ending.ok_or_else(|| Fault::invalid("this name has no value"))?)?;
    Ok(chooser.finish())
}

impl<'p> Chooser<'p> {
    fn new(evaluator: Evaluator<'p>) -> Outcome<Self> {
        let steps = wire(evaluator)?;
        let mut seen = FxHashSet::default();
        let is_final = |ending: &Ending| ending.name.is_none_or(|name| seen.insert(name));
        let endings = steps.endings.iter().rev().copied().filter(is_final).collect();
        Ok(Self { steps, endings, document: Document::default(), used: Vec::new() })
    }

    fn spelling(&self, name: Name) -> &'p str {
        self.steps.evaluator.spelling(name)
    }

    fn find(&self, spelling: &str) -> Option<usize> {
        self.endings.iter().position(|ending| ending.name.is_some_and(|name| self.spelling(name) == spelling))
    }

    fn line(&self, offset: u32) -> usize {
        1 + self.steps.evaluator.program.source.as_bytes()[..offset as usize]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count()
    }

    /// The name that a statement assigns, or merely shows.
    fn name_of(&self, ending: Ending) -> Option<Name> {
        let shown = || match &ending.statement.action {
            Action::Value(value) => match &value.node {
                Node::Call { arguments, .. } if arguments.len() == 1 && ending.looks == Looks::Plain => {
                    arguments[0].as_name()
                }
                _ => value.as_name(),
            },
            _ => None,
        };
        ending.name.or_else(shown)
    }

    fn label(&self, ending: Ending) -> String {
        let (evaluator, line) = (&self.steps.evaluator, self.line(ending.statement.start));
        let text = ending.statement.action.expressions().pop().map(|value| evaluator.text(value));
        match (
            ending.name.filter(|_| ending.looks != Looks::Asked),
            text.filter(|text| text.len() <= 40 && !text.contains('\n')),
        ) {
            (Some(name), _) => format!("`{}` of line {line}", self.spelling(name)),
            (None, Some(text)) => format!("`{text}` of line {line}"),
            (None, None) => format!("the value of line {line}"),
        }
    }

    /// The value of an ending, or `None` for a name that was cleared.
    fn slot(&mut self, ending: Ending) -> Option<(Slot, usize)> {
        let Some(name) = ending.name else {
            let done = self.steps.force(ending.step);
            let returned = if let Some(Flow::Return(slot)) = &done.flow { slot.clone() } else { None };
            return Some((returned.or_else(|| done.value.clone())?, ending.step));
        };
        self.steps.value_of(name)
    }

    fn contents(&mut self, ending: Ending) -> Outcome<Document> {
        let (slot, step) = self.slot(ending).ok_or_else(|| Fault::invalid("this has no value"))?;
        if ending.name.is_none() && !self.steps.evaluator.program.has_assignments {
            // A long matrix is not copied.
            self.steps.force(step).value = None;
        }
        let evaluator = &mut self.steps.evaluator;
        let role = match ending.looks {
            Looks::StateMatrix => Some(Role::StateMatrix),
            _ => evaluator.is_return_difference(ending.statement).then_some(Role::Equation),
        };
        let mut contents =
            evaluator.contents(slot, role).map_err(|fault| fault.at(ending.statement.start))?;
        let is_root_variable = |name: &Name| ROOT_VARIABLES.contains(&self.spelling(*name));
        let is_free = |name: &&Name| {
            self.find(self.spelling(**name)).is_none_or(|found| self.endings[found].looks == Looks::Variable)
        };
        contents.meaning.is_in_variable |= ending.looks == Looks::Dynamic
            || ending
                .statement
                .mentions
                .iter()
                .filter(|name| is_root_variable(name))
                .any(|name| is_free(&name));
        self.used.push(step);
        Ok(contents)
    }

    /// Evaluates the statements that could be the model, from the last one back to the first system.
    fn find_candidates(&mut self) {
        let letters = if self.find("A").is_some() { ["A", "B", "C"] } else { ["a", "b", "c"] };
        let is_matrix = |found: usize| {
            matches!(self.endings[found].looks, Looks::Plain | Looks::StateMatrix).then_some(found)
        };
        let plant = letters.iter().map(|name| is_matrix(self.find(name)?)).collect::<Option<Vec<_>>>();
        let plant = plant.filter(|_| {
            letters[0] == "A" || !self.endings.iter().any(|ending| ending.looks == Looks::Dynamic)
        });
        let is_model =
            |ending: &Ending| matches!(ending.looks, Looks::StateMatrix | Looks::Dynamic | Looks::Asked);
        let named = self
            .endings
            .iter()
            .filter(|ending| is_model(ending) && ending.looks != Looks::Asked)
            .filter_map(|ending| ending.name);
        self.document.script.models = named.map(|name| self.spelling(name).to_string()).collect();
        let mut tried = 0;
        for (index, ending) in self.endings.clone().into_iter().enumerate() {
            let is_plant = plant.as_ref().is_some_and(|places| places.contains(&index));
            if is_plant && self.take_plant(plant.as_deref().unwrap_or_default(), letters) {
                return;
            }
            if is_plant || !is_model(&ending) || tried >= MOST_CANDIDATES {
                continue;
            }
            tried += 1;
            if self.take_candidate(ending, index == 0) {
                return;
            }
        }
        self.take_rows();
    }

    /// Adds a candidate, and says whether it settles the search: it has states, or is needed and not known.
    fn take_candidate(&mut self, ending: Ending<'p>, is_last: bool) -> bool {
        let (label, source) = (self.label(ending), self.steps.evaluator.program.source);
        let contents = match self.contents(ending) {
            // A value that could only be a model's list, or a number such as a pole's size, is none.
            Err(fault) if !self.is_needed(ending, &fault) => return false,
            Err(fault) if fault.cause() == Cause::Design && !is_last => {
                let passed = format!(
                    "{label} is passed over, since {} (line {})",
                    fault.message(),
                    self.line(fault.place())
                );
                self.document.script.passed_over.get_or_insert(passed);
                let name = ending.name.map(|name| self.spelling(name));
                self.document.script.models.retain(|model| Some(&**model) != name);
                self.document.script.refusal.get_or_insert_with(|| fault.into_error(source));
                return false;
            }
            Err(fault) => {
                let mut refusal =
                    Document { main: Main::Unusable(fault.into_error(source)), ..Document::default() };
                refusal.meaning.role =
                    if ending.looks == Looks::Dynamic { Role::StateSpace } else { Role::StateMatrix };
                refusal
            }
            Ok(contents) => contents,
        };
        // `eig(A)` asks about the system that A belongs to.
        let argument = ending.statement.action.expressions().pop().and_then(|value| match &value.node {
            Node::Call { arguments, .. } if arguments.len() == 1 => arguments[0].as_name(),
            _ => None,
        });
        let is_of_plant = |name| {
            self.spelling(name) == "A" && self.steps.latest.get(&name).is_some_and(|&step| step < ending.step)
        };
        if contents.meaning.role == Role::StateMatrix
            && argument.is_some_and(is_of_plant)
            && self.is_plant_next(ending)
        {
            return false;
        }
        let settles = contents.meaning.role == Role::StateSpace;
        let name = argument
            .filter(|_| ending.looks == Looks::Asked)
            .or(self.name_of(ending))
            .map(|name| self.spelling(name).to_string());
        self.document.script.candidates.push(Candidate {
            name,
            label,
            content: Content::Other(Box::new(contents)),
        });
        settles
    }

    fn is_needed(&mut self, ending: Ending, fault: &Fault) -> bool {
        let is_other = matches!(self.slot(ending), Some((Ok(value), _)) if matches!(*value, Value::Cells(..) | Value::Text(_) | Value::Function(_) | Value::Nothing));
        let is_cleared = ending.name.is_some() && self.slot(ending).is_none();
        !is_other
            && !is_cleared
            && (fault.cause() != Cause::Aside
                || ending.looks == Looks::Dynamic && self.is_constructed(ending))
    }

    /// Whether a statement calls a constructor, or assigns what is worked out from a system.
    fn is_constructed(&self, ending: Ending) -> bool {
        ending.name.is_some()
            || !matches!(
                ending.statement.action.expressions().pop().map(|value| &value.node),
                Some(Node::Member(..))
            )
    }

    /// Whether A, B and C are assigned, and the model before this statement is theirs.
    fn is_plant_next(&self, ending: Ending) -> bool {
        let earlier = self.endings.iter().find(|other| {
            other.step < ending.step
                && other.looks > Looks::Plain
                && other.looks != Looks::Variable
                && other.looks != Looks::Asked
        });
        let uses_a = |other: &Ending| {
            other.looks == Looks::Dynamic
                && other.statement.mentions.iter().any(|&name| self.spelling(name) == "A")
                && matches!(other.statement.action.expressions().pop().map(|value| &value.node), Some(Node::Call { arguments, .. }) if arguments.iter().any(|a| self.steps.evaluator.text(a) == "A"))
        };
        ["A", "B", "C"].iter().all(|name| self.find(name).is_some()) && earlier.is_none_or(uses_a)
    }

    /// Takes A, B and C as a candidate, unless only a toolbox could know them.
    fn take_plant(&mut self, places: &[usize], letters: [&str; 3]) -> bool {
        let slots: Vec<_> = places.iter().filter_map(|&place| self.slot(self.endings[place])).collect();
        let is_chosen_by_tool = |slot: &Slot| {
            slot.as_ref().is_err_and(|fault| {
                fault.cause() == Cause::Design && fault.message().contains("its own states")
            })
        };
        let is_array = |slot: &Slot| {
            slot.as_ref().map_or(true, |value| value.is_scalar() || matches!(**value, Value::Array(..)))
        };
        let is_constant = |slot: &Slot| slot.as_ref().is_ok_and(|value| value.is_scalar());
        let has_system = self.endings.iter().any(|ending| ending.looks == Looks::Dynamic);
        if slots.len() < 3
            || slots.iter().any(|slot| is_chosen_by_tool(&slot.0) || !is_array(&slot.0))
            || has_system && slots.iter().all(|slot| is_constant(&slot.0))
        {
            return false;
        }
        self.used.extend(slots.iter().map(|slot| slot.1));
        self.leave_out(&slots.iter().map(|slot| slot.1).collect::<Vec<_>>(), letters[0] == "A");
        let [a, b, c] = letters;
        let label = format!("the system of `{a}`, `{b}` and `{c}`");
        self.document.script.candidates.push(Candidate {
            name: Some(a.into()),
            label,
            content: Content::Plant,
        });
        true
    }

    /// Finds a D that A was worked out from, such as a damping, and an E that was worked out from A or B.
    fn leave_out(&mut self, plant: &[usize], are_capitals: bool) {
        let ingredients = self.steps.ancestors(plant.iter().copied());
        for name in if are_capitals { ["D", "E"] } else { ["d", "e"] } {
            let Some(ending) = self.find(name).map(|found| self.endings[found]) else { continue };
            let is_own_statement = !plant.contains(&ending.step);
            let is_from_plant =
                || self.steps.list[ending.step].inputs.iter().any(|input| plant[..2].contains(&input.1));
            let reason = match () {
                () if ending.looks != Looks::Plain => "it is not a plain matrix",
                () if is_own_statement && ingredients.contains(&ending.step) => {
                    "the other matrices are worked out from it"
                }
                () if name.eq_ignore_ascii_case("e")
                    && is_own_statement
                    && is_from_plant()
                    && !self.mentions_size(ending) =>
                {
                    "it is worked out from the other matrices"
                }
                () => {
                    let slot = self.slot(ending);
                    self.used.extend(slot.iter().map(|slot| slot.1));
                    match slot {
                        Some((Err(fault), _)) if fault.cause() == Cause::Aside => {
                            "it is the result of an analysis"
                        }
                        _ => continue,
                    }
                }
            };
            self.document.script.left_out.push((name.into(), reason.into()));
        }
    }

    fn mentions_size(&self, ending: Ending) -> bool {
        ending
            .statement
            .mentions
            .iter()
            .any(|&name| ["size", "length", "len", "shape"].contains(&self.spelling(name)))
    }

    /// Takes rows named `num` and `den` as a transfer function, as older scripts hand them to `step`.
    fn take_rows(&mut self) {
        let is_system = |candidate: &Candidate| matches!(&candidate.content, Content::Other(other) if other.meaning.role == Role::Transfer);
        let (Some(above), Some(below), None) = (self.find("num"), self.find("den"), self.find("A")) else {
            return;
        };
        if self.document.script.candidates.iter().any(is_system) || self.endings[below].looks != Looks::Plain
        {
            return;
        }
        let slots: Vec<_> =
            [above, below].into_iter().filter_map(|found| self.slot(self.endings[found])).collect();
        self.used.extend(slots.iter().map(|slot| slot.1));
        let evaluator = &mut self.steps.evaluator;
        let contents = slots
            .into_iter()
            .map(|slot| slot.0.map(std::rc::Rc::unwrap_or_clone))
            .collect::<Outcome<_>>()
            .and_then(|arguments| {
                let mut call = Call {
                    name: "tf",
                    package: None,
                    arguments,
                    options: vec![("dt".into(), Value::Nothing)],
                    results: 1,
                    origin: Origin::Matrix,
                };
                let system = evaluator.algebra.construct(Constructor::Transfer, &mut call)?;
                evaluator.contents(Ok(system.into()), None)
            });
        if let Ok(contents) = contents {
            let candidate = Candidate {
                name: None,
                label: "`num` over `den`".into(),
                content: Content::Other(Box::new(contents)),
            };
            self.document.script.candidates.push(candidate);
            self.steps.has_skipped = true;
        }
    }

    /// The value that the script ends with, by the rules that hold for any text.
    fn find_main(&mut self) -> Outcome<()> {
        let source = self.steps.evaluator.program.source;
        let has_model = !self.document.script.candidates.is_empty();
        let (mut last_fault, mut found) = (None, None);
        for (index, ending) in self.endings.clone().into_iter().enumerate() {
            let is_idle = matches!(ending.looks, Looks::Aside)
                || ending.looks == Looks::Variable && ending.name.is_some();
            if is_idle && self.endings.len() > 1 {
                continue;
            }
            if let Some(name) = ending.name.filter(|_| {
                has_model && ending.looks == Looks::Plain && self.steps.list[ending.step].is_heavy
            }) {
                self.document.main = Main::Pending(self.spelling(name).into());
                self.document.script.matrix_note =
                    Some(format!("the input is {}; ⟨name⟩ chooses another", self.label(ending)));
                break;
            }
            let Some((slot, _)) = self.slot(ending) else { continue };
            let is_call = ending.name.is_none()
                && matches!(
                    ending.statement.action.expressions().pop().map(|value| &value.node),
                    Some(Node::Call { .. })
                );
            match slot {
                Err(fault)
                    if fault.cause() == Cause::Aside || is_call && self.is_unknown_call(ending, &fault) =>
                {
                    last_fault.get_or_insert(fault);
                }
                Ok(value)
                    if matches!(*value, Value::Text(_) | Value::Nothing | Value::Record(_))
                        && self.endings.len() > 1 => {}
                Ok(value)
                    if matches!(&*value, Value::Cells(_, items) if items.iter().all(Result::is_ok))
                        && self.endings.len() > 1 => {}
                Ok(value)
                    if has_model
                        && ending.looks == Looks::Plain
                        && ending.name.is_some()
                        && value.as_constant().is_some()
                        && self.find("A").is_none() => {}
                slot => {
                    drop(slot);
                    found = Some((index, ending));
                    break;
                }
            }
            self.steps.has_skipped = true;
        }
        let Some((index, ending)) = found else {
            self.name_all();
            let is_empty = self.document.names().next().is_none();
            return match last_fault {
                Some(fault) if is_empty => Err(fault),
                None if is_empty => Err(Fault::invalid("the input is empty: it holds no matrix")
                    .at(source.trim_end().len() as u32)),
                _ => Ok(()),
            };
        };
        self.check_alone(index)?;
        let used = self.used.len();
        let contents = self.contents(ending);
        if has_model && ending.looks == Looks::Plain && ending.name.is_some() {
            // Its notes would be beside the point of most questions.
            self.used.truncate(used);
        }
        self.name_all();
        match contents {
            Ok(contents) => self.take_main(ending, contents),
            Err(fault) if !has_model && self.document.named.iter().all(|named| named.1.entries.len() < 2) => {
                return Err(fault);
            }
            Err(fault) => self.document.main = Main::Unusable(fault.into_error(source)),
        }
        Ok(())
    }

    /// Whether a fault is only that the function which a statement calls is not known.
    fn is_unknown_call(&self, ending: Ending, fault: &Fault) -> bool {
        let callee = match ending.statement.action.expressions().pop().map(|value| &value.node) {
            Some(Node::Call { callee, .. }) => callee.last_name().map_or("", |name| self.spelling(name)),
            _ => "",
        };
        ending.looks == Looks::Plain
            && fault.cause() != Cause::Invalid
            && crate::read::text::vocabulary::builtin(callee).is_none()
    }

    /// Two values with no names, where the first uses nothing, may be parts of one that were cut apart.
    fn check_alone(&mut self, index: usize) -> Outcome<()> {
        let [last, before, ..] = self.endings[index..] else { return Ok(()) };
        let is_stray = |ending: Ending| {
            ending.name.is_none() && ending.statement.voice == Voice::Plain && ending.looks != Looks::Aside
        };
        let is_literal = is_stray(before)
            && self.steps.list[before.step].inputs.is_empty()
            && self.steps.barrier.is_none();
        if is_stray(last)
            && is_literal
            && matches!(self.slot(before), Some((Ok(value), _)) if value.is_scalar() || matches!(*value, Value::Array(..)))
        {
            let cause = "a second value follows the first; give one matrix, or name each as in `A = …`";
            return Err(Fault::invalid(cause).at(last.statement.start));
        }
        Ok(())
    }

    /// Evaluates the names that are cheap and plain, and leaves the others until they are asked for.
    fn name_all(&mut self) {
        let used: FxHashSet<_> = self.used.iter().copied().collect();
        for ending in self.endings.clone().into_iter().rev().filter(|ending| ending.looks != Looks::Variable)
        {
            let Some(name) = ending.name else { continue };
            let is_cheap = !self.steps.list[ending.step].is_heavy
                || used.contains(&ending.step)
                || self.spelling(name) == "A";
            let is_wanted = ending.looks != Looks::Aside
                && ending.looks != Looks::Asked
                && (ending.looks != Looks::Dynamic
                    || self.steps.list[ending.step].outcome.is_some()
                    || !self.steps.has_skipped);
            let slot = if is_cheap && is_wanted {
                self.slot(ending).map(|slot| slot.0)
            } else {
                Some(Err(Fault::invalid("")))
            };
            let is_plain =
                |value: &std::rc::Rc<Value>| !matches!(**value, Value::Asked(..) | Value::Record(_));
            match slot.map(|slot| {
                slot.ok().filter(is_plain).map(|value| self.steps.evaluator.contents(Ok(value), None))
            }) {
                Some(Some(Ok(Document { main: Main::Value(array), .. }))) => {
                    self.document.named.push((self.spelling(name).into(), array))
                }
                Some(_) => self.document.script.pending.push(self.spelling(name).into()),
                None => {}
            }
        }
    }

    fn take_main(&mut self, ending: Ending<'p>, mut contents: Document) {
        let (label, name) = (self.label(ending), ending.name.map(|name| self.spelling(name)));
        let Main::Value(array) = std::mem::take(&mut contents.main) else { return };
        let document = &mut self.document;
        let is_matrix = |name: &str| document.array_named(name).is_some_and(|array| array.entries.len() > 1);
        let inputs =
            self.steps.list[ending.step].inputs.iter().map(|input| self.steps.evaluator.spelling(input.0));
        let (uses_matrix, uses_a) = (inputs.clone().any(is_matrix), inputs.clone().any(|name| name == "A"));
        let matrices = document.named.iter().filter(|named| named.1.entries.len() > 1).count();
        let is_plant = ["A", "B"].iter().all(|part| document.names().any(|known| known == *part));
        let is_part = is_plant
            && name.is_some_and(|name| ["A", "B", "C", "D", "E", "K"].contains(&name))
            && ending.looks < Looks::Dynamic;
        let is_stray = array.entries.len() == 1 && !uses_matrix && ending.looks < Looks::Dynamic;
        if matrices > 0 && is_stray && name.is_none() {
            let cause = "the script ends with this, which is not a matrix; end it with the matrix";
            document.main = Main::Unusable(
                Fault::invalid(cause)
                    .at(ending.statement.start)
                    .into_error(self.steps.evaluator.program.source),
            );
            return;
        }
        if matrices > 0
            && name.is_some()
            && (is_part || is_stray || !uses_matrix && document.stack().is_some())
        {
            return;
        }
        if matrices > 1
            && !uses_matrix
            && !is_plant
            && let Some(name) = name.filter(|_| ending.looks < Looks::Dynamic)
        {
            document.script.matrix_note = Some(format!(
                "of several matrices, the last one, {name}, is the input; ⟨name⟩ chooses another"
            ));
        } else if self.steps.has_skipped {
            document.script.matrix_note = Some(format!("the input is {label}; ⟨name⟩ chooses another"));
        }
        // A closing matrix that was worked out from A takes its place, unless it only serves a plant.
        let is_square = array.sides().is_ok_and(|(rows, columns)| rows == columns);
        let is_closing = ending.looks == Looks::Plain
            && is_square
            && self.endings[0].step == ending.step
            && !is_in(&contents, &array);
        let is_shown = name.is_none()
            && matches!(
                ending.statement.action.expressions().pop().map(|value| &value.node),
                Some(Node::Name(_) | Node::Call { .. })
            );
        if is_closing
            && contents.meaning.role == Role::Unstated
            && (name.is_none() && !is_shown || uses_a && !is_plant && name != Some("A"))
            && document.names().any(|name| name == "A")
        {
            contents.meaning.role = Role::StateMatrix;
        }
        (document.main, document.meaning) = (Main::Value(array), contents.meaning);
        if ending.looks == Looks::Plain && self.endings[0].step == ending.step && !is_shown {
            document
                .script
                .candidates
                .insert(0, Candidate { name: name.map(String::from), label, content: Content::Main });
        }
    }

    fn finish(mut self) -> Document {
        let mut document = std::mem::take(&mut self.document);
        let others = document.script.candidates.iter().filter_map(|candidate| match &candidate.content {
            Content::Other(other) => Some(&**other),
            _ => None,
        });
        let arrays = document.arrays().chain(others.clone().flat_map(Document::arrays));
        note_bare_units(
            &mut self.steps.evaluator,
            &self.steps.declared,
            arrays.flat_map(|array| &array.entries),
        );
        let times: Vec<_> = others.map(|other| other.meaning.sampling).collect();
        if times.first() == Some(&None)
            && times.iter().any(|time| matches!(time, Some(Sampling::Discrete(_))))
        {
            document.script.passed_over.get_or_insert("it declares no sample time, though an earlier system does; ⟨discrete=true⟩ makes it discrete".into());
        }
        if self.steps.has_skipped && !document.script.candidates.is_empty() {
            document.script.has_skipped = true;
        }
        let mut notes = self.steps.notes(self.used);
        notes.append(&mut self.steps.evaluator.algebra.notes);
        if let (Main::Value(array), false) = (&document.main, document.named.is_empty()) {
            let is_late = |name: &String| {
                document
                    .array_named(name)
                    .is_some_and(|late| late.variables().is_empty() && late.entries.len() == 1)
            };
            notes.extend(
                array.variables().into_iter().filter(is_late).map(|name| {
                    format!("`{name}` stays a variable where it was used before it got its value")
                }),
            );
        }
        document.script.notes = notes.len();
        (document.notes, document.settings_used) = (notes, self.steps.evaluator.settings_used);
        document
    }
}

fn is_in(contents: &Document, array: &crate::read::array::Array) -> bool {
    contents.meaning.is_in_variable || array.shape.len() > 2
}
