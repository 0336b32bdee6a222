//! A clause as an operation on sets of ground tuples.
//!
//! The inputs of the head give a set of substitutions, each literal narrows and extends it, and the
//! head's instances are the result. A plan is accepted only if all of these are ground.

use super::store::{Operation, Role, Store};
use hashbrown::{HashMap, HashSet};
use setcert_certificate::definite::diagrams::{
    Cell, EMPTY, Letter, Mode, Plan, Relation, Set, UNIT,
};
use setcert_certificate::definite::{Clause, Definite, Node, Term, Terms};

const INPUTS: &[Mode] = &[Mode::Input];
const USED: &[Mode] = &[Mode::Input, Mode::Output];

/// Some arguments of an atom, as a tuple with variables.
struct Pattern {
    skeleton: Set,
    /// The column of each occurrence of a variable.
    variables: Vec<u32>,
    is_linear: bool,
    /// From substitutions to every occurrence of their variables, and back from the first ones.
    fill: Operation,
    read: Operation,
}

impl Pattern {
    fn instances(&self, store: &mut Store, substitutions: Set) -> Result<Set, String> {
        let filled = store.apply(self.fill, substitutions, UNIT)?;
        store.apply(Operation::Product, self.skeleton, filled)
    }

    /// The substitutions whose instance is among the tuples.
    fn matches(&self, store: &mut Store, tuples: Set) -> Result<Set, String> {
        let mut fitting = store.apply(Operation::Containing, tuples, self.skeleton)?;
        if !self.is_linear {
            let candidates = store.apply(self.read, fitting, UNIT)?;
            let instances = self.instances(store, candidates)?;
            let unequal = store.apply(Operation::Difference, fitting, instances)?;
            fitting = store.apply(Operation::Difference, fitting, unequal)?;
        }
        store.apply(self.read, fitting, UNIT)
    }
}

/// Makes the patterns of one clause.
struct Reader<'a> {
    terms: &'a Terms,
    columns: HashMap<u32, u32>,
    store: &'a mut Store,
}

impl Reader<'_> {
    /// The arguments of the atom whose modes are `wanted`.
    fn pattern(&mut self, atom: Term, modes: &[Mode], wanted: &[Mode]) -> Result<Pattern, String> {
        let arguments = (0..).zip(self.terms.arguments(atom)).zip(modes);
        let arguments = arguments.filter(|(_, mode)| wanted.contains(mode));
        let mut pending: Vec<_> = arguments.map(|((at, it), _)| (Cell::root(at), *it)).collect();
        let (mut letters, mut fill, mut read) = (Vec::new(), Vec::new(), Vec::new());
        let mut seen = HashSet::new();
        while let Some((cell, term)) = pending.pop() {
            self.store.budget.spend(1 + cell.path.len() as u64)?;
            match self.terms.node(term) {
                Node::Var(variable) => {
                    let column = *self.columns.get(variable).ok_or("a variable has no column")?;
                    read.extend(seen.insert(column).then(|| (cell.clone(), Cell::root(column))));
                    fill.push((Cell::root(column), cell));
                }
                Node::App(symbol, parts) => {
                    pending.extend(parts.iter().enumerate().map(|(at, it)| (cell.child(at), *it)));
                    letters.push(Letter { cell, symbol: *symbol });
                }
            }
        }
        Ok(Pattern {
            skeleton: self.store.tuple(letters)?,
            variables: fill.iter().map(|(from, _)| from.column).collect(),
            is_linear: fill.len() == read.len(),
            fill: self.store.transfer(fill),
            read: self.store.transfer(read),
        })
    }
}

/// A literal, with the relation in which it is looked up.
pub struct Call {
    pub relation: usize,
    pub is_negated: bool,
    inputs: Pattern,
    atom: Pattern,
    join: Operation,
}

/// Gives the tuples in which a literal is looked up, for these tuples of its inputs.
pub type Lookup<'a> = dyn FnMut(&mut Store, &Call, Set) -> Result<Set, String> + 'a;

struct Rule {
    inputs: Pattern,
    body: Vec<Call>,
    head: Pattern,
}

