//! From choices to a goal. Terms mostly have the kind that their place needs.

use super::constraints::{ON_RELATIONS, ON_SETS};
use super::syntax::{Binder, Clause, Control, Formula, Name, Predicate, SMALL_EVEN, Section, Term};
use super::types::{DEFINITIONS, Type};
use super::value::{Value, joined};
use super::{Goal, Variable};
use crate::choices::Choices;

/// One for each variable that may be in scope at once.
#[rustfmt::skip]
const LOCALS: [Name; 24] = [
    "L1", "L2", "L3", "L4", "L5", "L6", "L7", "L8", "L9", "L10", "L11", "L12", "L13", "L14", "L15",
    "L16", "L17", "L18", "L19", "L20", "L21", "L22", "L23", "L24",
];

struct Generator<'a, 'b> {
    choices: &'a mut Choices<'b>,
    /// Three values, from which the values of all variables are built.
    elements: Vec<Value>,
    /// Whether elements are of any sort, and terms may be of the wrong one.
    is_mixed: bool,
    has_relations: bool,
    has_declarations: bool,
    /// Each with its kind, as in the tables of constraints.
    scope: Vec<(Name, char)>,
    used: Vec<Name>,
    predicates: Vec<Predicate>,
    declarations: Vec<String>,
}

pub fn goal(choices: &mut Choices) -> Goal {
    let (is_mixed, has_relations) = (choices.one_in(2), choices.one_in(2));
    let has_declarations = choices.one_in(4);
    let types = has_declarations && !choices.one_in(5);
    let element = |at| if is_mixed { any_value(choices) } else { Value::Int(at) };
    let elements = (0..3).map(element).collect();
    let (scope, used, predicates) = Default::default();
    let mut it = Generator {
        choices,
        elements,
        is_mixed,
        has_relations,
        has_declarations,
        scope,
        used,
        predicates,
        declarations: DEFINITIONS
            .iter()
            .filter(|_| has_declarations)
            .map(|it| it.to_string())
            .collect(),
    };
    while it.predicates.len() < 2 && it.choices.one_in(4) {
        let clauses = it.several(2, Generator::clause);
        it.predicates.push(Predicate { number: it.predicates.len(), clauses });
    }
    it.scope = match has_relations {
        true => vec![("X", 'e'), ("A", 's'), ("R", 'r'), ("S", 'r')],
        false => vec![("X", 'e'), ("Y", 'e'), ("A", 's'), ("B", 's'), ("C", 's')],
    };
    let conjuncts = it.several(5, |it| (it.conjunct(), it.used.len()));
    let variables = it.used.iter().map(|name| it.variable_named(name)).collect();
    Goal { variables, conjuncts, predicates: it.predicates, types, declarations: it.declarations }
}

fn any_value(choices: &mut Choices) -> Value {
    let (zero, one, atom) = (Value::Int(0), Value::Int(1), Value::compound("a", &[]));
    match choices.below(14) {
        0 => zero,
        1 => one,
        2 => atom,
        3 => Value::set([]),
        4 => Value::set([zero]),
        5 => Value::set([Value::set([])]),
        6 => Value::pair(&zero, &one),
        7 => Value::set([Value::pair(&zero, &one)]),
        8 => Value::compound("f", &[atom]),
        9 => Value::Str("a".into()),
        10 => Value::Nil,
        11 => Value::Int(-2),
        12 => Value::set([zero, one]),
        _ => Value::compound("b", &[]),
    }
}

fn subsets(elements: &[Value]) -> Vec<Value> {
    let chosen = |bits: usize| (0..elements.len()).filter(move |at| bits >> at & 1 == 1);
    (0..1 << elements.len())
        .map(|bits| Value::set(chosen(bits).map(|at| elements[at].clone())))
        .collect()
}

impl Generator<'_, '_> {
    fn variable_named(&self, name: Name) -> Variable {
        let all = match self.is_mixed {
            true => format!("{{{}}}", joined(&self.elements)),
            false => "int(0,2)".into(),
        };
        let (bound, mut values) = match name {
            "X" | "Y" => (format!("{name} in {all}"), self.elements.clone()),
            "R" | "S" => {
                let (two, text) = (&self.elements[..2], joined(&self.elements[..2]));
                let pairs = two.iter().flat_map(|l| two.iter().map(move |r| Value::pair(l, r)));
                (
                    format!("subset({name},cp({{{text}}},{{{text}}}))"),
                    subsets(&pairs.collect::<Vec<_>>()),
                )
            }
            _ => (format!("subset({name},{all})"), subsets(&self.elements)),
        };
        values.sort();
        values.dedup();
        Variable { name, bound, values }
    }

