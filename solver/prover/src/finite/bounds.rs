//! Finitely many values for each variable, read off the conjuncts of the goal.

use super::symbolic::{Entries, MAX_VALUES, Path, Symbolic, part_at};
use super::translate::Translator;
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Sort, Term, Terms, Value};

const MAX_FACTS: usize = 200_000;
/// The longest range of an integer whose values are listed.
const MAX_RANGE: usize = 2_000;

/// That a part of a variable, or of each of its members, is among some values.
struct Clue {
    variable: Term,
    is_set: bool,
    /// The variable or its member, with `hole` for the part.
    pattern: Term,
    hole: Term,
    /// The values are the parts at `path` of the members of this set.
    set: Term,
    path: Path,
}

/// What is known of the values at one place.
#[derive(Default)]
enum Bound {
    #[default]
    Any,
    Among(Vec<Value>),
    Cons(Box<[Bound; 2]>),
}

/// The conjuncts of the goal, with calls unfolded and outer existentials opened.
pub fn facts(terms: &mut Terms, goal: Term) -> Option<Vec<Term>> {
    let (mut pending, mut facts, mut seen) = (vec![goal], Vec::new(), FxHashSet::default());
    while let Some(fact) = pending.pop().filter(|_| seen.len() < MAX_FACTS) {
        match (terms.op(fact), fact.is_negated()) {
            _ if !seen.insert(fact) => {}
            (Op::And, false) => pending.extend(terms.args(fact).iter().rev()),
            (Op::Exists(_), false) => pending.extend(terms.open(fact).1),
            (Op::Claim(name), false) if matches!(terms.name(name), "pfun" | "applyTo") => {
                facts.push(fact)
            }
            (op, false) if op.is_defined() => {
                terms.definition(fact).filter(|it| !it.is_recursive)?;
                pending.extend(terms.unfold(fact));
            }
            _ => facts.push(fact),
        }
    }
    (seen.len() < MAX_FACTS).then_some(facts)
}

fn is_variable(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Var(_))
}

/// The variables that stand under constructors alone, each with the path to it.
fn leaves(terms: &Terms, pattern: Term) -> Vec<(Term, Path)> {
    let (mut pending, mut found) = (vec![(pattern, Path::new())], Vec::new());
    while let Some((part, path)) = pending.pop() {
        draw(1 + path.len() as u64);
        if is_variable(terms, part) {
            found.push((part, path));
        } else if terms.op(part).is_constructor() && terms.has_unknowns(part) {
            pending.extend(
                terms
                    .args(part)
                    .iter()
                    .enumerate()
                    .map(|(at, &it)| (it, [&path[..], &[at]].concat())),
            );
        }
    }
    found
}

fn clues(terms: &mut Terms, fact: Term, found: &mut Vec<Clue>) {
    let mut of_members = |variable, pattern, hole, set, path| {
        found.push(Clue { variable, is_set: true, pattern, hole, set, path })
    };
    match (terms.op(fact), fact.is_negated(), terms.args(fact).to_vec().as_slice()) {
        (Op::Eq, false, &[left, right]) => {
            let [first, second] = [terms.fresh(), terms.fresh()];
            let pair = terms.list(&[first, second], Term::NIL);
            for (set, other) in [(left, right), (right, left)] {
                match (terms.op(other), terms.args(other)) {
                    (Op::Domain, &[relation]) => {
                        of_members(relation, pair, first, set, Path::new())
                    }
                    (Op::Range, &[relation]) => {
                        of_members(relation, pair, second, set, Path::new())
                    }
                    (Op::Union, parts) => {
                        parts.iter().for_each(|&it| of_members(it, first, first, set, Path::new()))
                    }
                    (Op::Listed, &[.., tail]) => of_members(tail, first, first, set, Path::new()),
                    _ => {}
                }
            }
        }
        (Op::Exists(_), true, _) => {
            let body = terms.open(fact.atom()).1[0];
            let &[guard, failure] = &terms.conjuncts(body).collect::<Vec<_>>()[..] else { return };
            let is_membership = |it: &Term| terms.op(*it) == Op::In && !it.is_negated();
            for claim in
                terms.conjuncts(!failure).filter(is_membership).filter(|_| is_membership(&guard))
            {
                for (hole, path) in leaves(terms, terms.arg(claim, 0)) {
                    of_members(
                        terms.arg(guard, 1),
                        terms.arg(guard, 0),
                        hole,
                        terms.arg(claim, 1),
                        path,
                    );
                }
            }
        }
        (op @ (Op::In | Op::Claim(_)), false, parts @ [_, _, ..]) => {
            let (element, set) = if op == Op::In {
                (parts[0], parts[1])
            } else {
                (terms.list(&parts[1..], Term::NIL), parts[0])
            };
            let clue = |(variable, path)| Clue {
                variable,
                is_set: false,
                pattern: variable,
                hole: variable,
                set,
                path,
            };
            found.extend(leaves(terms, element).into_iter().map(clue));
        }
        _ => {}
    }
}

