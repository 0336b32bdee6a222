//! From terms to the text of a goal.
//!
//! The goal language has constraints where SMT-LIB has functions. So a term gets a variable, and a
//! definition that always has exactly one solution, in the innermost `lambda` that it depends on.

mod lambdas;
mod relations;

use crate::expression::{Expr, Expressions, Function, Op, Origin};
use crate::model::Model;
use crate::sort::{Sort, tuple};
use rustc_hash::FxHashMap;
use setcert_certificate::syntax::quote_string;
use std::rc::Rc;

/// A text that is used again gets a variable once it is this long, so that sharing is kept.
const MAX_REPEATED: usize = 80;
/// So does any text this long, which keeps it within the reader's limit on nesting.
const MAX_INLINE: usize = 8_000;
/// The most variables in one `dec`, whose list counts towards that limit too.
const MAX_DECLARED: usize = 1_000;

/// The goal itself, or the body of a `lambda`.
#[derive(Default)]
struct Level {
    variable: Option<Expr>,
    locals: Vec<String>,
    definitions: Vec<String>,
    /// Whether a definition looks into the table of a function, which must then have the entry.
    is_partial: bool,
    /// By the term, and whether it is as a value rather than as a formula or an expression.
    texts: FxHashMap<(Expr, bool), String>,
}

pub struct Translator<'a> {
    expressions: &'a Expressions,
    /// If there is one, functions have their values in it.
    model: Option<&'a Model>,
    levels: Vec<Level>,
    /// The variable of each function that the terms have.
    pub functions: Vec<(Rc<Function>, String)>,
    positions: FxHashMap<Rc<Function>, usize>,
    /// The sort, the edges and the variable of each transitive closure.
    closures: Vec<(Sort, String, String)>,
    count: usize,
    /// What the terms have that cannot be translated.
    pub refusal: Option<String>,
}

impl<'a> Translator<'a> {
    pub fn new(expressions: &'a Expressions, model: Option<&'a Model>) -> Self {
        let (functions, positions, closures, count, refusal) = Default::default();
        let levels = vec![Level::default()];
        Translator { expressions, model, levels, functions, positions, closures, count, refusal }
    }

    pub fn assert(&mut self, formula: Expr) {
        let node = &self.expressions[formula];
        if node.op != Op::And || node.uses > 1 {
            let text = self.natural(formula);
            return self.levels[0].definitions.push(text);
        }
        node.arguments.iter().for_each(|&conjunct| self.assert(conjunct));
    }

    /// A variable of the goal that is equal to the term.
    pub fn observe(&mut self, term: Expr) -> String {
        let value = self.value(term);
        self.define(term, |name| format!("{name} = {value}"))
    }

    pub fn goal(&self) -> String {
        let (mut conjuncts, mut universes) = (Vec::new(), FxHashMap::default());
        for (function, name) in self.functions.iter().filter(|it| it.0.origin == Origin::Universe) {
            universes.insert(&function.result, name);
        }
        let typed = self.functions.iter().map(|it| (it.1.as_str(), it.0.representation()));
        let typed: Vec<(&str, Sort)> = typed.collect();
        for alike in typed.chunk_by(|a, b| a.1 == b.1).flat_map(|it| it.chunks(MAX_DECLARED)) {
            let names: Vec<&str> = alike.iter().map(|it| it.0).collect();
            conjuncts.push(format!("dec([{}],{})", names.join(","), alike[0].1.as_type()));
        }
        for (function, name) in &self.functions {
            if function.is_table() {
                conjuncts.push(format!("pfun({name})"));
            }
            if let Some(model) = self.model {
                conjuncts.push(format!("subset({},{name})", model.as_term(function)));
            }
            if let (Origin::Declared(_), Some(universe)) =
                (&function.origin, universes.get(&function.result))
            {
                conjuncts.push(match function.is_table() {
                    true => format!("foreach([_,Result] in {name},subset(Result,{universe}))"),
                    false => format!("subset({name},{universe})"),
                });
            }
        }
        conjuncts.extend_from_slice(&self.levels[0].definitions);
        if conjuncts.is_empty() { "true".into() } else { conjuncts.join(" &\n") }
    }

    fn level(&mut self, term: Expr) -> &mut Level {
        let free = &self.expressions[term].free;
        let binds = |level: &Level| level.variable.is_some_and(|variable| free.contains(&variable));
        let position = self.levels.iter().rposition(binds).unwrap_or(0);
        &mut self.levels[position]
    }

    fn fresh(&mut self) -> String {
        self.count += 1;
        format!("T{}", self.count)
    }

    fn define(&mut self, term: Expr, definition: impl FnOnce(&str) -> String) -> String {
        let name = self.fresh();
        let level = self.level(term);
        level.definitions.push(definition(&name));
        level.locals.push(name.clone());
        name
    }

