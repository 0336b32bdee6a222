//! `setcert explain`, and the page of `verify --report`.

use crate::sandbox::Sandbox;
use crate::verify::{TANK, changed, machine};

fn text(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(sandbox.read(name)).unwrap()
}

#[test]
fn a_refutation_opens_with_what_carries_it_and_uses_the_users_names() {
    let sandbox = Sandbox::with(&[("library.slog", &machine("library")), ("tank.slog", TANK)]);
    for file in ["library.slog", "tank.slog"] {
        sandbox.setcert(&["verify", file, "--certificates", "."]).exits(0);
    }
    let run = sandbox.setcert(&["explain", "lend_pi_oneBorrower.cert"]).exits(0);
    run.prints("By contradiction, from oneBorrower; lend;").prints("Not needed: positive");
    sandbox
        .setcert(&["explain", "fill_pi_within.cert", "--full"])
        .prints("either ")
        .prints("Top > Level_");
    sandbox
        .setcert(&["explain", "axioms_sat.cert"])
        .exits(0)
        .prints("By example")
        .prints("1. Top = ");
}

#[test]
fn steps_cite_earlier_steps_and_end_in_a_contradiction() {
    let sandbox = Sandbox::with(&[("spec.slog", &machine("library"))]);
    sandbox.setcert(&["verify", "spec.slog", "--certificates", "."]).exits(0);
    for name in ["lend_pi_withinLimit", "takeBack_pi_onlyOwned", "buy_pi_oneBorrower"] {
        let proof = sandbox
            .setcert(&["explain", &format!("{name}.cert"), "--json"])
            .exits(0)
            .objects()
            .remove(0);
        let steps = proof["steps"].as_array().unwrap();
        assert_eq!(steps.last().unwrap()["statement"], "contradiction");
        for (number, step) in (1..).zip(steps) {
            let cited = step["reason"].as_str().unwrap().strip_prefix("from ").unwrap_or("");
            assert!(
                cited.split(", ").map_while(|it| it.parse::<usize>().ok()).all(|it| it < number)
            );
        }
    }
}

#[test]
fn the_argument_is_shorter_than_the_proof_and_points_into_the_file() {
    let sandbox = Sandbox::with(&[("spec.slog", &machine("library"))]);
    sandbox.setcert(&["verify", "spec.slog", "--certificates", "."]).exits(0);
    let explain = |flags: &[&str]| {
        sandbox.setcert(&[&["explain", "lend_pi_oneBorrower.cert"], flags].concat()).exits(0)
    };
    let line = 1 + machine("library").lines().position(|it| it.contains(":- pfun(Loans)")).unwrap();
    let argument = explain(&["--problem", "spec.slog"])
        .prints(&format!("at spec.slog:{line}: pfun(Loans)"))
        .stdout;
    assert!(argument.lines().count() < explain(&["--full"]).stdout.lines().count() * 2 / 3);
    assert!(["#1", "_E", "domain(", "set("].iter().all(|it| !argument.contains(it)), "{argument}");
    explain(&["--html", "proof.html"]);
    let page = text(&sandbox, "proof.html");
    let links: Vec<_> =
        page.split("href=\"#").skip(1).filter_map(|it| it.split_once('"')).collect();
    assert!(links.len() > 5 && links.iter().all(|it| page.contains(&format!("id=\"{}\"", it.0))));
}

#[test]
fn derivations_and_tables_are_explained() {
    let program = "e(a,b). e(b,c). p(X,Y) :- e(X,Y). p(X,Z) :- e(X,Y) & p(Y,Z).";
    let sandbox = Sandbox::with(&[("graph.slog", program)]);
    let explain = |arguments: &[&str]| {
        let run =
            sandbox.setcert(&[arguments, &["--json", "--certificates", "."]].concat()).exits(0);
        let path = run.column("certificate").pop().unwrap();
        sandbox.setcert(&["explain", path.as_str().unwrap()]).exits(0)
    };
    explain(&["answers", "-e", "un(A,B,{1})"]).prints("answer 3: A = ").prints("no other answers");
    explain(&["fixpoint", "graph.slog", "--count", "p/2"])
        .prints("has exactly 3 answers")
        .prints("p(a,c)");
    let run = explain(&["fixpoint", "graph.slog", "-e", "p(a,c) & neg(p(c,a))"]);
    run.prints("e(a,b)   [a fact]").prints("the absence of p(c,a)");
}

#[test]
fn a_rejected_certificate_is_not_explained() {
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", "X in {a} & X neq a", "--certificates", "."]).exits(0);
    sandbox.check_forged("goal-1.cert", |it| {
        it.source.question = setcert_certificate::format::Question::Goal("X in {a}".into())
    });
    assert_eq!(
        sandbox.setcert(&["explain", "forged.cert"]).exits(1).reports("rejected").stdout,
        ""
    );
    sandbox.setcert(&["explain", "absent.cert"]).exits(2).reports("cannot read absent.cert");
}

#[test]
fn the_report_links_each_cell_to_its_proof_or_counterexample() {
    let sandbox =
        Sandbox::with(&[("spec.slog", &changed(TANK, "Level_ = Top &", "Level_ >= Top &"))]);
    sandbox.setcert(&["verify", "spec.slog", "--report", "page.html"]).exits(1);
    let page = text(&sandbox, "page.html");
    for position in 0..11 {
        assert!(
            page.contains(&format!("href=\"#o{position}\""))
                && page.contains(&format!("id=\"o{position}\""))
        );
    }
    for part in
        ["title=\"fill_pi_within\">fails<", "<th>before</th>", "Level =&lt; Top", "contradiction"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("src=") && !page.contains("http://") && !page.contains("https://"));
}

#[test]
fn hostile_text_stays_text() {
    let name = "'\"><script>alert(1)</script>/../\\x1b\\[2J'";
    let spec = format!(
        "% </pre><img src=x onerror=alert(2)> \u{202e}
         variables([S]). invariant({name}). initial(start). operation(put).
         {name}(S) :- \"</code><iframe>\" nin S.
         start(S) :- S = {{}}.
         put(S,X,S_) :- S_ = {{X / S}}."
    );
    let sandbox = Sandbox::with(&[("<b>.slog", &spec)]);
    let arguments = ["verify", "<b>.slog", "--report", "page.html", "--certificates", "proofs"];
    assert!(!sandbox.setcert(&arguments).exits(1).stdout.contains('\u{1b}'));
    let mut pages = vec![text(&sandbox, "page.html")];
    for entry in sandbox.path("proofs").read_dir().unwrap() {
        let path = entry.unwrap().path();
        sandbox.setcert(&["explain", path.to_str().unwrap(), "--html", "proof.html"]).exits(0);
        pages.push(text(&sandbox, "proof.html"));
    }
    assert_eq!(pages.len(), 5);
    for page in pages {
        assert!(page.contains("&lt;script&gt;alert(1)"));
        for active in ["<script", "<img", "<iframe", "<b>", "\u{1b}", "\u{202e}"] {
            assert!(!page.contains(active), "{active}");
        }
    }
}