/// A clue for each variable that stands between constants.
fn ranges(terms: &mut Terms, facts: &[Term], found: &mut Vec<Clue>) {
    let mut limits: FxHashMap<Term, [Option<IBig>; 2]> = FxHashMap::default();
    for &fact in facts.iter().filter(|&&it| terms.op(it) == Op::Le) {
        for side in 0..2 {
            let (constant, variable) = (terms.arg(fact, side), terms.arg(fact, 1 - side));
            let is_upper = (side == 1) != fact.is_negated();
            let slack = if !fact.is_negated() {
                0
            } else if is_upper {
                -1
            } else {
                1
            };
            if let Some(limit) = terms.as_int(constant).map(|it| it + slack) {
                let known = &mut limits.entry(variable).or_default()[usize::from(is_upper)];
                known.take_if(|known| (limit < *known) == is_upper);
                known.get_or_insert(limit);
            }
        }
    }
    for (variable, limits) in limits {
        if let [Some(low), Some(high)] = limits
            && &high - &low < MAX_RANGE.into()
        {
            let limits = [terms.int(low), terms.int(high)];
            let set = terms.make(Op::Interval, &limits);
            found.push(Clue {
                variable,
                is_set: false,
                pattern: variable,
                hole: variable,
                set,
                path: Path::new(),
            });
        }
    }
}

impl Bound {
    fn narrow(&mut self, terms: &Terms, pattern: Term, hole: Term, values: &[Value]) {
        match (&mut *self, terms.op(pattern)) {
            (Bound::Among(known), _) if pattern == hole => {
                let allowed: FxHashSet<&Value> = values.iter().collect();
                known.retain(|value| allowed.contains(value));
            }
            _ if pattern == hole => *self = Bound::Among(values.to_vec()),
            (Bound::Any, Op::Nil) => *self = Bound::Among(vec![Value::Nil]),
            (Bound::Any, Op::Cons) => {
                *self = Bound::Cons(Box::default());
                self.narrow(terms, pattern, hole, values);
            }
            (Bound::Cons(parts), Op::Cons) => {
                parts
                    .iter_mut()
                    .zip(terms.args(pattern))
                    .for_each(|(it, &part)| it.narrow(terms, part, hole, values));
            }
            _ => {}
        }
    }

    fn values(&self) -> Option<Vec<Value>> {
        match self {
            Bound::Any => None,
            Bound::Among(values) => Some(values.clone()),
            Bound::Cons(parts) => {
                let (heads, tails) = (parts[0].values()?, parts[1].values()?);
                let cells = heads.iter().flat_map(|head| {
                    tails.iter().map(|tail| Value::cons(head.clone(), tail.clone()))
                });
                (heads.len() * tails.len() <= MAX_VALUES).then(|| cells.collect())
            }
        }
    }
}

