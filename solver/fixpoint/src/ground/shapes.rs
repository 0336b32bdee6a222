//! Replaces many calls by all calls of their shape. A helper predicate is then computed once, and
//! not again for each new frontier of its caller.

use hashbrown::HashSet;
use setcert_certificate::definite::diagrams::{Cell, EMPTY, Letter, Set, UNIT};
use setcert_certificate::definite::{Symbol, Terms};
use setcert_check::internal::diagrams::{Operation, Store};
use std::collections::{BTreeMap, BTreeSet};

type Shape = BTreeMap<Cell, BTreeSet<Symbol>>;

fn shape_of(store: &mut Store, tuples: Set) -> Result<Shape, String> {
    let (mut seen, mut letters, mut pending) = (HashSet::new(), HashSet::new(), vec![tuples]);
    while let Some(set) = pending.pop() {
        if let Some(decision) = store.decision(set).filter(|_| seen.insert(set)) {
            letters.insert(decision.letter);
            pending.extend([decision.with, decision.without]);
        }
    }
    store.budget.spend(4 * seen.len() as u64)?;
    let mut shape = Shape::new();
    for Letter { cell, symbol } in letters.into_iter().map(|letter| store.letter(letter)) {
        shape.entry(cell.clone()).or_default().insert(*symbol);
    }
    Ok(shape)
}

/// The tuples that have at each cell a symbol that a `fresh` one has there.
///
/// The `known` tuples lend only their constants. A recursion calls with terms of each size in
/// turn, and to mix those would give every ragged tree between them.
pub fn widen(store: &mut Store, terms: &Terms, fresh: Set, known: Set) -> Result<Set, String> {
    let (mut shape, earlier) = (shape_of(store, fresh)?, shape_of(store, known)?);
    let is_constant = |symbol: &&Symbol| terms.symbols[symbol.0 as usize].1 == 0;
    for (cell, symbols) in &mut shape {
        if symbols.iter().any(|symbol| is_constant(&symbol)) {
            symbols.extend(earlier.get(cell).into_iter().flatten().filter(is_constant));
        }
    }
    let roots = shape.keys().take_while(|cell| cell.path.is_empty());
    roots.into_iter().try_fold(UNIT, |others, root| {
        let column = all_terms(store, terms, &shape, root)?;
        store.apply(Operation::Product, others, column)
    })
}

fn all_terms(store: &mut Store, terms: &Terms, shape: &Shape, cell: &Cell) -> Result<Set, String> {
    // By arity, all the tuples of arguments.
    let (mut arguments, mut found) = (vec![UNIT], EMPTY);
    for &symbol in shape[cell].iter().rev() {
        let arity = terms.symbols[symbol.0 as usize].1;
        for position in arguments.len() - 1..arity {
            let child = all_terms(store, terms, shape, &cell.child(position))?;
            arguments.push(store.apply(Operation::Product, arguments[position], child)?);
        }
        let root = store.tuple(vec![Letter { cell: cell.clone(), symbol }])?;
        let whole = store.apply(Operation::Product, root, arguments[arity])?;
        found = store.apply(Operation::Union, whole, found)?;
    }
    Ok(found)
}
