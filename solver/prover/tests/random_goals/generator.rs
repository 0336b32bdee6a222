//! Random goals, each with its meaning as a closure that shares no code with the product.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub type Set = BTreeSet<i64>;
pub type Relation = BTreeSet<(i64, i64)>;

#[derive(Clone, Default)]
pub struct World {
    pub integers: BTreeMap<String, i64>,
    pub sets: BTreeMap<String, Set>,
    pub relations: BTreeMap<String, Relation>,
}

pub struct Phrase<T> {
    pub text: String,
    pub meaning: Rc<dyn Fn(&World) -> T>,
}

fn phrase<T>(text: String, meaning: impl Fn(&World) -> T + 'static) -> Phrase<T> {
    Phrase { text, meaning: Rc::new(meaning) }
}

/// `phrase!("un({a},{b},{c})", a, b, c => &a | &b == c)`, where the names are phrases.
macro_rules! phrase {
    ($text:literal, $($part:ident),* => $meaning:expr) => {{
        let text = { $(let $part = &$part.text;)* format!($text) };
        phrase(text, move |world| { $(let $part = ($part.meaning)(world);)* $meaning })
    }};
}

impl World {
    fn with(&self, name: &str, value: i64) -> World {
        let mut world = self.clone();
        world.integers.insert(name.into(), value);
        world
    }
}

fn domain(relation: &Relation) -> Set {
    relation.iter().map(|pair| pair.0).collect()
}

fn is_function(relation: &Relation) -> bool {
    domain(relation).len() == relation.len()
}

fn compose(left: &Relation, right: &Relation) -> Relation {
    left.iter().flat_map(|l| right.iter().filter(|r| r.0 == l.1).map(|r| (l.0, r.1))).collect()
}

fn keep(relation: &Relation, test: impl Fn(&(i64, i64)) -> bool) -> Relation {
    relation.iter().copied().filter(test).collect()
}

pub struct Generator<'a> {
    choices: std::slice::Iter<'a, u8>,
    pub integers: Vec<String>,
    pub sets: Vec<String>,
    pub relations: Vec<String>,
    locals: usize,
}

impl<'a> Generator<'a> {
    /// Smaller choices make simpler goals, so that a failure shrinks.
    pub fn new(choices: &'a [u8], with_relations: bool) -> Self {
        let names = |all: &str| all.chars().map(String::from).collect();
        let [integers, sets, relations] =
            if with_relations { ["X", "A", "RS"] } else { ["XY", "ABC", ""] }.map(names);
        Generator { choices: choices.iter(), integers, sets, relations, locals: 0 }
    }

