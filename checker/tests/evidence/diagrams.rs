use crate::support::{check, rejected, shows, source};
use setcert_certificate::definite::diagrams::{
    Cell, Decision, Diagrams, EMPTY, Letter, Mode, Plan, Relation, Set, UNIT,
};
use setcert_certificate::definite::{Definite, Symbol};
use setcert_certificate::format::{Evidence, Question, Source};
use setcert_certificate::syntax::{Ast, Kind, parse_term};
use setcert_check::Established;
use setcert_check::internal::{Budget, check_least_model, read_program};

/// The goal's predicate is written `goal`, and that of `=` is `equal`.
#[derive(Clone)]
struct Draft {
    goal: String,
    source: Source,
    program: Definite,
    evidence: Diagrams,
}

impl Draft {
    /// Each relation is written `p(i,o,u): CALLS: ANSWERS`, with `_` where a tuple has no column. A
    /// plan keeps the order of the text, and looks each literal up in its predicate's first relation.
    fn new(text: &str, relations: &[&str], stages: &[u32]) -> Draft {
        let goal = text.lines().last().unwrap().trim().to_string();
        let source = Source { question: Question::LeastModel(goal.clone()), ..source(text) };
        let program = read_program(&goal, &source).unwrap();
        let evidence = Diagrams { stages: stages.into(), ..Diagrams::default() };
        let mut draft = Draft { goal, source, program, evidence };
        relations.iter().for_each(|relation| draft.add(relation));
        let predicates: Vec<_> = draft.evidence.relations.iter().map(|it| it.predicate).collect();
        for relation in &mut draft.evidence.relations {
            for number in draft.program.clauses_of(relation.predicate) {
                let clause = &draft.program.clauses[*number as usize];
                let first = |it| predicates.iter().position(|known| *known == it).unwrap() as u32;
                let body = (0..).zip(clause.body.iter().map(|it| first(it.predicate))).collect();
                relation
                    .plans
                    .push(Plan { variables: (0..clause.variables as u32).collect(), body });
            }
        }
        draft
    }

    fn symbol(&mut self, name: &str, arity: usize) -> Symbol {
        let name = name.replace("goal", "$goal").replace("equal", "$equal");
        self.program.terms.symbol(name, arity)
    }

    fn add(&mut self, relation: &str) {
        let [usage, calls, answers] = relation.split(':').collect::<Vec<_>>()[..] else { panic!() };
        let usage = parse_term(usage, 0).unwrap();
        let (name, modes) = usage.as_call().unwrap();
        let mode = |it: &Ast| match it.as_call().unwrap().0 {
            "i" => Mode::Input,
            "o" => Mode::Output,
            _ => Mode::Unused,
        };
        let (predicate, modes) = (self.symbol(name, modes.len()), modes.iter().map(mode).collect());
        let (calls, answers) = (self.set(calls), self.set(answers));
        self.evidence.relations.push(Relation { predicate, modes, calls, answers, plans: vec![] });
    }

    /// Tuples such as `[a,_]`, with spaces between them.
    fn set(&mut self, tuples: &str) -> Set {
        let mut words = Vec::new();
        for tuple in tuples.split_whitespace() {
            let Kind::List(terms, _) = parse_term(tuple, 0).unwrap().kind else { panic!() };
            let mut letters = Vec::new();
            (0..).zip(&terms).for_each(|(at, term)| self.spell(Cell::root(at), term, &mut letters));
            letters.sort();
            words.push(letters);
        }
        self.diagram(words.iter().map(Vec::as_slice).collect())
    }

    fn spell(&mut self, cell: Cell, term: &Ast, letters: &mut Vec<Letter>) {
        if let Some((name, parts)) = term.as_call() {
            parts.iter().enumerate().for_each(|(at, it)| self.spell(cell.child(at), it, letters));
            letters.push(Letter { cell, symbol: self.symbol(name, parts.len()) });
        }
    }

    fn diagram(&mut self, words: Vec<&[Letter]>) -> Set {
        let Some(least) = words.iter().filter_map(|word| word.first()).min().cloned() else {
            return if words.is_empty() { EMPTY } else { UNIT };
        };
        let (with, without): (Vec<_>, _) = words.iter().partition(|it| it.first() == Some(&least));
        let with = self.diagram(with.into_iter().map(|word: &[Letter]| &word[1..]).collect());
        let without = self.diagram(without);
        self.decide(least, with, without)
    }