    fn function(&mut self, function: &Rc<Function>) -> String {
        if let Some(model) = self.model.filter(|_| !function.is_choice()) {
            return model.as_term(function);
        }
        let position = *self.positions.entry(function.clone()).or_insert(self.functions.len());
        if position == self.functions.len() {
            let name = match &function.origin {
                Origin::Declared(name) => name.as_str(),
                Origin::Unspecified(name) => name,
                Origin::Universe => "universe",
            };
            let letters =
                name.chars().take(40).map(|it| if it.is_ascii_alphanumeric() { it } else { '_' });
            self.functions
                .push((function.clone(), format!("V{position}_{}", String::from_iter(letters))));
        }
        self.functions[position].1.clone()
    }

    fn remembered(
        &mut self,
        term: Expr,
        as_value: bool,
        make: impl FnOnce(&mut Self) -> String,
    ) -> String {
        if let Some(text) = self.level(term).texts.get(&(term, as_value)) {
            return text.clone();
        }
        let text = make(self);
        self.level(term).texts.insert((term, as_value), text.clone());
        text
    }

    /// Whether the goal language has the term as a formula or an expression, and not as a value.
    fn is_computed(&self, term: Expr) -> bool {
        let node = &self.expressions[term];
        match (&node.op, &node.sort) {
            (Op::Infix(_), _) => true,
            (Op::Apply(it), Sort::Bool) => !it.parameters.is_empty() && !it.is_table(),
            (Op::Bound(_) | Op::Select(_) | Op::Choose, _) => false,
            (_, sort) => *sort == Sort::Bool,
        }
    }

    fn limit(&self, term: Expr) -> usize {
        if self.expressions[term].uses > 1 { MAX_REPEATED } else { MAX_INLINE }
    }

    /// A formula for a Boolean, an expression for an integer, and else a value.
    fn natural(&mut self, term: Expr) -> String {
        self.natural_within(term, self.limit(term))
    }

    fn natural_within(&mut self, term: Expr, limit: usize) -> String {
        if self.is_computed(term) {
            let text = self.remembered(term, false, |this| this.computed(term));
            if text.len() <= limit {
                return text;
            }
        }
        let value = self.value(term);
        if self.expressions[term].sort == Sort::Bool { format!("{value} = true") } else { value }
    }

    fn value(&mut self, term: Expr) -> String {
        self.remembered(term, true, |this| {
            let node = &this.expressions[term];
            if let Op::Truth(truth) = node.op {
                return truth.to_string();
            }
            if this.is_computed(term) {
                let text = this.remembered(term, false, |this| this.computed(term));
                return this.define(term, |name| match node.sort {
                    Sort::Bool => {
                        format!("({name} = true & {text} or {name} = false & neg({text}))")
                    }
                    _ => format!("{name} is {text}"),
                });
            }
            let text = this.stored(term);
            let is_long = text.len() > this.limit(term);
            if is_long { this.define(term, |name| format!("{name} = {text}")) } else { text }
        })
    }

    fn values(&mut self, terms: &[Expr]) -> Vec<String> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    fn computed(&mut self, term: Expr) -> String {
        let (expressions, node) = (self.expressions, &self.expressions[term]);
        let mut infix = |symbol: &str| {
            let operands: Vec<String> = node.arguments.iter().map(|&it| self.natural(it)).collect();
            format!("({})", operands.join(&format!(" {symbol} ")))
        };
        match (&node.op, &node.arguments[..]) {
            (Op::Truth(truth), _) => truth.to_string(),
            (Op::And, _) => infix("&"),
            (Op::Or, _) => infix("or"),
            (Op::Infix(symbol), _) => infix(symbol),
            (Op::Equal, &[left, _]) if expressions[left].sort == Sort::Int => infix("=:="),
            (Op::Equal, &[left, right]) if expressions[left].sort == Sort::Bool => {
                let [left, right] =
                    [left, right].map(|side| self.natural_within(side, MAX_REPEATED));
                format!("({left} & {right} or neg({left}) & neg({right}))")
            }
            (Op::Not, &[formula]) => format!("neg({})", self.natural(formula)),
            (Op::Ite, &[condition, yes, no]) => {
                let cases = [yes, no].map(|case| self.natural(case));
                either(&self.natural_within(condition, MAX_REPEATED), cases)
            }
            (Op::Apply(predicate), arguments) => {
                format!("{} in {}", tuple(&self.values(arguments)), self.function(predicate))
            }
            (Op::All | Op::Some, _) => self.over_members(term),
            (op, arguments) => {
                let sides = self.values(arguments);
                match op {
                    Op::Subset => format!("subset({})", sides.join(",")),
                    Op::Member => sides.join(" in "),
                    _ => sides.join(" = "),
                }
            }
        }
    }

