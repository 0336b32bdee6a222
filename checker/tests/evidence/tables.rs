use crate::support::{check, rejected, shows, source};
use setcert_certificate::definite::{Definite, Instance, Node, Symbol, Table, Tabulation, Term};
use setcert_certificate::format::{Evidence, Question, Source};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Kind, parse_term};
use setcert_check::Established;
use setcert_check::internal::{Budget, check_least_model};

/// The goal's clause is number 0, and its predicate is written `goal`.
struct Draft {
    source: Source,
    program: Definite,
    evidence: Tabulation,
}

impl Draft {
    fn new(text: &str) -> Draft {
        let goal = text.lines().last().unwrap().trim();
        let source = Source { question: Question::LeastModel(goal.into()), ..source(text) };
        let (document, goal) = (source.document().unwrap(), parse_term(goal, 0).unwrap());
        let program = Definite::new(&goal, &Program::new(&document)).unwrap();
        Draft { source, program, evidence: Tabulation::default() }
    }

    fn term(&mut self, ast: &Ast) -> Term {
        let node = match &ast.kind {
            Kind::Var(name) => Node::Var(name[1..].parse().unwrap()),
            Kind::Compound(name, parts) => {
                let symbol = self.program.terms.symbol(name.replace("goal", "$goal"), parts.len());
                Node::App(symbol, parts.iter().map(|part| self.term(part)).collect())
            }
            _ => panic!("{ast} is not supported"),
        };
        self.evidence.terms.push(node);
        Term(self.evidence.terms.len() as u32 - 1)
    }

    fn words(&mut self, text: &str) -> Vec<Term> {
        text.split_whitespace().map(|word| self.term(&parse_term(word, 0).unwrap())).collect()
    }

    /// Each table is its call and its answers. The ranks rise from left to right.
    fn tables(mut self, tables: &str) -> Draft {
        let mut ranks = 0..;
        for table in tables.split(';') {
            let atoms = self.words(table);
            let answers = atoms[1..].iter().copied().zip(&mut ranks).collect();
            self.evidence.tables.push(Table { call: atoms[0], answers });
        }
        self
    }

    fn step(mut self, clause: u32, values: &str) -> Draft {
        let values = self.words(values);
        self.evidence.derivation.push(Instance { clause, values });
        self
    }

    fn check(self) -> Result<Established, String> {
        check(self.source, Evidence::Tables(self.evidence))
    }
}

fn tables(program: &str, tables: &str) -> Result<Established, String> {
    Draft::new(program).tables(tables).check()
}

#[test]
fn tables_have_every_result_and_nothing_else() {
    let program = "p(a).\np(b).\nq(c).\nq(X) :- p(X).\nq(X)";
    let (p, goal) = ("p(V0) p(a) p(b)", "goal(V0) goal(a) goal(b) goal(c)");
    let with_q = |q: &str| tables(program, &format!("{p}; q(V0) {q}; {goal}"));
    shows(with_q("q(a) q(b) q(c)"), "exactly 3 solutions in the least model: q(X)");
    rejected(with_q("q(a) q(c)"), "table 1: the answers to q(_1) lack q(b)");
    rejected(with_q("q(a) q(b) q(c) q(V0)"), "q(_1) has no well-founded derivation");
    rejected(with_q("q(a) q(b) q(c) q(a)"), "listed twice");
    rejected(tables(program, p), "has no table");
}

#[test]
fn a_listing_says_whether_it_is_complete() {
    let draft =
        Draft::new("p(a).\np(b).\np(X)").tables("p(V0) p(a) p(b); goal(V0) goal(a) goal(b)");
    let evidence = Evidence::Tables(draft.evidence);
    let listing =
        |limit| check_least_model("p(X)", &draft.source, &evidence, limit, Budget::default());
    assert_eq!([1, 2, 3].map(|limit| listing(limit).unwrap().1.1), [false, true, true]);
}

#[test]
fn an_answer_cannot_support_itself() {
    let program = "p(X) :- p(X).\np(a)";
    shows(tables(program, "p(a); goal"), "unsat in the least model: p(a)");
    rejected(tables(program, "p(a) p(a); goal goal"), "no well-founded derivation");
    rejected(tables("p.\np", "goal goal; p p"), "no well-founded derivation");
}

#[test]
fn answers_with_variables_stand_for_their_instances() {
    let program = "p(X,a).\np(b,a).\np(b,b).\np(X,Y)";
    let with = |answers: &str| {
        tables(
            program,
            &format!("p(V0,V1) {answers}; goal(V0,V1) {}", answers.replace('p', "goal")),
        )
    };
    shows(with("p(V0,a) p(b,b)"), "infinitely many solutions in the least model: p(X,Y)");
    rejected(with("p(V0,a)"), "lack p(b,b)");
    rejected(tables("p(X,a).\np(b,X).\np(X,Y)", "p(V0,V1) p(V0,a)"), "lack p(b,_1)");
    assert!(tables("p(X,a).\np(f(X),a).\np(b,a).\np(_,_)", "p(V0,V1) p(V0,a); goal goal").is_ok());
}

