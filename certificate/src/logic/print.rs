//! Terms and formulas as text, in the notation of the rule table.

use super::{Op, Sort, Term, Terms};
use crate::budget::draw;
use crate::syntax::{quote_atom, quote_string};
use dashu_int::ops::BitTest;
use hashbrown::HashSet;

pub struct Printer<'a> {
    terms: &'a Terms,
    /// The name of a variable or a witness.
    name: &'a dyn Fn(Term) -> Option<String>,
    text: String,
    limit: usize,
    /// The names of the bound variables, innermost last.
    bound: Vec<String>,
    whole: Term,
    /// The names in `whole` that no bound variable may have, once a binder needs them.
    free: Option<HashSet<String>>,
}

/// `name`, lengthened until it is not taken.
pub fn unused(mut name: String, is_taken: impl Fn(&str) -> bool) -> String {
    while is_taken(&name) {
        name.push('_');
    }
    name
}

impl<'a> Printer<'a> {
    /// Prints `term`, cut short after about `limit` bytes.
    pub fn print(
        terms: &'a Terms,
        term: Term,
        name: &'a dyn Fn(Term) -> Option<String>,
        limit: usize,
    ) -> String {
        let (text, bound, free) = Default::default();
        let mut printer = Printer { terms, name, text, limit, bound, whole: term, free };
        printer.term(term, 1000);
        if printer.text.len() > limit {
            printer.text.truncate(printer.text.floor_char_boundary(limit));
            printer.text.push_str("...");
        }
        printer.text
    }

    fn term(&mut self, term: Term, priority: u32) {
        if self.text.len() > self.limit {
            return;
        }
        let terms = self.terms;
        let (op, arguments, negated) = (terms.op(term), terms.args(term), term.is_negated());
        draw(1 + arguments.len() as u64 + terms.as_int(term).map_or(0, |it| it.bit_len() as u64));
        if op == Op::Add && arguments.len() < 2 {
            return match arguments {
                [] => self.text.push('0'),
                _ => self.sequence("(0 + ", arguments.iter().copied(), "", 499, ")"),
            };
        }
        let infix = match (op, negated) {
            (Op::And, false) => Some((" & ", 950)),
            (Op::And, true) => Some((" or ", 970)),
            (Op::Eq, _) => Some((if negated { " neq " } else { " = " }, 700)),
            (Op::In, _) => Some((if negated { " nin " } else { " in " }, 700)),
            (Op::Le, _) => Some((if negated { " > " } else { " =< " }, 700)),
            (Op::Add, _) => Some((" + ", 500)),
            (Op::Sub, _) => Some((" - ", 500)),
            (Op::Mul, _) => Some((" * ", 400)),
            (Op::Div, _) => Some((" div ", 400)),
            (Op::Mod, _) => Some((" mod ", 400)),
            (Op::Compound(name), _)
                if terms.name(name) == ":"
                    && arguments.iter().all(|&part| terms.as_int(part).is_none())
                    && arguments.len() == 2 =>
            {
                Some((":", 350))
            }
            _ => None,
        };
        if let Some((separator, own)) = infix {
            let (open, close) = if own > priority { ("(", ")") } else { ("", "") };
            let parts = arguments.iter().map(|part| part.negated_if(op == Op::And && negated));
            return self.sequence(open, parts, separator, own - 1, close);
        }
        if negated && op != Op::True {
            self.text.push_str("not ");
        }
        let name = match op {
            Op::True => (!negated).to_string(),
            Op::Var(_) | Op::Witness(_) => {
                (self.name)(term).unwrap_or_else(|| format!("_{}", term.index()))
            }
            Op::Bound(index) => self
                .bound
                .iter()
                .rev()
                .nth(index as usize)
                .cloned()
                .unwrap_or_else(|| format!("#{index}")),
            Op::Int(_) => terms.as_int(term).map(ToString::to_string).unwrap_or_default(),
            Op::Str(text) => quote_string(terms.name(text)),
            Op::Compound(name) | Op::Claim(name) | Op::Call(name) => quote_atom(terms.name(name)),
            Op::NegCall(name) => format!("neg {}", quote_atom(terms.name(name))),
            Op::Empty => "{}".into(),
            Op::Is(Sort::Set) => "set".into(),
            Op::Is(sort) => format!("{sort:?}").to_lowercase(),
            Op::IsPair => "pair".into(),
            Op::Effect(effect) => format!("{effect:?}").to_lowercase(),
            Op::Nil | Op::Cons | Op::Listed => return self.collection(term),
            Op::Exists(count) | Op::Ris(count) => return self.binder(term, count),
            _ => Op::FUNCTIONS.iter().filter(|entry| entry.1 == op).map(|entry| entry.0).collect(),
        };
        self.text.push_str(&name);
        if !arguments.is_empty() {
            self.sequence("(", arguments.iter().copied(), ",", 999, ")");
        }
    }

    fn collection(&mut self, term: Term) {
        let (mut elements, mut tail) = (Vec::new(), term);
        let (open, bar, close, empty) = if let (Op::Listed, [listed @ .., rest]) =
            (self.terms.op(term), self.terms.args(term))
        {
            (elements, tail) = (listed.to_vec(), *rest);
            ("{", " / ", "}", Term::EMPTY)
        } else {
            while self.terms.op(tail) == Op::Cons {
                elements.push(self.terms.arg(tail, 0));
                tail = self.terms.arg(tail, 1);
            }
            ("[", "|", "]", Term::NIL)
        };
        self.sequence(open, elements.into_iter(), ",", 999, "");
        self.sequence(
            if tail == empty { "" } else { bar },
            (tail != empty).then_some(tail).into_iter(),
            "",
            999,
            close,
        );
    }

    fn binder(&mut self, term: Term, count: u32) {
        let outer = self.bound.len();
        let free = || self.terms.unknowns(self.whole).into_iter().filter_map(self.name).collect();
        let free = self.free.get_or_insert_with(free);
        let name = |number| unused(format!("_X{}", outer + number), |name| free.contains(name));
        let names: Vec<String> = (1..=count as usize).map(name).collect();
        let keyword = if self.terms.op(term).is_formula() { "exists" } else { "ris" };
        let open = format!("{keyword}([{}],", names.join(","));
        self.bound.extend(names.into_iter().rev());
        self.sequence(&open, self.terms.args(term).iter().copied(), ",", 999, ")");
        self.bound.truncate(outer);
    }

    fn sequence(
        &mut self,
        open: &str,
        parts: impl Iterator<Item = Term>,
        separator: &str,
        priority: u32,
        close: &str,
    ) {
        self.text.push_str(open);
        for (position, part) in parts.enumerate() {
            self.text.push_str(if position == 0 { "" } else { separator });
            self.term(part, priority);
        }
        self.text.push_str(close);
    }
}
