//! The body of a quantifier as a formula over slots, in negation normal form.

use crate::core::Core;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use smallvec::SmallVec;
use std::rc::Rc;

/// The place of a value. Variables come first, and closed terms start at `MAX_VARIABLES`.
pub type Slot = u16;
pub type Slots = SmallVec<[Slot; 8]>;
/// A set of variables, one bit for each.
pub type Variables = u128;
pub const MAX_VARIABLES: usize = 128;
/// How many parts a formula may have, with its definitions unfolded.
const MAX_PARTS: u32 = 2_000;

/// Constructors over slots: `shape` has a hole for each leaf.
#[derive(Clone)]
pub struct Tuple {
    pub shape: Term,
    pub leaves: Slots,
}

/// A pair of an input and a result, and the function.
pub type Application = (Tuple, Slot);

/// Stands for a leaf in a shape, which has no sets.
pub const HOLE: Term = Term::EMPTY;

#[derive(Clone)]
pub enum Atom {
    Member(Tuple, Slot),
    Equal(Slot, Slot),
    Fits(Tuple, Slot),
    Is(Sort, Slot),
    IsPair(Slot),
    /// True if this constraint is known to hold, and otherwise unknown.
    Meets(Op, Slot),
    AtMost(Slot, Slot),
    /// A closed formula, whose truth the branch may know.
    Closed(Term),
}

pub enum Kind {
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Literal {
        atom: Atom,
        is_positive: bool,
        if_unknown: bool,
    },
    /// The last leaf is the function's value at the others, or else a value that is new.
    Apply(Tuple, Slot),
    Exists(Formula, Option<Link>),
    NotExists(Formula),
}

pub struct Node {
    pub kind: Kind,
    pub free: Variables,
}

pub type Formula = Rc<Node>;

/// A quantifier that can be instantiated along with the ones around it.
#[derive(Clone)]
pub struct Link {
    pub exists: Term,
    /// The slots of its free de Bruijn indices, and those of its own variables.
    pub outer: Slots,
    pub own: Slots,
}

/// A closed term, and whether it is only ever used as a set.
pub struct Constant {
    pub term: Term,
    pub is_set: bool,
}

pub enum Failure {
    Unsuitable,
    /// This sort test must be decided first.
    Undecided(Term),
}

type Translated<T> = Result<T, Failure>;

#[derive(Clone, Copy)]
struct Place {
    is_positive: bool,
    /// Whether truth here counts toward a violation.
    is_violating: bool,
    /// Whether it is within no `NotExists`.
    is_outermost: bool,
    /// Whether an instance of the whole has this part, with the same values.
    is_linked: bool,
}

pub struct Translator<'a, 'b> {
    core: &'a mut Core<'b>,
    /// Whether a function may lack a value that a section asks for.
    is_strict: bool,
    /// The value of each de Bruijn index, the innermost last.
    scope: Vec<Tuple>,
    variables: usize,
    parts: u32,
    slots: FxHashMap<Term, Slot>,
    pub constants: Vec<Constant>,
    /// Sort tests whose truth on this branch has been used.
    pub assumed: Vec<Term>,
    /// The sets that can cause a violation by gaining a member.
    pub watched: Vec<Slot>,
    /// The applications that give values to the quantifier's own variables.
    pub applications: Vec<Application>,
    pub has_sections: bool,
    pub has_comparisons: bool,
}

pub fn variables(slots: &[Slot]) -> Variables {
    slots.iter().fold(0, |all, &slot| all | Variables::checked_shl(1, slot.into()).unwrap_or(0))
}

fn leaf(slot: Slot) -> Tuple {
    Tuple { shape: HOLE, leaves: Slots::from_slice(&[slot]) }
}

fn constant(truth: bool) -> Formula {
    junction(truth, Vec::new())
}

/// A conjunction or a disjunction, flat and without constants.
fn junction(is_and: bool, parts: Vec<Formula>) -> Formula {
    let mut flat = Vec::with_capacity(parts.len());
    for part in parts {
        match (&part.kind, is_and) {
            (Kind::And(inner), true) | (Kind::Or(inner), false) => flat.extend_from_slice(inner),
            (Kind::And(inner) | Kind::Or(inner), _) if inner.is_empty() => return part,
            _ => flat.push(part),
        }
    }
    if flat.len() == 1 {
        return flat.remove(0);
    }
    let free = flat.iter().fold(0, |all, part| all | part.free);
    Rc::new(Node { kind: if is_and { Kind::And(flat) } else { Kind::Or(flat) }, free })
}

