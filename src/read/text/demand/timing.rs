//! The sample time that a matrix or a polynomial has from the discrete system that it belongs to.

use super::chooser::Chooser;
use super::steps::Ending;
use crate::read::Document;
use crate::read::meaning::Sampling;
use crate::read::text::flow::Looks;
use crate::read::text::syntax::Node;
use crate::read::text::values::Value;
use crate::read::text::vocabulary::{self, Builtin, Constructor};

impl<'p> Chooser<'p> {
    /// The discrete time of a statement's system, or of the matrices that `c2d` gives.
    fn own_time(&mut self, ending: Ending) -> Option<Sampling> {
        let is_sampled = self.constructor(ending) == Some(Constructor::Sampled);
        if !is_sampled && !matches!(ending.looks, Looks::Dynamic) {
            return None;
        }
        let time = match self.steps.force(ending.step).frame.slots.get(&ending.name?)?.as_deref().ok()? {
            Value::System(system) => system.timing.sampling,
            _ => is_sampled.then_some(Sampling::Discrete(None)),
        };
        time.filter(|time| *time != Sampling::Continuous)
    }

    fn constructor(&self, ending: Ending) -> Option<Constructor> {
        match vocabulary::builtin(self.spelling(ending.callee()?))? {
            Builtin::System(constructor) => Some(constructor),
            _ => None,
        }
    }

    /// The step that gave a constructor its A or its denominator.
    fn source_of_poles(&self, ending: Ending) -> Option<usize> {
        let Node::Call { arguments, .. } = &ending.value()?.node else { return None };
        let place = match self.constructor(ending)? {
            Constructor::StateSpace | Constructor::Descriptor => 0,
            Constructor::Transfer | Constructor::Syslin => 1,
            _ => return None,
        };
        let name = arguments.get(place)?.as_name()?;
        self.steps.list[ending.step].inputs.iter().find(|input| input.0 == name).map(|input| input.1)
    }

    /// The time of the last system that a value is worked out from, or that is made of the same A or
    /// denominator, where that is discrete.
    pub fn inherited_time(&mut self, ending: Ending) -> Option<Sampling> {
        let steps = self.steps.ancestors([ending.step]);
        let is_needed = |step: usize| steps.binary_search(&step).is_ok();
        let is_related = |other: &Ending| match self.source_of_poles(*other) {
            _ if other.step == ending.step => self.constructor(*other) == Some(Constructor::Sampled),
            source if other.looks == Looks::Dynamic => is_needed(other.step) || source.is_some_and(is_needed),
            _ => is_needed(other.step) && self.constructor(*other) == Some(Constructor::Sampled),
        };
        let related = self.steps.endings.iter().rev().copied().find(is_related)?;
        self.own_time(related)
    }

    /// Gives a model that declares no time the one that it inherits.
    pub fn with_time(&mut self, mut contents: Document, ending: Ending<'p>) -> Document {
        if contents.meaning.sampling.is_none() {
            contents.meaning.sampling = self.inherited_time(ending);
        }
        contents
    }
}
