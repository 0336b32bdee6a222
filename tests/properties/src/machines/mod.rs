//! What `verify` says of a small machine, against an exploration of its states.

mod generator;
mod model;
mod text;

pub use text::Slip;

use crate::choices::Choices;
use crate::solving::limits;
use model::{Model, State};
use setcert_analysis::{Diagnostic, read_machine};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_check::internal::on_large_stack;
use setcert_machines::concerns::concerns;
use setcert_machines::traces::Reach;
use setcert_machines::verification::{Finding, Subject, Verifier};
use std::time::Duration;

const EXPLORED_STEPS: usize = 5;
const TRACED_STEPS: usize = 3;

pub struct Machine {
    model: Model,
    pub text: String,
    pub slip: Option<Slip>,
}

impl Machine {
    pub fn new(bytes: &[u8]) -> Machine {
        let choices = &mut Choices::new(bytes);
        let (model, mut writer) = (generator::model(choices), text::Writer::new(choices));
        Machine { text: writer.machine(&model), slip: writer.slip, model }
    }

    /// A trace is a real run and a shortest one, and none is missed within the depth that is claimed.
    fn confirm(&self, obligation: &str, reach: &Reach) {
        let Some(invariant) =
            obligation.split("safe").nth(1).filter(|_| self.slip != Some(Slip::OtherArity))
        else {
            return;
        };
        let (model, invariant, text) =
            (&self.model, invariant.parse::<usize>().unwrap(), &self.text);
        let shortest = model.explore(TRACED_STEPS).broken_after[invariant];
        match reach {
            Reach::Reached(trace) => {
                let states: Vec<State> =
                    trace.moments.iter().map(|it| State::read(&it.state)).collect();
                let is_step = |step: usize| {
                    let operation = trace.moments[step].name["op".len()..].parse().unwrap();
                    model.successors(&states[step - 1], operation).contains(&states[step])
                };
                let is_real = states[0] == model.start && (1..states.len()).all(is_step);
                assert!(
                    is_real && !model.invariants[invariant].holds(&states[states.len() - 1], 0),
                    "{states:?} is no trace\n{text}"
                );
                assert!(
                    !trace.is_shortest || shortest == Some(states.len() - 1),
                    "{states:?} is not shortest\n{text}"
                );
            }
            Reach::NotWithin(depth) => assert!(
                shortest.is_none_or(|it| it > *depth),
                "a trace of {obligation} is missed\n{text}"
            ),
            Reach::Unknown => {}
        }
    }

    /// What is wrong with a run of `verify` in which every obligation held, with these warnings.
    pub fn fault(&self, warnings: &str) -> Option<&'static str> {
        let found = self.model.explore(EXPLORED_STEPS);
        if self.slip == Some(Slip::OtherArity) {
            (!warnings.contains("nothing calls")).then_some("a clause is left out with no warning")
        } else if found.broken_after.iter().any(Option::is_some) {
            Some("a reachable state breaks an invariant")
        } else {
            (found.leaves_a_type && !warnings.contains("declared type"))
                .then_some("a step leaves its type with no warning")
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verified {
    Refused,
    Holds,
    Fails,
    Unknown,
}

pub fn check(bytes: &[u8], patience: Duration) -> Verified {
    let generated = Machine::new(bytes);
    on_large_stack(|| verify(&generated, patience)).unwrap()
}

fn verify(generated: &Machine, patience: Duration) -> Verified {
    let (mut document, text) = (Document::default(), &generated.text);
    document.load_text("machine", text.clone()).unwrap_or_else(|it| panic!("{it:?}\n{text}"));
    let program = Program::new(&document);
    let (machine, mut diagnostics) = read_machine(&program);
    let Some(machine) = machine else {
        assert!(generated.slip.is_some(), "{diagnostics:?}\n{text}");
        return Verified::Refused;
    };
    let (verifier, subjects) =
        (Verifier::new(&machine, Some(TRACED_STEPS)), Subject::all(&machine).unwrap());
    let mut verified = Verified::Holds;
    for subject in &subjects {
        match verifier.decide(subject, &limits(patience)).unwrap().finding {
            Finding::Holds => {}
            // An operation that cannot fire is no danger, and the others still say something.
            Finding::Impossible(_) if subject.name().ends_with("is_sat") => {}
            Finding::Impossible(_) => verified = Verified::Fails,
            Finding::Fails(counterexample) => {
                generated.confirm(subject.name(), &counterexample.reach);
                verified = Verified::Fails;
            }
            Finding::Unknown(_) => return Verified::Unknown,
            Finding::Bug(cause) => panic!("{}: {cause}\n{text}", subject.name()),
        }
    }
    if verified == Verified::Holds {
        for concern in
            concerns(&machine, &subjects.iter().filter_map(Subject::obligation).collect::<Vec<_>>())
        {
            let Some(found) = concern.examine(&machine, &limits(10 * patience)) else {
                return Verified::Unknown;
            };
            diagnostics.extend(found);
        }
        let warnings: Vec<&str> =
            diagnostics.iter().map(|it: &Diagnostic| it.message.as_str()).collect();
        generated.fault(&warnings.join("\n")).inspect(|fault| panic!("{fault}\n{text}"));
    }
    verified
}
