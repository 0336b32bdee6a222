//! The equivalences that a derivation may use, on a constraint or under its quantifier.

use super::Store;
use crate::table::table;
use setcert_certificate::derivation::Rewrite;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::table::Rule;

impl Store {
    /// A formula that is equivalent to the normal form `formula` wherever `context` holds.
    pub fn rewrite(
        &mut self,
        formula: Term,
        rewrite: &Rewrite,
        context: &[Term],
    ) -> Result<Term, String> {
        let atom = formula.atom();
        let result = match rewrite {
            Rewrite::Simplify => atom,
            Rewrite::Rule(rule, values) => {
                let rule = table().rule(*rule);
                let result = self.by_rule(atom, rule, values, context);
                result.map_err(|cause| format!("{}: {cause}", rule.name))?
            }
            Rewrite::Unfold => {
                let meaning = self.terms.unfold(atom);
                meaning.ok_or_else(|| format!("{} has no definition", self.show(atom)))?
            }
            Rewrite::Decompose => self.decompose(atom)?,
            Rewrite::Cycle => {
                let [left, right] = self.sides(atom)?;
                let is_cyclic = self.is_part(left, right) || self.is_part(right, left);
                self.expect(atom, "an equation between a term and a part of it", is_cyclic)?;
                Term::FALSE
            }
            Rewrite::Members => self.members(atom)?,
            Rewrite::Eliminate(_) => return Err("there is no quantifier to eliminate".into()),
        };
        Ok(result.negated_if(formula.is_negated()))
    }

    /// Gives `work` the conjuncts of an `Exists` and the number of its first variable. The
    /// variables are on the branch only meanwhile.
    pub fn with_opened<T>(
        &mut self,
        exists: Term,
        work: impl FnOnce(&mut Store, Vec<Term>, usize) -> Result<T, String>,
    ) -> Result<T, String> {
        let first = self.variables.len();
        let body = self.open(exists.atom())?;
        let result = work(self, self.terms.conjuncts(body).collect(), first);
        self.variables.truncate(first);
        result
    }

    pub(super) fn rewrite_inside(
        &mut self,
        formula: Term,
        position: usize,
        rewrite: &Rewrite,
    ) -> Result<Term, String> {
        let result = self.with_opened(formula, |this, mut others, first| {
            if position >= others.len() {
                return Err("there is no such conjunct".into());
            }
            let conjunct = others.remove(position);
            if let Rewrite::Eliminate(variable) = *rewrite {
                let (number, value) = this.solution(conjunct, variable)?;
                this.expect(variable, "a variable of the quantifier", number as usize >= first)?;
                let body = this.terms.and(&others);
                let body = this.terms.substitute(body, &|each| (each == variable).then_some(value));
                return this.close(body, first);
            }
            let (result, mut cases) = (this.rewrite(conjunct, rewrite, &others)?, Vec::new());
            for mut case in this.terms.disjuncts(result).collect::<Vec<_>>() {
                if matches!(this.terms.op(case), Op::Exists(_)) && !case.is_negated() {
                    case = this.open(case)?;
                }
                let body = [&others[..position], &[case], &others[position..]].concat();
                let body = this.terms.and(&body);
                cases.push(this.close(body, first)?);
            }
            Ok(this.terms.or(&cases))
        })?;
        Ok(result.negated_if(formula.is_negated()))
    }

    /// Binds the variables from number `first` on, around just the conjuncts that have them.
    fn close(&mut self, body: Term, first: usize) -> Result<Term, String> {
        let locals = |term| {
            let mut variables = self.variables_of(term);
            variables.retain(|&variable| self.number(variable) >= Some(first));
            variables
        };
        let (variables, conjuncts) = (locals(body), self.terms.conjuncts(body));
        let (mut outer, inner): (Vec<_>, Vec<_>) =
            conjuncts.partition(|&conjunct| locals(conjunct).is_empty());
        self.budget.spend(8 * (outer.len() + inner.len().pow(2)) as u64)?;
        if inner.iter().any(|&conjunct| inner.contains(&!conjunct)) {
            return Ok(Term::FALSE);
        }
        let inner = self.terms.and(&inner);
        outer.push(self.terms.exists(&variables, inner));
        Ok(self.terms.and(&outer))
    }

