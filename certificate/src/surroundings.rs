//! What a whole file declares that bears on the reading of every term in it.

use crate::syntax::{Ast, Document, Item, ItemKind, Kind};
use hashbrown::{HashMap, HashSet};

#[derive(Default)]
pub struct Surroundings {
    /// Whether the file has `variables([...])`.
    pub is_specification: bool,
    /// The names of the machine's parameters and state variables, and the items that list them.
    pub(crate) owned: HashSet<String>,
    pub(crate) items: Vec<usize>,
    /// The constructors of declared sum types, each with the first item that declares it.
    pub(crate) constructors: HashMap<(String, usize), usize>,
}

/// The name and arguments of a fact or a directive.
pub fn as_declaration(item: &Item) -> Option<(&str, &[Ast])> {
    match &item.kind {
        ItemKind::Clause { head: declaration, body: None } | ItemKind::Directive(declaration) => {
            declaration.as_call()
        }
        _ => None,
    }
}

/// The names in a list of variables.
pub fn as_variables(list: &Ast) -> Option<Vec<&str>> {
    let Kind::List(names, _) = &list.kind else { return None };
    names.iter().map(Ast::as_variable).collect()
}

/// Visits the name and arity of each constructor of each sum type in a tree.
pub(crate) fn each_constructor(ast: &Ast, mut visit: impl FnMut((String, usize))) {
    ast.walk(&mut |part| {
        if let Some(("sum", [Ast { kind: Kind::List(cases, None), .. }])) = part.as_call() {
            cases.iter().filter_map(Ast::as_call).for_each(|it| visit((it.0.into(), it.1.len())));
        }
    });
}

impl Surroundings {
    pub(crate) fn new(document: &Document) -> Self {
        let mut this = Surroundings::default();
        for (position, item) in document.items.iter().enumerate() {
            match (as_declaration(item), &item.kind) {
                (Some((keyword @ ("variables" | "parameters"), [names])), _) => {
                    let Some(names) = as_variables(names) else { continue };
                    this.is_specification |= keyword == "variables";
                    this.owned.extend(names.into_iter().map(String::from));
                    this.items.push(position);
                }
                (Some(("def_type" | "dec_type" | "dec_p_type" | "dec_pp_type", [.., part])), _)
                | (_, ItemKind::Clause { body: Some(part), .. }) => {
                    each_constructor(part, |it| _ = this.constructors.try_insert(it, position))
                }
                _ => {}
            }
        }
        this
    }
}
