//! `setcert solve` on a goal that uses predicates with no logical meaning: it is run, not proved.

use crate::shell::output::{self, Tone};
use crate::shell::{Failure, Status, diagnostics};
use serde_json::json;
use setcert_certificate::problem::Problem;
use setcert_prover::Limits;
use setcert_rewriter::first_solution;
use std::time::{Duration, Instant};

/// The most of a goal's own output that is kept, in bytes.
const MAX_PRINTED: usize = 16 << 20;

pub struct Run {
    model: Option<Vec<(String, String)>>,
    /// Why it is unknown whether there is a model.
    reason: Option<String>,
    printed: String,
    time: Duration,
}

impl Run {
    pub fn new(problem: &Problem, limits: &Limits, started: Instant) -> Run {
        let mut printed = String::new();
        let (answer, search) = first_solution(problem, limits, &mut |text| {
            if printed.len() <= MAX_PRINTED {
                printed += &text;
            }
        });
        if printed.len() > MAX_PRINTED {
            printed += "\n(the rest is left out; `setcert answers` prints all)";
        }
        let reason = search.gap().filter(|_| answer.is_none()).map(String::from);
        Run {
            model: answer.map(|answer| answer.bindings),
            reason,
            printed,
            time: started.elapsed(),
        }
    }

    pub fn report(&self, number: usize, goal: &str, as_json: bool) -> Result<Status, Failure> {
        let word = match (&self.model, &self.reason) {
            (Some(_), _) => "sat",
            (None, None) => "unsat",
            (None, Some(_)) => "unknown",
        };
        if as_json {
            self.printed.lines().for_each(diagnostics::note);
            let mut object = json!({"goal": number, "verdict": word, "checked": false});
            if let Some(model) = &self.model {
                object["model"] = output::object(model);
            }
            if let Some(reason) = &self.reason {
                object["reason"] = reason.as_str().into();
            }
            output::add_record(&mut object, self.time, Duration::ZERO, None);
            output::json(&object)?;
        } else {
            output::line(&format!("goal {number}: {}", output::excerpt(goal)))?;
            self.printed.lines().try_for_each(output::line)?;
            let unchecked = "not checked: the goal uses predicates with no logical meaning";
            let note = self.reason.as_deref().unwrap_or(unchecked);
            output::verdict("  ", Tone::Open, word, &format!(" ({note})"))?;
            self.model.as_deref().map_or(Ok(()), output::model)?;
        }
        Ok(if self.reason.is_none() { Status::Success } else { Status::Unknown })
    }
}