/// Gives each variable of the facts a symbolic value. One that nothing bounds is drawn from `scope`
/// atoms of its own. Says whether there was any such.
pub fn give_values(translator: &mut Translator, facts: &[Term], scope: usize) -> Option<bool> {
    let terms = &mut *translator.terms;
    let (mut all, mut equations) = (Vec::new(), Vec::new());
    for &fact in facts {
        clues(terms, fact, &mut all);
        if let (Op::Eq, false, &[left, right]) =
            (terms.op(fact), fact.is_negated(), terms.args(fact))
        {
            equations.extend(
                [[left, right], [right, left]].into_iter().filter(|it| is_variable(terms, it[0])),
            );
        }
    }
    ranges(terms, facts, &mut all);
    let whole = terms.and(facts);
    let mut open = terms.unknowns(whole);
    let is_ready = |translator: &Translator, term| {
        translator.terms.unknowns(term).iter().all(|it| translator.values.contains_key(it))
    };
    let mut is_scoped = false;
    while !open.is_empty() {
        for &[variable, term] in &equations {
            if !translator.values.contains_key(&variable) && is_ready(translator, term) {
                let value = translator.term(term)?;
                translator.values.insert(variable, value);
            }
        }
        if open.extract_if(.., |it| translator.values.contains_key(it)).count() > 0 {
            continue;
        }
        let mut bounds: FxHashMap<(Term, bool), Bound> = FxHashMap::default();
        for clue in &all {
            if !translator.values.contains_key(&clue.variable) && is_ready(translator, clue.set) {
                let Some(members) = translator.members(clue.set) else { continue };
                let mut seen = FxHashSet::default();
                let parts = members.all.iter().filter_map(|it| part_at(&it.0, &clue.path));
                let values: Vec<Value> = parts.filter(|&it| seen.insert(it)).cloned().collect();
                draw(members.all.len() as u64);
                let bound = bounds.entry((clue.variable, clue.is_set)).or_default();
                bound.narrow(translator.terms, clue.pattern, clue.hole, &values);
            }
        }
        let bounded = |&variable: &Term| {
            let values =
                |is_set| Some((variable, is_set, bounds.get(&(variable, is_set))?.values()?));
            values(false).or_else(|| values(true))
        };
        let mut found: Vec<_> = open.iter().filter_map(bounded).collect();
        if found.is_empty() {
            let is_defining =
                |it: &&[Term; 2]| !matches!(translator.terms.op(it[1]), Op::Domain | Op::Range);
            let defined = equations.iter().filter(is_defining).map(|it| it[0]);
            // A set whose members are parts of a relation's is more likely to bound that relation.
            let tied = all
                .iter()
                .filter(|it| it.path.is_empty())
                .map(|it| it.variable)
                .chain(defined)
                .collect();
            found = free_sets(translator.terms, facts, &open, &tied, scope);
            is_scoped = true;
        }
        for (variable, is_set, values) in found {
            let circuit = &mut translator.circuit;
            let entries: Vec<_> =
                values.into_iter().map(|value| (value, circuit.fresh())).collect();
            if !is_set {
                circuit.exactly_one(&entries.iter().map(|it| it.1).collect::<Vec<_>>());
            }
            let entries = Entries::new(circuit, entries)?;
            translator.values.insert(
                variable,
                if is_set { Symbolic::Set(entries) } else { Symbolic::Choice(entries) },
            );
        }
        (open.extract_if(.., |it| translator.values.contains_key(it)).count() > 0).then_some(())?;
    }
    Some(is_scoped)
}

/// The sets that others are bounded by and that have no bounds themselves, each with new atoms.
fn free_sets(
    terms: &mut Terms,
    facts: &[Term],
    open: &[Term],
    tied: &FxHashSet<Term>,
    scope: usize,
) -> Vec<(Term, bool, Vec<Value>)> {
    let facts: FxHashSet<Term> = facts.iter().copied().collect();
    let sets =
        open.iter().filter(|&&it| !tied.contains(&it) && facts.contains(&terms.is(Sort::Set, it)));
    let atom = |number: usize| {
        Value::compound(
            &format!(
                "{}{}",
                char::from(b'a' + (number / scope % 26) as u8),
                1 + number % scope + number / scope / 26 * scope
            ),
            Vec::new(),
        )
    };
    sets.enumerate()
        .map(|(at, &set)| (set, true, (at * scope..(at + 1) * scope).map(atom).collect()))
        .collect()
}
