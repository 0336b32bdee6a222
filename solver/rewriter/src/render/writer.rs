//! The kernel's terms and formulas, back in the syntax that the reader takes.

use hashbrown::{HashMap, HashSet};
use setcert_certificate::logic::{Op, Printer, Sort, Term};
use setcert_certificate::syntax::quote_atom;
use setcert_check::internal::{Budget, Evaluator, Store, table};

pub struct Writer<'a> {
    store: &'a mut Store,
    named: &'a [(String, Term)],
    ground: &'a mut HashMap<Term, String>,
    invented: HashMap<Term, String>,
    last_number: usize,
    /// The variables written in a place that demands their sort, outside any connective.
    sorted: HashSet<Term>,
    is_nested: bool,
}

impl<'a> Writer<'a> {
    pub fn new(
        store: &'a mut Store,
        named: &'a [(String, Term)],
        ground: &'a mut HashMap<Term, String>,
    ) -> Self {
        let (invented, sorted) = Default::default();
        Writer { store, named, ground, invented, last_number: 0, sorted, is_nested: false }
    }

    /// The test of a variable's sort, unless what has been written implies it.
    pub fn sort(&mut self, variable: Term) -> Option<String> {
        let sort = self.store.sort(variable).filter(|_| !self.sorted.contains(&variable))?;
        let test = self.store.terms.is(sort, variable);
        Some(self.formula(test))
    }

    pub fn term(&mut self, term: Term) -> String {
        if let Some(text) = self.value(term) {
            return text;
        }
        let parts = self.store.terms.args(term).to_vec();
        match (self.store.terms.op(term), &parts[..]) {
            (Op::Var(_), _) => self.variable(term),
            (Op::Cons, _) => self.list(term),
            (Op::Listed, &[ref elements @ .., tail]) => self.set(elements, tail),
            (Op::Ris(_), _) => self.nested(|this| this.ris(term)),
            (Op::Compound(name), _) => self.call(quote_atom(self.store.terms.name(name)), &parts),
            (op @ (Op::Interval | Op::Product), _) => {
                self.demand(&parts);
                self.call(if op == Op::Product { "cp" } else { "int" }.into(), &parts)
            }
            (Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, _) => self.expression(term, 0),
            _ => self.in_kernel_notation(term),
        }
    }

    /// A formula that may stand beside `&`.
    pub fn conjunct(&mut self, formula: Term) -> String {
        let text = self.formula(formula);
        let is_disjunction = self.store.terms.op(formula) == Op::And && formula.is_negated();
        if is_disjunction { format!("({text})") } else { text }
    }

    fn value(&mut self, term: Term) -> Option<String> {
        if self.store.terms.has_unknowns(term) {
            return None;
        }
        if !self.ground.contains_key(&term) {
            let budget = &mut Budget::default();
            let value = Evaluator::without_hints(&mut self.store.terms, budget).ground_value(term);
            self.ground.insert(term, value.ok()?.to_string());
        }
        self.ground.get(&term).cloned()
    }

    fn variable(&mut self, variable: Term) -> String {
        if let Some((name, _)) = self.named.iter().find(|named| named.1 == variable) {
            return name.clone();
        }
        while !self.invented.contains_key(&variable) {
            self.last_number += 1;
            let name = format!("_N{}", self.last_number);
            if self.named.iter().all(|named| named.0 != name) {
                self.invented.insert(variable, name);
            }
        }
        self.invented[&variable].clone()
    }

    fn all(&mut self, terms: &[Term]) -> String {
        terms.iter().map(|&term| self.term(term)).collect::<Vec<_>>().join(",")
    }

    fn call(&mut self, name: String, arguments: &[Term]) -> String {
        if arguments.is_empty() { name } else { format!("{name}({})", self.all(arguments)) }
    }

    fn list(&mut self, mut rest: Term) -> String {
        let (terms, mut elements) = (&self.store.terms, Vec::new());
        while terms.op(rest) == Op::Cons {
            elements.push(terms.arg(rest, 0));
            rest = terms.arg(rest, 1);
        }
        let elements = self.all(&elements);
        if rest == Term::NIL {
            format!("[{elements}]")
        } else {
            format!("[{elements}|{}]", self.term(rest))
        }
    }

    /// The elements are sorted, so that answers that differ only in their order are seen to repeat.
    fn set(&mut self, elements: &[Term], tail: Term) -> String {
        let mut keyed = Vec::new();
        for &element in elements {
            let integer = self.store.terms.as_int(element).cloned();
            keyed.push((integer.is_none(), integer, self.term(element)));
        }
        keyed.sort();
        keyed.dedup();
        let elements = keyed.into_iter().map(|key| key.2).collect::<Vec<_>>().join(",");
        self.demand(&[tail]);
        if tail == Term::EMPTY {
            format!("{{{elements}}}")
        } else {
            format!("{{{elements} / {}}}", self.term(tail))
        }
    }

    /// An operand, in brackets if it binds less tightly than `level`.
    fn expression(&mut self, term: Term, level: u8) -> String {
        let (symbol, own) = match self.store.terms.op(term) {
            Op::Add => ("+", 0),
            Op::Sub => ("-", 0),
            Op::Mul => ("*", 1),
            Op::Div => ("div", 1),
            Op::Mod => ("mod", 1),
            _ => {
                self.demand(&[term]);
                return self.term(term);
            }
        };
        let [left, right] = [0, 1].map(|side| self.store.terms.arg(term, side));
        let text =
            format!("{} {symbol} {}", self.expression(left, own), self.expression(right, own + 1));
        if own < level { format!("({text})") } else { text }
    }

