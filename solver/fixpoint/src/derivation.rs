//! Ground derivations, unfolded backwards from the goal, and their way into a certificate.

use crate::limits::Stop;
use hashbrown::HashMap;
use setcert_certificate::definite::{
    Definite, FILLER, Instance, MAX_TERM_DEPTH, Node, Table, Tabulation, Term, Terms,
};
use setcert_certificate::format::Evidence;

/// An engine that remembers why its atoms hold.
pub trait Explain {
    /// Where the engine found an atom.
    type Origin: Copy;

    fn program(&mut self) -> &mut Definite;

    /// A clause instance with this ground head, and the origins of its positive premises. Those
    /// must have been found earlier than the head.
    fn explain(
        &mut self,
        atom: Term,
        origin: Self::Origin,
    ) -> Result<(Instance, Vec<Self::Origin>), Stop>;
}

#[derive(Default)]
pub struct Derivation {
    /// Each step follows its premises.
    pub steps: Vec<Instance>,
    /// The head of each step.
    pub atoms: Vec<Term>,
    /// The positive premises of each step, as positions of earlier steps.
    pub premises: Vec<Vec<usize>>,
    /// The ground atoms that the steps need to be false.
    pub negated: Vec<Term>,
}

pub fn derive<E: Explain>(
    engine: &mut E,
    goal: Term,
    origin: E::Origin,
) -> Result<Derivation, Stop> {
    enum Task<Origin> {
        Explain(Term, Origin),
        Conclude(Term, Instance, Vec<Term>),
    }
    let (mut derivation, mut derived) = (Derivation::default(), HashMap::new());
    let mut tasks = vec![Task::Explain(goal, origin)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Explain(atom, _) | Task::Conclude(atom, ..) if derived.contains_key(&atom) => {}
            Task::Explain(atom, origin) => {
                let (step, origins) = engine.explain(atom, origin)?;
                let Definite { terms, clauses, .. } = engine.program();
                if step.values.iter().any(|value| terms.depth(*value) > MAX_TERM_DEPTH) {
                    return Err(Stop::TermSize);
                }
                let mut premises = Vec::new();
                for literal in &clauses[step.clause as usize].body {
                    let kind =
                        if literal.is_negated { &mut derivation.negated } else { &mut premises };
                    kind.push(substitute(terms, literal.atom, &step.values));
                }
                tasks.push(Task::Conclude(atom, step, premises.clone()));
                let premises = premises.into_iter().zip(origins).rev();
                tasks.extend(premises.map(|(premise, origin)| Task::Explain(premise, origin)));
            }
            Task::Conclude(atom, step, premises) => {
                derivation.premises.push(premises.iter().map(|premise| derived[premise]).collect());
                derived.insert(atom, derivation.atoms.len());
                derivation.atoms.push(atom);
                derivation.steps.push(step);
            }
        }
    }
    Ok(derivation)
}

/// Replaces each variable by its value, or by the filler if it has none.
pub fn substitute(terms: &mut Terms, term: Term, values: &[Term]) -> Term {
    match terms.node(term).clone() {
        Node::Var(number) => {
            values.get(number as usize).copied().unwrap_or_else(|| terms.app(FILLER, []))
        }
        Node::App(..) if terms.variables(term) == 0 => term,
        Node::App(symbol, arguments) => {
            let arguments: Vec<_> =
                arguments.iter().map(|part| substitute(terms, *part, values)).collect();
            terms.app(symbol, arguments)
        }
    }
}

/// The evidence, with only the terms that it uses.
pub fn export(terms: &Terms, mut tables: Vec<Table>, mut derivation: Vec<Instance>) -> Evidence {
    let mut pool = Pool { terms, nodes: Vec::new(), positions: HashMap::new() };
    let atoms = tables.iter_mut().flat_map(|Table { call, answers }| {
        std::iter::once(call).chain(answers.iter_mut().map(|(answer, _)| answer))
    });
    for term in atoms.chain(derivation.iter_mut().flat_map(|step| &mut step.values)) {
        *term = pool.position(*term);
    }
    Evidence::Tables(Tabulation { terms: pool.nodes, tables, derivation })
}

struct Pool<'a> {
    terms: &'a Terms,
    nodes: Vec<Node>,
    positions: HashMap<Term, Term>,
}

impl Pool<'_> {
    fn position(&mut self, term: Term) -> Term {
        if let Some(position) = self.positions.get(&term) {
            return *position;
        }
        let mut node = self.terms.node(term).clone();
        if let Node::App(_, arguments) = &mut node {
            arguments.iter_mut().for_each(|argument| *argument = self.position(*argument));
        }
        let position = Term(self.nodes.len() as u32);
        self.nodes.push(node);
        self.positions.insert(term, position);
        position
    }
}