    fn decide(&mut self, letter: Letter, with: Set, without: Set) -> Set {
        let Diagrams { letters, decisions, .. } = &mut self.evidence;
        decisions.push(Decision { letter: letters.len() as u32, with, without });
        letters.push(letter);
        Set(decisions.len() as u32 + 1)
    }

    fn with(&self, change: impl FnOnce(&mut Diagrams)) -> Draft {
        let mut changed = self.clone();
        change(&mut changed.evidence);
        changed
    }

    fn check(&self) -> Result<Established, String> {
        check(self.source.clone(), Evidence::Diagrams(self.evidence.clone()))
    }

    fn listing(&self, limit: usize) -> (Vec<String>, bool) {
        let (evidence, budget) = (Evidence::Diagrams(self.evidence.clone()), Budget::default());
        let found = check_least_model(&self.goal, &self.source, &evidence, limit, budget);
        let (tuples, is_complete) = found.unwrap().1;
        (tuples.iter().map(|values| values.join(" ")).collect(), is_complete)
    }
}

const WALK: &str = "e(a,b).\ne(b,c).\ne(d,d).\nr(a).\nr(Y) :- r(X) & e(X,Y).\n";
const EDGES: &str = "e(o,o): []: [a,b] [b,c] [d,d]";

fn walk(states: &str, stages: &[u32]) -> Draft {
    let relations = [&format!("goal(o): []: {states}"), &format!("r(o): []: {states}"), EDGES];
    Draft::new(&format!("{WALK}r(X)"), &relations, stages)
}

#[test]
fn a_count_needs_every_state_and_no_other() {
    let stages = [2, 1, 1, 1, 0];
    shows(walk("[a] [b] [c]", &stages).check(), "exactly 3 solutions in the least model: r(X)");
    rejected(walk("[a] [b]", &stages).check(), "relation 1: its clauses give an answer");
    rejected(walk("[a] [b] [c] [d]", &stages).check(), "an answer that no stage derives");
    rejected(walk("[a] [b] [c]", &[2, 1, 1, 0]).check(), "an answer that no stage derives");
    rejected(walk("[a] [b] [c]", &[1, 1, 1, 2, 0]).check(), "an answer that no stage derives");
    rejected(walk("[a] [b] [c]", &[3]).check(), "stage 0: there is no such relation");
}

#[test]
fn unsat_needs_only_a_closed_set_that_excludes_the_goal() {
    let with = |goal: &str, states: &str| {
        let relations = ["goal: []:", &format!("r(o): []: {states}"), EDGES];
        Draft::new(&format!("{WALK}{goal}"), &relations, &[]).check()
    };
    shows(with("r(d)", "[a] [b] [c]"), "unsat in the least model: r(d)");
    rejected(with("r(d)", "[a] [b] [c] [d]"), "relation 0: its clauses give an answer");
    rejected(with("r(c)", "[a] [b]"), "relation 1: its clauses give an answer");
}

#[test]
fn answers_bound_only_the_calls_that_are_listed() {
    let with = |relation: &str| {
        Draft::new("p(a,b).\np(b,c).\np(a,X)", &["goal(o): []: [b]", relation], &[1, 0]).check()
    };
    shows(with("p(i,o): [a]: [a,b]"), "exactly 1 solution in the least model: p(a,X)");
    assert!(with("p(i,o): [a] [b]: [a,b] [b,c]").is_ok());
    let draft =
        Draft::new("p(a,b).\np(c,c).\np(a,X)", &["goal(o): []:", "p(i,o): [c]: [c,c]"], &[]);
    rejected(draft.check(), "relation 0: it makes a call that relation 1 lacks");
}

#[test]
fn a_negation_reads_the_opposite_bound() {
    let with = |solutions: &str, q: &str, stages: &[u32]| {
        let relations = [&format!("goal(o): []: {solutions}"), "p(o): []: [a] [b]", q];
        Draft::new("p(a).\np(b).\nq(a).\np(X) & neg(q(X))", &relations, stages).check()
    };
    assert!(with("[b]", "q(i): [a] [b]: [a]", &[1, 2, 0]).is_ok());
    rejected(with("", "q(i): [a] [b]: [a] [b]", &[1, 2, 0]), "relation 0: its clauses give");
    rejected(with("[a] [b]", "q(i): [a] [b]: [a]", &[1, 0]), "no stage derives");
    rejected(with("[a] [b]", "q(i): [b]:", &[1, 0]), "stage 1: it makes a call that relation 2");
}

