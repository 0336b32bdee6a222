//! Type inference. It only finds mistakes: what counts in a proof is declared, never inferred.

mod clause;
mod declared;
mod graph;

pub use declared::built_in;

use clause::Clause;
use declared::Reading;
use graph::{Clash, Graph, Type};
use setcert_certificate::machine::{Machine, Role};
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::{Ast, Document, Error, ItemKind, Span};
use std::collections::{HashMap, HashSet};

/// The place where two types meet, and where each of them comes from.
pub struct Mismatch {
    pub error: Error,
    pub sources: Vec<Error>,
}

pub struct Inference<'a> {
    program: &'a Program<'a>,
    graph: Graph<'a>,
    /// The argument types of each undeclared predicate whose clauses have been read.
    inferred: HashMap<Signature<'a>, Vec<Type>>,
    visited: HashSet<Signature<'a>>,
    pub mismatches: Vec<Mismatch>,
    pub warnings: Vec<Error>,
}

/// Checks a goal and the predicates that it reaches, if types are on.
pub fn check_goal(goal: &Ast, types: bool, program: &Program) -> Result<(), Error> {
    if !types {
        return Ok(());
    }
    let mut inference = Inference::new(program);
    inference.note_sums(goal);
    let own = Clause::check(&mut inference, (&[], &[]), Some(goal)).err();
    let first = inference.mismatches.into_iter().chain(own).next();
    first.map_or(Ok(()), |mismatch| Err(mismatch.in_one_message(program.document)))
}

impl Mismatch {
    fn in_one_message(mut self, document: &Document) -> Error {
        for source in self.sources {
            let place = document.locate(source.span);
            let (file, line, column) = (place.file, place.line, place.column);
            self.error.message += &format!("; at {file}:{line}:{column}, {}", source.message);
        }
        self.error
    }
}

impl<'a> Inference<'a> {
    fn new(program: &'a Program<'a>) -> Self {
        let (graph, inferred, visited, mismatches, warnings) = Default::default();
        let mut inference = Inference { program, graph, inferred, visited, mismatches, warnings };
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
    pub fn of_machine(machine: &'a Machine<'a>) -> Self {
        let (mut inference, document) = (Inference::new(machine.program), machine.program.document);
        machine.roles.iter().for_each(|role| inference.check_role(role, machine));
        for item in &document.items {
            if let ItemKind::Clause { head, body: Some(_) } = &item.kind
                && let Some((name, arguments)) = head.as_call()
                && !document.files[item.span.file as usize].is_library
            {
                inference.visit((name, arguments.len()));
            }
        }
        let mut variables = HashMap::new();
        for role in &machine.roles {
            let types = inference.instance(role.signature());
            let Some((_, head, _)) = machine.program.clauses(role.signature()).next() else {
                continue;
            };
            for ((name, found), argument) in role.arguments.iter().zip(types).zip(head) {
                if machine.owns(name) {
                    let known =
                        *variables.entry(machine.before(name).unwrap_or(name)).or_insert(found);
                    let outcome = inference.unify(found, known, argument.span);
                    inference.mismatches.extend(outcome.err());
                }
            }
        }
        inference.mismatches.sort_by_key(|it| (it.error.span.file, it.error.span.start));
        inference.mismatches.dedup_by_key(|it| it.error.span);
        inference
    }

    /// Reads an undeclared role under the types that other roles declare for its arguments, so that
    /// the blame falls inside its clause and not on its head.
    fn check_role(&mut self, role: &Role<'a>, machine: &Machine<'a>) {
        let signature = role.signature();
        if self.program.predicate_types.contains_key(&signature) {
            return;
        }
        let declared = |name: &String| match machine.declared_type(name) {
            Some((_, it)) => self.read_types(std::slice::from_ref(it), &mut Reading::declared())[0],
            None => self.graph.open(),
        };
        let types: Vec<Type> = role.arguments.iter().map(declared).collect();
        for (_, head, body) in self.program.clauses(signature) {
            if let Err(mismatch) = Clause::check(self, (head, &types), body) {
                self.mismatches.push(mismatch);
                self.visited.insert(signature);
                self.inferred.remove(&signature);
            }
        }
    }

    /// The argument types that two predicates of one arity have in common, as they are written.
    pub fn common_types(&mut self, one: Signature<'a>, other: Signature<'a>) -> Vec<Ast> {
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
        match self.program.predicate_types.get(&signature) {
            Some(&(_, types)) => self.read_types(types, &mut Reading::declared()),
            None => (0..signature.1).map(|_| self.graph.open()).collect(),
        }
    }

    fn visit(&mut self, signature: Signature<'a>) {
        if !self.visited.insert(signature) {
            return;
        }
        let (types, faults) = (self.declared_or_open(signature), self.mismatches.len());
        for (_, head, body) in self.program.clauses(signature) {
            let outcome = Clause::check(self, (head, &types), body);
            self.mismatches.extend(outcome.err());
        }
        // A faulty predicate gets no types, so that its callers are not blamed too.
        if self.mismatches.len() == faults && !self.program.predicate_types.contains_key(&signature)
        {
            self.inferred.insert(signature, types);
        }
    }

    fn unify(&mut self, found: Type, wanted: Type, place: Span) -> Result<(), Mismatch> {
        let Err(Clash { sides, is_legal }) = self.graph.unify(found, wanted) else { return Ok(()) };
        let [(one, _), (other, other_place)] = &sides;
        if is_legal {
            let message = format!("{other} is not of {one}, whose constants are written TYPE:NAME");
            let warning = Error::new(*other_place, message);
            self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
            return Ok(());
        }
        let error = Error::new(place, format!("type mismatch between {one} and {other}"));
        let elsewhere = sides.into_iter().filter(|side| side.1 != place);
        let source = |(what, span)| Error::new(span, format!("{what} comes from here"));
        Err(Mismatch { error, sources: elsewhere.map(source).collect() })
    }
}
