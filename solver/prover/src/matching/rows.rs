//! The rows of the table, by name, and the plans of those that say what a set's members are.

use super::plan::{Guard, Operand, Pattern, Plan};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::RuleId;
use setcert_check::internal::table;
use std::sync::LazyLock;

#[rustfmt::skip]
const MEMBERSHIP: [(Op, &[&str]); 17] = [
    (Op::Empty, &["empty_elim"]),
    (Op::Union, &["union_left", "union_right", "union_elim"]),
    (Op::Inter, &["inter_intro", "inter_left", "inter_right"]),
    (Op::Minus, &["minus_intro", "minus_left", "minus_right"]),
    (Op::Interval, &["interval_elim"]),
    (Op::Product, &["product_intro", "product_pairs", "product_left", "product_right"]),
    (Op::Domain, &["domain_intro", "domain_elim"]),
    (Op::Range, &["range_intro", "range_elim"]),
    (Op::Image, &["image_intro", "image_elim"]),
    (Op::Converse, &["converse_intro", "converse_pairs", "converse_elim"]),
    (Op::Identity, &["identity_intro", "identity_pairs", "identity_elim"]),
    (Op::Compose, &["compose_intro", "compose_pairs", "compose_elim"]),
    (Op::KeepDomain, &["keep_domain_intro", "keep_domain_pairs", "keep_domain_elim"]),
    (Op::DropDomain, &["drop_domain_intro", "drop_domain_pairs", "drop_domain_elim"]),
    (Op::KeepRange, &["keep_range_intro", "keep_range_pairs", "keep_range_elim"]),
    (Op::DropRange, &["drop_range_intro", "drop_range_pairs", "drop_range_elim"]),
    (Op::Closure, &["closure_edge", "closure_join", "closure_pairs"]),
];

/// A row about the members of one kind of set. The slot after its variables holds that set.
pub struct Row {
    pub rule: RuleId,
    pub plan: Plan,
    /// The slots of the set's arguments.
    pub parameters: Vec<usize>,
}

pub struct Rows {
    by_name: FxHashMap<&'static str, RuleId>,
    by_operator: Vec<Vec<Row>>,
    /// Gives the first slot each member of the set in the second.
    pub each_member: Plan,
}

pub fn rows() -> &'static Rows {
    static ROWS: LazyLock<Rows> = LazyLock::new(|| {
        let names = table().rules.iter().map(|rule| rule.name.as_str());
        let by_name: FxHashMap<_, _> = names.zip((0..).map(RuleId)).collect();
        let compile = |(op, names): &(Op, &[&str])| {
            names.iter().map(|name| Row::new(by_name[name], *op)).collect()
        };
        let by_operator = MEMBERSHIP.iter().map(compile).collect();
        let routes = vec![vec![member(Pattern::Slot(0), Pattern::Slot(1))]];
        let each_member = Plan { variables: 1, slots: 2, routes, ..Plan::default() };
        Rows { by_name, by_operator, each_member }
    });
    &ROWS
}

impl Rows {
    pub fn named(&self, name: &str) -> RuleId {
        self.by_name[name]
    }

    /// The rows for an operator. Those that introduce members come first.
    pub fn of(&self, op: Op) -> &[Row] {
        let position = MEMBERSHIP.iter().position(|entry| entry.0 == op);
        position.map_or(&[], |position| &self.by_operator[position])
    }
}

fn member(element: Pattern, set: Pattern) -> Guard {
    let [element, set] = [element, set].map(|pattern| Operand::new(pattern, &mut |_| 0));
    Guard::Member { element, set }
}

impl Row {
    fn new(id: RuleId, op: Op) -> Row {
        let (terms, rule) = (&table().terms, table().rule(id));
        let variables = rule.variables.len();
        let set = find(terms, rule.left, op).or(find(terms, rule.right, op));
        let set = set.expect("a row about an operator has that operator");
        let part = |atom, position| match terms.arg(atom, position) {
            term if term == set => Pattern::Slot(variables),
            term => pattern(terms, term),
        };
        let premises = terms.conjuncts(rule.left).filter(|premise| !premise.is_negated());
        let routes = vec![premises.map(|atom| member(part(atom, 0), part(atom, 1))).collect()];
        let parameters = terms.args(set).iter().filter_map(|&argument| match terms.op(argument) {
            Op::Bound(slot) => Some(slot as usize),
            _ => None,
        });
        let plan = Plan { variables, slots: variables + 1, routes, ..Plan::default() };
        Row { rule: id, plan, parameters: parameters.collect() }
    }
}

fn find(terms: &Terms, term: Term, op: Op) -> Option<Term> {
    let within = || terms.args(term).iter().find_map(|&part| find(terms, part, op));
    (terms.op(term) == op).then_some(term).or_else(within)
}

fn pattern(terms: &Terms, term: Term) -> Pattern {
    match (terms.op(term), terms.args(term)) {
        (Op::Bound(slot), _) => Pattern::Slot(slot as usize),
        (_, []) => Pattern::Closed(term),
        (op, parts) => {
            Pattern::Constructor(op, parts.iter().map(|&it| pattern(terms, it)).collect())
        }
    }
}