    fn stored(&mut self, term: Expr) -> String {
        let (expressions, node) = (self.expressions, &self.expressions[term]);
        match (&node.op, &node.arguments[..]) {
            (Op::Numeral(value), _) if *value < 0.into() => format!("({value})"),
            (Op::Numeral(value), _) => value.to_string(),
            (Op::Text(text), _) => quote_string(text),
            (Op::Bound(number), _) => format!("X{number}"),
            (Op::Empty, _) => "{}".into(),
            (Op::Apply(constant), []) => self.function(constant),
            (Op::Apply(function), arguments) => self.entry(term, function, arguments),
            (Op::Tuple, fields) => tuple(&self.values(fields)),
            (Op::Insert, _) => self.listing(term),
            (&Op::Select(index), &[whole]) => {
                let count = expressions[whole].sort.fields().map_or(0, <[Sort]>::len);
                let (whole, fields) = (self.value(whole), self.fresh_names(count));
                let level = self.level(term);
                level.definitions.push(format!("{whole} = {}", tuple(&fields)));
                level.locals.extend_from_slice(&fields);
                fields[index].clone()
            }
            (Op::Ite, &[condition, yes, no]) => {
                let cases = [yes, no].map(|case| self.value(case));
                let condition = self.natural_within(condition, MAX_REPEATED);
                self.define(term, |name| {
                    either(&condition, cases.map(|it| format!("{name} = {it}")))
                })
            }
            (Op::Quotient | Op::Remainder, &[dividend, divisor, by_zero]) => {
                self.division(term, [dividend, divisor, by_zero])
            }
            (Op::Choose, &[choice, set]) => {
                let (choice, set) = (self.value(choice), self.value(set));
                self.level(term).definitions.push(format!("({set} = {{}} or {choice} in {set})"));
                choice
            }
            (Op::Filter | Op::Map, _) => self.over_members(term),
            (Op::Constraint("size"), &[set]) => {
                let size = self.constrained(term, "size", &[set]);
                // It follows from the set's type, but only by going through all the values.
                let most = expressions[set].sort.element().and_then(Sort::count);
                self.level(term).definitions.extend(most.map(|most| format!("{size} =< {most}")));
                size
            }
            (Op::Constraint(constraint), arguments) => {
                self.constrained(term, constraint, arguments)
            }
            _ => self.relation(term),
        }
    }

    fn fresh_names(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.fresh()).collect()
    }

    fn constrained(&mut self, term: Expr, constraint: &str, arguments: &[Expr]) -> String {
        let arguments = self.values(arguments).join(",");
        self.define(term, |name| format!("{constraint}({arguments},{name})"))
    }

    /// A chain of insertions that nothing else uses is one listed set.
    fn listing(&mut self, mut set: Expr) -> String {
        let (expressions, mut elements) = (self.expressions, Vec::new());
        while let (Op::Insert, [listed @ .., tail]) =
            (&expressions[set].op, &expressions[set].arguments[..])
            && (elements.is_empty() || expressions[set].uses == 1)
        {
            elements.extend(self.values(listed));
            set = *tail;
        }
        let tail = if expressions[set].op == Op::Empty {
            String::new()
        } else {
            format!(" / {}", self.value(set))
        };
        format!("{{{}{tail}}}", elements.join(","))
    }

    fn entry(&mut self, term: Expr, function: &Rc<Function>, arguments: &[Expr]) -> String {
        let (key, table) = (tuple(&self.values(arguments)), self.function(function));
        let Some(model) = self.model.filter(|_| !function.is_choice()) else {
            self.level(term).is_partial = true;
            return self.define(term, |name| format!("[{key},{name}] in {table}"));
        };
        let default = model.default_term(&function.result);
        self.define(term, |name| {
            format!("([{key},{name}] in {table} or foreach([Key,_] in {table},Key neq {key}) & {name} = {default})")
        })
    }

    /// SMT-LIB's remainder is never negative. The goal language's has the sign of the divisor.
    fn division(&mut self, term: Expr, [dividend, divisor, by_zero]: [Expr; 3]) -> String {
        let [x, y] = [dividend, divisor].map(|operand| self.value(operand));
        let [if_positive, if_negative] = match self.expressions[term].op {
            Op::Quotient => [format!("{x} div {y}"), format!("0 - {x} div (0 - {y})")],
            _ => [format!("{x} mod {y}"), format!("{x} mod (0 - {y})")],
        };
        if matches!(&self.expressions[divisor].op, Op::Numeral(value) if *value > 0.into()) {
            return self.define(term, |name| format!("{name} is {if_positive}"));
        }
        let by_zero = self.value(by_zero);
        self.define(term, |name| {
            format!("({y} > 0 & {name} is {if_positive} or {y} < 0 & {name} is {if_negative} or {y} = 0 & {name} = {by_zero})")
        })
    }
}

fn either(condition: &str, [yes, no]: [String; 2]) -> String {
    format!("({condition} & {yes} or neg({condition}) & {no})")
}
