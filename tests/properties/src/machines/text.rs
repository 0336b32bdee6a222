//! A machine as a user might write it: in one of many wordings, and perhaps with a slip.

use super::model::{Clause, MODES, Model, Number, Set, Test};
use crate::choices::Choices;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    /// `card` for `size`.
    UnknownFunction,
    /// The second clause of an operation lists its arguments in another order.
    SwappedHead,
    /// A theorem declares a narrower type than the machine has.
    NarrowTheorem,
    /// The second clause of an operation has one more argument.
    OtherArity,
}

pub struct Writer<'c, 'b> {
    choices: &'c mut Choices<'b>,
    helpers: Vec<String>,
    planned: Option<Slip>,
    /// The slip that the text has.
    pub slip: Option<Slip>,
}

fn mode(position: usize) -> &'static str {
    MODES.get(position).copied().unwrap_or("[]")
}

fn listed(elements: impl IntoIterator<Item = impl ToString>) -> String {
    format!("{{{}}}", elements.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(","))
}

impl<'c, 'b> Writer<'c, 'b> {
    pub fn new(choices: &'c mut Choices<'b>) -> Self {
        let slips =
            [Slip::UnknownFunction, Slip::SwappedHead, Slip::NarrowTheorem, Slip::OtherArity];
        let planned = choices.one_in(4).then(|| choices.of(&slips));
        Writer { choices, helpers: Vec::new(), planned, slip: None }
    }

    fn slips(&mut self, slip: Slip) -> bool {
        self.slip = self.slip.or(self.planned.filter(|it| *it == slip));
        self.planned == Some(slip)
    }

    pub fn machine(&mut self, model: &Model) -> String {
        let mut lines = vec!["variables([N,M,S]).".to_string()];
        if self.slips(Slip::NarrowTheorem) {
            lines.push("theorem(any).\ndec_p_type(any(enum([a]))).\nany(M) :- M = M.".into());
        }
        let declaration = self.choices.of(&[
            "dec_p_type(sorted(int,enum([a,b,c]),set(int))).\nsorted(N,M,S) :- true",
            "def_type(mode,enum([a,b,c])).\nsorted(N,M,S) :- dec(M,mode) & dec(N,int) & dec(S,set(int))",
        ]);
        let untyped = "sorted(N,M,S) :- integer(N) & M = M & foreach(X in S, integer(X))";
        lines.push(format!(
            "invariant(sorted).\n{}.",
            if model.is_typed { declaration } else { untyped }
        ));
        for (number, invariant) in model.invariants.iter().enumerate() {
            lines.push(format!(
                "invariant(safe{number}).\nsafe{number}(N,M,S) :- {}.",
                self.test(invariant, "0")
            ));
        }
        let start = &model.start;
        lines.push(format!(
            "initial(start).\nstart(N,M,S) :- N = {} & M = {} & S = {}.",
            start.number,
            mode(start.mode),
            listed(&start.set)
        ));
        for (number, clauses) in model.operations.iter().enumerate() {
            lines.push(format!("operation(op{number})."));
            let bodies: Vec<String> = clauses.iter().map(|clause| self.clause(clause)).collect();
            let head = |arguments| format!("op{number}({arguments})");
            if self.choices.one_in(3) {
                let call = self.helper("N,M,S,K,N_,M_,S_", &bodies.join("\n  or "));
                lines.push(format!("{} :- {call}(N,M,S,K,N_,M_,S_).", head("N,M,S,K,N_,M_,S_")));
                continue;
            }
            for (position, body) in bodies.iter().enumerate() {
                let arguments = match position {
                    1 if self.slips(Slip::SwappedHead) => "N_,M,S,K,N,M_,S_",
                    1 if self.slips(Slip::OtherArity) => "N,M,S,K,_Extra,N_,M_,S_",
                    _ => "N,M,S,K,N_,M_,S_",
                };
                lines.push(format!("{} :- {body}.", head(arguments)));
            }
        }
        [lines, self.helpers.clone()].concat().join("\n") + "\n"
    }

