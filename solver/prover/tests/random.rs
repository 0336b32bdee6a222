//! Seeded goals that are large enough for the indexes, the graph of differences and the joins.

mod common;

use common::certified;
use fastrand::Rng;
use setcert_prover::Limits;

type Row = [i64; 2];
type Test = Box<dyn Fn(&[Vec<Row>; 2], &[i64]) -> bool>;

fn listed(rows: &[Row]) -> String {
    let rows: Vec<String> = rows.iter().map(|[key, value]| format!("[{key},{value}]")).collect();
    format!("{{{}}}", rows.join(","))
}

/// A formula about the columns of the rows that are in scope, as text and as a test.
struct Rule {
    text: String,
    holds: Test,
}

fn rule(random: &mut Rng, columns: usize, depth: u32) -> Rule {
    let kind = if columns == 0 { 7 } else { random.usize(..if depth == 0 { 4 } else { 9 }) };
    let [left, right, table] = [columns.max(1), columns.max(1), 2].map(|end| random.usize(..end));
    let (text, holds): (_, Test) = match kind {
        0 => (format!("C{left} = C{right}"), Box::new(move |_, it| it[left] == it[right])),
        1 => (format!("C{left} < C{right}"), Box::new(move |_, it| it[left] < it[right])),
        2 => (
            format!("[C{left},C{right}] in T{table}"),
            Box::new(move |all, it| all[table].contains(&[it[left], it[right]])),
        ),
        3 => (
            format!("let([D],dom(T{table},D),C{left} in D)"),
            Box::new(move |all, it| all[table].iter().any(|row| row[0] == it[left])),
        ),
        4..=6 => {
            let [this, that] = [0, 1].map(|_| rule(random, columns, depth - 1));
            let text =
                format!("({} {} {})", this.text, ["&", "or", "implies"][kind - 4], that.text);
            let holds = move |all: &[Vec<Row>; 2], it: &[i64]| match (
                (this.holds)(all, it),
                (that.holds)(all, it),
            ) {
                (this, that) if kind == 4 => this && that,
                (this, that) => (this == (kind == 5)) || that,
            };
            (text, Box::new(holds))
        }
        _ if columns >= 6 => return rule(random, columns, 0),
        _ => {
            let (body, is_for_all) = (rule(random, columns + 2, depth - 1), random.bool());
            let name = if is_for_all { "foreach" } else { "exists" };
            let text = format!("{name}([C{columns},C{}] in T{table},{})", columns + 1, body.text);
            let holds = move |all: &[Vec<Row>; 2], it: &[i64]| {
                all[table].iter().any(|row| (body.holds)(all, &[it, row].concat()) != is_for_all)
                    != is_for_all
            };
            (text, Box::new(holds))
        }
    };
    Rule { text, holds }
}

#[test]
fn rules_on_tables_agree_with_nested_loops() {
    let mut truths = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let tables = [0, 1].map(|_| {
            (0..random.usize(9..25))
                .map(|_| [random.i64(0..14), random.i64(0..14)])
                .collect::<Vec<_>>()
        });
        let Rule { text, holds } = rule(random, 0, 4);
        let (holds, [first, second]) =
            (holds(&tables, &[]), tables.each_ref().map(|it| listed(it)));
        // Within a predicate the tables are placeholders, and otherwise they are fixed.
        let clause = format!("rule(T0,T1) :- {text}.");
        let claim = if seed % 2 == 0 { &text } else { "rule(T0,T1)" };
        for (goal, verdict) in [(claim.to_string(), holds), (format!("neg({claim})"), !holds)] {
            let goal = format!("T0 = {first} & T1 = {second} & {goal}");
            assert_eq!(
                certified(&[&clause], &goal, &Limits::default()),
                Ok(verdict),
                "{goal}: {text}"
            );
        }
        truths += usize::from(holds);
    }
    assert!((60..240).contains(&truths), "{truths}");
}

#[test]
fn rules_on_small_unknown_tables_are_decided() {
    let mut models = 0;
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let rules: Vec<String> =
            (0..4).map(|_| rule(random, 0, 3).text.replace(" < ", " neq ")).collect();
        let goal = format!(
            "S = {{a,b,c}} & subset(T0,cp(S,S)) & subset(T1,cp(S,S)) & {}",
            rules.join(" & ")
        );
        let verdict = certified(&[], &goal, &Limits::default());
        models += usize::from(verdict.unwrap_or_else(|reason| panic!("{goal}: {reason}")));
    }
    assert!((15..135).contains(&models), "{models}");
}

#[test]
fn choices_of_differences_are_decided() {
    let mut models = 0;
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let mut atom = || {
            let (left, right, gap) = (random.usize(..14), random.usize(..14), random.i64(-9..9));
            match random.usize(..if seed % 4 == 0 { 12 } else { 11 }) {
                0 => format!("X{left} >= {gap}"),
                1 => format!("X{left} =< {}", gap + if seed % 2 == 0 { 0 } else { 30 }),
                2..=10 => format!("X{left} + ({gap}) < X{right}"),
                _ => format!("X{left} = X{right}"),
            }
        };
        let choices: Vec<String> = (0..55).map(|_| format!("({} or {})", atom(), atom())).collect();
        let floors: Vec<String> =
            (0..if seed % 3 == 0 { 1 } else { 14 }).map(|it| format!("X{it} >= 0")).collect();
        let goal = [floors, choices].concat().join(" & ");
        let verdict = certified(&[], &goal, &Limits::default());
        models += usize::from(verdict.unwrap_or_else(|reason| panic!("{goal}: {reason}")));
    }
    assert!((10..110).contains(&models), "{models}");
}
