//! Diagrams as sets of tuples of ground terms: checks that they are, counts them and lists them.

use super::store::Store;
use dashu_int::UBig;
use hashbrown::HashMap;
use setcert_certificate::definite::diagrams::{Cell, Decision, Diagrams, EMPTY, Letter, Set, UNIT};
use setcert_certificate::definite::{Symbol, Term, Terms};

/// The sets of a certificate.
pub struct Imported<'a> {
    /// Each set's number in the store, and its roots: every tuple in it is a whole term at each of
    /// these cells, and nothing else. They are in descending order.
    sets: Vec<(Set, Vec<&'a Cell>)>,
}

impl<'a> Imported<'a> {
    pub fn new(evidence: &'a Diagrams, terms: &Terms, store: &mut Store) -> Result<Self, String> {
        let mut imported = Imported { sets: vec![(EMPTY, Vec::new()), (UNIT, Vec::new())] };
        for decision in &evidence.decisions {
            let malformed = || format!("set {} is malformed", imported.sets.len());
            let letter = evidence.letters.get(decision.letter as usize).ok_or_else(malformed)?;
            let roots = imported.roots(letter, decision, terms, store).ok_or_else(malformed)?;
            store.budget.spend((roots.len() * (1 + letter.cell.path.len())) as u64)?;
            let [with, without] =
                [decision.with, decision.without].map(|set| imported.sets[set.0 as usize].0);
            let letter = store.number(letter.clone())?;
            imported.sets.push((store.decide(letter, with, without), roots));
        }
        Ok(imported)
    }

    fn roots(
        &self,
        letter: &'a Letter,
        decision: &Decision,
        terms: &Terms,
        store: &Store,
    ) -> Option<Vec<&'a Cell>> {
        let Letter { cell, symbol } = letter;
        let (with, below) = self.sets.get(decision.with.0 as usize)?;
        let (without, beside) = self.sets.get(decision.without.0 as usize)?;
        let mut later = [with, without].into_iter().filter_map(|set| store.decision(*set));
        let is_ordered = later.all(|it| letter < store.letter(it.letter));
        let is_child = |other: &&Cell| {
            other.column == cell.column && other.path.get(1..) == Some(&cell.path[..])
        };
        let (children, mut roots): (Vec<&Cell>, Vec<_>) = below.iter().copied().partition(is_child);
        let arity = terms.symbols.get(symbol.0 as usize)?.1 as u32;
        let is_whole = children.iter().rev().map(|child| child.path[0]).eq(0..arity);
        let is_free = roots.last() != Some(&cell);
        roots.push(cell);
        let is_alike = *without == EMPTY || *beside == roots;
        (*with != EMPTY && is_ordered && is_whole && is_free && is_alike).then_some(roots)
    }

    /// A set whose tuples must have just these columns, which are in ascending order.
    pub fn get(&self, set: Set, columns: &[u32]) -> Result<Set, String> {
        let expected: Vec<_> = columns.iter().rev().map(|column| Cell::root(*column)).collect();
        match self.sets.get(set.0 as usize) {
            Some((set, roots)) if *set == EMPTY || roots.iter().copied().eq(&expected) => Ok(*set),
            _ => Err(format!("set {} does not hold tuples of the right columns", set.0)),
        }
    }
}

impl Store {
    pub fn count(&mut self, set: Set) -> Result<UBig, String> {
        self.count_below(set, &mut HashMap::from([(EMPTY, UBig::ZERO), (UNIT, UBig::ONE)]))
    }

    fn count_below(&mut self, set: Set, known: &mut HashMap<Set, UBig>) -> Result<UBig, String> {
        if let (None, Some(Decision { with, without, .. })) = (known.get(&set), self.decision(set))
        {
            let count = self.count_below(with, known)? + self.count_below(without, known)?;
            self.budget.spend(1 + count.as_words().len() as u64)?;
            known.insert(set, count);
        }
        Ok(known[&set].clone())
    }

    /// The terms of up to `limit` tuples, by column.
    pub fn list(
        &mut self,
        set: Set,
        limit: usize,
        terms: &mut Terms,
    ) -> Result<Vec<Vec<Term>>, String> {
        // Each entry is a set that is still to be listed, and how much of the route leads to it.
        let (mut listed, mut route, mut pending) = (Vec::new(), Vec::new(), vec![(set, 0)]);
        while listed.len() < limit
            && let Some((set, length)) = pending.pop()
        {
            route.truncate(length);
            if let Some(Decision { letter, with, without }) = self.decision(set) {
                self.budget.spend(1 + self.letter(letter).cell.path.len() as u64)?;
                route.push(letter);
                pending.extend([(without, length), (with, length + 1)]);
            } else if set == UNIT {
                let letters = route.iter().map(|letter| self.letter(*letter));
                let symbols = letters.clone().map(|it| (&it.cell, it.symbol)).collect();
                let roots = letters.filter(|it| it.cell.path.is_empty());
                listed.push(roots.map(|it| term_at(&it.cell, &symbols, terms)).collect());
            }
        }
        Ok(listed)
    }
}

fn term_at(cell: &Cell, symbols: &HashMap<&Cell, Symbol>, terms: &mut Terms) -> Term {
    let symbol = symbols[cell];
    let positions = 0..terms.symbols[symbol.0 as usize].1;
    let parts: Vec<_> = positions.map(|at| term_at(&cell.child(at), symbols, terms)).collect();
    terms.app(symbol, parts)
}