fn literal(atom: Atom, place: Place) -> Formula {
    let free = match &atom {
        Atom::Member(tuple, slot) | Atom::Fits(tuple, slot) => {
            variables(&tuple.leaves) | variables(&[*slot])
        }
        Atom::Equal(left, right) | Atom::AtMost(left, right) => variables(&[*left, *right]),
        Atom::Is(_, slot) | Atom::Meets(_, slot) | Atom::IsPair(slot) => variables(&[*slot]),
        Atom::Closed(_) => 0,
    };
    let (is_positive, if_unknown) = (place.is_positive, place.is_violating);
    Rc::new(Node { kind: Kind::Literal { atom, is_positive, if_unknown }, free })
}

pub fn is_application(terms: &Terms, literal: Term) -> bool {
    matches!(terms.op(literal), Op::Claim(name) if terms.name(name) == "applyTo")
        && !literal.is_negated()
}

impl<'a, 'b> Translator<'a, 'b> {
    pub fn new(core: &'a mut Core<'b>, is_strict: bool) -> Self {
        Translator {
            core,
            is_strict,
            scope: Vec::new(),
            variables: 0,
            parts: 0,
            slots: FxHashMap::default(),
            constants: Vec::new(),
            assumed: Vec::new(),
            watched: Vec::new(),
            applications: Vec::new(),
            has_sections: false,
            has_comparisons: false,
        }
    }

    /// The formula that says that a false `Exists` is violated.
    pub fn violation(&mut self, exists: Term) -> Translated<Formula> {
        let place =
            Place { is_positive: true, is_violating: true, is_outermost: true, is_linked: true };
        self.quantifier(exists, place)
    }

    fn formula(&mut self, formula: Term, mut place: Place) -> Translated<Formula> {
        self.parts += 1;
        place.is_positive ^= formula.is_negated();
        let (atom, terms) = (formula.atom(), &self.core.terms);
        let (op, is_closed) = (terms.op(atom), terms.is_closed(atom));
        match (op, terms.args(atom)) {
            _ if self.parts > MAX_PARTS => Err(Failure::Unsuitable),
            (Op::True, _) => Ok(constant(place.is_positive)),
            _ if is_closed && self.core.is_settled(atom) => Ok(constant(place.is_positive)),
            _ if is_closed && self.core.is_settled(!atom) => Ok(constant(!place.is_positive)),
            (Op::And, parts) => {
                let parts =
                    (0..parts.len()).map(|at| self.formula(self.core.terms.arg(atom, at), place));
                Ok(junction(place.is_positive, parts.collect::<Translated<_>>()?))
            }
            (Op::Exists(_), _) => self.quantifier(atom, place),
            (Op::In, &[element, set]) => {
                let element = self.tuple(element)?;
                self.membership(element, set, place)
            }
            (Op::Eq, &[left, right]) if terms.op(left).sort() != Some(Sort::Set) || !is_closed => {
                let (left, right) = (self.tuple(left)?, self.tuple(right)?);
                Ok(self.equation(left, right, place))
            }
            (Op::Is(sort), &[term]) => self.sort_test(sort, term, place),
            _ if is_closed && !is_application(terms, atom) => {
                Ok(literal(Atom::Closed(atom), place))
            }
            (Op::IsPair, &[term]) => Ok(literal(Atom::IsPair(self.slot(term, false)?), place)),
            (Op::Le, &[left, right]) => {
                self.has_comparisons = true;
                Ok(match (self.slot(left, true), self.slot(right, true)) {
                    (Ok(left), Ok(right)) => literal(Atom::AtMost(left, right), place),
                    _ => constant(place.is_violating),
                })
            }
            _ if is_application(terms, atom) => {
                self.has_sections = true;
                let (pair, function) = (self.pair_of(atom)?, self.core.terms.arg(atom, 0));
                let mut parts = vec![self.membership(pair, function, place)?];
                if self.is_strict {
                    let pfun = Op::Claim(self.core.terms.symbol("pfun"));
                    parts.push(literal(Atom::Meets(pfun, self.slot(function, true)?), place));
                }
                Ok(junction(place.is_positive, parts))
            }
            _ => self.call(atom, place),
        }
    }

    fn membership(&mut self, element: Tuple, set: Term, place: Place) -> Translated<Formula> {
        let set = self.slot(set, true)?;
        if place.is_positive == place.is_violating {
            self.watched.push(set);
        }
        Ok(literal(Atom::Member(element, set), place))
    }