#[test]
fn each_use_of_an_answer_has_variables_of_its_own() {
    let program = "p(f(X)).\nq(X,Y) :- p(X) & p(Y).\nq(_,_)";
    let with =
        |answer: &str| tables(program, &format!("p(V0) p(f(V0)); q(V0,V1) {answer}; goal goal"));
    assert!(with("q(f(V0),f(V1))").is_ok());
    rejected(with("q(f(V0),f(V0))"), "lack");
    let program = "p(f(X)).\nq(X,Y) :- p(X).\nq(_,g(_))";
    assert!(tables(program, "p(V0) p(f(V0)); q(V0,g(V1)) q(f(V0),g(V1)); goal goal").is_ok());
}

#[test]
fn unification_respects_symbols_and_the_occurs_check() {
    let solves = |fact: &str, goal: &str, answer: &str| {
        let program = format!("{fact}.\n{goal}");
        let outcome =
            |goals: &str| tables(&program, &format!("p(V0,V1) {answer}; {goals}")).is_ok();
        let has_answer = outcome("goal(V0) goal(a)") || outcome("goal(V0) goal(V0)");
        assert_ne!(has_answer, outcome("goal(V0)"), "{program}");
        has_answer
    };
    assert!(solves("p(X,X)", "p(Y,Y)", "p(V0,V0)"));
    assert!(solves("p(X,X)", "p(f(Y),f(a))", "p(V0,V0)"));
    assert!(!solves("p(X,X)", "p(Y,f(g(Y)))", "p(V0,V0)"));
    assert!(!solves("p(X,X)", "p(f(Y),g(Y))", "p(V0,V0)"));
    assert!(!solves("p(f(a),X)", "p(f(b),Y)", "p(f(a),V0)"));
    assert!(solves("p(f(a),X)", "p(f(a),Y)", "p(f(a),V0)"));
}

#[test]
fn a_negation_holds_wholly_or_not_at_all() {
    let program = "p(a).\np(b).\nq(a).\np(X) & neg(q(X))";
    let with = |answers: &str| {
        tables(program, &format!("q(V0) q(a); p(V0) p(a) p(b); goal(V0) {answers}"))
    };
    shows(with("goal(b)"), "exactly 1 solution in the least model: p(X) & neg(q(X))");
    rejected(with("goal(a) goal(b)"), "no well-founded derivation");
    rejected(with(""), "lack");
    assert!(tables("q(a).\nq(X).\nneg(q(X))", "q(V0) q(a) q(V0); goal(V0)").is_ok());
    rejected(tables("q(a).\nneg(q(X))", "q(V0) q(a); goal(V0)"), "holds only in part");
    rejected(tables("q(a,X).\nneg(q(X,b))", "q(V0,V1) q(a,V0); goal(V0)"), "holds only in part");
}

#[test]
fn a_derivation_gives_ground_instances_whose_bodies_hold() {
    let draft = || {
        Draft::new("p(X).\nq(a).\nr(b).\np(X) & neg(q(X)) & r(b)").tables("q(V0) q(a)").step(1, "")
    };
    let (fact, goal) = (3, 0);
    shows(
        draft().step(fact, "b").step(goal, "b").check(),
        "sat in the least model: p(X) & neg(q(X)) & r(b)",
    );
    rejected(draft().step(fact, "a").step(goal, "a").check(), "the negated premise q(a) holds");
    rejected(draft().step(fact, "a").step(goal, "b").check(), "no earlier step derives p(b)");
    rejected(draft().step(fact, "b").check(), "does not derive the goal");
    rejected(draft().step(fact, "V0").check(), "is not ground");
    rejected(draft().step(fact, "").check(), "expected 1 values");
    rejected(draft().step(9, "").check(), "no such clause");
}

#[test]
fn the_terms_of_tables_are_well_formed() {
    let with = |node| {
        let mut draft = Draft::new("true");
        draft.evidence.terms.push(node);
        draft.check()
    };
    rejected(with(Node::Var(1)), "term 0 is malformed");
    rejected(with(Node::App(Symbol(1), [].into())), "term 0 is malformed");
    rejected(with(Node::App(Symbol(1), [Term(0), Term(0)].into())), "there is no term 0");
    let mut typed = Draft::new("true").tables("goal goal");
    typed.source.types = true;
    rejected(typed.check(), "declared types");
}