    pub fn pick(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    fn integer(&mut self) -> Phrase<i64> {
        let choice = self.pick(self.integers.len() + 1);
        match self.integers.iter().rev().nth(choice).cloned() {
            Some(name) => phrase(name.clone(), move |world| world.integers[&name]),
            None => {
                let value = self.pick(4) as i64;
                phrase(value.to_string(), move |_| value)
            }
        }
    }

    fn expression(&mut self) -> Phrase<i64> {
        let (x, y) = (self.integer(), self.integer());
        match self.pick(10) {
            4 => phrase!("{x} + {y}", x, y => x + y),
            5 => phrase!("{x} - {y}", x, y => x - y),
            6 => phrase!("2 * {x} + 1", x => 2 * x + 1),
            7 => phrase!("{x} mod 2", x => x.rem_euclid(2)),
            8 => phrase!("({x} - {y}) div 2", x, y => (x - y).div_euclid(2)),
            _ => x,
        }
    }

    /// Runs `read` with one more integer variable in scope.
    fn local<T>(&mut self, read: impl FnOnce(&mut Self, &str) -> T) -> (String, T) {
        self.locals += 1;
        let name = format!("L{}", self.locals);
        self.integers.push(name.clone());
        let result = read(self, &name);
        self.integers.pop();
        (name, result)
    }

    fn set(&mut self, depth: u32) -> Phrase<Set> {
        match self.pick(if depth == 0 { 10 } else { 13 }) {
            7 => {
                let (x, y) = (self.integer(), self.integer());
                phrase!("{{{x},{y}}}", x, y => Set::from([x, y]))
            }
            8 => phrase("{}".into(), |_| Set::new()),
            9 => {
                let (x, y) = (self.integer(), self.integer());
                phrase!("int({x},{y})", x, y => (x..=y).collect())
            }
            10 | 11 => {
                let (x, a) = (self.integer(), self.set(depth - 1));
                phrase!("{{{x} / {a}}}", x, a => &a | &Set::from([x]))
            }
            12 => {
                let a = self.set(depth - 1);
                let (name, (filter, pattern)) = self.local(|it, _| (it.atom(0), it.expression()));
                let (result, domain) = (format!("P{name}"), &a.text);
                let (test, value) = (&filter.text, &pattern.text);
                let text = format!(
                    "ris({name} in {domain},[{result}],{test},{result},{result} is {value})"
                );
                phrase(text, move |world| {
                    let worlds = (a.meaning)(world).into_iter().map(|x| world.with(&name, x));
                    worlds
                        .filter(|it| (filter.meaning)(it))
                        .map(|it| (pattern.meaning)(&it))
                        .collect()
                })
            }
            choice => {
                let name = self.sets[choice % self.sets.len()].clone();
                phrase(name.clone(), move |world| world.sets[&name].clone())
            }
        }
    }

    fn relation(&mut self, depth: u32) -> Phrase<Relation> {
        match self.pick(if depth == 0 { 6 } else { 9 }) {
            6 => {
                let (a, b) = (self.set(0), self.set(0));
                phrase!("cp({a},{b})", a, b => a.iter().flat_map(|&x| b.iter().map(move |&y| (x, y))).collect())
            }
            7 => {
                let (x, y, r) = (self.integer(), self.integer(), self.relation(0));
                phrase!("{{[{x},{y}] / {r}}}", x, y, r => &r | &Relation::from([(x, y)]))
            }
            8 => {
                let (x, y) = (self.integer(), self.integer());
                phrase!("{{[{x},{y}]}}", x, y => Relation::from([(x, y)]))
            }
            choice => {
                let name = self.relations[choice % self.relations.len()].clone();
                phrase(name.clone(), move |world| world.relations[&name].clone())
            }
        }
    }

    fn set_atom(&mut self, depth: u32) -> Phrase<bool> {
        let choice = self.pick(20);
        if choice < 4 {
            let (x, y) = (self.expression(), self.expression());
            return match choice {
                0 => phrase!("{x} < {y}", x, y => x < y),
                1 => phrase!("{x} =:= {y}", x, y => x == y),
                _ => phrase!("{x} >= {y}", x, y => x >= y),
            };
        }
        let (a, b) = (self.set(depth), self.set(depth));
        if choice < 8 {
            let c = self.set(depth);
            return match choice {
                4 => phrase!("un({a},{b},{c})", a, b, c => &a | &b == c),
                5 => phrase!("inters({a},{b},{c})", a, b, c => &a & &b == c),
                6 => phrase!("diff({a},{b},{c})", a, b, c => &a - &b == c),
                _ => phrase!("sdiff({a},{b},{c})", a, b, c => &a ^ &b == c),
            };
        }
        let x = self.integer();
        match choice {
            8 => phrase!("{a} = {b}", a, b => a == b),
            9 | 10 => phrase!("subset({a},{b})", a, b => a.is_subset(&b)),
            11 => phrase!("ssubset({a},{b})", a, b => a.is_subset(&b) && a != b),
            12 => phrase!("disj({a},{b})", a, b => a.is_disjoint(&b)),
            13..=15 => phrase!("size({a},{x})", a, x => a.len() as i64 == x),
            16 => match self.pick(3) {
                0 => phrase!("smin({a},{x})", a, x => a.first() == Some(&x)),
                1 => phrase!("smax({a},{x})", a, x => a.last() == Some(&x)),
                _ => {
                    phrase!("sum({a},{x})", a, x => a.iter().all(|&it| it >= 0) && a.iter().sum::<i64>() == x)
                }
            },
            _ => phrase!("{x} in {a}", x, a => a.contains(&x)),
        }
    }

    fn relation_atom(&mut self, depth: u32) -> Phrase<bool> {
        let (r, s, t) = (self.relation(depth), self.relation(depth), self.relation(depth));
        let (a, b, x, y) = (self.set(depth), self.set(depth), self.integer(), self.integer());
        match self.pick(22) {
            0 => phrase!("[{x},{y}] in {r}", x, y, r => r.contains(&(x, y))),
            1 => phrase!("pfun({r})", r => is_function(&r)),
            2 => phrase!("dom({r},{a})", r, a => domain(&r) == a),
            3 => phrase!("ran({r},{a})", r, a => a == r.iter().map(|it| it.1).collect()),
            4 => phrase!("inv({r},{s})", r, s => s == r.iter().map(|it| (it.1, it.0)).collect()),
            5 => phrase!("id({a},{r})", a, r => r == a.iter().map(|&it| (it, it)).collect()),
            6 => phrase!("comp({r},{s},{t})", r, s, t => compose(&r, &s) == t),
            7 => phrase!("dres({a},{r},{s})", a, r, s => keep(&r, |it| a.contains(&it.0)) == s),
            8 => phrase!("dares({a},{r},{s})", a, r, s => keep(&r, |it| !a.contains(&it.0)) == s),
            9 => phrase!("rres({r},{a},{s})", a, r, s => keep(&r, |it| a.contains(&it.1)) == s),
            10 => phrase!("rares({r},{a},{s})", a, r, s => keep(&r, |it| !a.contains(&it.1)) == s),
            11 => {
                phrase!("rimg({r},{a},{b})", r, a, b => b == r.iter().filter(|it| a.contains(&it.0)).map(|it| it.1).collect())
            }
            12 => {
                phrase!("oplus({r},{s},{t})", r, s, t => &keep(&r, |it| !domain(&s).contains(&it.0)) | &s == t)
            }
            13 => phrase!("apply({r},{x},{y})", r, x, y => is_function(&r) && r.contains(&(x, y))),
            14 => {
                phrase!("applyTo({r},{x},{y})", r, x, y => keep(&r, |it| it.0 == x) == Relation::from([(x, y)]))
            }
            15 => phrase!("dompf({r},{a})", r, a => is_function(&r) && domain(&r) == a),
            16 => {
                phrase!("comppf({r},{s},{t})", r, s, t => is_function(&r) && is_function(&s) && compose(&r, &s) == t)
            }
            17 => {
                phrase!("arr({r},{x})", r, x => x > 0 && is_function(&r) && domain(&r) == (1..=x).collect())
            }
            18 => phrase!("size({r},{x})", r, x => r.len() as i64 == x),
            19 => phrase!("un({r},{s},{t})", r, s, t => &r | &s == t),
            20 => {
                phrase!("drespf({a},{r},{s})", a, r, s => is_function(&r) && keep(&r, |it| a.contains(&it.0)) == s)
            }
            _ => phrase!("subset({r},{s})", r, s => r.is_subset(&s)),
        }
    }

    fn atom(&mut self, depth: u32) -> Phrase<bool> {
        let is_relational = !self.relations.is_empty() && self.pick(4) < 3;
        let atom = if is_relational { self.relation_atom(depth) } else { self.set_atom(depth) };
        if self.pick(3) == 2 { phrase!("neg({atom})", atom => !atom) } else { atom }
    }

    pub fn formula(&mut self, depth: u32) -> Phrase<bool> {
        let choice = if depth == 0 { 0 } else { self.pick(14) };
        match choice {
            7..=9 => {
                let (p, q) = (self.formula(depth - 1), self.formula(depth - 1));
                match choice {
                    7 => phrase!("({p} or {q})", p, q => p || q),
                    8 => phrase!("({p} implies {q})", p, q => !p || q),
                    _ => phrase!("neg({p} & {q})", p, q => !(p && q)),
                }
            }
            10..=12 => {
                let a = self.set(1);
                let (name, body) = self.local(|it, _| it.formula(depth - 1));
                let is_all = choice < 12;
                let kind = if is_all { "foreach" } else { "exists" };
                phrase(format!("{kind}({name} in {},{})", a.text, body.text), move |world| {
                    let mut members = (a.meaning)(world).into_iter();
                    is_all != members.any(|x| (body.meaning)(&world.with(&name, x)) != is_all)
                })
            }
            13 => {
                let value = self.expression();
                let (name, body) = self.local(|it, _| it.formula(depth - 1));
                let text = format!("let([{name}],{name} is {},{})", value.text, body.text);
                phrase(text, move |world| {
                    (body.meaning)(&world.with(&name, (value.meaning)(world)))
                })
            }
            _ => self.atom(depth.min(1)),
        }
    }
}
