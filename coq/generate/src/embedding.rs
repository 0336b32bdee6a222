//! The rows as data for the verified checker, each with the proof that it means its statement.
//!
//! Nothing here is believed: Coq compares each row's meaning with `Statements.v`.

use setcert_certificate::syntax::{Ast, Error, Kind};

use crate::formula::{bound_variables, free_variables};
use crate::rows::{GENERATED, Row, rows};

#[rustfmt::skip]
const OPERATORS: [(&str, &str); 26] = [
    ("int", "KSet SInterval"), ("cp", "KSet SProduct"), ("union", "KSet SUnion"), ("inter", "KSet SInter"),
    ("minus", "KSet SMinus"), ("domain", "KSet SDomain"), ("range", "KSet SRange"), ("image", "KSet SImage"),
    ("converse", "KSet SConverse"), ("identity", "KSet SIdentity"), ("compose", "KSet SCompose"),
    ("keep_domain", "KSet SKeepDomain"), ("drop_domain", "KSet SDropDomain"), ("closure", "KSet SClosure"),
    ("keep_range", "KSet SKeepRange"), ("drop_range", "KSet SDropRange"), ("card", "KNum ZCard"),
    ("total", "KNum ZTotal"), ("tally", "KNum ZTally"), ("occurs", "KNum ZOccurs"), ("rank", "KNum ZRank"),
    ("+", "KNum ZAdd"), ("-", "KNum ZSub"), ("*", "KNum ZMul"), ("div", "KNum ZDiv"), ("mod", "KNum ZMod"),
];

/// The whole of `Claims.v`: each constraint's claim, by its name.
pub fn claims(table: &str) -> Result<String, Error> {
    let mut text = format!(
        "{GENERATED}\nFrom Setcert Require Export Statements.\nFrom Setcert Require Import Universe.\n\n\
         Definition claim (name : string) (e : nat -> value) : Prop :=\n"
    );
    rows(table, |row| {
        if let Row::Definition { name, parameters, .. } = row {
            let values = values(parameters.len());
            text += &format!("  if (name =? \"{name}\")%string then claim_{name}{values} else\n");
        }
        Ok(())
    })?;
    Ok(text + "  False.\n")
}

/// The whole of `RowData.v`.
pub fn row_data(table: &str) -> Result<String, Error> {
    let (mut bodies, mut laws, mut proofs) = (Vec::new(), Vec::new(), String::new());
    rows(table, |row| {
        match row {
            Row::Definition { name, parameters, body, .. } => {
                let (arity, body) = (parameters.len(), formula(body, &parameters)?);
                bodies.push(format!("(\"{name}\", ({arity}%nat, {body}))"));
            }
            Row::Law { name, whole, given, left, right, is_equivalence } => {
                let scope = free_variables(whole);
                let condition = given.map_or(Ok("RTrue".into()), |it| formula(it, &scope))?;
                let (left, right) = (formula(left, &scope)?, formula(right, &scope)?);
                let count = scope.len();
                laws.push(format!(
                    "(\"{name}\", Row {count} {is_equivalence} {condition}\n    {left}\n    {right})"
                ));
                let unused = if given.is_some() { "" } else { " _" };
                proofs += &format!(
                    "  constructor; [intros e{unused}; exact (holds_{name} all{})|].\n",
                    values(count)
                );
            }
        }
        Ok(())
    })?;
    let (bodies, laws) = (bodies.join(";\n  "), laws.join(";\n  "));
    Ok(format!(
        "{GENERATED}\nFrom Setcert Require Export RowLanguage.\nLocal Open Scope string_scope.\n\n\
         Definition claim_bodies : list (string * (nat * row_formula)) := [\n  {bodies}].\n\n\
         Definition rows : list (string * row) := [\n  {laws}].\n\n\
         Lemma claims_are_defined {{W : world}} : Forall claim_is_defined claim_bodies.\n\
         Proof. repeat (apply Forall_cons; [intro; exact (iff_refl _)|]). constructor. Qed.\n\n\
         Lemma rows_are_true {{W : world}} : every_row -> Forall (fun r => row_is_true (snd r)) rows.\n\
         Proof.\n  intro all.\n{proofs}  constructor.\nQed.\n"
    ))
}

fn values(count: usize) -> String {
    (0..count).map(|index| format!(" (e {index}%nat)")).collect()
}

