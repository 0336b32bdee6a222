//! Type inference. It only finds mistakes: what counts in a proof is declared, never inferred.

mod clause;
mod declared;
mod graph;

pub use declared::built_in;

use crate::diagnostic::Diagnostic;
use clause::Clause;
use declared::Reading;
use graph::{Clash, Graph, Type};
use setcert_certificate::expressions::Expressions;
use setcert_certificate::forms::Language;
use setcert_certificate::machine::{Machine, Role};
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::{Ast, ItemKind, Span};
use setcert_check::internal::table;
use std::collections::{HashMap, HashSet};

pub struct Types<'a> {
    language: Language<'a>,
    expressions: &'a Expressions<'a>,
    graph: Graph<'a>,
    /// The argument types of each undeclared predicate whose clauses have been read.
    inferred: HashMap<Signature<'a>, Vec<Type>>,
    visited: HashSet<Signature<'a>>,
    mismatches: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// The type of the variable at each place that has been read.
    variables: HashMap<Span, Type>,
    /// The types of the machine's variables by name, and of its roles' other arguments as `role/Name`.
    owned: HashMap<String, Type>,
}

impl<'a> Types<'a> {
    /// The first type error in a goal and in the predicates that it reaches, or else the warnings.
    pub(crate) fn check_goal(
        goal: &'a Ast,
        language: Language<'a>,
        expressions: &'a Expressions<'a>,
    ) -> Vec<Diagnostic> {
        let mut inference = Types::new(language, expressions);
        inference.note_sums(goal);
        let own = Clause::check(&mut inference, (&[], &[]), Some(goal)).err();
        inference.mismatches.into_iter().chain(own).next().map_or(inference.warnings, |it| vec![it])
    }

    /// Calls `ask` with the types of a whole file, and of its machine if it has one.
    pub fn of<T>(
        program: &Program,
        machine: Option<&Machine>,
        ask: impl FnOnce(&mut Types) -> T,
    ) -> T {
        let (language, all) =
            (Language { program, table: table() }, Vec::from_iter(program.signatures()));
        let expressions =
            Expressions::new(language, machine.is_some(), (&[], &[]), &all, &mut drop);
        let mut types = Types::new(language, &expressions);
        machine.inspect(|machine| types.read_machine(machine));
        ask(&mut types)
    }

    /// The type of the variable at a place in the clauses of a predicate, with `_` for the unknown.
    pub fn at(&mut self, (name, arity): Signature, place: Span) -> Option<Ast> {
        self.visit(self.known((name, arity))?);
        Some(self.graph.written(*self.variables.get(&place)?))
    }

    /// The type of a parameter or a state variable of the machine.
    pub fn of_variable(&mut self, name: &str) -> Option<Ast> {
        Some(self.graph.written(*self.owned.get(name)?))
    }

    /// The type of an input or an output of a role.
    pub fn of_argument(&mut self, role: &str, name: &str) -> Option<Ast> {
        self.of_variable(&format!("{role}/{name}"))
    }

    /// From now on, unknown types that must be the same are written as the same variable.
    pub fn name_unknowns(&mut self) {
        self.graph.names_unknowns = true;
    }

