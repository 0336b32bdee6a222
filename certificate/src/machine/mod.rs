//! A state machine: its variables, and the predicates that have a role in it.

mod arguments;
mod obligation;
mod types;

pub use crate::elaborate::{Claim, Ending, Family};
pub use obligation::{Obligation, Purpose};

use crate::program::{Program, Signature, as_declaration, as_variables};
use crate::syntax::{Ast, Error, ItemKind, Span, quote_atom};
use hashbrown::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoleKind {
    Axiom,
    Invariant,
    Initial,
    Operation,
    Theorem,
}

pub struct Role<'a> {
    pub kind: RoleKind,
    pub name: &'a str,
    /// The place of the name in the role's declaration.
    pub span: Span,
    /// A parameter, a state variable or its `V_`, or else a name that no other argument has.
    pub arguments: Vec<String>,
    /// The positions of its declarations and clauses among the document's items.
    items: Vec<usize>,
}

pub struct Machine<'a> {
    pub program: &'a Program<'a>,
    pub parameters: Vec<&'a str>,
    pub variables: Vec<&'a str>,
    /// In the order of their declarations.
    pub roles: Vec<Role<'a>>,
    /// The positions of the declarations of parameters and variables.
    items: Vec<usize>,
    /// For each parameter and state variable, whether it is a state variable.
    is_state: HashMap<&'a str, bool>,
    /// The type that is assumed of each, and the position of the role that declares it.
    types: HashMap<&'a str, (usize, &'a Ast)>,
}

fn role_kind(keyword: &str) -> Option<RoleKind> {
    Some(match keyword {
        "axiom" => RoleKind::Axiom,
        "invariant" => RoleKind::Invariant,
        "initial" => RoleKind::Initial,
        "operation" => RoleKind::Operation,
        "theorem" => RoleKind::Theorem,
        _ => return None,
    })
}

impl<'a> Role<'a> {
    pub fn signature(&self) -> Signature<'a> {
        (self.name, self.arguments.len())
    }

    pub fn takes(&self, variable: &str) -> bool {
        self.arguments.iter().any(|argument| argument == variable)
    }
}

impl<'a> Machine<'a> {
    /// Whether the file is a specification, and not a program with facts such as `initial(s0)`.
    pub fn is_declared(program: &Program) -> bool {
        program.document.items.iter().filter_map(as_declaration).any(|found| match found {
            ("parameters" | "variables", [names]) => as_variables(names).is_some(),
            (keyword, [name]) if role_kind(keyword).is_some() => {
                program.signatures().any(|(defined, _)| name.as_call() == Some((defined, &[])))
            }
            _ => false,
        })
    }

    pub fn new(program: &'a Program<'a>) -> Result<Self, Error> {
        let (parameters, variables, items, is_state, types) = Default::default();
        let roles = Vec::with_capacity(program.document.items.len() / 2);
        let mut machine = Machine { program, parameters, variables, roles, items, is_state, types };
        let mut declared = Vec::with_capacity(machine.roles.capacity());
        for (position, item) in program.document.items.iter().enumerate() {
            match as_declaration(item) {
                Some((keyword @ ("parameters" | "variables"), [names])) => {
                    machine.declare(names, keyword == "parameters")?;
                    machine.items.push(position);
                }
                Some((keyword, [name])) => {
                    declared.extend(role_kind(keyword).map(|kind| (kind, position, name)))
                }
                _ => {}
            }
        }
        let mut given = HashSet::with_capacity(declared.len());
        for (kind, position, name) in declared {
            let role = machine.role(kind, position, name, &mut given)?;
            machine.roles.push(role);
        }
        machine.settle_types()?;
        Ok(machine)
    }

    pub fn roles_of(&self, kind: RoleKind) -> impl Iterator<Item = &Role<'a>> {
        self.roles.iter().filter(move |role| role.kind == kind)
    }

    /// The state variable whose value after an operation has this name.
    pub fn before<'n>(&self, name: &'n str) -> Option<&'n str> {
        name.strip_suffix('_').filter(|stem| self.is_state.get(stem) == Some(&true))
    }

    /// Whether this is a parameter or a state variable, before or after.
    pub fn owns(&self, name: &str) -> bool {
        self.is_state.contains_key(name) || self.before(name).is_some()
    }

    fn declare(&mut self, names: &'a Ast, are_parameters: bool) -> Result<(), Error> {
        self.is_state.reserve(names.one_or_many().len());
        for ast in names.one_or_many() {
            let Some(name) = ast.as_variable().filter(|name| !name.ends_with('_')) else {
                return Err(Error::new(ast.span, "expected a variable that does not end in `_`"));
            };
            if self.owns(name) {
                return Err(Error::new(ast.span, format!("{name} is declared twice")));
            }
            self.is_state.insert(name, !are_parameters);
            if are_parameters { &mut self.parameters } else { &mut self.variables }.push(name);
        }
        Ok(())
    }

    fn role(
        &self,
        kind: RoleKind,
        position: usize,
        ast: &'a Ast,
        given: &mut HashSet<(RoleKind, &'a str)>,
    ) -> Result<Role<'a>, Error> {
        let Some((name, [])) = ast.as_call() else {
            return Err(Error::new(ast.span, "expected the name of a predicate"));
        };
        let fail = |cause| Err(Error::new(ast.span, format!("{} {cause}", quote_atom(name))));
        if !given.insert((kind, name)) {
            return fail("is given this role twice");
        }
        let Some((_, head, _)) = self.clause_near(position, name) else {
            return fail("has no clause");
        };
        let signature = (name, head.len());
        let (mut items, mut heads) = (Vec::with_capacity(4), Vec::with_capacity(1));
        for (position, head, _) in self.program.clauses(signature) {
            items.push(position);
            heads.push(head);
        }
        let document = self.program.document;
        if document.is_library(document.items[items[0]].span) {
            return fail(
                "names a predicate of the library: declare the role just before its clause",
            );
        }
        let typed = self.program.predicate_types.get(&signature).map(|declared| declared.0);
        items.extend([position].into_iter().chain(typed));
        Ok(Role { kind, name, span: ast.span, arguments: self.arguments(kind, &heads)?, items })
    }

    /// The first clause of this name from `position` on, or else the last one before.
    fn clause_near(
        &self,
        position: usize,
        name: &str,
    ) -> Option<(usize, &'a [Ast], Option<&'a Ast>)> {
        let items = &self.program.document.items;
        (position..items.len()).chain((0..position).rev()).find_map(|position| {
            let ItemKind::Clause { head, body } = &items[position].kind else { return None };
            let (_, arguments) = head.as_call().filter(|call| call.0 == name)?;
            // A declaration is no clause, and neither is one of the library that the user replaced.
            let mut clauses = self.program.clauses((name, arguments.len()));
            clauses.any(|clause| clause.0 == position).then_some((
                position,
                arguments,
                body.as_ref(),
            ))
        })
    }
}