/// A variable's de Bruijn index is its first position in `scope`.
fn formula(ast: &Ast, scope: &[&str]) -> Result<String, Error> {
    let chain = |parts: &[Ast], link| {
        let (last, front) = parts.split_last().ok_or_else(|| unknown(ast))?;
        front.iter().rev().try_fold(formula(last, scope)?, |rest, part| {
            Ok(format!("({link} {} {rest})", formula(part, scope)?))
        })
    };
    let (name, arguments) = match &ast.kind {
        Kind::And(parts) => return chain(parts, "RAnd"),
        Kind::Or(parts) => return chain(parts, "ROr"),
        _ => ast.as_call().ok_or_else(|| unknown(ast))?,
    };
    let test = |op: &str, parts: &[&Ast]| {
        Ok::<_, Error>(format!("(RTest {op} {})", terms(parts.iter().copied(), scope)?))
    };
    let relate = |relation, x, y| {
        Ok::<_, Error>(format!("({relation} ({}) ({}))", term(x, scope)?, term(y, scope)?))
    };
    Ok(match (name, arguments) {
        ("true", []) => "RTrue".into(),
        ("false", []) => "RFalse".into(),
        ("not", [body]) => format!("(RNot {})", formula(body, scope)?),
        ("exists" | "foreach", [bound, body]) => {
            let (variables, domain) = bound_variables(bound);
            let names = variables.iter().filter_map(Ast::as_variable);
            let inner: Vec<_> = names.chain(scope.iter().copied()).collect();
            let body = formula(body, &inner)?;
            match (name, domain.map(|_| formula(bound, &inner)).transpose()?) {
                ("exists", Some(member)) => format!("(RExists 1 (RAnd {member} {body}))"),
                (_, Some(member)) => format!("(RForeach {member} {body})"),
                (_, None) => format!("(RExists {} {body})", variables.len()),
            }
        }
        ("=", [x, y]) => test("TEq", &[x, y])?,
        ("neq", [x, y]) => format!("(RNot {})", test("TEq", &[x, y])?),
        ("in", [x, y]) => test("TIn", &[x, y])?,
        ("nin", [x, y]) => format!("(RNot {})", test("TIn", &[x, y])?),
        ("set", [x]) => test("(TIs IsSet)", &[x])?,
        ("integer", [x]) => test("(TIs IsInteger)", &[x])?,
        ("string", [x]) => test("(TIs IsString)", &[x])?,
        ("pair", [x]) => test("TPair", &[x])?,
        ("=<", [x, y]) | (">=", [y, x]) => test("TLe", &[x, y])?,
        ("<", [x, y]) | (">", [y, x]) => relate("RLess", x, y)?,
        ("=:=", [x, y]) => relate("RSameNumber", x, y)?,
        ("=\\=", [x, y]) => format!("(RNot {})", relate("RSameNumber", x, y)?),
        _ => test(&format!("(TClaim \"{name}\")"), &arguments.iter().collect::<Vec<_>>())?,
    })
}

fn terms<'a>(parts: impl IntoIterator<Item = &'a Ast>, scope: &[&str]) -> Result<String, Error> {
    let parts: Result<Vec<_>, _> = parts.into_iter().map(|part| term(part, scope)).collect();
    Ok(format!("[{}]", parts?.join("; ")))
}

fn term(ast: &Ast, scope: &[&str]) -> Result<String, Error> {
    let end = |tail: &Option<Box<Ast>>, or: &str| {
        tail.as_deref().map_or(Ok(or.to_owned()), |tail| term(tail, scope))
    };
    Ok(match &ast.kind {
        Kind::Var(name) => {
            let index = scope.iter().position(|it| it == name).ok_or_else(|| unknown(ast))?;
            format!("bound {index}")
        }
        Kind::Int(value) => format!("number ({value})"),
        Kind::List(items, tail) => {
            items.iter().rev().try_fold(end(tail, "nil_node")?, |rest, item| {
                Ok::<_, Error>(format!("KTree Cons @ [{}; {rest}]", term(item, scope)?))
            })?
        }
        Kind::Set(items, tail) if items.is_empty() => end(tail, "empty_node")?,
        Kind::Set(items, tail) => {
            format!("KSet SListed @ ({} ++ [{}])", terms(items, scope)?, end(tail, "empty_node")?)
        }
        Kind::Compound(name, parts) if name == "-" && parts.len() == 1 => {
            format!("KNum ZSub @ [number 0; {}]", term(&parts[0], scope)?)
        }
        Kind::Compound(name, parts) => {
            let (_, op) = OPERATORS.iter().find(|it| it.0 == name).ok_or_else(|| unknown(ast))?;
            format!("{op} @ {}", terms(parts, scope)?)
        }
        _ => return Err(unknown(ast)),
    })
}

fn unknown(ast: &Ast) -> Error {
    Error::new(ast.span, "this has no counterpart in the verified checker")
}
