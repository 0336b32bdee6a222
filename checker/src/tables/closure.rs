//! Checks that tables bound the least model from both sides.
//!
//! Each clause is evaluated for each call, with its body looked up in the tables. Every result must
//! be listed, so nothing is missing. Every answer must be a result from answers of lower rank, so
//! nothing is added. Negation is stratified, so by induction on the strata it reads exact tables.

use super::bindings::{Bindings, Shifted};
use crate::budget::Budget;
use hashbrown::{HashMap, HashSet};
use setcert_certificate::definite::{Clause, Definite, Table, Term};

pub struct Tables<'a> {
    pub program: Definite,
    pub bindings: Bindings,
    by_call: HashMap<Term, &'a Table>,
}

/// The table that is being checked.
struct Open<'a> {
    call: Term,
    clause: &'a Clause,
    ranks: &'a HashMap<Term, u32>,
    not_ground: &'a [Term],
    supported: &'a mut HashSet<Term>,
}

impl<'a> Tables<'a> {
    pub fn check(program: Definite, tables: &'a [Table], budget: Budget) -> Result<Self, String> {
        let clauses = program.clauses.clone();
        let by_call = tables.iter().map(|table| (table.call, table)).collect();
        let mut checked = Tables { program, bindings: Bindings::new(budget), by_call };
        for (number, table) in tables.iter().enumerate() {
            checked.table(table, &clauses).map_err(|cause| format!("table {number}: {cause}"))?;
        }
        Ok(checked)
    }

    fn table(&mut self, table: &Table, clauses: &[Clause]) -> Result<(), String> {
        let Table { call, answers } = table;
        let ranks: HashMap<_, _> = answers.iter().copied().collect();
        if ranks.len() < answers.len() {
            return Err("an answer is listed twice".into());
        }
        let atoms = answers.iter().map(|(answer, _)| *answer);
        let not_ground: Vec<_> =
            atoms.clone().filter(|a| self.program.terms.variables(*a) > 0).collect();
        let mut supported = HashSet::new();
        for number in self.program.candidates(*call) {
            let clause = &clauses[number as usize];
            let (terms, offset) = (&self.program.terms, clause.variables);
            if self.bindings.unify(terms, Shifted(clause.head, 0), Shifted(*call, offset))? {
                let (ranks, not_ground, supported) = (&ranks, &not_ground[..], &mut supported);
                let mut open = Open { call: *call, clause, ranks, not_ground, supported };
                self.join(&mut open, 0, offset + terms.variables(*call), None)?;
            }
            self.bindings.undo(0);
        }
        match atoms.into_iter().find(|answer| !supported.contains(answer)) {
            Some(answer) => Err(format!("{} has no well-founded derivation", self.show(answer))),
            None => Ok(()),
        }
    }

    /// Evaluates the body from `position` on. Variables from `unused` on are not in use, and `rank`
    /// is the highest among the answers taken so far.
    fn join(
        &mut self,
        open: &mut Open,
        position: usize,
        unused: usize,
        rank: Option<u32>,
    ) -> Result<(), String> {
        let Some(literal) = open.clause.body.get(position) else {
            return self.conclude(open, unused, rank);
        };
        let atom = Shifted(literal.atom, 0);
        let call = self.instance(atom)?;
        if literal.is_negated {
            let holds = self.is_refuted(call, unused)?;
            return if holds { self.join(open, position + 1, unused, rank) } else { Ok(()) };
        }
        for &(answer, answer_rank) in self.answers(call)? {
            let (terms, mark) = (&self.program.terms, self.bindings.mark());
            if self.bindings.unify(terms, atom, Shifted(answer, unused))? {
                let unused = unused + terms.variables(answer);
                self.join(open, position + 1, unused, rank.max(Some(answer_rank)))?;
            }
            self.bindings.undo(mark);
        }
        Ok(())
    }

    fn conclude(
        &mut self,
        open: &mut Open,
        unused: usize,
        rank: Option<u32>,
    ) -> Result<(), String> {
        let result = self.instance(Shifted(open.clause.head, 0))?;
        if let Some(listed) = open.ranks.get(&result) {
            open.supported.extend((rank < Some(*listed)).then_some(result));
            return Ok(());
        }
        for answer in open.not_ground {
            if self.common_instance(result, *answer, unused)? == Some(result) {
                return Ok(());
            }
        }
        Err(format!("the answers to {} lack {}", self.show(open.call), self.show(result)))
    }

    /// The table of this call, or else that of the predicate's most general call.
    pub fn answers(&mut self, call: Term) -> Result<&'a [(Term, u32)], String> {
        let terms = &mut self.program.terms;
        let general = || self.by_call.get(&terms.most_general(terms.root(call)?));
        let table = self.by_call.get(&call).or_else(general).copied();
        Ok(&table.ok_or_else(|| format!("the call {} has no table", self.show(call)))?.answers)
    }

    /// True if no instance of the call holds, and false if all do. Anything between is an error.
    pub fn is_refuted(&mut self, call: Term, unused: usize) -> Result<bool, String> {
        let mut overlaps = false;
        for (answer, _) in self.answers(call)? {
            match self.common_instance(call, *answer, unused)? {
                Some(common) if common == call => return Ok(false),
                common => overlaps |= common.is_some(),
            }
        }
        if overlaps {
            return Err(format!("the negated call {} holds only in part", self.show(call)));
        }
        Ok(true)
    }

    fn common_instance(
        &mut self,
        one: Term,
        other: Term,
        unused: usize,
    ) -> Result<Option<Term>, String> {
        let (terms, mark) = (&self.program.terms, self.bindings.mark());
        let (one, other) = (Shifted(one, unused), Shifted(other, unused + terms.variables(one)));
        let common = self.bindings.unify(terms, one, other)?.then(|| self.instance(one));
        self.bindings.undo(mark);
        common.transpose()
    }

    pub fn instance(&mut self, atom: Shifted) -> Result<Term, String> {
        self.bindings.instance(&mut self.program.terms, atom)
    }

    pub fn show(&self, atom: Term) -> String {
        self.program.terms.show(atom).chars().take(200).collect()
    }
}
