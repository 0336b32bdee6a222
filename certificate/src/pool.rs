//! The terms and names that a proof refers to, as they stand in a file.

use crate::logic::{MAX_TERM_DEPTH, Op, Symbol, Term, Terms};
use crate::model::Reference;
use crate::proof::Proof;
use crate::source::texts;
use crate::table::Table;
use dashu_int::IBig;
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

/// The most variables that one binder may have, and the greatest de Bruijn index.
const MAX_BOUND: u32 = 1 << 20;
const MAX_VARIABLE: u32 = 1 << 30;
/// The most that a pool's terms may weigh, by `Terms::weight`.
const MAX_WEIGHT: usize = 200_000_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pool {
    #[serde(deserialize_with = "texts")]
    pub symbols: Vec<String>,
    pub integers: Vec<IBig>,
    #[serde(deserialize_with = "texts")]
    pub rules: Vec<String>,
    /// An operator and its number of arguments, for each term.
    pub nodes: Vec<(Op, u32)>,
    /// The arguments of all nodes, in order. Each is the position of an earlier node.
    pub arguments: Vec<Term>,
}

fn symbol_of(op: &mut Op) -> Option<&mut Symbol> {
    match op {
        Op::Str(name)
        | Op::Compound(name)
        | Op::Claim(name)
        | Op::Call(name)
        | Op::NegCall(name) => Some(name),
        _ => None,
    }
}

impl Pool {
    /// Gathers what `proof` refers to, and makes it refer to the pool instead.
    pub fn export(proof: &mut Proof, terms: &Terms, table: &Table) -> Pool {
        const UNUSED: Term = Term::TRUE;
        let mut positions = vec![UNUSED; terms.count()];
        let mut used = Vec::with_capacity(128);
        let mut note = |used: &mut Vec<Term>, term: Term| {
            if std::mem::replace(&mut positions[term.index()], !UNUSED) == UNUSED {
                used.push(term.atom());
            }
        };
        proof.visit(&mut |reference| {
            if let Reference::Term(term) = reference {
                note(&mut used, *term);
            }
        });
        let (mut next, mut argument_count) = (0, 0);
        while let Some(arguments) = used.get(next).map(|&term| terms.stored_args(term)) {
            arguments.iter().for_each(|&argument| note(&mut used, argument));
            (next, argument_count) = (next + 1, argument_count + arguments.len());
        }
        // Arguments are older than their terms, and so come first.
        used.sort_unstable();
        let (mut pool, mut symbols, mut rules) = (Pool::default(), HashMap::new(), HashMap::new());
        pool.nodes.reserve(used.len());
        pool.arguments.reserve(argument_count);
        let moved =
            |positions: &[Term], term: Term| positions[term.index()].negated_if(term.is_negated());
        for term in used {
            let (mut op, arguments) = (terms.op(term), terms.stored_args(term));
            if let Some(integer) = terms.as_int(term) {
                op = Op::Int(pool.integers.len() as u32);
                pool.integers.push(integer.clone());
            } else if let Some(symbol) = symbol_of(&mut op) {
                symbol.0 = *symbols
                    .entry(*symbol)
                    .or_insert_with(|| push(&mut pool.symbols, terms.name(*symbol)));
            }
            positions[term.index()] = Term::at(pool.nodes.len());
            pool.nodes.push((op, arguments.len() as u32));
            pool.arguments.extend(arguments.iter().map(|&argument| moved(&positions, argument)));
        }
        proof.visit(&mut |reference| match reference {
            Reference::Term(term) => *term = moved(&positions, *term),
            Reference::Rule(rule) => {
                rule.0 = *rules
                    .entry(*rule)
                    .or_insert_with(|| push(&mut pool.rules, &table.rule(*rule).name));
            }
        });
        pool
    }

    /// Makes `proof` refer to `terms` and `table`. All its terms are then well formed and closed.
    pub fn import(
        &self,
        proof: &mut Proof,
        terms: &mut Terms,
        table: &Table,
    ) -> Result<(), String> {
        let loaded = self.load_all(terms)?;
        let rules: Vec<_> = self.rules.iter().map(|name| table.find_rule(name)).collect();
        let mut outcome = Ok(());
        proof.visit(&mut |reference| match reference {
            Reference::Term(term) => match look_up(&loaded, *term, terms) {
                Ok(found) if terms.is_closed(found) => *term = found,
                Ok(_) => outcome = Err("the proof names a term with an unbound variable".into()),
                Err(cause) => outcome = Err(format!("in the proof, {cause}")),
            },
            Reference::Rule(rule) => match rules.get(rule.0 as usize) {
                Some(Some(found)) => *rule = *found,
                _ => outcome = Err("the proof names a rule that is not in the table".into()),
            },
        });
        outcome
    }

    /// The term of each node.
    pub(crate) fn load_all(&self, terms: &mut Terms) -> Result<Vec<Term>, String> {
        let symbols: Vec<Symbol> = self.symbols.iter().map(|name| terms.symbol(name)).collect();
        let mut loaded = Vec::with_capacity(self.nodes.len());
        let (mut rest, mut arguments) = (&self.arguments[..], Vec::with_capacity(32));
        for &(op, arity) in &self.nodes {
            let fault = |cause: &str| format!("term {}: {cause}", loaded.len());
            let own = rest
                .split_off(..arity as usize)
                .ok_or_else(|| fault("its arguments are missing"))?;
            arguments.clear();
            for &argument in own {
                arguments.push(look_up(&loaded, argument, terms).map_err(fault)?);
            }
            let term = self.load(op, &arguments, &symbols, terms).map_err(fault)?;
            loaded.push(term);
        }
        Ok(loaded)
    }

    fn load(
        &self,
        mut op: Op,
        arguments: &[Term],
        symbols: &[Symbol],
        terms: &mut Terms,
    ) -> Result<Term, &'static str> {
        let fits = |(position, &argument)| {
            op.takes_formula_at(position) == terms.op(argument).is_formula()
        };
        if !op.accepts_arity(arguments.len()) || !arguments.iter().enumerate().all(fits) {
            return Err("its arguments do not fit its operator");
        }
        if let Some(symbol) = symbol_of(&mut op) {
            *symbol = *symbols.get(symbol.0 as usize).ok_or("its name is missing")?;
        }
        match op {
            Op::Int(index) => {
                return Ok(terms.int(
                    self.integers.get(index as usize).ok_or("its integer is missing")?.clone(),
                ));
            }
            Op::Effect(_) => return Err("it has no logical meaning"),
            Op::Var(number) if number >= MAX_VARIABLE => {
                return Err("its number is past the limit");
            }
            Op::Bound(number) | Op::Exists(number) | Op::Ris(number) if number >= MAX_BOUND => {
                return Err("its number is past the limit");
            }
            Op::Witness(_) if !terms.is_closed(arguments[0]) => {
                return Err("it is the witness of an open formula");
            }
            _ => {}
        }
        let term = terms.make(op, arguments);
        if terms.depth(term) > MAX_TERM_DEPTH || terms.weight() > MAX_WEIGHT {
            return Err("it is past the limit on the depth or the size of terms");
        }
        Ok(term)
    }
}

fn look_up(loaded: &[Term], position: Term, terms: &Terms) -> Result<Term, &'static str> {
    let term = *loaded.get(position.index()).ok_or("a term is missing")?;
    if position.is_negated() && !terms.op(term).is_formula() {
        return Err("a value is negated");
    }
    Ok(term.negated_if(position.is_negated()))
}

fn push(names: &mut Vec<String>, name: &str) -> u32 {
    names.push(name.into());
    names.len() as u32 - 1
}
