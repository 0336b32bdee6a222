//! The declared types of a machine's parameters and state variables.

use super::{Machine, Role, RoleKind};
use crate::budget::draw;
use crate::program::MAX_TYPE_DEPTH;
use crate::syntax::{Ast, Error, Kind};

impl<'a> Machine<'a> {
    /// The first declaration of each variable is assumed, and all others must agree with it. A
    /// theorem speaks about the machine, and so has no say in it.
    pub(super) fn settle_types(&mut self) -> Result<(), Error> {
        for [earlier, later] in &self.program.redeclared {
            if let Some((first, declared)) =
                earlier.iter().zip(*later).find(|it| !self.agree(it.0, it.1, false, 0))
            {
                return Err(self.mismatch(first, declared, "this"));
            }
        }
        let is_theorem = |&number: &usize| self.roles[number].kind == RoleKind::Theorem;
        let (numbers, mut types) = (0..self.roles.len(), hashbrown::HashMap::new());
        for number in numbers.clone().filter(|it| !is_theorem(it)).chain(numbers.filter(is_theorem))
        {
            for (name, declared) in self.declarations(&self.roles[number]) {
                let stem = self.is_state.get_key_value(self.before(name).unwrap_or(name));
                let Some((&stem, _)) = stem.filter(|_| declared.as_variable().is_none()) else {
                    continue;
                };
                match types.get(stem) {
                    Some(&(_, first)) if !self.agree(first, declared, true, 0) => {
                        return Err(self.mismatch(first, declared, stem));
                    }
                    None if !is_theorem(&number) => _ = types.insert(stem, (number, declared)),
                    _ => {}
                }
            }
        }
        self.types = types;
        Ok(())
    }

    fn mismatch(&self, first: &Ast, declared: &Ast, subject: &str) -> Error {
        let line = self.program.document.locate(first.span).line;
        let message = format!(
            "type mismatch between {declared} and {first}, which line {line} declares for {subject}"
        );
        Error::new(declared.span, message)
    }

    /// The type that is assumed of a parameter or a state variable, before or after.
    pub fn declared_type(&self, name: &str) -> Option<(&Role<'a>, &'a Ast)> {
        let &(role, declared) = self.types.get(self.before(name).unwrap_or(name))?;
        Some((&self.roles[role], declared))
    }

    /// The types that a role gives its arguments: by `dec_p_type`, or by `dec` in its only clause.
    pub fn declarations<'r>(&self, role: &'r Role<'a>) -> Vec<(&'r str, &'a Ast)> {
        let types = self.program.predicate_types.get(&role.signature()).map_or(&[][..], |it| it.1);
        let mut found: Vec<_> = role.arguments.iter().map(String::as_str).zip(types).collect();
        if let Some((_, Some(body))) = self.program.only_clause(role.signature()) {
            body.each_conjunct(&mut |conjunct| {
                if let Some(("dec", [names, declared])) = conjunct.as_call() {
                    let names = names.one_or_many().iter().filter_map(Ast::as_variable);
                    found.extend(names.filter(|it| role.takes(it)).map(|it| (it, declared)));
                }
            });
        }
        found
    }

    /// Whether two types are the same. If `is_lenient`, a type variable agrees with any type.
    pub fn agree(&self, one: &'a Ast, other: &'a Ast, is_lenient: bool, depth: u32) -> bool {
        draw(1);
        let meaning = |ast: &'a Ast| match ast.as_call()? {
            (name, []) if !matches!(name, "int" | "str") => {
                Some(self.program.type_names.get(name)?.1)
            }
            _ => None,
        };
        let agree = |one, other| self.agree(one, other, is_lenient, depth + 1);
        let all = |one: &'a [Ast], other: &'a [Ast]| {
            one.len() == other.len() && one.iter().zip(other).all(|it| agree(it.0, it.1))
        };
        let is_among = |case: &'a Ast, cases: &'a Ast| {
            let mut pairs =
                cases.one_or_many().iter().filter_map(|it| it.as_call().zip(case.as_call()));
            pairs.any(|(one, other)| one.0 == other.0 && all(one.1, other.1))
        };
        match ((&one.kind, &other.kind), one.as_call().zip(other.as_call())) {
            (_, Some(((name, []), (same, [])))) if name == same => true,
            _ if depth > MAX_TYPE_DEPTH => false,
            _ if meaning(one).or(meaning(other)).is_some() => {
                agree(meaning(one).unwrap_or(one), meaning(other).unwrap_or(other))
            }
            ((Kind::Var(_), Kind::Var(_)), _) => true,
            ((Kind::Var(_), _) | (_, Kind::Var(_)), _) => is_lenient,
            ((Kind::List(one, None), Kind::List(other, None)), _) => all(one, other),
            (_, Some((("enum" | "sum", [one]), ("enum" | "sum", [other])))) => {
                one.one_or_many().iter().all(|case| is_among(case, other))
                    && other.one_or_many().iter().all(|case| is_among(case, one))
            }
            (_, Some((("rel", parts), ("set", [pair])) | (("set", [pair]), ("rel", parts)))) => {
                let mut meanings = std::iter::successors(Some(pair), |it| meaning(it));
                match &meanings.by_ref().take(MAX_TYPE_DEPTH as usize).last().unwrap_or(pair).kind {
                    Kind::List(pair, None) => all(parts, pair),
                    kind => is_lenient && matches!(kind, Kind::Var(_)),
                }
            }
            (_, Some(((name, one), (same, other)))) => name == same && all(one, other),
            _ => false,
        }
    }
}
