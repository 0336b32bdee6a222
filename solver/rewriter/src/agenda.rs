//! What is still to be done on the present branch, and in which order. Every change can be undone.

use setcert_certificate::derivation::Slot;
use setcert_certificate::logic::Term;
use std::cmp::Reverse;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Constraint(Slot),
    /// Closes the tail of a `{X : G}`, once the elements are known.
    Collect(Term),
    /// The goal of a `!` has succeeded: its other branches, from this one on, are dropped.
    Commit(usize),
    /// The goal of a `naf` has succeeded: this branch is dropped as well.
    Deny(usize),
}

/// How soon a task is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Now,
    /// Puts an element into a set that is unknown, unless an equation comes first.
    Member,
    /// Goes through the known elements of a set, after as many as possible are in.
    Universal,
    /// Branches or recurses, in the order of the program.
    Choice,
    /// Branches on what is usually decided by the time all else is done.
    Last,
}

/// The descendants of the latest choice come first, from left to right, as in Prolog.
type Order = (Reverse<u64>, u64);

/// What a task passes on to those that replace it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heritage {
    pub order: Option<Order>,
    /// How many rules that need not terminate have led to it.
    pub generation: u8,
    pub needs_values: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Active,
    Deferred(Urgency),
    /// No rule applies until one of its variables changes.
    Solved,
}

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub task: Task,
    pub heritage: Heritage,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ItemId(u32);

enum Undo {
    Item(ItemId, Item),
    Watch(usize),
    Unwatch(usize, ItemId),
}

#[derive(Clone, Copy)]
pub struct Mark {
    items: usize,
    cells: usize,
    top: Option<u32>,
    trail: usize,
}

#[derive(Default)]
pub struct Agenda {
    items: Vec<Item>,
    /// The stack of items to look at, as a linked list so that a mark need not copy it.
    cells: Vec<(ItemId, Option<u32>)>,
    top: Option<u32>,
    deferred: BTreeSet<(Urgency, Option<Order>, ItemId)>,
    solved: BTreeSet<Slot>,
    /// For each variable, the items to look at again when it changes.
    watchers: Vec<Vec<ItemId>>,
    trail: Vec<Undo>,
    choices: u64,
    parked: u64,
}

impl Agenda {
    pub fn push(&mut self, task: Task, heritage: Heritage) {
        self.items.push(Item { task, heritage, state: State::Active });
        self.stack(ItemId(self.items.len() as u32 - 1));
    }

    /// The next item to look at.
    pub fn pop(&mut self) -> Option<(ItemId, Item)> {
        let (id, below) = self.cells[self.top? as usize];
        self.top = below;
        Some((id, self.items[id.0 as usize]))
    }

    /// The most urgent of the deferred items.
    pub fn choose(&mut self) -> Option<(ItemId, Item)> {
        let &(urgency, _, id) = self.deferred.first()?;
        let mut item = Item { state: State::Active, ..self.items[id.0 as usize] };
        if urgency >= Urgency::Choice {
            self.choices += 1;
            item.heritage.order = None;
        }
        self.update(id, item);
        Some((id, item))
    }

    /// Sets an item aside until its turn comes, if it has an urgency, or a variable changes.
    pub fn park(&mut self, id: ItemId, urgency: Option<Urgency>, variables: &[usize]) {
        let mut item = self.items[id.0 as usize];
        self.parked += 1;
        item.heritage.order.get_or_insert((Reverse(self.choices), self.parked));
        item.state = urgency.map_or(State::Solved, State::Deferred);
        for &variable in variables {
            if self.watchers.len() <= variable {
                self.watchers.resize_with(variable + 1, Vec::new);
            }
            // An active item is done with, or will be parked and watch again.
            let is_active = |id: &mut ItemId| self.items[id.0 as usize].state == State::Active;
            while let Some(stale) = self.watchers[variable].pop_if(is_active) {
                self.trail.push(Undo::Unwatch(variable, stale));
            }
            self.watchers[variable].push(id);
            self.trail.push(Undo::Watch(variable));
        }
        self.update(id, item);
    }

    pub fn wake(&mut self, variable: usize) {
        for position in (0..self.watchers.get(variable).map_or(0, Vec::len)).rev() {
            let id = self.watchers[variable][position];
            let item = self.items[id.0 as usize];
            if item.state != State::Active {
                self.update(id, Item { state: State::Active, ..item });
                self.stack(id);
            }
        }
    }

    /// The constraints to which no rule applies.
    pub fn solved(&self) -> Vec<Slot> {
        self.solved.iter().copied().collect()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.trail[..]) + size_of_val(&self.cells[..])
    }

    pub fn mark(&self) -> Mark {
        let (items, cells) = (self.items.len(), self.cells.len());
        Mark { items, cells, top: self.top, trail: self.trail.len() }
    }

    pub fn restore(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail {
            match self.trail.pop() {
                Some(Undo::Item(id, old)) => drop(self.replace(id, old)),
                Some(Undo::Watch(variable)) => drop(self.watchers[variable].pop()),
                Some(Undo::Unwatch(variable, id)) => self.watchers[variable].push(id),
                None => {}
            }
        }
        self.items.truncate(mark.items);
        self.cells.truncate(mark.cells);
        self.top = mark.top;
    }

    fn stack(&mut self, id: ItemId) {
        self.cells.push((id, self.top));
        self.top = Some(self.cells.len() as u32 - 1);
    }

    fn update(&mut self, id: ItemId, item: Item) {
        let old = self.replace(id, item);
        self.trail.push(Undo::Item(id, old));
    }

    fn replace(&mut self, id: ItemId, item: Item) -> Item {
        let old = std::mem::replace(&mut self.items[id.0 as usize], item);
        if let State::Deferred(urgency) = old.state {
            self.deferred.remove(&(urgency, old.heritage.order, id));
        }
        if let State::Deferred(urgency) = item.state {
            self.deferred.insert((urgency, item.heritage.order, id));
        }
        match (item.task, old.state, item.state) {
            (Task::Constraint(slot), _, State::Solved) => drop(self.solved.insert(slot)),
            (Task::Constraint(slot), State::Solved, _) => drop(self.solved.remove(&slot)),
            _ => {}
        }
        old
    }
}
