//! The text of a goal.
//!
//! The goal language has constraints where SMT-LIB has functions. So a term gets a variable, and a
//! definition that always has exactly one solution, under the innermost binder that it depends on.

use super::layout::{Namer, Typing, constructed, letters, tuple};
use crate::expression::{Expr, Expressions, Function, Op, Origin};
use crate::sort::Sort;
use rustc_hash::FxHashMap;
use setcert_certificate::budget;
use setcert_certificate::syntax::quote_string;
use std::rc::Rc;

/// A text that is used again gets a variable once it is this long, so that sharing is kept.
const MAX_REPEATED: usize = 80;
/// A formula with a variable must be decided both ways, so it may be longer.
const MAX_REPEATED_FORMULA: usize = 1_500;
/// Any text this long gets one if it may be deep, which keeps it within the limit on nesting.
const MAX_INLINE: usize = 8_000;
const MAX_INLINE_DEPTH: u32 = 200;

pub struct Translation {
    pub goal: String,
    /// The variable of each function that the goal has.
    pub functions: Vec<(Rc<Function>, String)>,
}

/// The conjunction of the formulas. Each of those with a switch holds if the goal's conjunct
/// `Switch = on` does, so a refutation that does without that conjunct does without the formula.
pub fn translate(
    terms: &Expressions,
    formulas: &[(Expr, Option<String>)],
    typing: Typing,
) -> Result<Translation, String> {
    let roots: Vec<Expr> = formulas.iter().map(|it| it.0).collect();
    let mut uses = FxHashMap::<Expr, u32>::default();
    for part in terms.parts(&roots) {
        terms[part].arguments.iter().for_each(|&it| *uses.entry(it).or_default() += 1);
    }
    let (names, functions, positions, refusal) = Default::default();
    let levels = vec![Level::default()];
    let mut writer = Writer { terms, uses, typing, names, levels, functions, positions, refusal };
    for (formula, switch) in formulas {
        let is_split = switch.is_none() && terms[*formula].op == Op::And;
        for &part in
            if is_split { &terms[*formula].arguments } else { std::slice::from_ref(formula) }
        {
            let text = writer.natural(part);
            writer.levels[0].definitions.push(match switch {
                Some(switch) => format!("{switch} = on & ({switch} neq on or {text})"),
                None => text,
            });
        }
    }
    let goal = writer.goal();
    writer.refusal.map_or(Ok(Translation { goal, functions: writer.functions }), Err)
}

/// The goal itself, or the scope of a binder.
#[derive(Default)]
pub(super) struct Level {
    pub variables: Vec<Expr>,
    pub is_set: bool,
    pub locals: Vec<String>,
    pub definitions: Vec<String>,
    /// Whether a definition looks into the table of a function, which must then have the entry.
    pub is_partial: bool,
    /// By the term, and whether it is as a value rather than as a formula or an expression.
    pub texts: FxHashMap<(Expr, bool), String>,
    /// The variables for the parts of a value.
    pub parts: FxHashMap<Expr, Vec<String>>,
}

pub(super) struct Writer<'a> {
    pub terms: &'a Expressions,
    uses: FxHashMap<Expr, u32>,
    pub typing: Typing,
    pub names: Namer,
    pub levels: Vec<Level>,
    functions: Vec<(Rc<Function>, String)>,
    positions: FxHashMap<Rc<Function>, usize>,
    /// What the terms have that cannot be translated.
    pub refusal: Option<String>,
}