    /// At least one.
    fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.choices.below(most)).map(|_| make(self)).collect()
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let result = make(self);
        self.scope.truncate(outer);
        result
    }

    fn declare(&mut self, kind: char) -> Name {
        let name = LOCALS[self.scope.len()];
        self.scope.push((name, kind));
        name
    }

    fn control(&mut self, is_pair: bool) -> Control {
        match is_pair {
            true => Control::Pair(self.declare('e'), self.declare('e')),
            false => Control::Variable(self.declare('e')),
        }
    }

    /// The innermost variable is the first choice.
    fn variable(&mut self, kind: char) -> Term {
        let names: Vec<_> =
            self.scope.iter().rev().filter(|it| it.1 == kind).map(|it| it.0).collect();
        if names.is_empty() {
            return Term::Constant(Value::set([]));
        }
        let name = self.choices.of(&names);
        if !LOCALS.contains(&name) && !self.used.contains(&name) {
            self.used.push(name);
        }
        Term::Variable(name)
    }

    fn two(&mut self, kind: char, depth: u32) -> Box<[Term; 2]> {
        [self.term(kind, depth), self.term(kind, depth)].into()
    }

    fn term(&mut self, kind: char, depth: u32) -> Term {
        let is_free = kind == 'x' || self.is_mixed && self.choices.one_in(10);
        let kind = if is_free { self.choices.of(&['e', 's', 'r', 'p', 'i']) } else { kind };
        let below = depth.saturating_sub(1);
        match (kind, self.choices.below(if depth == 0 { 8 } else { 14 })) {
            ('p', _) => Term::Pair(self.two('e', below)),
            ('n', 0..=2) => {
                let name = self.choices.of(&["+", "-", "*", "div", "mod"]);
                Term::Arithmetic(name, self.two(if depth == 0 { 'i' } else { 'n' }, below))
            }
            ('n', _) => self.term('i', 0),
            ('e', 6 | 7) => Term::Constant(self.choices.of(&self.elements)),
            ('e', 9) if self.is_mixed => self.term('s', below),
            ('e', 10) if self.is_mixed => Term::Pair(self.two('e', below)),
            ('e', 11) if self.is_mixed => Term::Cons(self.two('e', below)),
            ('e', 12) if self.is_mixed => {
                Term::Compound("f", self.several(2, |it| it.term('e', below)))
            }
            ('i', 5..=7) => {
                Term::Constant(Value::Int(self.choices.of(&[0, 1, 2, 3, -1, 2, -3, 20])))
            }
            ('e' | 'i', _) => self.variable('e'),
            (_, 6) if self.choices.one_in(2) => Term::Constant(Value::set([])),
            ('s', 7) => Term::Interval(self.two(if depth == 0 { 'i' } else { 'n' }, 0)),
            ('r', 8) => Term::Product(self.two('s', below)),
            (_, 6 | 9 | 10) => {
                let elements =
                    self.several(2, |it| it.term(if kind == 's' { 'e' } else { 'p' }, below));
                let has_tail = depth > 0 && !self.choices.one_in(3);
                Term::Listed(elements, has_tail.then(|| self.term(kind, below).into()))
            }
            (_, 11) => self.scoped(|it| {
                let binder = it.binder(below, 0).into();
                // A deeper pattern could hold `{X : G}`, which the reader refuses there.
                Term::Ris(binder, it.term(if kind == 's' { 'e' } else { 'p' }, 0).into())
            }),
            ('s', 12) if self.choices.one_in(4) => self.scoped(|it| {
                let (domain, control) = (it.term('s', 0), it.control(false));
                Term::Collection(Binder { control, domain, section: None, body: it.atom(0) }.into())
            }),
            _ => self.variable(kind),
        }
    }

    fn section(&mut self) -> Section {
        if self.has_relations && self.choices.one_in(2) {
            let (relation, at) = (self.term('r', 0), self.term('e', 0));
            return Section::ApplyTo(self.declare('e'), relation, at);
        }
        let value = self.term('n', 0);
        Section::Is(self.declare('e'), value)
    }

    /// Leaves its variables in scope.
    fn binder(&mut self, term_depth: u32, depth: u32) -> Binder {
        let is_pair = (self.has_relations || self.is_mixed) && self.choices.one_in(3);
        let domain = self.term(if is_pair && self.has_relations { 'r' } else { 's' }, term_depth);
        let control = self.control(is_pair);
        let section = self.choices.one_in(3).then(|| self.section());
        let body = if depth == 0 { self.atom(0) } else { self.formula(depth - 1) };
        Binder { control, domain, section, body }
    }

    fn declaration(&mut self, depth: u32) -> Formula {
        let kind = self.choices.of(&['e', 's', if self.has_relations { 'r' } else { 'e' }]);
        Formula::Dec(self.term(kind, depth), Type::chosen(self.choices, kind, 2))
    }

    fn atom(&mut self, depth: u32) -> Formula {
        if !self.predicates.is_empty() && self.choices.one_in(3) {
            let number = self.choices.below(self.predicates.len());
            let call = Formula::Call(number, vec![self.term('e', depth), self.term('s', depth)]);
            return if self.choices.one_in(2) { Formula::Neg(call.into()) } else { call };
        }
        if self.has_declarations && self.choices.one_in(4) {
            return self.declaration(depth);
        }
        let is_relational = self.has_relations && !self.choices.one_in(3);
        let (name, kinds) =
            self.choices.of(if is_relational { &ON_RELATIONS[..] } else { &ON_SETS });
        let parts = kinds.chars().map(|kind| self.term(kind, depth)).collect();
        match self.choices.below(6) {
            4 if name == "=" || name.starts_with(char::is_alphabetic) => {
                Formula::Negative(name, parts)
            }
            5 => Formula::Neg(Formula::Constraint(name, parts).into()),
            _ => Formula::Constraint(name, parts),
        }
    }

    fn conjunct(&mut self) -> Formula {
        if self.has_declarations && self.choices.one_in(5) {
            let (kind, number) = (self.choices.of(&['e', 's']), self.declarations.len());
            let declared = Type::chosen(self.choices, kind, 2);
            self.declarations.extend([
                format!("dec_p_type(typed{number}({declared}))."),
                format!("typed{number}(_)."),
            ]);
            return Formula::Typed(number, self.term(kind, 0), declared);
        }
        if self.choices.one_in(60) {
            let is_new = !self.declarations.iter().any(|it| it == SMALL_EVEN[0]);
            self.declarations.extend(SMALL_EVEN.iter().filter(|_| is_new).map(|it| it.to_string()));
            return Formula::SmallEven(self.term('i', 0));
        }
        self.formula(2)
    }

    fn formula(&mut self, depth: u32) -> Formula {
        match if depth == 0 { 0 } else { self.choices.below(16) } {
            // Where `neg` meets it, a declaration matters most as a conjunct.
            5 | 6 if self.has_declarations => {
                Formula::Connective("&", [self.declaration(0), self.formula(depth - 1)].into())
            }
            7 => self.atom(2),
            8..=10 => {
                let name = self.choices.of(&["or", "&", "implies", "nimplies"]);
                Formula::Connective(name, [self.formula(depth - 1), self.formula(depth - 1)].into())
            }
            11 => Formula::Neg(self.formula(depth).into()),
            12 | 13 => self.scoped(|it| Formula::Foreach(it.binder(1, depth).into())),
            14 => self.scoped(|it| Formula::Exists(it.binder(1, depth).into())),
            15 => self.scoped(|it| Formula::Let(it.section(), it.formula(depth - 1).into())),
            _ => self.atom(depth.min(1)),
        }
    }

    fn clause(&mut self) -> Clause {
        self.scoped(|it| {
            let is_pair = it.is_mixed && it.choices.one_in(4);
            let head = [it.control(is_pair), Control::Variable(it.declare('s'))];
            let local =
                it.choices.one_in(4).then(|| it.term('s', 0)).map(|set| (it.declare('e'), set));
            Clause { head, local, body: it.formula(1) }
        })
    }
}