impl Rule {
    fn new(
        (clause, plan): (&Clause, &Plan),
        modes: &[Mode],
        relations: &[Relation],
        terms: &Terms,
        store: &mut Store,
    ) -> Result<Rule, String> {
        let mut positions: Vec<_> = plan.body.iter().map(|it| it.0 as usize).collect();
        positions.sort_unstable();
        if !positions.into_iter().eq(0..clause.body.len()) {
            return Err("a plan does not take each literal once".into());
        }
        let columns = plan.variables.iter().copied().zip(0..).collect();
        let mut reader = Reader { terms, columns, store };
        let inputs = reader.pattern(clause.head, modes, INPUTS)?;
        let head = reader.pattern(clause.head, modes, USED)?;

        // How often each column's variable occurs in all, and how often in what is still to come.
        let mut occurrences = vec![0; plan.variables.len()];
        let mut variables = head.variables.clone();
        for literal in &clause.body {
            let all = vec![Mode::Input; terms.arguments(literal.atom).len()];
            variables.extend(reader.pattern(literal.atom, &all, INPUTS)?.variables);
        }
        variables.iter().for_each(|column| occurrences[*column as usize] += 1);
        let (mut later, mut body) = (occurrences.clone(), Vec::new());
        let mut bound: HashSet<u32> = inputs.variables.iter().copied().collect();

        for &(position, relation) in &plan.body {
            let (literal, relation) = (clause.body[position as usize], relation as usize);
            let callee = relations.get(relation).filter(|it| it.predicate == literal.predicate);
            let modes = &callee.ok_or("a literal is looked up in the wrong relation")?.modes;
            let inputs = reader.pattern(literal.atom, modes, INPUTS)?;
            let atom = reader.pattern(literal.atom, modes, USED)?;
            let unused = reader.pattern(literal.atom, modes, &[Mode::Unused])?;
            let is_lone = |column: &u32| occurrences[*column as usize] == 1 && !literal.is_negated;
            if unused.skeleton != UNIT || !unused.variables.iter().all(is_lone) {
                return Err("an argument is left out that is needed".into());
            }
            let needed = if literal.is_negated { &atom } else { &inputs };
            if !needed.variables.iter().all(|column| bound.contains(column)) {
                return Err("a literal is called before it is ground".into());
            }
            atom.variables.iter().for_each(|column| later[*column as usize] -= 1);
            let own: HashSet<_> = atom.variables.iter().copied().collect();
            let roles = (0..).zip(&later).map(|(column, uses)| Role {
                is_shared: bound.contains(&column) && own.contains(&column),
                is_kept: *uses > 0 || literal.is_negated,
            });
            reader.store.budget.spend(later.len() as u64)?;
            let join = reader.store.join(roles.collect());
            bound.extend(own);
            body.push(Call { relation, is_negated: literal.is_negated, inputs, atom, join });
        }
        if !head.variables.iter().all(|column| bound.contains(column)) {
            return Err("a clause leaves a variable of its head unbound".into());
        }
        Ok(Rule { inputs, body, head })
    }

    fn fire(&self, store: &mut Store, calls: Set, lookup: &mut Lookup) -> Result<Set, String> {
        store.budget.spend(1 + self.body.len() as u64)?;
        let mut substitutions = self.inputs.matches(store, calls)?;
        for call in &self.body {
            if substitutions == EMPTY {
                break;
            }
            let inputs = call.inputs.instances(store, substitutions)?;
            let answers = lookup(store, call, inputs)?;
            let matched = call.atom.matches(store, answers)?;
            let joined = store.apply(call.join, substitutions, matched)?;
            substitutions = match call.is_negated {
                true => store.apply(Operation::Difference, substitutions, joined)?,
                false => joined,
            };
        }
        self.head.instances(store, substitutions)
    }
}

/// The clauses of one relation.
pub struct Rules(Vec<Rule>);

impl Rules {
    /// Each of `relations` must have a mode for each argument.
    pub fn new(
        relation: &Relation,
        relations: &[Relation],
        program: &Definite,
        store: &mut Store,
    ) -> Result<Rules, String> {
        let clauses = program.clauses_of(relation.predicate);
        if clauses.len() != relation.plans.len() {
            return Err(format!("expected {} plans", clauses.len()));
        }
        let planned = clauses.iter().map(|it| &program.clauses[*it as usize]).zip(&relation.plans);
        let rules =
            planned.map(|it| Rule::new(it, &relation.modes, relations, &program.terms, store));
        Ok(Rules(rules.collect::<Result<_, _>>()?))
    }

    /// All that the clauses give for these calls.
    pub fn fire(&self, store: &mut Store, calls: Set, lookup: &mut Lookup) -> Result<Set, String> {
        fire_all(&self.0, store, calls, lookup)
    }
}

/// Goes by halves, which keeps most operands of the unions small.
fn fire_all(
    rules: &[Rule],
    store: &mut Store,
    calls: Set,
    lookup: &mut Lookup,
) -> Result<Set, String> {
    match rules {
        [] => Ok(EMPTY),
        [rule] => rule.fire(store, calls, lookup),
        _ => {
            let (first, second) = rules.split_at(rules.len() / 2);
            let first = fire_all(first, store, calls, lookup)?;
            let second = fire_all(second, store, calls, lookup)?;
            store.apply(Operation::Union, first, second)
        }
    }
}
