//! The statements that could be the model: systems, equations, and the matrices A, B and C.

use std::rc::Rc;

use super::chooser::Chooser;
use super::steps::Ending;
use crate::read::Document;
use crate::read::array::Array;
use crate::read::document::{Candidate, Content, Main};
use crate::read::meaning::{ROOT_VARIABLES, Role};
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::flow::Looks;
use crate::read::text::syntax::Node;
use crate::read::text::values::{Call, Origin, Slot, Value};
use crate::read::text::vocabulary::{self, Builtin, Constructor};

/// The most statements that are evaluated in the search for a system.
const MOST_TRIED: usize = 24;

impl<'p> Chooser<'p> {
    /// Evaluates the statements that could be the model, from the last one back to the first system.
    pub fn find_models(&mut self) {
        let is_model = |ending: &Ending| matches!(ending.looks, Looks::StateMatrix | Looks::Dynamic);
        let names = self.endings.iter().copied().filter(is_model).filter_map(|ending| self.name(ending));
        self.document.script.models =
            names.filter(|name| !ROOT_VARIABLES.contains(name)).map(String::from).collect();
        let has_closed_loop = self.endings.iter().any(|ending| ending.looks == Looks::StateMatrix);
        if has_closed_loop && self.find("A").is_some_and(|a| a.looks == Looks::Plain) {
            self.document.script.models.push("A".into());
        }
        let (mut plant, mut tried) = (self.plant(), 0);
        for (index, ending) in self.endings.clone().into_iter().enumerate() {
            let parts = plant.take_if(|plant| plant.iter().any(|part| part.name == ending.name));
            let mut is_settled = parts.is_some_and(|parts| self.take_plant(parts));
            if !is_settled && (is_model(&ending) || ending.looks == Looks::Asked) && tried < MOST_TRIED {
                tried += 1;
                is_settled = self.take_model(ending, index == 0);
            }
            if is_settled {
                return;
            }
        }
        self.take_rows();
    }

    /// The statements that assign A, B and C. Small letters are mere constants beside any system.
    fn plant(&self) -> Option<[Ending<'p>; 3]> {
        let has_system = self.endings.iter().any(|ending| ending.looks == Looks::Dynamic);
        let letters = if self.find("A").is_some() || has_system { ["A", "B", "C"] } else { ["a", "b", "c"] };
        let [a, b, c] = letters.map(|name| {
            self.find(name)
                .filter(|part| matches!(part.looks, Looks::Plain | Looks::StateMatrix | Looks::Dynamic))
        });
        Some([a?, b?, c?])
    }

    fn add(&mut self, name: Option<&str>, label: String, mut contents: Document) {
        // The notes on the model that is most likely meant are those of the whole document.
        if self.document.script.candidates.is_empty() {
            self.tell(std::mem::take(&mut contents.notes));
        }
        let content = Content::Other(Box::new(contents));
        self.document.script.candidates.push(Candidate { name: name.map(String::from), label, content });
    }

    /// Adds a candidate, and says whether it settles the search: it is a system, or is not known.
    fn take_model(&mut self, ending: Ending<'p>, is_last: bool) -> bool {
        let (label, source) = (self.label(ending), self.steps.evaluator.program.source);
        let argument =
            ending.argument().map(|name| self.spelling(name)).filter(|_| ending.looks == Looks::Asked);
        let name = argument.or(self.name(ending)).or(ending.shown().map(|name| self.spelling(name)));
        let contents = match self.contents(ending) {
            Ok(contents)
                if contents.meaning.role == Role::StateMatrix
                    && argument == Some("A")
                    && self.is_about_plant(ending) =>
            {
                return false;
            }
            Ok(contents) => contents,
            Err(fault) => {
                self.document.script.models.retain(|model| Some(&**model) != name);
                if !self.could_be_model(ending, &fault) {
                    return false;
                }
                // What comes of a design is never evaluated, so only a script that ends with it can mean it.
                let is_designed = matches!(fault.cause(), Cause::Design | Cause::Aside | Cause::Realization);
                if !is_last && (is_designed || self.needs_design(ending)) {
                    let passed = format!(
                        "{label} is passed over, since {} (line {})",
                        fault.message(),
                        self.line(fault.place())
                    );
                    self.document.script.passed_over.get_or_insert(passed);
                    self.document.script.refusal.get_or_insert_with(|| fault.into_error(source));
                    return false;
                }
                let other = self.document.script.models.last().cloned();
                let fault = other
                    .filter(|other| Some(&**other) != name)
                    .into_iter()
                    .fold(fault, |fault, other| fault.with_other(&other));
                let mut refusal =
                    Document { main: Main::Unusable(fault.into_error(source)), ..Document::default() };
                refusal.meaning.role =
                    if ending.looks == Looks::Dynamic { Role::StateSpace } else { Role::StateMatrix };
                refusal
            }
        };
        let is_system = matches!(contents.meaning.role, Role::StateSpace | Role::Transfer);
        let contents = self.with_time(contents, ending);
        self.add(name, label, contents);
        is_system
    }

