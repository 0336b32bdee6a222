//! The ways to split a class of tests. Each gives the conditions of the new classes, in order.

use setcert_analysis::build::{call, rewritten, variable};
use setcert_certificate::syntax::{Ast, Kind, parse_term};

const MEET: &str = "ndisj(A,B) & nsubset(A,B) & nsubset(B,A)";
const EMPTINESS: [&str; 3] = ["S = {} & T = {}", "S = {} & T neq {}", "S neq {} & T = {}"];

pub struct Tactic {
    pub tag: &'static str,
    pub conditions: Vec<Ast>,
}

/// Formulas from text, with terms for some of their variables. The others get a suffix, so that no
/// two tactics share one.
fn written(tag: &'static str, texts: &[String], terms: &[(&str, &Ast)], suffix: usize) -> Tactic {
    let term = |part: &Ast| {
        let name = part.as_variable()?;
        Some(
            terms
                .iter()
                .find(|it| it.0 == name)
                .map_or_else(|| variable(&format!("_{name}{suffix}")), |it| it.1.clone()),
        )
    };
    let condition = |text: &String| {
        rewritten(&parse_term(text, u32::MAX).expect("tests read each of these texts"), &term)
    };
    Tactic { tag, conditions: texts.iter().map(condition).collect() }
}

/// The standard partition of a constraint's first two arguments, if it has one.
pub fn partition(name: &str, arguments: &[Ast]) -> Option<Tactic> {
    let [first, second, ..] = arguments else { return None };
    let both = |cases: [&str; 5], (a, b): (&str, &str)| {
        let full = cases
            .map(|it| format!("S neq {{}} & T neq {{}} & {}", it.replace('A', a).replace('B', b)));
        EMPTINESS.map(String::from).into_iter().chain(full).collect::<Vec<_>>()
    };
    let restriction = |side: &str| {
        let inclusion = if name == "dares" { "subset(B,A)" } else { "ssubset(B,A)" };
        let cases =
            ["A = {}", "A = B", "A neq {} & ssubset(A,B)", "A neq {} & disj(A,B)", inclusion, MEET];
        // `=` would not evaluate the call outside a specification, and `is` does.
        let full = cases.map(|it| {
            format!(
                "T neq {{}} & {}",
                it.replace("A = B", "A is B").replace('A', "S").replace('B', side)
            )
        });
        ["T = {}".to_string()].into_iter().chain(full).collect::<Vec<_>>()
    };
    let (texts, s, t) = match name {
        "un" | "inters" | "diff" => (
            both(["disj(A,B)", "ssubset(A,B)", "ssubset(B,A)", "A = B", MEET], ("S", "T")),
            first,
            second,
        ),
        "oplus" => (
            both(
                ["A is B", "ssubset(B,A)", "disj(A,B)", "ssubset(A,B)", MEET],
                ("dom(S)", "dom(T)"),
            ),
            first,
            second,
        ),
        "dres" | "dares" => (restriction("dom(T)"), first, second),
        "rimg" => (restriction("dom(T)"), second, first),
        "rres" | "rares" => (restriction("ran(T)"), second, first),
        _ => return None,
    };
    Some(written("sp", &texts, &[("S", s), ("T", t)], 0))
}

/// One class for each constructor of an enumeration or a sum.
pub fn constructors(subject: &Ast, its_type: &Ast) -> Option<Tactic> {
    let Some(("enum" | "sum", [cases])) = its_type.as_call() else { return None };
    let case = |(name, parts): (&str, &[Ast])| {
        call("=", [subject.clone(), call(name, vec![variable("_"); parts.len()])])
    };
    Some(Tactic {
        tag: "st",
        conditions: cases.one_or_many().iter().filter_map(Ast::as_call).map(case).collect(),
    })
}

/// Each of some integers, and the stretches around them.
pub fn intervals(subject: &Ast, points: &[Ast]) -> Option<Tactic> {
    let mut points = points
        .iter()
        .map(|it| if let Kind::Int(it) = &it.kind { Some(it) } else { None })
        .collect::<Option<Vec<_>>>()?;
    points.sort();
    points.dedup();
    let mut texts = vec![format!("V < {}", points.first()?)];
    for (position, point) in points.iter().enumerate() {
        let below_next =
            points.get(position + 1).map_or(String::new(), |next| format!(" & V < {next}"));
        texts.extend([format!("V = {point}"), format!("{point} < V{below_next}")]);
    }
    Some(written("ii", &texts, &[("V", subject)], 0))
}

pub fn cardinality(subject: &Ast, suffix: usize) -> Tactic {
    let texts = ["V = {}", "V = {X}", "V = {X,Y / W} & X neq Y"].map(String::from);
    written("sc", &texts, &[("V", subject)], suffix)
}

/// For `exists(X in V,P)`.
pub fn existence(quantifier: &Ast, suffix: usize) -> Option<Tactic> {
    let Some(("exists", [binder, body])) = quantifier.as_call() else { return None };
    let Some(("in", [control, set])) = binder.as_call() else { return None };
    let fails = call(
        "exists",
        [
            call(
                "in",
                [
                    control.clone(),
                    setcert_analysis::build::set([variable(&format!("_X{suffix}"))], None),
                ],
            ),
            call("neg", [body.clone()]),
        ],
    );
    let texts =
        ["V = {X}", "V = {X,Y / W} & X neq Y", "V = {X,Y / W} & X neq Y & P"].map(String::from);
    Some(written("ex", &texts, &[("V", set), ("P", &fails)], suffix))
}
