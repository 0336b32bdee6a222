//! Building and rewriting syntax trees.

use setcert_certificate::expressions::VALUE;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, Error, Kind, SourceFile, Span, parse_term};

/// Reads a goal that is in no file, and keeps its text for diagnostics. It does not join the items.
pub fn add_goal(document: &mut Document, name: &str, text: &str) -> Result<Ast, Error> {
    document.files.push(SourceFile { name: name.into(), text: text.into(), is_library: false });
    document.operators.term(text, document.files.len() as u32 - 1)
}

pub fn variable(name: &str) -> Ast {
    Ast { kind: Kind::Var(name.into()), span: Span::default() }
}

pub fn call(name: &str, arguments: impl Into<Vec<Ast>>) -> Ast {
    Ast { kind: Kind::Compound(name.into(), arguments.into()), span: Span::default() }
}

pub fn list(elements: impl Into<Vec<Ast>>) -> Ast {
    Ast { kind: Kind::List(elements.into(), None), span: Span::default() }
}

pub fn all(mut parts: Vec<Ast>) -> Ast {
    match parts.len() {
        0 => call("true", []),
        1 => parts.remove(0),
        _ => Ast { kind: Kind::And(parts), span: Span::default() },
    }
}

/// True negation, with `locals` existential inside it. `neg` alone would keep sort conditions.
pub fn not(locals: &[Ast], formula: Ast) -> Ast {
    call("neg", [call("exists", [list(locals), formula])])
}

/// A printed value as a term, unless it was too large to be printed in the input syntax.
pub fn value(text: &str) -> Option<Ast> {
    parse_term(text, u32::MAX).ok().map(as_data)
}

/// A term in which nothing is read as an expression.
pub fn as_data(term: Ast) -> Ast {
    let mut is_plain = true;
    term.walk(&mut |part| {
        is_plain &= matches!(part.as_call(), None | Some((":" | "int", _) | (_, [])))
    });
    if is_plain { term } else { call(VALUE, [term]) }
}

pub fn integer(value: i64) -> Ast {
    Ast { kind: Kind::Int(value.into()), span: Span::default() }
}

pub fn set(elements: impl Into<Vec<Ast>>, tail: Option<Ast>) -> Ast {
    Ast { kind: Kind::Set(elements.into(), tail.map(Box::new)), span: Span::default() }
}

pub fn any(mut cases: Vec<Ast>) -> Ast {
    match cases.len() {
        0 => call("false", []),
        1 => cases.remove(0),
        _ => Ast { kind: Kind::Or(cases), span: Span::default() },
    }
}

pub fn conjuncts(formula: &Ast) -> Vec<&Ast> {
    let mut parts = Vec::new();
    formula.each_conjunct(&mut |part| parts.push(part));
    parts
}

/// A copy in which `replace` has had its say on every part, from the top down.
pub fn rewritten(ast: &Ast, replace: &impl Fn(&Ast) -> Option<Ast>) -> Ast {
    setcert_certificate::budget::draw(1);
    if let Some(replacement) = replace(ast) {
        return replacement;
    }
    let each = |parts: &[Ast]| parts.iter().map(|part| rewritten(part, replace)).collect();
    let boxed = |part: &Ast| Box::new(rewritten(part, replace));
    let kind = match &ast.kind {
        Kind::Compound(name, parts) => Kind::Compound(name.clone(), each(parts)),
        Kind::List(parts, tail) => Kind::List(each(parts), tail.as_deref().map(boxed)),
        Kind::Set(parts, tail) => Kind::Set(each(parts), tail.as_deref().map(boxed)),
        Kind::Comprehension(element, goal) => Kind::Comprehension(boxed(element), boxed(goal)),
        Kind::And(parts) => Kind::And(each(parts)),
        Kind::Or(parts) => Kind::Or(each(parts)),
        leaf => leaf.clone(),
    };
    Ast { kind, span: ast.span }
}

/// A type with each name replaced by what it stands for, as far as that ends.
pub fn expanded(written: &Ast, program: &Program) -> Ast {
    fn within(written: &Ast, program: &Program, depth: usize) -> Ast {
        rewritten(written, &|part| match part.as_call()? {
            ("enum", _) => Some(part.clone()),
            (name, []) => {
                Some(within(program.type_names.get(name)?.1, program, depth.checked_sub(1)?))
            }
            _ => None,
        })
    }
    within(written, program, 12)
}