    /// Whether a statement with this fault may have been a model, and not a list, a string or a plot.
    fn could_be_model(&mut self, ending: Ending, fault: &Fault) -> bool {
        let builtin = ending.callee().and_then(|name| vocabulary::builtin(self.spelling(name)));
        let is_made = ending.name.is_some() || matches!(builtin, Some(Builtin::System(_) | Builtin::Ask(_)));
        match self.slot(ending) {
            Some((Ok(value), _)) => {
                !matches!(*value, Value::Cells(..) | Value::Text(_) | Value::Function(_) | Value::Nothing)
            }
            Some((Err(_), _)) => fault.cause() != Cause::Aside || is_made,
            None => false,
        }
    }

    /// Whether `eig(A)` asks about the system of A, B and C, which is then the next candidate.
    fn is_about_plant(&self, ending: Ending) -> bool {
        let is_earlier_model = |other: &&Ending| {
            other.step < ending.step && matches!(other.looks, Looks::StateMatrix | Looks::Dynamic)
        };
        let is_made_of_a = |other: &Ending| match other.value().map(|value| &value.node) {
            Some(Node::Call { arguments, .. }) => {
                arguments.iter().any(|argument| self.steps.evaluator.text(argument) == "A")
            }
            _ => false,
        };
        self.plant().is_some_and(|[a, ..]| {
            a.step < ending.step
                && self
                    .endings
                    .iter()
                    .find(is_earlier_model)
                    .is_none_or(|other| other.step <= a.step || is_made_of_a(other))
        })
    }