    fn known(&self, signature: Signature) -> Option<Signature<'a>> {
        self.language.program.signatures().find(|it| *it == signature)
    }

    fn new(language: Language<'a>, expressions: &'a Expressions<'a>) -> Self {
        let (graph, inferred, visited, mismatches, warnings, variables, owned) = Default::default();
        let mut inference = Types {
            language,
            expressions,
            graph,
            inferred,
            visited,
            mismatches,
            warnings,
            variables,
            owned,
        };
        let program = language.program;
        for item in &program.document.items {
            match &item.kind {
                ItemKind::Clause { head, body } => {
                    inference.note_sums(body.as_ref().unwrap_or(head))
                }
                ItemKind::Directive(declaration) => inference.note_sums(declaration),
                ItemKind::Goal(_) => {}
            }
        }
        inference
    }

    /// Checks every rule of the file, and that the roles agree on the type of each variable.
    pub(crate) fn check_machine(
        machine: &Machine<'a>,
        language: Language<'a>,
        expressions: &'a Expressions<'a>,
    ) -> Vec<Diagnostic> {
        let mut inference = Types::new(language, expressions);
        inference.read_machine(machine);
        [inference.mismatches, inference.warnings].concat()
    }

    fn read_machine(&mut self, machine: &Machine<'a>) {
        let (inference, document) = (self, machine.program.document);
        machine.roles.iter().for_each(|role| inference.check_role(role, machine));
        for item in &document.items {
            if let ItemKind::Clause { head, body: Some(_) } = &item.kind
                && let Some((name, arguments)) = head.as_call()
                && !document.is_library(item.span)
                && !crate::slips::is_condition_file(machine.program, item.span.file)
            {
                inference.visit((name, arguments.len()));
            }
        }
        for role in &machine.roles {
            let types = inference.instance(role.signature());
            let Some((_, head, _)) = machine.program.clauses(role.signature()).next() else {
                continue;
            };
            for ((name, found), argument) in role.arguments.iter().zip(types).zip(head) {
                if machine.owns(name) {
                    let known = *inference
                        .owned
                        .entry(machine.before(name).unwrap_or(name).into())
                        .or_insert(found);
                    let outcome = inference.unify(found, known, argument.span);
                    inference.mismatches.extend(outcome.err());
                } else {
                    inference.owned.insert(format!("{}/{name}", role.name), found);
                }
            }
        }
    }

    /// Reads an undeclared role under the types that other roles declare for its arguments, so that
    /// the blame falls inside its clause and not on its head.
    fn check_role(&mut self, role: &Role<'a>, machine: &Machine<'a>) {
        let signature = role.signature();
        if self.language.program.predicate_types.contains_key(&signature) {
            return;
        }
        let declared = |name: &String| match machine.declared_type(name) {
            Some((_, it)) => self.read_types(std::slice::from_ref(it), &mut Reading::declared())[0],
            None => self.graph.open(),
        };
        let types: Vec<Type> = role.arguments.iter().map(declared).collect();
        for (_, head, body) in self.language.program.clauses(signature) {
            if let Err(mismatch) = Clause::check(self, (head, &types), body) {
                self.mismatches.push(mismatch);
                self.visited.insert(signature);
                self.inferred.remove(&signature);
            }
        }
    }

    /// The argument types that two predicates of one arity have in common, as they are written.
    pub fn common_types(&mut self, one: Signature, other: Signature) -> Vec<Ast> {
        let (Some(one), Some(other)) = (self.known(one), self.known(other)) else {
            return Vec::new();
        };
        let types = self.instance(one).into_iter().zip(self.instance(other));
        let common = |(one, other)| {
            // Where they disagree, those of the first count.
            let _ = self.graph.unify(one, other);
            self.graph.written(one)
        };
        types.map(common).collect()
    }

    /// The argument types for one call of a predicate.
    fn instance(&mut self, signature: Signature<'a>) -> Vec<Type> {
        self.visit(signature);
        match self.inferred.get(&signature).cloned() {
            Some(types) => {
                let mut copies = HashMap::new();
                types.into_iter().map(|it| self.graph.copy(it, &mut copies)).collect()
            }
            None => self.declared_or_open(signature),
        }
    }

    fn declared_or_open(&mut self, signature: Signature<'a>) -> Vec<Type> {
        match self.language.program.predicate_types.get(&signature) {
            Some(&(_, types)) => self.read_types(types, &mut Reading::declared()),
            None => (0..signature.1).map(|_| self.graph.open()).collect(),
        }
    }

    fn visit(&mut self, signature: Signature<'a>) {
        if !self.visited.insert(signature) {
            return;
        }
        let (types, faults) = (self.declared_or_open(signature), self.mismatches.len());
        for (_, head, body) in self.language.program.clauses(signature) {
            let outcome = Clause::check(self, (head, &types), body);
            self.mismatches.extend(outcome.err());
        }
        // A faulty predicate gets no types, so that its callers are not blamed too.
        if self.mismatches.len() == faults
            && !self.language.program.predicate_types.contains_key(&signature)
        {
            self.inferred.insert(signature, types);
        }
    }

    fn unify(&mut self, found: Type, wanted: Type, place: Span) -> Result<(), Diagnostic> {
        let Err(Clash { sides, is_legal }) = self.graph.unify(found, wanted) else { return Ok(()) };
        let [(one, _), (other, other_place)] = &sides;
        if is_legal {
            let basic = one.trim_start_matches("the type ");
            let constant = format!("{basic}:{}", self.language.program.document.text(*other_place));
            let message = format!(
                "{other} is not of {one}, whose constants are written TYPE:NAME; did you mean {constant}?"
            );
            let warning =
                Diagnostic::warning(*other_place, message).with_fix(*other_place, constant);
            self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
            return Ok(());
        }
        let error = Diagnostic::error(place, format!("type mismatch between {one} and {other}"));
        let elsewhere = sides.into_iter().filter(|side| side.1 != place);
        Err(elsewhere.fold(error, |error, (what, span)| {
            error.with_note(span, format!("{what} comes from here"))
        }))
    }
}