    fn helper(&mut self, arguments: &str, body: &str) -> String {
        let name = format!("helper{}", self.helpers.len());
        self.helpers.push(format!("{name}({arguments}) :- {body}."));
        name
    }

    fn clause(&mut self, clause: &Clause) -> String {
        let mut parts = vec!["K in {0,1,2}".to_string()];
        parts.extend(clause.guards.iter().map(|guard| self.test(guard, "K")));
        let number = clause.number.as_ref().map_or("N".into(), |it| self.number(it, "K"));
        parts.push(match self.choices.below(4) {
            0 => format!("N_ = {number}"),
            1 => format!("N_ is {number}"),
            2 => format!("{}({number},N_)", self.helper("A,B", "B = A")),
            _ => format!("{}(N,S,K,N_)", self.helper(&format!("N,S,K,{number}"), "true")),
        });
        parts.push(match clause.modes.is_empty() {
            true => "M_ = M".into(),
            false => format!("M_ in {}", listed(clause.modes.iter().map(|it| mode(*it)))),
        });
        parts.push(format!(
            "S_ = {}",
            clause.set.as_ref().map_or("S".into(), |it| self.set(it, "K"))
        ));
        parts.join(" & ")
    }

    fn number(&mut self, number: &Number, input: &str) -> String {
        match number {
            Number::State => "N".into(),
            Number::Input => input.into(),
            Number::Constant(value) => format!("({value})"),
            Number::Size(set) if self.slips(Slip::UnknownFunction) => {
                format!("(0 + card({}))", self.set(set, input))
            }
            Number::Size(set) => format!("size({})", self.set(set, input)),
            Number::Greatest(set) => format!("smax({})", self.set(set, input)),
            Number::Abs(inner) => format!("abs({})", self.number(inner, input)),
            Number::Binary(name, left, right) => {
                let (left, right) = (self.number(left, input), self.number(right, input));
                match *name {
                    "min" | "max" => format!("{name}({left},{right})"),
                    // These would be Prolog's pair, and the tail of a set.
                    "-" | "/" => format!("({left} {name} {right} + 0)"),
                    _ => format!("({left} {name} {right})"),
                }
            }
        }
    }

    fn set(&mut self, set: &Set, input: &str) -> String {
        match set {
            Set::State => "S".into(),
            Set::Listed(elements) => listed(elements),
            Set::With(element, rest) => {
                format!("{{{} / {}}}", self.number(element, input), self.set(rest, input))
            }
            Set::Binary(name, left, right) => {
                format!("{name}({},{})", self.set(left, input), self.set(right, input))
            }
        }
    }

    fn test(&mut self, test: &Test, input: &str) -> String {
        match test {
            Test::Compare(relation, left, right) | Test::Denied(relation, left, right) => {
                let (left, right) = (self.number(left, input), self.number(right, input));
                let atom = match self.choices.one_in(3) {
                    true => format!(
                        "{}({left},{right})",
                        self.helper("A,B", &format!("A {relation} B"))
                    ),
                    false => format!("{left} {relation} {right}"),
                };
                if matches!(test, Test::Denied(..)) { format!("neg({atom})") } else { atom }
            }
            Test::Member(is_in, element, set) => {
                format!(
                    "{} {} {}",
                    self.number(element, input),
                    if *is_in { "in" } else { "nin" },
                    self.set(set, input)
                )
            }
            Test::Mode(is_equal, position) => {
                format!("M {} {}", if *is_equal { "=" } else { "neq" }, mode(*position))
            }
            Test::Bounded(set, limit) => format!(
                "foreach(X in {}, X =< {})",
                self.set(set, input),
                self.number(limit, input)
            ),
            Test::Either(one, other) => {
                format!("({} or {})", self.test(one, input), self.test(other, input))
            }
        }
    }
}
