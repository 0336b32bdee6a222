//! The members of a set that have some shape, as rows of classes.

use super::formula::HOLE;
use crate::core::Core;
use crate::egraph::Class;
use crate::key::Key;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::logic::Term;
use std::cell::RefCell;
use std::rc::Rc;

/// So few rows are gone through faster than they are indexed.
const FEW_ROWS: usize = 24;

/// The rows in order of the key of some columns.
type Order = Rc<[(u64, u32)]>;

#[derive(Default)]
pub struct Table {
    width: usize,
    pub rows: usize,
    cells: Vec<Class>,
    keys: FxHashSet<Key>,
    /// Whether the set may have members that are not listed.
    pub is_lazy: bool,
    orders: RefCell<Vec<(u64, Order)>>,
}

#[derive(Default)]
pub struct Tables {
    tables: FxHashMap<(Class, Term), Rc<Table>>,
    /// The version of the index that they were made from.
    version: u64,
}

pub fn key_of(classes: impl IntoIterator<Item = Class>) -> Key {
    classes.into_iter().fold(Key::EMPTY, |key, class| key.number(class.index() as u64))
}

/// The items at the positions whose bits are set.
pub fn select<T: Copy>(items: &[T], columns: u64) -> impl Iterator<Item = T> {
    items.iter().enumerate().filter(move |(at, _)| columns >> at & 1 == 1).map(|it| *it.1)
}

/// Adds the classes at the holes of a shape, and says whether the class has that shape.
pub fn unpack(core: &Core, shape: Term, class: Class, leaves: &mut Vec<Class>) -> bool {
    if shape == HOLE {
        leaves.push(class);
        return true;
    }
    let (terms, graph) = (&core.terms, &core.graph);
    graph.example(class).is_some_and(|tree| {
        let (shapes, parts) = (terms.args(shape), terms.args(tree));
        terms.op(tree) == terms.op(shape)
            && shapes.len() == parts.len()
            && shapes
                .iter()
                .zip(parts)
                .all(|(&it, &part)| unpack(core, it, graph.class(part), leaves))
    })
}

impl Table {
    pub fn row(&self, position: usize) -> &[Class] {
        &self.cells[position * self.width..][..self.width]
    }

    pub fn contains(&self, row: impl IntoIterator<Item = Class>) -> bool {
        self.keys.contains(&key_of(row))
    }

    /// The rows by the key of these columns, unless going through all is as fast.
    pub fn order(&self, columns: u64) -> Option<Order> {
        if self.rows <= FEW_ROWS || columns == 0 {
            return None;
        }
        let mut orders = self.orders.borrow_mut();
        if let Some((_, order)) = orders.iter().find(|it| it.0 == columns) {
            return Some(order.clone());
        }
        let keyed =
            (0..self.rows).map(|at| (key_of(select(self.row(at), columns)).bits(), at as u32));
        let mut keyed: Vec<(u64, u32)> = keyed.collect();
        keyed.sort_unstable();
        Some(orders.push_mut((columns, keyed.into())).1.clone())
    }
}

impl Tables {
    /// Drops the tables that no longer agree with the index.
    pub fn update(&mut self, core: &Core) {
        let since = std::mem::replace(&mut self.version, core.index.version());
        if core.index.rebuilt_at() > since {
            self.tables.clear();
        } else if self.version > since {
            self.tables.retain(|&(set, _), _| core.index.bucket(set).version <= since);
        }
    }

    pub fn get(&mut self, core: &Core, set: Class, shape: Term, work: &mut u64) -> Rc<Table> {
        let build = || {
            let bucket = core.index.bucket(set);
            let mut table = Table { is_lazy: !bucket.lazy.is_empty(), ..Table::default() };
            table.keys.reserve(bucket.members.len());
            for member in &bucket.members {
                let start = table.cells.len();
                if unpack(core, shape, core.graph.class(member.element), &mut table.cells) {
                    (table.width, table.rows) = (table.cells.len() - start, table.rows + 1);
                    table.keys.insert(key_of(table.cells[start..].iter().copied()));
                } else {
                    table.cells.truncate(start);
                }
            }
            *work += 4 * table.cells.len() as u64;
            Rc::new(table)
        };
        self.tables.entry((set, shape)).or_insert_with(build).clone()
    }
}