    fn by_rule(
        &mut self,
        atom: Term,
        rule: &Rule,
        values: &[Term],
        context: &[Term],
    ) -> Result<Term, String> {
        if !rule.is_equivalence || values.len() != rule.variables.len() {
            return Err("expected an equivalence, and a value for each of its variables".into());
        }
        for &value in values {
            self.expect(value, "a value", !self.terms.op(value).is_formula())?;
            // Neither a variable that is still fresh nor one that has a value may come in.
            let is_free = |variable| {
                let known = self.number(variable).and_then(|number| self.variables.get(number));
                known.is_some_and(|known| known.value.is_none())
            };
            let is_known = self.terms.unknowns(value).into_iter().all(is_free);
            self.expect(value, "a term in the free variables of this branch", is_known)?;
        }
        let [condition, left, right] = [rule.condition, rule.left, rule.right]
            .map(|part| table().instantiate(&mut self.terms, part, values));
        if left.atom() != atom {
            return Err(format!("{} is not {}", self.show(left), self.show(atom)));
        }
        let condition = self.normal(condition)?;
        match self.terms.conjuncts(condition).find(|conjunct| !context.contains(conjunct)) {
            Some(unmet) => Err(format!("its condition {} is not known", self.show(unmet))),
            None => Ok(right.negated_if(left.is_negated())),
        }
    }

    fn decompose(&mut self, equation: Term) -> Result<Term, String> {
        let [left, right] = self.sides(equation)?;
        // Had their constructors differed, the arena would have made the equation false.
        let are_trees = [left, right].iter().all(|&side| self.terms.op(side).is_constructor());
        self.expect(equation, "a constructor on each side", are_trees)?;
        let positions = 0..self.terms.args(left).len();
        let equate = |position| {
            let sides = [left, right].map(|side| self.terms.arg(side, position));
            self.terms.make(Op::Eq, &sides)
        };
        let equations: Vec<Term> = positions.map(equate).collect();
        Ok(self.terms.and(&equations))
    }

    /// Whether `part` is below `whole`, through arguments of constructors and listed elements.
    fn is_part(&self, part: Term, whole: Term) -> bool {
        let (mut seen, mut pending) = (hashbrown::HashSet::new(), vec![whole]);
        while let Some(term) = pending.pop() {
            let parts = match (self.terms.op(term), self.terms.args(term)) {
                (Op::Listed, [elements @ .., _]) => elements,
                (op, arguments) if op.is_constructor() => arguments,
                _ => &[],
            };
            pending.extend(parts.iter().filter(|&&below| seen.insert(below)));
        }
        seen.contains(&part)
    }

    fn members(&mut self, atom: Term) -> Result<Term, String> {
        self.expect(atom, "a membership", self.terms.op(atom) == Op::In)?;
        let (element, set) = (self.terms.arg(atom, 0), self.terms.arg(atom, 1));
        match (self.terms.op(set), &self.terms.args(set).to_vec()[..]) {
            (Op::Listed, &[ref listed @ .., tail]) => {
                self.budget.spend(listed.len() as u64)?;
                let equate = |&other| self.terms.make(Op::Eq, &[element, other]);
                let mut cases: Vec<Term> = listed.iter().map(equate).collect();
                if tail != Term::EMPTY {
                    cases.push(self.terms.make(Op::In, &[element, tail]));
                }
                Ok(self.terms.or(&cases))
            }
            (Op::Ris(variables), &[formula, pattern]) => {
                // Without this, {X : X nin X} would be a set.
                let mut work = 0;
                let is_finite =
                    self.finite_sets.contains(&set) || self.terms.is_finite(set, &mut work);
                self.budget.spend(work)?;
                self.expect(set, "a set that cannot be infinite", is_finite)?;
                self.finite_sets.insert(set);
                let both = [formula, self.terms.make(Op::Eq, &[element, pattern])];
                let both = self.terms.and(&both);
                Ok(self.terms.make(Op::Exists(variables), &[both]))
            }
            _ => Err(format!("expected a listed or an intensional set, found {}", self.show(set))),
        }
    }
}
