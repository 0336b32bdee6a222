//! Linear forms to branch on, after Dillig, Dillig and Aiken, "Cuts from Proofs".
//!
//! Branching on variables alone does not end on `3*X + 3*Y + 2*Z = 7 & Z = 3*W`. A change of
//! coordinates that keeps the integer points, and makes the tight constraints triangular, shows
//! a form that those constraints force to a fraction.

use super::rational::draw_for;
use super::simplex::{Form, Simplex, Var};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use setcert_certificate::budget::draw;
use std::collections::BTreeSet;

const MAX_VARIABLES: usize = 120;
/// Larger factors than those of the constraints, by this many bits, lead away from a proof.
const MAX_EXTRA_BITS: usize = 12;

/// A form with a fractional value among the variables that constraints tie to `start`.
pub fn fractional_form<R: Copy>(
    simplex: &mut Simplex<R>,
    start: Var,
    with_inequalities: bool,
) -> Option<Form> {
    let mut tight = simplex.tight();
    tight.retain(|&(_, is_equation)| is_equation || with_inequalities);
    tight.sort_by_key(|&(_, is_equation)| !is_equation);
    let forms: Vec<Form> = tight.iter().map(|&(var, _)| simplex.form(var)).collect();
    let variables = connected(&forms, start)?;
    let dense = |form: &Form| {
        let mut row = vec![IBig::ZERO; variables.len()];
        for (var, factor) in form {
            row[variables.binary_search(var).ok()?] = factor.clone();
        }
        Some(row)
    };
    let mut rows: Vec<Vec<IBig>> = forms.iter().filter_map(dense).collect();
    simplex.work += (rows.len() * variables.len()) as u64;
    let bits = |row: &Vec<IBig>| row.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let max_bits = 2 * rows.iter().map(bits).max().unwrap_or(0) + MAX_EXTRA_BITS;
    let mut coordinates: Vec<Vec<IBig>> =
        variables.iter().filter_map(|&var| dense(&vec![(var, IBig::ONE)])).collect();
    let (mut free, mut fixed): (Vec<usize>, _) = ((0..variables.len()).collect(), Vec::new());
    for done in 0..rows.len() {
        if let Some(column) = reduce(&mut rows[done..], &mut coordinates, &free) {
            free.retain(|&other| other != column);
            fixed.push(column);
        }
    }
    let small = fixed
        .into_iter()
        .chain(free)
        .filter(|&at| !with_inequalities || bits(&coordinates[at]) <= max_bits);
    let mut forms = small.map(|column| -> Form {
        let entries = variables.iter().copied().zip(coordinates[column].iter().cloned());
        entries.filter(|entry| !entry.1.is_zero()).collect()
    });
    forms.find(|form| !simplex.evaluate(form).is_int())
}

fn connected(forms: &[Form], start: Var) -> Option<Vec<Var>> {
    let (mut found, mut before) = (BTreeSet::from([start]), 0);
    while found.len() > before {
        before = found.len();
        draw(forms.len() as u64);
        for form in forms {
            if form.iter().any(|entry| found.contains(&entry.0)) {
                found.extend(form.iter().map(|entry| entry.0));
            }
        }
        if found.len() > MAX_VARIABLES {
            return None;
        }
    }
    Some(found.into_iter().collect())
}

/// Euclid's algorithm on the free columns, until the first row has just one. Returns that one.
fn reduce(rows: &mut [Vec<IBig>], coordinates: &mut [Vec<IBig>], free: &[usize]) -> Option<usize> {
    loop {
        let used: Vec<usize> = free.iter().copied().filter(|&at| !rows[0][at].is_zero()).collect();
        let least = *used.iter().min_by_key(|&&at| (&rows[0][at]).unsigned_abs())?;
        if used.len() == 1 {
            return Some(least);
        }
        for other in used.into_iter().filter(|&other| other != least) {
            let quotient = &rows[0][other] / &rows[0][least];
            for row in rows.iter_mut().filter(|row| !row[least].is_zero()) {
                draw_for(quotient.bit_len() + row[least].bit_len());
                row[other] = &row[other] - &quotient * &row[least];
            }
            let addends = coordinates[other].clone();
            for (entry, addend) in coordinates[least].iter_mut().zip(addends) {
                draw_for(quotient.bit_len() + addend.bit_len());
                *entry += &quotient * addend;
            }
        }
    }
}