#[test]
fn a_negation_keeps_the_variables_that_it_tests() {
    let relations = ["goal(o): []: [a]", "p(o,o): []: [a,b] [a,c] [b,c]", "q(o): []: [c]"];
    let program = "p(a,b).\np(a,c).\np(b,c).\nq(c).\nr(X) :- p(X,Y) & neg(q(Y)).\nr(X)";
    let relations = [&relations[..], &["r(o): []: [a]"]].concat();
    assert!(Draft::new(program, &relations, &[1, 2, 3, 0]).check().is_ok());
}

#[test]
fn patterns_match_symbols_and_repeated_variables_at_any_depth() {
    let facts = "p(f(a,g(b)),b).\np(f(b,g(b)),a).\np(f(g(a),g(a)),a).\np(h(c,g(a)),a).\n";
    let tuples = "p(o,o): []: [f(a,g(b)),b] [f(b,g(b)),a] [f(g(a),g(a)),a] [h(c,g(a)),a]";
    let solves = |goal: &str, solutions: &str| {
        Draft::new(&format!("{facts}{goal}"), &[solutions, tuples], &[1, 0]).listing(9).0.join(";")
    };
    assert_eq!(solves("p(f(X,g(Y)),Y)", "goal(o,o): []: [a,b] [g(a),a]"), "a b;g(a) a");
    assert_eq!(solves("p(f(X,X),_)", "goal(o): []: [g(a)]"), "g(a)");
    assert_eq!(solves("p(X,b)", "goal(o): []: [f(a,g(b))]"), "f(a,g(b))");
    assert_eq!(solves("p(f(X,_),_) & p(_,X)", "goal(o): []: [a] [b]").len(), 3);
    assert_eq!(solves("p(h(X,_),_) & p(_,Y)", "goal(o,o): []: [c,a] [c,b]").len(), 7);
}

#[test]
fn checking_keeps_to_its_budget() {
    let (draft, past) = (walk("[a] [b] [c]", &[2, 1, 1, 1, 0]), std::time::Instant::now());
    let (evidence, budget) = (Evidence::Diagrams(draft.evidence), Budget::until(Some(past)));
    rejected(check_least_model(&draft.goal, &draft.source, &evidence, 0, budget), "time limit");
}

#[test]
fn a_listing_says_whether_it_is_complete() {
    let draft = walk("[a] [b] [c]", &[2, 1, 1, 1, 0]);
    assert_eq!(draft.listing(3), (vec!["a".into(), "b".into(), "c".into()], true));
    assert_eq!(draft.listing(2), (vec!["a".into(), "b".into()], false));
}

#[test]
fn only_a_variable_that_nothing_needs_is_left_out() {
    let with = |goal: &str, relations: &[&str]| {
        Draft::new(&format!("p(a,b).\np(c,Y).\n{goal}"), relations, &[1, 0]).check()
    };
    const PROJECTED: &str = "p(o,u): []: [a] [c]";
    assert!(with("p(X,_)", &["goal(o): []: [a] [c]", PROJECTED]).is_ok());
    rejected(with("p(X,a)", &["goal(o): []: [a] [c]", PROJECTED]), "left out that is needed");
    rejected(with("p(X,X)", &["goal(o): []: [a] [c]", PROJECTED]), "left out that is needed");
    rejected(with("p(X,Y)", &["goal(o,o): []:", PROJECTED]), "left out that is needed");
    rejected(with("neg(p(a,_))", &["goal: []:", PROJECTED]), "left out that is needed");
}

#[test]
fn every_call_and_answer_is_ground() {
    let with = |text: &str, relations: &[&str]| Draft::new(text, relations, &[]).check();
    rejected(with("p(a).\np(X)", &["goal(o): []:", "p(i)::"]), "called before it is ground");
    rejected(with("p(a).\nneg(p(_))", &["goal: []:", "p(o): []: [a]"]), "before it is ground");
    rejected(with("p(X).\np(a)", &["goal: []:", "p(o): []:"]), "a variable of its head unbound");
}