    fn sort_test(&mut self, sort: Sort, term: Term, place: Place) -> Translated<Formula> {
        let slot = self.slot(term, true)?;
        let Some(known) = usize::from(slot).checked_sub(MAX_VARIABLES) else {
            return Ok(literal(Atom::Is(sort, slot), place));
        };
        let test = self.core.terms.is(sort, self.constants[known].term);
        let truth = self.core.sort_truth(test).ok_or(Failure::Undecided(test))?;
        if self.core.level() == 0 {
            self.core.settle(test.negated_if(!truth));
        } else if !self.core.is_settled(test.negated_if(!truth)) {
            self.assumed.push(test.negated_if(!truth));
        }
        Ok(constant(truth == place.is_positive))
    }

    fn call(&mut self, call: Term, place: Place) -> Translated<Formula> {
        let body =
            self.core.bodies.indexed(&mut self.core.terms, call).ok_or(Failure::Unsuitable)?;
        let arguments = self.core.terms.args(call).to_vec();
        let scope =
            arguments.into_iter().rev().map(|it| self.tuple(it)).collect::<Translated<_>>()?;
        let outer = std::mem::replace(&mut self.scope, scope);
        let formula = self.formula(body, Place { is_linked: false, ..place });
        self.scope = outer;
        formula
    }

    fn quantifier(&mut self, exists: Term, place: Place) -> Translated<Formula> {
        let (count, depth) = (self.core.terms.op(exists).binds() as usize, self.scope.len());
        if self.variables + count > MAX_VARIABLES {
            return Err(Failure::Unsuitable);
        }
        let own: Slots = (self.variables..self.variables + count).map(|it| it as Slot).collect();
        self.variables += count;
        let outer = self.scope.iter().rev().map(|tuple| tuple.leaves.first().copied().unwrap_or(0));
        let link =
            place.is_linked.then(|| Link { exists, outer: outer.collect(), own: own.clone() });
        self.scope.extend(own.iter().rev().map(|&slot| leaf(slot)));
        let (body, own) = (self.core.terms.arg(exists, 0), variables(&own));
        let (body, link) = if place.is_positive {
            if depth == 0 && place.is_linked {
                self.applications = self.section(body, own)?.0;
            }
            (self.formula(body, place)?, Some(link))
        } else if let Some(denial) = self.denial(body, own, place)? {
            self.scope.truncate(depth);
            return Ok(denial);
        } else {
            let is_violating = !place.is_violating;
            let inner =
                Place { is_positive: true, is_violating, is_outermost: false, is_linked: false };
            (self.formula(body, inner)?, None)
        };
        self.scope.truncate(depth);
        let free = body.free & !own;
        let kind = match link {
            Some(link) => Kind::Exists(body, link),
            None => Kind::NotExists(body),
        };
        Ok(Rc::new(Node { kind, free }))
    }

    /// The applications among the conjuncts that each give a value to one of `open`, and the rest.
    fn section(
        &mut self,
        body: Term,
        mut open: Variables,
    ) -> Translated<(Vec<Application>, Vec<Term>)> {
        let (mut applications, mut rest) = (Vec::new(), Vec::new());
        for conjunct in self.core.terms.conjuncts(body).collect::<Vec<_>>() {
            let terms = &self.core.terms;
            if is_application(terms, conjunct)
                && matches!(terms.op(terms.arg(conjunct, 2)), Op::Bound(_))
            {
                let (pair, function) =
                    (self.pair_of(conjunct)?, self.slot(self.core.terms.arg(conjunct, 0), true)?);
                if let Some((&result, inputs)) = pair.leaves.split_last()
                    && variables(&[result]) & open != 0
                    && (variables(inputs) | variables(&[function])) & open == 0
                {
                    open &= !variables(&[result]);
                    applications.push((pair, function));
                    continue;
                }
            }
            rest.push(conjunct);
        }
        Ok((applications, rest))
    }

