//! A file's clauses and type declarations, by name.

pub use crate::surroundings::{Surroundings, as_declaration, as_variables};

use crate::syntax::{Ast, Document, Item, ItemKind};
use hashbrown::HashMap;
use std::sync::OnceLock;

/// How deep a type may nest, the names in it included. So one that is defined in terms of itself is
/// refused where it is used.
pub const MAX_TYPE_DEPTH: u32 = 100;

/// A predicate's name and arity.
pub type Signature<'a> = (&'a str, usize);

pub struct Program<'a> {
    pub document: &'a Document,
    /// Positions in the document's items.
    clauses: HashMap<Signature<'a>, Vec<usize>>,
    /// The item and the type of each `def_type`.
    pub type_names: HashMap<&'a str, (usize, &'a Ast)>,
    /// The item and the argument types of each `dec_p_type` and `dec_pp_type`.
    pub predicate_types: HashMap<Signature<'a>, (usize, &'a [Ast])>,
    /// The types of each declaration that replaced another, after those of that other.
    pub redeclared: Vec<[&'a [Ast]; 2]>,
    surroundings: OnceLock<Surroundings>,
}

/// Visits each command of a directive that is one word.
fn each_word<'a>(item: &'a Item, mut visit: impl FnMut(&'a str)) {
    if let ItemKind::Directive(directive) = &item.kind {
        directive.each_conjunct(&mut |part| {
            part.as_call().filter(|it| it.1.is_empty()).into_iter().for_each(|it| visit(it.0))
        });
    }
}

impl<'a> Program<'a> {
    pub fn new(document: &'a Document) -> Self {
        let mut clauses = HashMap::<_, Vec<usize>>::with_capacity(document.items.len().min(1000));
        let mut library = HashMap::<_, Vec<usize>>::new();
        let (mut type_names, mut predicate_types, mut redeclared) =
            (HashMap::new(), HashMap::new(), Vec::new());
        for (position, item) in document.items.iter().enumerate() {
            each_word(item, |word| {
                if word == "reset_types" {
                    (type_names, predicate_types) = Default::default();
                }
            });
            match (as_declaration(item), &item.kind) {
                (Some(("def_type" | "dec_type", [name, meaning])), _) => {
                    let earlier =
                        name.as_call().and_then(|it| type_names.insert(it.0, (position, meaning)));
                    redeclared.extend(earlier.map(|it| [it.1, meaning].map(std::slice::from_ref)));
                }
                (Some(("dec_p_type" | "dec_pp_type", [head])), _) => {
                    if let Some((name, types)) = head.as_call() {
                        let earlier =
                            predicate_types.insert((name, types.len()), (position, types));
                        redeclared.extend(earlier.map(|it| [it.1, types]));
                    }
                }
                (_, ItemKind::Clause { head, .. }) => {
                    if let Some((name, arguments)) = head.as_call() {
                        let is_library = document.is_library(item.span);
                        let owner = if is_library { &mut library } else { &mut clauses };
                        owner.entry((name, arguments.len())).or_default().push(position);
                    }
                }
                _ => {}
            }
        }
        // A user's predicate replaces the library's, so that a larger library breaks no file.
        for (signature, positions) in library {
            clauses.entry(signature).or_insert(positions);
        }
        Program {
            document,
            clauses,
            type_names,
            predicate_types,
            redeclared,
            surroundings: OnceLock::new(),
        }
    }

    pub fn surroundings(&self) -> &Surroundings {
        self.surroundings.get_or_init(|| Surroundings::new(self.document))
    }

    pub fn signatures(&self) -> impl Iterator<Item = Signature<'a>> + '_ {
        self.clauses.keys().copied()
    }

    /// The position, the head's arguments and the body of each clause of a predicate.
    pub fn clauses(
        &self,
        signature: Signature<'a>,
    ) -> impl Iterator<Item = (usize, &'a [Ast], Option<&'a Ast>)> + use<'a, '_> {
        let document = self.document;
        self.clauses.get(&signature).into_iter().flatten().filter_map(move |&position| {
            match &document.items[position].kind {
                ItemKind::Clause { head, body } => {
                    Some((position, head.as_call()?.1, body.as_ref()))
                }
                _ => None,
            }
        })
    }

    /// The head's arguments and the body, if the predicate has exactly one clause.
    pub fn only_clause(&self, signature: Signature<'a>) -> Option<(&'a [Ast], Option<&'a Ast>)> {
        let mut clauses = self.clauses(signature);
        let (_, head, body) = clauses.next()?;
        clauses.next().is_none().then_some((head, body))
    }

    /// The position of the first `dec_p_type`, if types are on for some goal.
    pub fn declaration_in_force(&self) -> Option<usize> {
        let first = self.predicate_types.values().map(|(position, _)| *position).min()?;
        let (goals, types_at_end) = self.goals();
        (types_at_end || goals.iter().any(|(_, types)| *types)).then_some(first)
    }

    /// The conditions that a file of {log}'s `vcg` lists, each with whether it holds when it is
    /// satisfiable, or else when it is not.
    pub fn conditions(&self) -> Vec<(&'a Ast, bool)> {
        let mut conditions = Vec::new();
        for (.., list) in [0, 2].into_iter().flat_map(|arity| self.clauses(("check_aux", arity))) {
            list.inspect(|list| {
                list.each_conjunct(&mut |part| {
                    if let Some((check @ ("check_sat_vc" | "check_unsat_vc"), [goal, ..])) =
                        part.as_call()
                    {
                        conditions.push((goal, check == "check_sat_vc"));
                    }
                })
            });
        }
        conditions
    }

    /// Each `?-` goal with whether types are on there, and whether they are on at the end.
    pub fn goals(&self) -> (Vec<(&'a Ast, bool)>, bool) {
        let (mut goals, mut types) = (Vec::new(), false);
        for item in &self.document.items {
            if let ItemKind::Goal(goal) = &item.kind {
                goals.push((goal, types));
            }
            each_word(item, |word| types = word == "type_check" || types && word != "notype_check");
        }
        (goals, types)
    }
}