    /// Takes A, B and C as a candidate, unless they are something else, or only a toolbox could know them.
    fn take_plant(&mut self, parts: [Ending<'p>; 3]) -> bool {
        let (slots, steps): (Vec<_>, Vec<_>) = parts.into_iter().filter_map(|part| self.slot(part)).unzip();
        let are_scalars = slots.iter().all(|slot| slot.as_ref().is_ok_and(|value| value.is_scalar()));
        let is_other_system = |ending: &Ending| {
            ending.looks == Looks::Dynamic && parts.iter().all(|part| part.name != ending.name)
        };
        let has_system = self.endings.iter().any(is_other_system);
        if slots.len() < 3
            || are_scalars && has_system
            || !parts.into_iter().zip(slots).all(|(part, slot)| self.fits_plant(part, slot))
        {
            return false;
        }
        let names = parts.map(|part| self.name(part));
        let delayed = parts.map(|part| self.name(part).filter(|_| part.looks == Looks::Dynamic));
        self.document.script.models.retain(|model| !delayed.contains(&Some(model)));
        let [a, b, c] = names.map(Option::unwrap_or_default);
        let others = (if a == "A" { ["D", "E"] } else { ["d", "e"] }).map(|name| self.sort_out(name, &steps));
        self.tell(self.steps.notes(steps.iter().copied().chain(others.into_iter().flatten())));
        let label = format!("the system of `{a}`, `{b}` and `{c}`");
        self.document.script.candidates.push(Candidate {
            name: Some(a.into()),
            label,
            content: Content::Plant,
        });
        true
    }

    /// Whether a value can be a matrix of a plant. It may have `s` in a delay, and nowhere else.
    fn fits_plant(&mut self, part: Ending, slot: Slot) -> bool {
        let is_constant =
            |array: &Array| !array.variables().iter().any(|name| ROOT_VARIABLES.contains(&&**name));
        match slot {
            Err(fault) => part.looks != Looks::Dynamic && fault.cause() != Cause::Realization,
            Ok(value) if part.looks != Looks::Dynamic => {
                value.is_scalar() || matches!(*value, Value::Array(..))
            }
            slot => self.steps.evaluator.contents(slot, None).is_ok_and(|contents| {
                contents.meaning.role == Role::Unstated
                    && matches!(&contents.main, Main::Value(array) if is_constant(array))
            }),
        }
    }

    /// Whether a statement needs one that calls a design, such as `lqr`.
    fn needs_design(&self, ending: Ending) -> bool {
        let steps = self.steps.ancestors([ending.step]);
        let mut needed = self.steps.endings.iter().filter(|other| steps.binary_search(&other.step).is_ok());
        needed.any(|other| other.callee().is_some_and(|name| vocabulary::is_design(self.spelling(name))))
    }

    /// The step of a D or an E that may belong to the plant. One that A is worked out from, such as a
    /// damping, does not, and nor does an E that is worked out from A or B.
    fn sort_out(&mut self, name: &str, plant: &[usize]) -> Option<usize> {
        let ending = self.find(name)?;
        let is_apart = !plant.contains(&ending.step);
        let measures = ending
            .statement
            .mentions
            .iter()
            .any(|&name| ["size", "length", "len", "shape"].contains(&self.spelling(name)));
        let is_derived =
            self.steps.list[ending.step].inputs.iter().any(|input| plant[..2].contains(&input.1))
                && !measures;
        let reason = match ending.looks {
            Looks::Plain
                if is_apart && self.steps.ancestors(plant.iter().copied()).contains(&ending.step) =>
            {
                Some("the other matrices are worked out from it")
            }
            Looks::Plain if is_apart && is_derived && name.eq_ignore_ascii_case("e") => {
                Some("it is worked out from the other matrices")
            }
            Looks::Plain => match self.slot(ending)? {
                (Err(fault), _) if fault.cause() == Cause::Aside && name.eq_ignore_ascii_case("e") => None,
                (_, step) => return Some(step),
            },
            Looks::Dynamic => match self.slot(ending)? {
                (slot, step) if self.fits_plant(ending, slot.clone()) => return Some(step),
                _ => Some("it is not a constant matrix"),
            },
            _ => None,
        };
        self.document.script.left_out.push((name.into(), reason));
        None
    }

    /// Takes rows named `num` and `den` as a transfer function, as older scripts hand them to `step`.
    fn take_rows(&mut self) {
        let rows = ["num", "den"].map(|name| self.find(name).filter(|row| row.looks == Looks::Plain));
        let ([Some(above), Some(below)], None) = (rows, self.find("A")) else { return };
        let (slots, steps): (Vec<_>, Vec<_>) =
            [above, below].into_iter().filter_map(|row| self.slot(row)).unzip();
        let evaluator = &mut self.steps.evaluator;
        let contents =
            slots.into_iter().map(|slot| slot.map(Rc::unwrap_or_clone)).collect::<Outcome<_>>().and_then(
                |arguments| {
                    let options = vec![("dt".into(), Value::Nothing)];
                    let mut call = Call {
                        name: "tf",
                        package: None,
                        arguments,
                        options,
                        results: 1,
                        origin: Origin::Matrix,
                    };
                    let system = evaluator.algebra.construct(Constructor::Transfer, &mut call)?;
                    evaluator.contents(Ok(system.into()), None)
                },
            );
        if let Ok(contents) = contents {
            self.add(
                None,
                "`num` over `den`".into(),
                Document { notes: self.steps.notes(steps), ..contents },
            );
            self.steps.has_skipped = true;
        }
    }
}
