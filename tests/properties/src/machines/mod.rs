//! What `verify` says of a small machine, against an exploration of its states.

mod generator;
mod model;
mod text;

pub use text::Slip;

use crate::choices::Choices;
use crate::solving::limits;
use model::Model;
use setcert_analysis::{Diagnostic, read_machine};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_check::internal::on_large_stack;
use setcert_machines::concerns::concerns;
use setcert_machines::verification::{Finding, Verifier};
use std::time::Duration;

const EXPLORED_STEPS: usize = 5;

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
    let (verifier, obligations) = (Verifier::new(&machine), machine.obligations().unwrap());
    let mut verified = Verified::Holds;
    for obligation in &obligations {
        match verifier.decide(obligation, &limits(patience)).unwrap().finding {
            Finding::Holds => {}
            // An operation that cannot fire is no danger, and the others still say something.
            Finding::Fails(None) if obligation.name.ends_with("is_sat") => {}
            Finding::Fails(_) => verified = Verified::Fails,
            Finding::Unknown(_) => return Verified::Unknown,
            Finding::Bug(cause) => panic!("{}: {cause}\n{text}", obligation.name),
        }
    }
    if verified == Verified::Holds {
        for concern in concerns(&machine, &obligations.iter().collect::<Vec<_>>()) {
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
