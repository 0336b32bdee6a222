//! A derivation of answers, node by node.

use crate::explanation::Explanation;
use crate::names::Names;
use setcert_analysis::words::counted;
use setcert_certificate::derivation::{Derivation, Node, Rewrite, Slot};
use setcert_certificate::logic::Term;
use setcert_certificate::problem::Problem;
use setcert_check::internal::{Budget, Store, table};

pub fn explain(problem: Problem, tree: &Derivation) -> Result<Explanation, String> {
    let (mut names, variables) = (Names::new(&problem.variables), problem.variables.clone());
    let (mut store, mut explanation) =
        (Store::new(problem, Budget::default()), Explanation::default());
    let (mut answers, mut failures, mut splits, mut follows_leaf) = (0, 0, 0, false);
    for node in &tree.nodes {
        let mut show = |slots: &[Slot]| {
            let formula = store.conjunction(slots)?.0;
            Ok::<_, String>(names.show_new(&store.terms, formula))
        };
        let (statement, reason) = match node {
            Node::Rewrite(slot, how) | Node::Inside(slot, _, how) => {
                (format!("rewrite {}", show(&[*slot])?), reason(how))
            }
            Node::Open(slot) => {
                (format!("open {}", show(&[*slot])?), "with fresh variables".into())
            }
            Node::Bind(slot, _) => {
                (format!("substitute {}", show(&[*slot])?), "an equation".into())
            }
            Node::Split(slot) => {
                (format!("split {}", show(&[*slot])?), "one branch for each case".into())
            }
            Node::Cases(formula) => (
                format!("split on {}", names.show_new(&store.terms, *formula)),
                "it holds or it does not".into(),
            ),
            Node::Fail(_) => ("no answer here".into(), "a constraint is false".into()),
            Node::Refute(slots, steps) => (
                format!("no answer here: {} is impossible", show(slots)?),
                format!("by a refutation of {}", counted(steps.len(), "step")),
            ),
            Node::Answer(_) => {
                let answer = answer(&mut store, &variables, &mut names)?;
                (
                    format!("answer {}: {answer}", answers + 1),
                    "a model shows that it has a solution".into(),
                )
            }
            Node::Abandon => ("this branch is left open".into(), "nothing is claimed of it".into()),
        };
        explanation.step(
            if follows_leaf { format!("next branch: {statement}") } else { statement },
            reason,
        );
        answers += usize::from(matches!(node, Node::Answer(_)));
        failures += usize::from(matches!(node, Node::Fail(_) | Node::Refute(..)));
        splits += usize::from(matches!(node, Node::Split(_) | Node::Cases(_)));
        follows_leaf =
            matches!(node, Node::Fail(_) | Node::Refute(..) | Node::Answer(_) | Node::Abandon);
        store.apply(node)?;
    }
    explanation.overview = vec![
        format!(
            "By rewriting, depth first: {}, {} and {}.",
            counted(splits, "case split"),
            counted(answers, "answer"),
            counted(failures, "dead end")
        ),
        match tree.is_complete {
            true => "Every branch is followed to its end, so there are no other answers.".into(),
            false => {
                "Not every branch is followed to its end, so there may be other answers.".into()
            }
        },
    ];
    Ok(explanation)
}

fn answer(
    store: &mut Store,
    variables: &[(String, Term)],
    names: &mut Names,
) -> Result<String, String> {
    let mut parts = Vec::new();
    for (name, variable) in variables.iter().filter(|it| it.0 != "_") {
        let value = store.normal(*variable)?;
        parts.extend(
            (value != *variable)
                .then(|| format!("{name} = {}", names.show_new(&store.terms, value))),
        );
    }
    let constraints = store.conjunction(&store.live())?.0;
    if constraints != Term::TRUE || parts.is_empty() {
        parts.push(names.show_new(&store.terms, constraints));
    }
    Ok(parts.join(", "))
}

fn reason(rewrite: &Rewrite) -> String {
    match rewrite {
        Rewrite::Rule(rule, _) => return format!("by the rule {}", table().rule(*rule).name),
        Rewrite::Simplify => "by simplification",
        Rewrite::Unfold => "by definition",
        Rewrite::Decompose => "equal terms have equal arguments",
        Rewrite::Cycle => "no value is a part of itself",
        Rewrite::Members => "by the members of the set",
        Rewrite::Eliminate(_) => "an equation gives a local variable its value",
    }
    .into()
}
