//! The page that `verify --report` writes.

use super::pictures;
use super::text::{causes, diagnosis, summary, uses};
use maud::{Markup, html};
use setcert_analysis::Diagnostic;
use setcert_certificate::machine::{Machine, Purpose, Role, RoleKind};
use setcert_certificate::syntax::Document;
use setcert_explain::{Detail, Explanation, page};
use setcert_machines::traces::Reach;
use setcert_machines::values::find;
use setcert_machines::verification::{Counterexample, Finding, Outcome, Subject};
use std::collections::HashMap;

/// These keep the page of a large specification small enough for a browser. An obligation that holds
/// and is not among the first has only its cell in the table.
const MAX_STEPS: usize = 500;
pub const MAX_DETAILED: usize = 300;
const MAX_PROOF_BYTES: usize = 3 << 20;

pub struct Report<'a> {
    pub title: &'a str,
    pub machine: &'a Machine<'a>,
    pub subjects: &'a [Subject<'a>],
    pub outcomes: &'a [Outcome],
    pub warnings: &'a [Diagnostic],
    /// How many obligations the machine has, of which `--only` may have picked a few.
    pub total: usize,
}

/// The overview and the steps of one certificate.
pub fn proof(outcome: &Outcome, position: usize, document: &Document) -> Option<Markup> {
    Some(match Explanation::of(outcome.certificate.as_ref()?, Detail::Argument(Some(document))) {
        Ok(explanation) => page::proof(&explanation, &format!("step-{position}"), MAX_STEPS, false),
        Err(cause) => html! { p { "The proof cannot be shown: " (cause) } },
    })
}