impl Writer<'_> {
    fn goal(&mut self) -> String {
        let (mut conjuncts, mut universes) = (Vec::new(), FxHashMap::default());
        for (function, name) in self.functions.iter().filter(|it| it.0.origin == Origin::Universe) {
            universes.insert(&function.result, name);
        }
        for (function, name) in &self.functions {
            conjuncts.extend(self.names.typed(name, &function.representation(), self.typing));
            if function.is_table() {
                conjuncts.push(format!("pfun({name})"));
                if let (Origin::Declared(_), Some(all)) =
                    (&function.origin, universes.get(&function.result))
                {
                    conjuncts.push(format!("foreach([_,Result] in {name},subset(Result,{all}))"));
                }
            }
        }
        conjuncts.append(&mut self.levels[0].definitions);
        if conjuncts.is_empty() { "true".into() } else { conjuncts.join(" &\n") }
    }

    pub fn level(&mut self, term: Expr) -> &mut Level {
        let free = &self.terms[term].free;
        let binds = |level: &Level| level.variables.iter().any(|it| free.binary_search(it).is_ok());
        let position = self.levels.iter().rposition(binds).unwrap_or(0);
        &mut self.levels[position]
    }

    pub fn define(&mut self, term: Expr, definition: impl FnOnce(&str) -> String) -> String {
        let name = self.names.fresh();
        let level = self.level(term);
        level.definitions.push(definition(&name));
        level.locals.push(name.clone());
        name
    }

    fn function(&mut self, function: &Rc<Function>) -> String {
        let position = *self.positions.entry(function.clone()).or_insert(self.functions.len());
        if position == self.functions.len() {
            let name = match &function.origin {
                Origin::Declared(name) => name,
                Origin::Unspecified(name) => *name,
                Origin::Universe => "universe",
                Origin::WrongField(..) => "wrong_field",
                Origin::Order(_) => "order",
                Origin::Proxy(..) => "proxy",
            };
            self.functions.push((function.clone(), format!("V{position}_{}", letters(name))));
        }
        self.functions[position].1.clone()
    }

    fn remembered(
        &mut self,
        term: Expr,
        as_value: bool,
        make: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let text = self.level(term).texts.get(&(term, as_value)).cloned().unwrap_or_else(|| {
            let text = make(self);
            self.level(term).texts.insert((term, as_value), text.clone());
            text
        });
        budget::draw(1 + text.len() as u64 / 64);
        text
    }

    /// Whether the goal language has the term as a formula or an expression, and not as a value.
    fn is_computed(&self, term: Expr) -> bool {
        let node = &self.terms[term];
        match (&node.op, &node.sort) {
            (Op::Add | Op::Subtract | Op::Multiply, _) => true,
            (Op::Apply(it), Sort::Bool) => !it.parameters.is_empty() && !it.is_table(),
            (Op::Bound(_) | Op::Field(..) | Op::Choose | Op::Read | Op::Fold, _) => false,
            (Op::Is(_), _) => self.is_plain_test(term),
            (_, sort) => *sort == Sort::Bool,
        }
    }

    fn limit(&self, term: Expr) -> usize {
        let node = &self.terms[term];
        match (self.uses.get(&term) > Some(&1), node.sort == Sort::Bool) {
            (true, true) => MAX_REPEATED_FORMULA,
            (true, false) => MAX_REPEATED,
            (false, true) if node.depth < MAX_INLINE_DEPTH => usize::MAX,
            (false, _) => MAX_INLINE,
        }
    }

    /// A formula for a Boolean, an expression for an integer, and else a value.
    pub fn natural(&mut self, term: Expr) -> String {
        self.natural_within(term, self.limit(term))
    }

    fn natural_within(&mut self, term: Expr, limit: usize) -> String {
        if self.is_computed(term) {
            let text = self.remembered(term, false, |this| this.computed(term));
            // A comparison on `Unwrap` may be false both ways, and so have no value.
            let node = &self.terms[term];
            let atom = if node.op == Op::Not { &self.terms[node.arguments[0]] } else { node };
            if text.len() <= limit || matches!(atom.op, Op::Less | Op::AtMost) {
                return text;
            }
        }
        let value = self.value(term);
        if self.terms[term].sort == Sort::Bool { format!("{value} = true") } else { value }
    }

    pub fn value(&mut self, term: Expr) -> String {
        let node = &self.terms[term];
        match node.op {
            Op::Truth(truth) => return truth.to_string(),
            Op::Bound(number) => return format!("X{number}"),
            _ => {}
        }
        self.remembered(term, true, |this| {
            if this.is_computed(term) {
                let text = this.remembered(term, false, |this| this.computed(term));
                return this.define(term, |name| match node.sort {
                    Sort::Bool => {
                        either(&text, ["true", "false"].map(|it| format!("{name} = {it}")))
                    }
                    _ => format!("{name} is {text}"),
                });
            }
            let text = this.stored(term);
            let is_long = text.len() > this.limit(term);
            if is_long { this.define(term, |name| format!("{name} = {text}")) } else { text }
        })
    }

    pub fn values(&mut self, terms: &[Expr]) -> Vec<String> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    fn computed(&mut self, term: Expr) -> String {
        let (terms, node) = (self.terms, &self.terms[term]);
        let is_arithmetic = |it: &Expr| terms[*it].sort == Sort::Int && self.is_computed(*it);
        let symbol = match (&node.op, &node.arguments[..]) {
            (Op::And, _) => " & ",
            (Op::Or, _) => " or ",
            (Op::Add, _) => " + ",
            (Op::Subtract, _) => " - ",
            (Op::Multiply, _) => " * ",
            (Op::Less, _) => " < ",
            (Op::AtMost, _) => " =< ",
            (Op::Equal, sides) if sides.iter().any(is_arithmetic) => " =:= ",
            (Op::Truth(truth), _) => return truth.to_string(),
            (Op::Equal, &[left, right]) if terms[left].sort == Sort::Bool => {
                let [left, right] =
                    [left, right].map(|it| self.natural_within(it, MAX_REPEATED_FORMULA));
                return either(&left, [right.clone(), format!("neg({right})")]);
            }
            (Op::Not, &[formula]) => return format!("neg({})", self.natural(formula)),
            (Op::Apply(predicate), arguments) => {
                return format!(
                    "{} in {}",
                    tuple(&self.values(arguments)),
                    self.function(predicate)
                );
            }
            (Op::All, _) => return self.over_members(term),
            (Op::Forall, _) => return self.unrestricted(term),
            (&Op::Is(constructor), &[whole]) => return self.plain_test(constructor, whole),
            (Op::Subset, sides) => return format!("subset({})", self.values(sides).join(",")),
            (Op::Member, sides) => return self.values(sides).join(" in "),
            (_, sides) => return self.values(sides).join(" = "),
        };
        let operands: Vec<String> = node.arguments.iter().map(|&it| self.natural(it)).collect();
        format!("({})", operands.join(symbol))
    }

    fn stored(&mut self, term: Expr) -> String {
        let (terms, node) = (self.terms, &self.terms[term]);
        let width = |set: Expr| terms[set].sort.columns().map_or(0, <[Sort]>::len);
        match (&node.op, &node.arguments[..]) {
            (Op::Numeral(value), _) if *value < 0.into() => format!("({value})"),
            (Op::Numeral(value), _) => value.to_string(),
            (Op::Text(text), _) => quote_string(text),
            (Op::Empty, _) => "{}".into(),
            (Op::Apply(constant), []) => self.function(constant),
            (Op::Apply(function), arguments) => self.entry(term, function, arguments),
            (Op::Fold, [step, arguments @ ..]) => {
                let (origin, result) = (Origin::Proxy(*step, 0), node.sort.clone());
                let function = Function { origin, parameters: terms.sorts(arguments), result };
                self.entry(term, &function.into(), arguments)
            }
            (&Op::Construct(constructor), fields) => {
                constructed(&node.sort, constructor, &self.values(fields))
            }
            (Op::Unwrap, &[whole]) => self.value(whole),
            (Op::Insert, _) => self.listing(term),
            (Op::Range, limits) => format!("int({})", self.values(limits).join(",")),
            (Op::Ite, &[condition, yes, no]) => {
                let cases = [yes, no].map(|case| self.value(case));
                let condition = self.natural_within(condition, MAX_REPEATED_FORMULA);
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
            (Op::Card, &[set]) => {
                let size = self.constrained(term, "size", &[set]);
                // It follows from the set's type, but only by going through all the values.
                let most = terms[set].sort.element().and_then(Sort::count);
                self.level(term).definitions.extend(most.map(|most| format!("{size} =< {most}")));
                size
            }
            (Op::Union, sets) => self.constrained(term, "un", sets),
            (Op::Inter, sets) => self.constrained(term, "inters", sets),
            (Op::Minus, sets) => self.constrained(term, "diff", sets),
            (Op::Identity, sets) => self.constrained(term, "id", sets),
            (Op::Transpose, sets) => self.constrained(term, "inv", sets),
            (Op::Join, &[set, relation]) if width(set) == 1 => {
                self.constrained(term, "rimg", &[relation, set])
            }
            (Op::Join, sets) => self.constrained(term, "comp", sets),
            (Op::Product, &[left, right]) => {
                self.product(term, [left, right], [width(left), width(right)])
            }
            (Op::Closure, &[relation]) => {
                let edges = self.value(relation);
                self.define(term, |name| format!("tclosure({edges},{name})"))
            }
            _ => self.datum(term),
        }
    }

    fn constrained(&mut self, term: Expr, constraint: &str, arguments: &[Expr]) -> String {
        let arguments = self.values(arguments).join(",");
        self.define(term, |name| format!("{constraint}({arguments},{name})"))
    }

    fn product(&mut self, term: Expr, sets: [Expr; 2], widths: [usize; 2]) -> String {
        let [left, right] = sets.map(|set| self.value(set));
        if widths == [1, 1] {
            return format!("cp({left},{right})");
        }
        let [first, second] = widths.map(|width| self.names.several(width));
        let (binder, filter) =
            (format!("{} in {left}", tuple(&first)), format!("{} in {right}", tuple(&second)));
        let (parameters, row) = (second.join(","), tuple(&[first, second].concat()));
        self.define(term, |name| format!("{name} = ris({binder},[{parameters}],{filter},{row})"))
    }

    /// A chain of insertions that nothing else uses is one listed set.
    fn listing(&mut self, mut set: Expr) -> String {
        let (terms, mut elements) = (self.terms, Vec::new());
        while let (Op::Insert, [listed @ .., tail]) = (&terms[set].op, &terms[set].arguments[..])
            && (elements.is_empty() || self.uses[&set] == 1)
        {
            elements.extend(self.values(listed));
            set = *tail;
        }
        let tail = if terms[set].op == Op::Empty {
            String::new()
        } else {
            format!(" / {}", self.value(set))
        };
        format!("{{{}{tail}}}", elements.join(","))
    }

    fn entry(&mut self, term: Expr, function: &Rc<Function>, arguments: &[Expr]) -> String {
        let (key, table) = (tuple(&self.values(arguments)), self.function(function));
        self.level(term).is_partial = true;
        self.define(term, |name| match function.result {
            Sort::Int => format!("[{key},{name}] in {table} & integer({name})"),
            Sort::Set(_) => format!("[{key},{name}] in {table} & set({name})"),
            _ => format!("[{key},{name}] in {table}"),
        })
    }

    /// SMT-LIB's remainder is never negative. The goal language's has the sign of the divisor.
    fn division(&mut self, term: Expr, [dividend, divisor, by_zero]: [Expr; 3]) -> String {
        let [x, y] = [dividend, divisor].map(|operand| self.value(operand));
        let [if_positive, if_negative] = match self.terms[term].op {
            Op::Quotient => [format!("{x} div {y}"), format!("0 - {x} div (0 - {y})")],
            _ => [format!("{x} mod {y}"), format!("{x} mod (0 - {y})")],
        };
        if matches!(&self.terms[divisor].op, Op::Numeral(value) if *value > 0.into()) {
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
