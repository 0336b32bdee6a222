//! Written types: the user's declarations, and the signatures of the built-in constraints.

use super::Types;
use super::graph::{Constructor, Origin, Shape, Type};
use setcert_certificate::program::MAX_TYPE_DEPTH;
use setcert_certificate::syntax::{Ast, Kind, Span, parse_term};
use std::collections::HashMap;
use std::sync::LazyLock;

const SIGNATURES: &str = "[
    subset(set(T),set(T)), ssubset(set(T),set(T)), disj(set(T),set(T)),
    un(set(T),set(T),set(T)), inters(set(T),set(T),set(T)),
    diff(set(T),set(T),set(T)), sdiff(set(T),set(T),set(T)),
    size(set(T),int), smin(set(int),int), smax(set(int),int), sum(set(int),int),
    rel(rel(T,U)), pfun(rel(T,U)), dom(rel(T,U),set(T)), ran(rel(T,U),set(U)),
    inv(rel(T,U),rel(U,T)), id(set(T),rel(T,T)), comp(rel(T,U),rel(U,V),rel(T,V)),
    dres(set(T),rel(T,U),rel(T,U)), dares(set(T),rel(T,U),rel(T,U)),
    rres(rel(T,U),set(U),rel(T,U)), rares(rel(T,U),set(U),rel(T,U)),
    rimg(rel(T,U),set(T),set(U)), oplus(rel(T,U),rel(T,U),rel(T,U)),
    apply(rel(T,U),T,U), applyTo(rel(T,U),T,U), dompf(rel(T,U),set(T)),
    comppf(rel(T,U),rel(U,V),rel(T,V)), drespf(set(T),rel(T,U),rel(T,U)), arr(rel(int,T),int),
    total(rel(T,int),int), tclosure(rel(T,T),rel(T,T)), seq(rel(int,T)),
    set(T), integer(T), pair(T), in(T,set(T)), '='(T,T)
]";

/// The argument types of a built-in constraint or of its negative form.
pub fn built_in(name: &str, arity: usize) -> Option<&'static [Ast]> {
    static ALL: LazyLock<Ast> = LazyLock::new(|| {
        parse_term(SIGNATURES, 0)
            .expect("the signatures are part of the program, and tests read them")
    });
    let find = |name: &str| {
        let mut all = ALL.one_or_many().iter().filter_map(Ast::as_call);
        all.find(|it| it.0 == name && it.1.len() == arity).map(|it| it.1)
    };
    find(if name == "neq" { "=" } else { name }).or_else(|| find(name.strip_prefix('n')?))
}

/// How one declaration is read.
pub struct Reading<'a> {
    origin: Origin,
    /// The place that its types come from, if that is not where they are written.
    place: Option<Span>,
    variables: HashMap<&'a str, Type>,
}

impl Reading<'_> {
    pub fn declared() -> Self {
        Reading { origin: Origin::Declared, place: None, variables: HashMap::new() }
    }

    pub fn built_in(call: Span) -> Self {
        Reading { origin: Origin::BuiltIn, place: Some(call), variables: HashMap::new() }
    }
}

impl<'a> Types<'a> {
    pub(super) fn read_types(&mut self, types: &'a [Ast], reading: &mut Reading<'a>) -> Vec<Type> {
        types
            .iter()
            .map(|ast| self.read(ast, reading, reading.place.unwrap_or(ast.span), 0))
            .collect()
    }

    fn read(&mut self, ast: &'a Ast, reading: &mut Reading<'a>, place: Span, depth: usize) -> Type {
        if depth > MAX_TYPE_DEPTH as usize || self.graph.is_full() {
            return self.graph.open();
        }
        let origin = reading.origin;
        let mut each = |this: &mut Self, parts: &'a [Ast]| -> Vec<Type> {
            parts.iter().map(|part| this.read(part, reading, place, depth + 1)).collect()
        };
        let shape = match (&ast.kind, ast.as_call()) {
            (Kind::Var(name), _) if name != "_" => {
                return *reading.variables.entry(name).or_insert_with(|| self.graph.open());
            }
            (Kind::List(parts, None), _) => Shape::Tuple(each(self, parts)),
            (_, Some(("int", []))) => Shape::Int,
            (_, Some(("str", []))) => Shape::Str,
            (_, Some((name, []))) => match self.language.program.type_names.get(name) {
                Some(&(_, meaning)) => return each(self, std::slice::from_ref(meaning))[0],
                None => Shape::Basic(name),
            },
            (_, Some(("set", element @ [_]))) => Shape::Set(each(self, element)[0]),
            (_, Some(("rel", parts @ [_, _]))) => {
                let pair = Shape::Tuple(each(self, parts));
                Shape::Set(self.graph.add(pair, origin, place))
            }
            (_, Some(("enum" | "sum", [cases]))) => {
                let cases = cases.one_or_many().iter().filter_map(Ast::as_call);
                let case =
                    |(name, parts)| Constructor { name, parts: each(self, parts), span: place };
                Shape::Sum(cases.map(case).collect())
            }
            _ => return self.graph.open(),
        };
        self.graph.add(shape, origin, place)
    }

    /// Notes the constructors of each enumeration and sum in a declaration or a clause.
    pub(super) fn note_sums(&mut self, ast: &'a Ast) {
        ast.walk(&mut |part| {
            if let Some(("enum" | "sum", [Ast { kind: Kind::List(cases, None), .. }])) =
                part.as_call()
            {
                for (name, parts) in cases.iter().filter_map(Ast::as_call) {
                    self.graph.sums.entry((name, parts.len())).or_default().push(part.span);
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_constraint_of_the_table_has_a_signature() {
        for (name, constraint) in &setcert_check::internal::table().constraints {
            assert!(super::built_in(name, constraint.arity).is_some(), "{name}");
        }
    }
}