impl Report<'_> {
    /// `proofs` has an entry for each obligation.
    pub fn page(&self, proofs: &[Option<Markup>]) -> String {
        let document = self.machine.program.document;
        let mut bytes = 0;
        let mut affordable = |proof: &&Markup| {
            bytes += proof.0.len();
            bytes <= MAX_PROOF_BYTES
        };
        let (holding, open): (Vec<usize>, Vec<usize>) = (0..self.outcomes.len())
            .filter(|&position| self.is_detailed(position))
            .partition(|&position| matches!(self.outcomes[position].finding, Finding::Holds));
        let content = html! {
            p class=(if open.is_empty() && self.outcomes.len() == self.total { "holds" } else { "fails" }) { (summary(self.outcomes, self.warnings.len())) }
            @if self.outcomes.len() < self.total {
                p.fails { "This report is partial: it has " (self.outcomes.len()) " of the machine's " (self.total) " obligations, and does not show that the machine is correct." }
            }
            (self.matrix())
            @if let Some(picture) = pictures::dependencies(&self.dependencies()) { (picture) }
            @if !self.warnings.is_empty() {
                h2 { "Warnings" }
                ul { @for warning in self.warnings {
                    @let place = document.locate(warning.span);
                    li { code { (place.file) ":" (place.line) ":" (place.column) } " " (warning.message) }
                } }
            }
            @for (heading, positions) in [("Not proved", open), ("Proved", holding)] {
                @if !positions.is_empty() { h2 { (heading) } }
                @for position in positions { (self.obligation(position, proofs[position].as_ref().filter(&mut affordable))) }
            }
            @if self.outcomes.len() > MAX_DETAILED || bytes > MAX_PROOF_BYTES {
                p { "Only the first proofs are shown. " code { "setcert explain" } " shows the proof in any certificate." }
            }
            h2 { "Specification" }
            @for file in document.files.iter().filter(|file| !file.is_library) {
                details { summary { (file.name) } pre { (file.text.replace("\r\n", "\n")) } }
            }
        };
        page::page(self.title, content)
    }

    /// Each invariant, with each other invariant or axiom that one of its proofs uses.
    fn dependencies(&self) -> Vec<(String, String)> {
        let mut pairs = std::collections::BTreeSet::new();
        for (subject, outcome) in
            self.subjects.iter().zip(self.outcomes).filter(|it| !it.0.needs_model())
        {
            let Some(invariant) = subject.obligation().and_then(|it| it.invariant) else {
                continue;
            };
            let others = outcome.uses.iter().flatten().filter(|it| *it != invariant.name);
            pairs.extend(others.map(|used| (invariant.name.to_string(), used.clone())));
        }
        pairs.into_iter().collect()
    }

    fn is_detailed(&self, position: usize) -> bool {
        position < MAX_DETAILED || !matches!(self.outcomes[position].finding, Finding::Holds)
    }

    fn matrix(&self) -> Markup {
        let place = |(position, it): (usize, &Subject)| {
            let it = it.obligation()?;
            Some((
                (it.purpose as u8, it.subject.span, it.invariant.map(|role| role.span)),
                position,
            ))
        };
        let positions: HashMap<_, _> = self.subjects.iter().enumerate().filter_map(place).collect();
        let cell = |purpose: Purpose, subject: &Role, invariant: Option<&Role>| {
            let position =
                positions.get(&(purpose as u8, subject.span, invariant.map(|it| it.span)));
            html! { td { @if let Some(&position) = position { (self.link(position)) } } }
        };
        let invariants = || self.machine.roles_of(RoleKind::Invariant);
        let is_apart = |it: &Subject| {
            it.obligation()
                .is_none_or(|it| matches!(it.purpose, Purpose::AxiomsSat | Purpose::Theorem))
        };
        html! {
            @if !positions.is_empty() { div.scroll { table.matrix {
                tr { td {} th scope="col" { "can fire" } @for it in invariants() { th scope="col" { (it.name) } } }
                @for initial in self.machine.roles_of(RoleKind::Initial) {
                    @for (verb, purpose) in [(" allows", Purpose::InitialSat), (" implies", Purpose::InitialImplies)] {
                        tr {
                            th scope="row" { (initial.name) span.remark { (verb) } }
                            td {}
                            @for invariant in invariants() { (cell(purpose, initial, Some(invariant))) }
                        }
                    }
                }
                @for operation in self.machine.roles_of(RoleKind::Operation) {
                    tr {
                        th scope="row" { (operation.name) }
                        (cell(Purpose::OperationSat, operation, None))
                        @for invariant in invariants() { (cell(Purpose::Preserves, operation, Some(invariant))) }
                    }
                }
            } } }
            @for (position, it) in self.subjects.iter().enumerate().filter(|it| is_apart(it.1)) {
                p.overview { (it.name()) ": " (self.link(position)) }
            }
        }
    }

    /// A browser unfolds what holds the target of a link.
    fn link(&self, position: usize) -> Markup {
        let word = self.outcomes[position].finding.word();
        if !self.is_detailed(position) {
            return html! { span class=(word) { (word) } };
        }
        html! { a class=(word) href={ "#o" (position) } title=(self.subjects[position].name()) { (word) } }
    }

    fn obligation(&self, position: usize, proof: Option<&Markup>) -> Markup {
        let (obligation, outcome) = (&self.subjects[position], &self.outcomes[position]);
        let word = outcome.finding.word();
        html! {
            details.obligation open[word != "holds"] {
                summary { span class=(word) { (word) } " " (obligation.name()) span.remark { (uses(outcome)) } }
                div id={ "o" (position) } {
                    p.remark {
                        (if obligation.needs_model() { "Claim: some values satisfy " } else { "Claim: no values satisfy " })
                        code { (obligation.claim(self.machine)) }
                    }
                    @match &outcome.finding {
                        Finding::Holds => {}
                        Finding::Fails(counterexample) => (self.counterexample(counterexample)),
                        Finding::Impossible(_) => {
                            p { "It fails: " (obligation.impossibility()) "." }
                            @for cause in causes(self.machine, outcome) { p { code.fails { (cause) } } }
                        }
                        Finding::Unknown(reason) | Finding::Bug(reason) => p { "There is no verdict: " (reason) "." },
                    }
                    @if let Some(proof) = proof { (proof) }
                }
            }
        }
    }

    fn counterexample(&self, counterexample: &Counterexample) -> Markup {
        let (rows, columns) =
            (counterexample.rows(), 3 + usize::from(counterexample.is_transition));
        html! {
            div.scroll { table.values {
                tr { @for heading in &rows[0][..columns] { th { (heading) } } }
                @for row in &rows[1..] {
                    tr { th.remark { (row[0]) } th { (row[1]) } @for value in &row[2..columns] { td { (value) } } }
                }
            } }
            @if let Some(breach) = &counterexample.breach {
                p { code.fails { (breach.text(self.machine.program.document)) } }
            }
            @for (name, before, _) in &counterexample.state {
                @let after = find(&counterexample.values, &format!("{name}_")).unwrap_or(before);
                @if let Some(picture) = pictures::relation(name, before, after) { (picture) }
            }
            @if let Some(text) = diagnosis(counterexample) { p { (text) } }
            @if let Reach::Reached(trace) = &counterexample.reach {
                (pictures::timeline(trace))
                p.remark { "To replay it, give " code { "setcert simulate" } " this scenario: " code { (trace.scenario) } }
            }
        }
    }
}