    fn formula(&mut self, formula: Term) -> String {
        let (op, negated) = (self.store.terms.op(formula), formula.is_negated());
        let (parts, prefix) =
            (self.store.terms.args(formula).to_vec(), if negated { "n" } else { "" });
        match (op, &parts[..]) {
            (Op::True, _) => (!negated).to_string(),
            (Op::And, _) => self.nested(|this| {
                let parts = parts.iter().map(|part| this.conjunct(part.negated_if(negated)));
                parts.collect::<Vec<_>>().join(if negated { " or " } else { " & " })
            }),
            (Op::Exists(_), _) => self.nested(|this| this.quantifier(formula)),
            (Op::Eq, &[left, right]) => self.equation([left, right], negated),
            (Op::Le, &[left, right]) => {
                let is_turned = !self.store.terms.has_unknowns(left);
                let [left, right] = [left, right].map(|side| self.expression(side, 0));
                match (is_turned, negated) {
                    (false, false) => format!("{left} =< {right}"),
                    (false, true) => format!("{left} > {right}"),
                    (true, false) => format!("{right} >= {left}"),
                    (true, true) => format!("{right} < {left}"),
                }
            }
            (Op::In, &[element, set]) => {
                self.demand(&[set]);
                format!("{} {prefix}in {}", self.term(element), self.term(set))
            }
            (Op::Is(Sort::Set), _) => self.call(format!("{prefix}set"), &parts),
            (Op::Is(Sort::Integer), _) => self.call(format!("{prefix}integer"), &parts),
            (Op::IsPair, _) => self.call(format!("{prefix}pair"), &parts),
            (Op::Claim(name), _) => {
                let name = self.store.terms.name(name).to_string();
                let terms = &mut self.store.terms;
                let sorts = table().instantiate(terms, table().constraints[&name].sorts, &parts);
                let variables = terms.unknowns(sorts);
                self.demand(&variables);
                self.call(format!("{prefix}{name}"), &parts)
            }
            (Op::Call(name) | Op::NegCall(name), _) => {
                let call = self.call(quote_atom(self.store.terms.name(name)), &parts);
                let call = if matches!(op, Op::NegCall(_)) { format!("neg({call})") } else { call };
                // `neg` of a local quantifier is the language's one true negation.
                if negated { format!("neg(exists(_,{call}))") } else { call }
            }
            _ => self.in_kernel_notation(formula),
        }
    }

    fn equation(&mut self, mut sides: [Term; 2], negated: bool) -> String {
        let terms = &self.store.terms;
        sides.sort_by_key(|&side| {
            (self.store.number(side).unwrap_or(usize::MAX), !terms.has_unknowns(side))
        });
        let is_arithmetic = |&side: &Term| {
            terms.op(side).sort() == Some(Sort::Integer) && terms.as_int(side).is_none()
        };
        if !sides.iter().any(is_arithmetic) {
            let [left, right] = sides.map(|side| self.term(side));
            return format!("{left} {} {right}", if negated { "neq" } else { "=" });
        }
        let symbol = match (negated, self.store.number(sides[0])) {
            (true, _) => "=\\=",
            (false, Some(_)) => "is",
            (false, None) => "=:=",
        };
        let [left, right] = sides.map(|side| self.expression(side, 0));
        format!("{left} {symbol} {right}")
    }

    fn quantifier(&mut self, formula: Term) -> String {
        let (variables, parts) = self.store.terms.open(formula);
        match (self.domain(parts[0], &variables), &variables[..]) {
            (Some((control, binder, rest)), &[only]) if control == only => {
                let name = if formula.is_negated() { "foreach" } else { "exists" };
                format!("{name}({binder},{})", self.formula(rest.negated_if(formula.is_negated())))
            }
            _ => {
                let text = format!("exists([{}],{})", self.all(&variables), self.formula(parts[0]));
                if formula.is_negated() { format!("neg({text})") } else { text }
            }
        }
    }

    fn ris(&mut self, set: Term) -> String {
        let (mut variables, parts) = self.store.terms.open(set);
        let Some((control, binder, filter)) = self.domain(parts[0], &variables) else {
            return self.in_kernel_notation(set);
        };
        let controlled = self.store.terms.unknowns(control);
        variables.retain(|variable| !controlled.contains(variable));
        let filter = self.formula(filter);
        if variables.is_empty() && parts[1] == control {
            return format!("ris({binder},{filter})");
        }
        format!("ris({binder},[{}],{filter},{})", self.all(&variables), self.term(parts[1]))
    }

    /// The control term and the text of a leading `Control in Domain`, and the other conjuncts.
    fn domain(&mut self, body: Term, variables: &[Term]) -> Option<(Term, String, Term)> {
        let terms = &mut self.store.terms;
        let conjuncts: Vec<Term> = terms.conjuncts(body).collect();
        let (&first, others) = conjuncts.split_first()?;
        if terms.op(first) != Op::In || first.is_negated() {
            return None;
        }
        let is_local = |unknown: &Term| variables.contains(unknown);
        if terms.unknowns(terms.arg(first, 1)).iter().any(is_local) {
            return None;
        }
        let (control, rest) = (terms.arg(first, 0), terms.and(others));
        Some((control, self.formula(first), rest))
    }

    /// For the few things that the input language cannot say.
    fn in_kernel_notation(&mut self, term: Term) -> String {
        let variables = self.store.terms.unknowns(term).into_iter();
        let names: HashMap<Term, String> =
            variables.map(|each| (each, self.variable(each))).collect();
        Printer::print(&self.store.terms, term, &|each| names.get(&each).cloned(), 1 << 20)
    }

    fn demand(&mut self, terms: &[Term]) {
        if !self.is_nested {
            self.sorted.extend(terms);
        }
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let was_nested = std::mem::replace(&mut self.is_nested, true);
        let text = write(self);
        self.is_nested = was_nested;
        text
    }
}
