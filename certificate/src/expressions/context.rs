//! What the rest of a file has to say about how a term is read.

use crate::logic::Sort;
use crate::program::{MAX_TYPE_DEPTH, Program, Signature};
use crate::surroundings::each_constructor;
use crate::syntax::Ast;

pub(super) struct Context<'a> {
    program: &'a Program<'a>,
    pub(super) is_specification: bool,
    /// The constructors of the sum types that the goal itself declares.
    constructors: Vec<(String, usize)>,
    /// The positions of the items that have had a say.
    pub(super) items: Vec<usize>,
}

impl<'a> Context<'a> {
    pub(super) fn new(program: &'a Program<'a>, types: bool, goal: &[&'a Ast]) -> Self {
        let (around, mut constructors) = (program.surroundings(), Vec::new());
        goal.iter().for_each(|formula| each_constructor(formula, |it| constructors.push(it)));
        let is_specification = types || around.is_specification;
        Context { program, is_specification, constructors, items: around.items.clone() }
    }

    pub(super) fn is_constructor(&mut self, (name, arity): Signature) -> bool {
        let key = (name.to_string(), arity);
        let declaration = self.program.surroundings().constructors.get(&key);
        self.items.extend(declaration);
        declaration.is_some() || self.constructors.contains(&key)
    }

    pub(super) fn owns(&self, name: &str) -> bool {
        self.program.surroundings().owned.contains(name.strip_suffix('_').unwrap_or(name))
    }

    /// The sort of a type's values, if they are sets or integers.
    pub(super) fn sort_of(&mut self, mut declared: &'a Ast) -> Option<Sort> {
        for _ in 0..MAX_TYPE_DEPTH {
            match declared.as_call()? {
                ("int", []) => return Some(Sort::Integer),
                ("set", [_]) | ("rel", [_, _]) => return Some(Sort::Set),
                (name, []) if name != "str" => {
                    let position;
                    (position, declared) = *self.program.type_names.get(name)?;
                    self.items.push(position);
                }
                _ => break,
            }
        }
        None
    }
}
