//! Decision diagrams, and the operations on the sets that they hold. Equal sets get equal numbers.

use crate::budget::Budget;
use hashbrown::HashMap;
use setcert_certificate::definite::MAX_TERM_DEPTH;
use setcert_certificate::definite::diagrams::{Cell, Decision, EMPTY, Letter, Set, UNIT};

/// An operation recurses once for each letter, and the stack must hold that.
const MAX_LETTERS: usize = 200_000;
const MAX_REMEMBERED: usize = 7 << 20;
/// What a decision costs of the budget. It takes memory, so it counts as many visits.
const DECISION_COST: u64 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Union,
    Difference,
    /// Each tuple on the left with each on the right. The two sides have no letter in common.
    Product,
    /// The tuples on the left that have all the letters of the one on the right.
    Containing,
    /// The same as a product, of tuples that agree in the shared columns.
    Join(u32),
    /// Has only a left side. See [`Store::transfer`].
    Transfer(u32),
}

/// What a join does with a column.
#[derive(Clone, Copy)]
pub struct Role {
    pub is_shared: bool,
    pub is_kept: bool,
}

#[derive(Default)]
pub struct Store {
    pub budget: Budget,
    letters: Vec<Letter>,
    letter_numbers: HashMap<Letter, u32>,
    decisions: Vec<Decision>,
    sets: HashMap<Decision, Set>,
    joins: Vec<Vec<Role>>,
    transfers: Vec<Vec<(Cell, Cell)>>,
    /// By a transfer and a letter, the tuple that the letter becomes.
    images: HashMap<(u32, u32), Set>,
    results: HashMap<(Operation, Set, Set), Set>,
}

impl Store {
    pub fn letter(&self, number: u32) -> &Letter {
        &self.letters[number as usize]
    }

    /// `None` for the two leaves.
    pub fn decision(&self, set: Set) -> Option<Decision> {
        Some(self.decisions[set.0.checked_sub(2)? as usize])
    }

    pub(super) fn number(&mut self, letter: Letter) -> Result<u32, String> {
        self.budget.spend(DECISION_COST + letter.cell.path.len() as u64)?;
        if self.letters.len() > MAX_LETTERS || letter.cell.path.len() > MAX_TERM_DEPTH {
            return Err("the diagrams need larger terms than the limit allows".into());
        }
        Ok(*self.letter_numbers.entry(letter).or_insert_with_key(|letter| {
            self.letters.push(letter.clone());
            self.letters.len() as u32 - 1
        }))
    }

    /// The letter must be less than those of the branches.
    pub(super) fn decide(&mut self, letter: u32, with: Set, without: Set) -> Set {
        if with == EMPTY {
            return without;
        }
        *self.sets.entry(Decision { letter, with, without }).or_insert_with_key(|decision| {
            self.decisions.push(*decision);
            Set(self.decisions.len() as u32 + 1)
        })
    }

    /// The set of the one tuple that has these distinct letters.
    pub fn tuple(&mut self, mut letters: Vec<Letter>) -> Result<Set, String> {
        letters.sort_unstable();
        letters.into_iter().try_rfold(UNIT, |rest, letter| {
            let letter = self.number(letter)?;
            Ok(self.decide(letter, rest, EMPTY))
        })
    }

    /// The join that gives each column this role.
    pub(super) fn join(&mut self, roles: Vec<Role>) -> Operation {
        self.joins.push(roles);
        Operation::Join(self.joins.len() as u32 - 1)
    }

    /// The operation that copies the term at the first cell of each pair to the second, and forgets
    /// the rest. No second cell may lie within another.
    pub(super) fn transfer(&mut self, pairs: Vec<(Cell, Cell)>) -> Operation {
        self.transfers.push(pairs);
        Operation::Transfer(self.transfers.len() as u32 - 1)
    }

    pub fn apply(&mut self, operation: Operation, left: Set, right: Set) -> Result<Set, String> {
        use Operation::{Containing, Difference, Join, Product, Transfer, Union};
        match (operation, left, right) {
            (Union, EMPTY, set) | (Union | Difference, set, EMPTY) => return Ok(set),
            (_, EMPTY, _) | (_, _, EMPTY) => return Ok(EMPTY),
            (Product, UNIT, set) | (Product | Containing, set, UNIT) => return Ok(set),
            (Union, ..) if left == right => return Ok(left),
            (Difference, ..) if left == right => return Ok(EMPTY),
            _ => {}
        }
        if let Some(result) = self.results.get(&(operation, left, right)) {
            return Ok(*result);
        }
        self.budget.spend(DECISION_COST)?;
        let letters = [left, right].into_iter().filter_map(|set| Some(self.decision(set)?.letter));
        let Some(letter) = letters.min_by_key(|letter| self.letter(*letter)) else {
            return Ok(UNIT);
        };
        let (left_with, left_without) = self.split(left, letter);
        let (right_with, right_without) = self.split(right, letter);
        let role = match operation {
            Union | Difference => Role { is_shared: true, is_kept: true },
            Product => Role { is_shared: false, is_kept: true },
            Containing => Role { is_shared: right_with != EMPTY, is_kept: true },
            Join(number) => self.joins[number as usize][self.letter(letter).cell.column as usize],
            Transfer(_) => Role { is_shared: false, is_kept: false },
        };
        let mut with = match (role.is_shared, left_with) {
            (true, _) => self.apply(operation, left_with, right_with)?,
            (false, EMPTY) => self.apply(operation, left, right_with)?,
            (false, _) => self.apply(operation, left_with, right)?,
        };
        let without = self.apply(operation, left_without, right_without)?;
        if let Transfer(number) = operation {
            let image = self.image(number, letter)?;
            with = self.apply(Product, image, with)?;
        }
        let result = match role.is_kept {
            true => self.decide(letter, with, without),
            false => self.apply(Union, with, without)?,
        };
        if self.results.len() >= MAX_REMEMBERED {
            self.results.clear();
        }
        self.results.insert((operation, left, right), result);
        Ok(result)
    }

    /// The tuples that have the letter, less that letter, and the others. None has a lesser letter.
    fn split(&self, set: Set, letter: u32) -> (Set, Set) {
        match self.decision(set) {
            Some(decision) if decision.letter == letter => (decision.with, decision.without),
            _ => (EMPTY, set),
        }
    }

    fn image(&mut self, transfer: u32, letter: u32) -> Result<Set, String> {
        if let Some(image) = self.images.get(&(transfer, letter)) {
            return Ok(*image);
        }
        let (Letter { cell, symbol }, pairs) =
            (&self.letters[letter as usize], &self.transfers[transfer as usize]);
        self.budget.spend((pairs.len() * (1 + cell.path.len())) as u64)?;
        let copies = pairs.iter().filter(|(from, _)| from.column == cell.column);
        let copies = copies.filter_map(|(from, to)| {
            let path = [cell.path.strip_suffix(&from.path[..])?, &to.path].concat();
            Some(Letter { cell: Cell { path, column: to.column }, symbol: *symbol })
        });
        let image = self.tuple(copies.collect())?;
        self.images.insert((transfer, letter), image);
        Ok(image)
    }
}
