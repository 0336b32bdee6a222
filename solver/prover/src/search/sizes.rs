//! The rows that give the sizes of intervals, products, relations and intensional sets.

use super::branch::List;
use super::{Mode, Search};
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;

impl Search<'_> {
    pub(super) fn is_counting(&self) -> bool {
        self.mode == Mode::Sizes
            || !self.branch[List::Counted].is_empty()
            || !self.branch[List::DemandedIntervals].is_empty() && !self.intervals_are_named()
    }

    /// Whether each demanded interval has constant limits and names for all its members.
    fn intervals_are_named(&self) -> bool {
        self.branch[List::DemandedIntervals].iter().all(|&interval| {
            let named = self.index.members(self.graph.class(interval)).len();
            match [0, 1].map(|position| self.terms.as_int(self.terms.arg(interval, position))) {
                [Some(low), Some(high)] => high - low < named.into(),
                _ => false,
            }
        })
    }

    pub(super) fn register_size(&mut self, set: Term) {
        let size = self.terms.make(Op::Card, &[set]);
        self.register(size);
    }

    fn has_size(&self, set: Term) -> bool {
        self.graph.lookup(Op::Card, &[self.graph.class(set)]).is_some()
    }

    fn claims(&mut self, name: &str, set: Term) -> bool {
        let op = Op::Claim(self.terms.symbol(name));
        let class = self.graph.find_congruent(&self.terms, set);
        class.is_some_and(|class| self.graph.truth(op, &[class]) == Some(true))
    }

    pub(super) fn relate_sizes(&mut self) {
        let is_thorough = self.mode == Mode::Sizes;
        for set in self.branch[List::Counted].clone() {
            if self.claims("pfun", set) {
                self.row("card_function", &[set]);
            }
            if is_thorough
                && set.index() < self.input_terms
                && self
                    .index
                    .members(self.graph.class(set))
                    .iter()
                    .any(|it| self.pair_parts(it.element).is_some())
            {
                self.row("card_domain", &[set]);
                self.row("card_range", &[set]);
            }
        }
        for set in self.branch[List::Sets].clone() {
            let parts = self.terms.args(set).to_vec();
            match self.terms.op(set) {
                Op::Interval => {
                    self.register_size(set);
                    self.row("card_interval", &parts);
                    self.row("card_no_interval", &[parts[1], parts[0]]);
                }
                Op::Listed
                    if parts.len() > 2 && !self.terms.has_unknowns(set) && self.has_size(set) =>
                {
                    self.register_size(set)
                }
                Op::Product => _ = self.row("card_product", &parts),
                Op::Identity => _ = self.row("card_identity", &parts),
                Op::Converse if self.claims("rel", parts[0]) => {
                    _ = self.row("card_converse", &parts)
                }
                Op::Domain => {
                    self.row("card_domain", &parts);
                    if is_thorough {
                        self.row("card_function", &parts);
                        self.row("card_relation", &parts);
                    }
                }
                Op::Range => {
                    self.row("card_range", &parts);
                    let converse = self.terms.make(Op::Converse, &parts);
                    if is_thorough || self.claims("pfun", converse) {
                        self.row("card_injection", &parts);
                    }
                }
                Op::Image if is_thorough || self.claims("pfun", parts[0]) => {
                    self.row("card_image", &parts);
                }
                Op::Compose if self.claims("pfun", parts[1]) => {
                    self.row("card_compose", &[parts[1], parts[0]]);
                }
                Op::Ris(_) if self.is_no_larger_than_domain(set) => {
                    _ = self.lemma(Step::RisSize(set))
                }
                _ => {}
            }
        }
    }

    /// Whether each member of a `Ris`'s domain fixes the value of its pattern.
    fn is_no_larger_than_domain(&mut self, ris: Term) -> bool {
        let terms = &mut self.terms;
        let first = terms.conjuncts(terms.arg(ris, 0)).next().unwrap_or(Term::TRUE);
        if first.is_negated() || terms.op(first) != Op::In || !terms.is_closed(terms.arg(first, 1))
        {
            return false;
        }
        if !self.branch.once(crate::key::Key::of("ris size").term(ris)) {
            return false;
        }
        let (variables, parts) = terms.open(ris);
        let mut open = variables.into_iter().collect();
        for (position, conjunct) in terms.conjuncts(parts[0]).enumerate() {
            let is_equation = !conjunct.is_negated() && terms.op(conjunct) == Op::Eq;
            for side in [1, 0] {
                if (is_equation || (position, side) == (0, 1)) && {
                    let open: &hashbrown::HashSet<Term> = &open;
                    terms.unknowns(terms.arg(conjunct, side)).iter().all(|it| !open.contains(it))
                } {
                    terms.remove_parts(terms.arg(conjunct, 1 - side), &mut open);
                }
            }
        }
        terms.unknowns(parts[1]).iter().all(|unknown| !open.contains(unknown))
    }
}
