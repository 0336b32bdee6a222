//! What the text of a program tells about its recursion.

use hashbrown::{HashMap, HashSet};
use petgraph::graph::{DiGraph, NodeIndex};
use setcert_certificate::definite::{Clause, Definite, Node, Symbol, Term, Terms};
use std::collections::VecDeque;

pub struct Analysis {
    /// The strongly connected components of the call graph, callees first.
    pub components: Vec<Vec<Symbol>>,
    component: Vec<usize>,
    /// For each component, the longest chain of negations below it.
    strata: Vec<usize>,
    /// Predicates with a finite model whose calls may grow without end, as in `p(X) :- p(f(X))`.
    /// Demand would only harm them, so they are evaluated whole.
    pub without_demand: HashSet<Symbol>,
}

pub fn clauses_of(program: &Definite, predicate: Symbol) -> impl Iterator<Item = &Clause> + Clone {
    program.clauses_of(predicate).iter().map(|number| &program.clauses[*number as usize])
}

pub fn variables_of(terms: &Terms, atoms: impl IntoIterator<Item = Term>) -> HashSet<u32> {
    let mut found = Vec::new();
    atoms.into_iter().for_each(|atom| terms.occurrences(atom, &mut found));
    found.into_iter().collect()
}

/// Numbers the variables in the order of the cells where they first occur, so that matching an
/// atom hardly reorders its diagram.
pub fn columns(terms: &Terms, clause: &Clause) -> HashMap<u32, usize> {
    let mut columns = HashMap::new();
    for atom in std::iter::once(clause.head).chain(clause.body.iter().map(|literal| literal.atom)) {
        // Each entry holds the terms at one path, by column.
        let mut paths = VecDeque::from([terms.arguments(atom).to_vec()]);
        while let Some(row) = paths.pop_front() {
            let mut children: Vec<Vec<Term>> = Vec::new();
            for term in row.into_iter().filter(|term| terms.variables(*term) > 0) {
                if let Node::Var(variable) = terms.node(term) {
                    let fresh = columns.len();
                    columns.entry(*variable).or_insert(fresh);
                }
                children.resize(children.len().max(terms.arguments(term).len()), Vec::new());
                children
                    .iter_mut()
                    .zip(terms.arguments(term))
                    .for_each(|(row, child)| row.push(*child));
            }
            paths.extend(children);
        }
    }
    columns
}

/// `name/arity`, unless the predicate stands for a goal or a connective.
pub fn user_name(terms: &Terms, predicate: Symbol) -> Option<String> {
    let (name, arity) = &terms.symbols[predicate.0 as usize];
    (!name.starts_with('$')).then(|| format!("{name}/{arity}"))
}

impl Analysis {
    pub fn new(program: &Definite) -> Self {
        let mut graph = DiGraph::<(), ()>::new();
        graph.extend_with_edges(program.clauses.iter().flat_map(|clause| {
            clause.body.iter().map(|literal| (clause.predicate.0, literal.predicate.0))
        }));
        while graph.node_count() < program.terms.symbols.len() {
            graph.add_node(());
        }
        let symbols =
            |nodes: Vec<NodeIndex>| nodes.iter().map(|n| Symbol(n.index() as u32)).collect();
        let components: Vec<Vec<_>> =
            petgraph::algo::kosaraju_scc(&graph).into_iter().map(symbols).collect();
        let mut component = vec![0; graph.node_count()];
        let (mut strata, mut is_finite) = (Vec::<usize>::new(), Vec::<bool>::new());
        let mut without_demand = HashSet::new();
        for (number, predicates) in components.iter().enumerate() {
            predicates.iter().for_each(|predicate| component[predicate.0 as usize] = number);
            let (mut stratum, mut finite, mut calls_grow) = (0, true, false);
            for clause in predicates.iter().flat_map(|predicate| clauses_of(program, *predicate)) {
                finite &= is_range_restricted(&program.terms, clause);
                for literal in &clause.body {
                    let callee = component[literal.predicate.0 as usize];
                    if callee == number {
                        finite &= !builds_terms(&program.terms, clause.head);
                        calls_grow |= builds_terms(&program.terms, literal.atom);
                    } else {
                        stratum = stratum.max(strata[callee] + usize::from(literal.is_negated));
                        finite &= is_finite[callee];
                    }
                }
            }
            strata.push(stratum);
            is_finite.push(finite);
            if finite && calls_grow {
                without_demand.extend(predicates);
            }
        }
        Analysis { components, component, strata, without_demand }
    }

    pub fn component(&self, predicate: Symbol) -> usize {
        self.component[predicate.0 as usize]
    }

    pub fn stratum(&self, predicate: Symbol) -> usize {
        self.strata[self.component(predicate)]
    }
}

fn is_range_restricted(terms: &Terms, clause: &Clause) -> bool {
    let calls = clause.body.iter().filter(|literal| !literal.is_negated);
    let bound = variables_of(terms, calls.map(|literal| literal.atom));
    variables_of(terms, clause.body.iter().map(|l| l.atom).chain([clause.head])).is_subset(&bound)
}

fn builds_terms(terms: &Terms, atom: Term) -> bool {
    terms
        .arguments(atom)
        .iter()
        .any(|term| terms.root(*term).is_some() && terms.variables(*term) > 0)
}

/// Finds the predicates that end on every call with certain arguments ground.
#[derive(Default)]
pub struct Termination {
    known: HashMap<(Symbol, Vec<bool>), bool>,
}

impl Termination {
    /// True only if every recursion below the call is structural in a ground argument.
    pub fn is_certain(&mut self, program: &Definite, predicate: Symbol, ground: &[bool]) -> bool {
        let key = (predicate, ground.to_vec());
        if let Some(known) = self.known.get(&key) {
            return *known;
        }
        // Mutual recursion finds this entry, and so is not certain to end.
        self.known.insert(key.clone(), false);
        let terms = &program.terms;
        let (mut shrinking, mut certain) = (ground.to_vec(), true);
        for clause in clauses_of(program, predicate).filter(|clause| !clause.body.is_empty()) {
            let head = terms.arguments(clause.head);
            let inputs = head.iter().zip(ground).filter(|(_, is_ground)| **is_ground);
            let bound = variables_of(terms, inputs.map(|(argument, _)| *argument));
            for literal in &clause.body {
                let arguments = terms.arguments(literal.atom);
                let is_bound = |argument: &Term| variables_of(terms, [*argument]).is_subset(&bound);
                let mode: Vec<_> = arguments.iter().map(is_bound).collect();
                if literal.predicate != predicate {
                    certain = certain && self.is_certain(program, literal.predicate, &mode);
                    continue;
                }
                for (index, shrinks) in shrinking.iter_mut().enumerate() {
                    *shrinks &= is_proper_part(terms, arguments[index], head[index]);
                }
                certain &= shrinking.contains(&true)
                    && mode.iter().zip(ground).all(|(now, was)| now >= was);
            }
        }
        self.known.insert(key, certain);
        certain
    }
}

pub fn is_proper_part(terms: &Terms, part: Term, whole: Term) -> bool {
    terms.arguments(whole).iter().any(|child| *child == part || is_proper_part(terms, part, *child))
}
