//! Forged tables and diagrams, for reachability and its negation in a small graph.

use super::{FORGERIES_PER_GOAL, Tally, mutation};
use crate::choices::Choices;
use crate::goals::as_file;
use crate::solving::{budget, confirm};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Certificate, Question, Source};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::parse_term;
use setcert_check::internal::{Solutions, check_least_model};
use setcert_fixpoint::{Engines, Options, Query, evaluate};
use std::collections::BTreeSet;
use std::time::Duration;

const NODES: usize = 4;
const RULES: [&str; 7] = [
    "path(X,Y) :- edge(X,Y).",
    "path(X,Z) :- path(X,Y) & edge(Y,Z).",
    "apart(X,Y) :- node(X) & node(Y) & neg(path(X,Y)).",
    "node(X) :- X = 0 or X = 1 or X = 2 or X = 3.",
    "walk([X]) :- node(X).",
    "walk([X,Y|Rest]) :- edge(X,Y) & walk([Y|Rest]).",
    "two_steps(X,Z) :- node(X) & node(Y) & node(Z) & walk([X,Y,Z]).",
];

type Pairs = BTreeSet<(usize, usize)>;
/// Says from the edges and the paths whether a pair is a solution.
type Meaning = fn(&Pairs, &Pairs, usize, usize) -> bool;

const GOALS: [(&str, Meaning); 5] = [
    ("path(X,Y)", |_, paths, x, y| paths.contains(&(x, y))),
    ("apart(X,Y)", |_, paths, x, y| !paths.contains(&(x, y))),
    ("edge(X,Y) & apart(Y,X)", |edges, paths, x, y| {
        edges.contains(&(x, y)) && !paths.contains(&(y, x))
    }),
    ("path(X,X) & path(Y,_)", |edges, paths, x, y| {
        paths.contains(&(x, x)) && edges.iter().any(|it| it.0 == y)
    }),
    ("two_steps(X,Y)", |edges, _, x, y| {
        edges.iter().any(|it| it.0 == x && edges.contains(&(it.1, y)))
    }),
];

pub struct Graph {
    edges: Vec<(usize, usize)>,
    goal: usize,
}

impl Graph {
    pub fn chosen(choices: &mut Choices) -> Graph {
        let edges =
            (0..=choices.below(6)).map(|_| (choices.below(NODES), choices.below(NODES))).collect();
        Graph { edges, goal: choices.below(GOALS.len()) }
    }

    fn goal(&self) -> &'static str {
        GOALS[self.goal].0
    }

    pub fn source(&self) -> Source {
        let edges = self.edges.iter().map(|(from, to)| format!("edge({from},{to})."));
        let items = RULES.map(String::from).into_iter().chain(edges).collect();
        Source { question: Question::LeastModel(self.goal().into()), items, types: false }
    }

    fn solutions(&self) -> Vec<[String; 2]> {
        let edges: Pairs = self.edges.iter().copied().collect();
        let mut paths = edges.clone();
        for _ in 0..NODES {
            let longer = paths
                .iter()
                .flat_map(|p| self.edges.iter().filter(|e| e.0 == p.1).map(|e| (p.0, e.1)));
            paths.extend(longer.collect::<Vec<_>>());
        }
        let pairs = (0..NODES * NODES).map(|code| (code / NODES, code % NODES));
        let solutions = pairs.filter(|(from, to)| GOALS[self.goal].1(&edges, &paths, *from, *to));
        solutions.map(|(from, to)| [from.to_string(), to.to_string()]).collect()
    }

    fn certificate(&self, choices: &mut Choices, timeout: Duration) -> Option<Certificate> {
        let source = self.source();
        let (document, goal) = (source.document().unwrap(), parse_term(self.goal(), 0).unwrap());
        let program = Definite::new(&goal, &Program::new(&document)).unwrap();
        let query = choices.of(&[Query::Survey { listed: 0 }, Query::Decide]);
        let options = Options {
            engines: choices.of(&[Engines::Tables, Engines::Ground]),
            timeout,
            memory: 8 << 20,
        };
        let evidence = evaluate(&program, query, options, None).evidence?;
        Some(Certificate { source, evidence })
    }
}

pub fn honest(choices: &mut Choices, patience: Duration) -> Option<Certificate> {
    Graph::chosen(choices).certificate(choices, patience)
}

pub fn forge(choices: &mut Choices, patience: Duration, tally: &mut Tally) -> Option<()> {
    let graph = Graph::chosen(choices);
    let mut origin = Graph { edges: graph.edges.clone(), ..graph };
    if choices.one_in(2) {
        origin.edges[0].1 = choices.below(NODES);
    }
    let honest = origin.certificate(choices, patience)?;
    confirm(&honest, patience)?;
    let (source, solutions) = (graph.source(), graph.solutions());
    for _ in 0..FORGERIES_PER_GOAL {
        let Some(forged) = mutation::mutate(&honest, choices) else { continue };
        let verdict = check_least_model(
            graph.goal(),
            &source,
            &forged.evidence,
            NODES * NODES,
            budget(patience),
        );
        tally.note(verdict.is_ok());
        let is_true = match &verdict {
            Ok((Solutions::Exactly(count), (listed, _))) => {
                *count == solutions.len().into()
                    && solutions.iter().all(|it| listed.contains(&it.to_vec()))
            }
            Ok((Solutions::Include(values), _)) => {
                solutions.iter().any(|it| it.iter().eq(values.iter().map(|value| &value.1)))
            }
            Ok((Solutions::Infinite, _)) => false,
            Err(_) => true,
        };
        assert!(is_true, "a forgery is accepted: {verdict:?}\n{}", as_file(&source));
    }
    Some(())
}