#[test]
fn a_plan_may_reorder_its_clause_and_must_take_all_of_it() {
    let relations =
        ["goal(o,o): []: [f(a),a]", "equal(o,i): [_,f(a)]: [f(a),f(a)]", "p(o): []: [a]"];
    let draft = Draft::new("p(a).\nX = f(Y) & p(Y)", &relations, &[2, 1, 0]);
    let plan = |body: &[(u32, u32)], variables: &[u32]| {
        let plan = Plan { variables: variables.into(), body: body.into() };
        draft.with(|it| it.relations[0].plans = vec![plan]).check()
    };
    assert!(plan(&[(1, 2), (0, 1)], &[0, 1]).is_ok() && plan(&[(1, 2), (0, 1)], &[1, 0]).is_ok());
    rejected(plan(&[(0, 1), (1, 2)], &[0, 1]), "called before it is ground");
    rejected(plan(&[(1, 2)], &[0, 1]), "does not take each literal once");
    rejected(plan(&[(1, 2), (1, 2)], &[0, 1]), "does not take each literal once");
    rejected(plan(&[(1, 1), (0, 1)], &[0, 1]), "in the wrong relation");
    rejected(plan(&[(1, 2), (0, 1)], &[1, 1]), "a variable has no column");
    rejected(draft.with(|it| it.relations[0].plans.clear()).check(), "expected 1 plans");
    rejected(draft.with(|it| it.relations[2].modes.clear()).check(), "relation 2: expected a mode");
}

#[test]
fn the_first_relation_is_all_of_the_goal() {
    let with = |relations: &[&str]| Draft::new("p(a).\np(X)", relations, &[]).check();
    const FACT: &str = "p(o): []: [a]";
    for relations in [&[][..], &[FACT], &["goal(o)::", FACT], &["goal(u): []: []", FACT]] {
        rejected(with(relations), "the first relation is not the goal's");
    }
}

#[test]
fn a_set_holds_whole_terms_in_just_its_columns() {
    let draft =
        Draft::new("p(f(a,b)).\nq(a).\np(a) & q(a)", &["goal: []:", "p(i): [a]:", "q(i)::"], &[]);
    // Each decision is a column, a path, a symbol, and its branches among the earlier ones.
    let calls = |decisions: &[(u32, &[u32], &str, u32, u32)]| {
        let (mut draft, mut sets) = (draft.clone(), vec![EMPTY, UNIT]);
        for &(column, path, name, with, without) in decisions {
            let symbol = draft.symbol(name, if name == "f" { 2 } else { 0 });
            let letter = Letter { cell: Cell { path: path.into(), column }, symbol };
            sets.push(draft.decide(letter, sets[with as usize], sets[without as usize]));
        }
        draft.with(|it| it.relations[2].calls = sets[sets.len() - 1]).check()
    };
    let (first, second) = ((0, &[0][..], "a", 2, 0), (0, &[1][..], "b", 1, 0));
    assert!(calls(&[second, first, (0, &[], "f", 3, 0)]).is_ok());
    let malformed: [&[_]; 9] = [
        &[second, (0, &[], "f", 2, 0)],
        &[second, (0, &[], "a", 2, 0)],
        &[(1, &[1], "b", 1, 0), (1, &[0], "a", 2, 0), (0, &[], "f", 3, 0)],
        &[(0, &[1, 1], "b", 1, 0), (0, &[0, 1], "a", 2, 0), (0, &[], "f", 3, 0)],
        &[(0, &[], "b", 1, 0), (0, &[], "a", 2, 0)],
        &[(0, &[], "a", 1, 0), (0, &[], "b", 1, 2)],
        &[(0, &[], "a", 1, 0), (0, &[], "a", 1, 2)],
        &[(0, &[], "a", 1, 1)],
        &[(0, &[], "a", 0, 0)],
    ];
    malformed.into_iter().for_each(|decisions| rejected(calls(decisions), "is malformed"));
    for decisions in [&[][..], &[second], &[(1, &[], "a", 1, 0)]] {
        rejected(calls(decisions), "relation 2: set");
    }
    rejected(draft.with(|it| it.decisions[0].with = Set(2)).check(), "set 2 is malformed");
    rejected(draft.with(|it| it.letters[0].symbol = Symbol(99)).check(), "set 2 is malformed");
    rejected(draft.with(|it| it.letters.clear()).check(), "set 2 is malformed");
    rejected(draft.with(|it| it.relations[1].answers = Set(9)).check(), "relation 1: set 9");
}

#[test]
fn diagrams_settle_no_other_question() {
    let mut draft = walk("[a] [b] [c]", &[2, 1, 1, 1, 0]);
    draft.source.types = true;
    rejected(draft.check(), "declared types");
    draft.source = source(&format!("{WALK}r(X)"));
    rejected(draft.check(), "wrong kind");
}