    /// Where functions are total, the negation of "a section and a claim" is "the section, and not
    /// the claim". Its memberships can then serve as guards.
    fn denial(&mut self, body: Term, own: Variables, place: Place) -> Translated<Option<Formula>> {
        if !place.is_outermost {
            return Ok(None);
        }
        let (applications, rest) = self.section(body, own)?;
        if applications.len() != own.count_ones() as usize {
            return Ok(None);
        }
        self.has_sections = true;
        let cases =
            rest.into_iter().map(|it| self.formula(it, Place { is_linked: false, ..place }));
        let mut parts = vec![junction(false, cases.collect::<Translated<_>>()?)];
        let mut defined = Vec::new();
        for (pair, function) in applications {
            if self.is_strict {
                let (place, pfun) = (
                    Place { is_positive: true, is_violating: false, ..place },
                    self.core.terms.symbol("pfun"),
                );
                let atoms =
                    [Atom::Member(pair.clone(), function), Atom::Meets(Op::Claim(pfun), function)];
                defined.extend(atoms.map(|atom| literal(atom, place)));
            }
            self.watched.push(function);
            let free = variables(&pair.leaves) | variables(&[function]);
            parts.push(Rc::new(Node { kind: Kind::Apply(pair, function), free }));
        }
        let defined = junction(true, defined);
        let undefined = Rc::new(Node { free: defined.free & !own, kind: Kind::NotExists(defined) });
        let (denial, is_strict) = (junction(true, parts), self.is_strict);
        let denial = Rc::new(Node { free: denial.free & !own, kind: Kind::Exists(denial, None) });
        Ok(Some(if is_strict { junction(false, vec![undefined, denial]) } else { denial }))
    }

    fn equation(&mut self, left: Tuple, right: Tuple, place: Place) -> Formula {
        match (left.shape, right.shape) {
            (HOLE, HOLE) => literal(Atom::Equal(left.leaves[0], right.leaves[0]), place),
            (HOLE, _) => literal(Atom::Fits(right, left.leaves[0]), place),
            (_, HOLE) => literal(Atom::Fits(left, right.leaves[0]), place),
            (this, that) if self.core.terms.clash(this, that) => constant(!place.is_positive),
            _ => {
                let pairs = self.parts_of(&left).into_iter().zip(self.parts_of(&right));
                let parts = pairs.map(|(left, right)| self.equation(left, right, place));
                junction(place.is_positive, parts.collect())
            }
        }
    }

    fn parts_of(&self, tuple: &Tuple) -> Vec<Tuple> {
        fn holes(terms: &Terms, shape: Term) -> usize {
            usize::from(shape == HOLE)
                + terms.args(shape).iter().map(|&it| holes(terms, it)).sum::<usize>()
        }
        let (terms, mut leaves) = (&self.core.terms, tuple.leaves.iter().copied());
        let part = |&shape: &Term| Tuple {
            shape,
            leaves: leaves.by_ref().take(holes(terms, shape)).collect(),
        };
        terms.args(tuple.shape).iter().map(part).collect()
    }

    fn pair_of(&mut self, application: Term) -> Translated<Tuple> {
        let [input, result] = [1, 2].map(|at| self.core.terms.arg(application, at));
        let (mut input, result) = (self.tuple(input)?, self.tuple(result)?);
        input.shape = self.core.terms.list(&[input.shape, result.shape], Term::NIL);
        input.leaves.extend(result.leaves);
        Ok(input)
    }

    fn tuple(&mut self, term: Term) -> Translated<Tuple> {
        self.parts += 1;
        let terms = &self.core.terms;
        match (terms.op(term), terms.args(term).len()) {
            _ if self.parts > MAX_PARTS => Err(Failure::Unsuitable),
            (Op::Bound(index), _) => {
                let tuple = self.scope[self.scope.len() - 1 - index as usize].clone();
                self.parts += tuple.leaves.len() as u32;
                Ok(tuple)
            }
            (Op::Nil, _) => Ok(Tuple { shape: term, leaves: Slots::new() }),
            (op, arity @ 1..) if op.is_constructor() => {
                let (mut shapes, mut leaves) = (SmallVec::<[Term; 4]>::new(), Slots::new());
                for position in 0..arity {
                    let part = self.tuple(self.core.terms.arg(term, position))?;
                    shapes.push(part.shape);
                    leaves.extend(part.leaves);
                }
                Ok(Tuple { shape: self.core.terms.make(op, &shapes), leaves })
            }
            (op, _) => Ok(leaf(self.slot(term, op.sort() == Some(Sort::Set))?)),
        }
    }

    fn slot(&mut self, term: Term, is_set: bool) -> Translated<Slot> {
        if let Op::Bound(index) = self.core.terms.op(term) {
            let tuple = &self.scope[self.scope.len() - 1 - index as usize];
            return if tuple.shape == HOLE {
                Ok(tuple.leaves[0])
            } else {
                Err(Failure::Unsuitable)
            };
        }
        if !self.core.terms.is_closed(term) {
            return Err(Failure::Unsuitable);
        }
        let slot = *self.slots.entry(term).or_insert_with(|| {
            self.constants.push(Constant { term, is_set });
            (MAX_VARIABLES + self.constants.len() - 1) as Slot
        });
        self.constants[usize::from(slot) - MAX_VARIABLES].is_set &= is_set;
        Ok(slot)
    }
}
