//! From a failing obligation to its cause: traces, inferred invariants, guards and pictures.

use crate::sandbox::{Run, Sandbox};
use crate::verify::{TANK, changed, machine, verify};
use serde_json::{Value, json};

/// It is safe, and lacks the invariants that show it.
pub const SEATS: &str = "\
variables([Free,Held,Sold]).
invariant(gone).
gone(Free,Sold) :- disj(Free,Sold).
initial(open).
open(Free,Held,Sold) :- set(Free) & Held = {} & Sold = {}.
operation(hold).
hold(Free,Held,Seat,Free_,Held_) :- Seat in Free & Free_ = diff(Free,{Seat}) & Held_ = {Seat / Held}.
operation(pay).
pay(Held,Sold,Seat,Held_,Sold_) :- Seat in Held & Sold_ = {Seat / Sold} & Held_ = diff(Held,{Seat}).
operation(expire).
expire(Free,Held,Seat,Free_,Held_) :- Seat in Held & Held_ = diff(Held,{Seat}) & Free_ = {Seat / Free}.
";

pub fn unsafe_seats() -> String {
    changed(SEATS, "{Seat / Sold} & Held_ = diff(Held,{Seat})", "{Seat / Sold} & Held_ = Held")
}

fn failure(run: &Run) -> Value {
    run.objects().into_iter().find(|it| it["status"] == "fails").unwrap()
}

#[test]
fn a_wrong_system_gets_a_shortest_run_that_simulate_replays() {
    let sandbox = Sandbox::with(&[("spec.slog", &unsafe_seats())]);
    let arguments = ["verify", "spec.slog", "--json", "--depth", "5", "--certificates", "proofs"];
    let found = failure(&sandbox.setcert(&arguments).exits(1));
    let steps: Vec<_> =
        found["trace"].as_array().unwrap()[1..].iter().map(|it| &it["operation"]).collect();
    assert_eq!(
        (json!(steps), &found["shortest"]),
        (json!(["hold", "pay", "expire"]), &json!(true))
    );
    let replay =
        sandbox.setcert(&["simulate", "spec.slog", found["scenario"].as_str().unwrap(), "--json"]);
    assert_eq!(
        replay.exits(0).column("breaks"),
        [json!([]), json!([]), json!([]), json!(["gone"])]
    );
    sandbox.check(&["proofs/expire_pi_gone-trace.cert"]).exits(0).prints("accepted: sat");
}

#[test]
fn a_run_is_printed_once_and_changes_are_marked() {
    let run =
        Sandbox::with(&[("spec.slog", &unsafe_seats())]).setcert(&["verify", "spec.slog"]).exits(1);
    assert_eq!(
        run.prints("+ {a}").prints("shown above").stdout.matches("this run of 3 steps").count(),
        1
    );
}

#[test]
fn a_weak_invariant_gets_no_run_and_no_claim_beyond_the_depth() {
    let sandbox = Sandbox::with(&[("spec.slog", SEATS)]);
    let found =
        failure(&sandbox.setcert(&["verify", "spec.slog", "--json", "--depth", "4"]).exits(1));
    assert_eq!(
        (&found["no_trace_within"], &found["trace"], &found["reachable"]),
        (&json!(4), &Value::Null, &Value::Null)
    );
    let run =
        sandbox.setcert(&["verify", "spec.slog", "--depth", "4"]).prints("no run of up to 4 steps");
    assert!(!run.stdout.contains("unreachable"));
}

#[test]
fn a_run_is_found_at_its_depth_and_not_below() {
    let counter = "variables([N]). invariant(low). low(N) :- N neq 9.
        initial(zero). zero(N) :- N = 0. operation(up). up(N,N_) :- N_ is N + 1.";
    let sandbox = Sandbox::with(&[("spec.slog", counter)]);
    let at =
        |depth| failure(&sandbox.setcert(&["verify", "spec.slog", "--json", "--depth", depth]));
    assert_eq!(at("8")["no_trace_within"], 8);
    assert_eq!(at("9")["trace"].as_array().unwrap().len(), 10);
}

#[test]
fn inferred_invariants_are_kept_in_a_file_that_the_checker_audits() {
    let sandbox = Sandbox::with(&[("spec.slog", SEATS)]);
    let arguments = [
        "verify",
        "spec.slog",
        "--infer",
        "--write-invariants",
        "whole.slog",
        "--certificates",
        "proofs",
    ];
    sandbox.setcert(&arguments).exits(0).prints("disj(Free,Held)").prints("disj(Held,Sold)");
    sandbox.setcert(&["verify", "whole.slog", "--deny-warnings"]).exits(0);
    sandbox.check(&["proofs", "--problem", "whole.slog"]).exits(0);
    sandbox.check(&["proofs", "--problem", "spec.slog"]).exits(1);
    sandbox
        .setcert(&["verify", "spec.slog", "--infer", "--write-invariants", "spec.slog"])
        .exits(2);
    assert_eq!(sandbox.read("spec.slog"), SEATS.as_bytes());
}

#[test]
fn inference_finds_bounds_and_quantified_facts() {
    let counters = "variables([A,B]). invariant(apart). apart(B) :- B neq 5.
        initial(zero). zero(A,B) :- A = 0 & B = 0.
        operation(lead). lead(A,A_) :- A < 4 & A_ is A + 1.
        operation(follow). follow(A,B,B_) :- B < A & B_ is B + 1.";
    let tokens = "parameters([Nodes]). variables([Token,Inside]).
        invariant(alone). alone(Inside) :- foreach([X in Inside, Y in Inside], X = Y).
        initial(start). start(Nodes,Token,Inside) :- First in Nodes & Token = {First} & Inside = {}.
        operation(pass). pass(Nodes,Token,Inside,From,To,Token_) :-
          From in Token & From nin Inside & To in Nodes & Token_ = {To / diff(Token,{From})}.
        operation(enter). enter(Token,Inside,Node,Inside_) :- Node in Token & Inside_ = {Node / Inside}.
        operation(leave). leave(Inside,Node,Inside_) :- Node in Inside & Inside_ = diff(Inside,{Node}).";
    let lockers = "parameters([Lockers]). variables([Using,Rented]).
        invariant(private). private(Using) :- pfun(inv(Using)).
        initial(new). new(Using,Rented) :- Using = {} & Rented = {}.
        operation(rent). rent(Lockers,Rented,P,L,Rented_) :-
          L in Lockers & L nin dom(Rented) & Rented_ = {[L,P] / Rented}.
        operation(use). use(Using,Rented,P,L,Using_) :- [L,P] in Rented & Using_ = {[P,L] / Using}.";
    for text in [counters, tokens, lockers] {
        verify(text).exits(1);
        Sandbox::with(&[("spec.slog", text)])
            .setcert(&["verify", "spec.slog", "--infer"])
            .exits(0)
            .prints("invariant(about");
    }
}

#[test]
fn inference_ranges_over_the_tuples_of_wide_relations() {
    // That two orders with one ticket are for one dish takes seven variables to say.
    let orders = "parameters([Tickets,Guests,Dishes,Tables]). variables([Taken,Orders,Served]).
        axiom(sorts). sorts(Tickets,Guests,Dishes,Tables) :-
          set(Tickets) & set(Guests) & set(Dishes) & set(Tables).
        invariant(oneDish). oneDish(Orders,Served) :-
          foreach([[T,_,D,_] in Orders, [U,E] in Served], T = U implies D = E).
        initial(open). open(Taken,Orders,Served) :- Taken = {} & Orders = {} & Served = {}.
        operation(order). order(Tickets,Guests,Dishes,Tables,Taken,Orders,T,G,D,P,Taken_,Orders_) :-
          T in Tickets & G in Guests & D in Dishes & P in Tables & T nin Taken &
          Taken_ = {T / Taken} & Orders_ = {[T,G,D,P] / Orders}.
        operation(serve). serve(Orders,Served,T,G,D,P,Served_) :-
          [T,G,D,P] in Orders & Served_ = {[T,D] / Served}.
        operation(clear). clear(Served,T,D,Served_) :- [T,D] in Served & Served_ = diff(Served,{[T,D]}).";
    verify(orders).exits(1);
    let sandbox = Sandbox::with(&[("spec.slog", orders)]);
    sandbox.setcert(&["verify", "spec.slog", "--infer"]).exits(0).prints("] in Orders, [");
}

#[test]
fn advice_fits_what_has_been_tried() {
    // That the counter is even is no invariant of the forms that inference tries.
    let text = "variables([N]). invariant(notOdd). notOdd(N) :- N neq 1001.
        initial(zero). zero(N) :- N = 0. operation(two). two(N,N_) :- N_ is N + 2.";
    let sandbox = Sandbox::with(&[("spec.slog", text)]);
    let run =
        |flags: &[&str]| sandbox.setcert(&[&["verify", "spec.slog"], flags].concat()).exits(1);
    run(&["--depth", "2"]).prints("try --infer");
    for (flags, advice) in [
        (&["--depth", "0"][..], "with a greater --depth"),
        (&["--depth", "2", "--infer", "--timeout", "3"], "write it yourself"),
    ] {
        assert!(!run(flags).prints(advice).stdout.contains("try --infer"));
    }
}

#[test]
fn inference_on_a_wrong_system_gives_the_run() {
    let sandbox = Sandbox::with(&[("spec.slog", &unsafe_seats())]);
    let run = sandbox.setcert(&["verify", "spec.slog", "--infer"]).exits(1);
    run.reports("no invariant can help").prints("this run of 3 steps");
}

#[test]
fn nothing_is_inferred_of_a_machine_that_never_starts() {
    let sandbox = Sandbox::with(&[("spec.slog", &changed(SEATS, "initial(open).", ""))]);
    let run = sandbox.setcert(&["verify", "spec.slog", "--infer"]).exits(2);
    assert_eq!(run.reports("needs an initial state").stdout, "");
}

#[test]
fn the_guard_that_blocks_an_operation_is_named() {
    let stuck = verify(&changed(TANK, "By > 0 &", "By > 0 & Level < 0 &")).exits(1);
    assert_eq!(failure(&stuck)["blocked_by"][0]["part"], "Level < 0");
    let sandbox = Sandbox::with(&[("spec.slog", SEATS)]);
    sandbox
        .setcert(&["simulate", "spec.slog", "open >> pay"])
        .exits(1)
        .prints("spec.slog:9:36: Seat in Held");
}

#[test]
fn the_report_draws_runs_relations_and_dependencies() {
    let broken = changed(&machine("library"), "Book nin dom(Loans) &", "");
    for (text, caption) in
        [(unsafe_seats(), "expire"), (broken, "Loans"), (machine("library"), "positive")]
    {
        let sandbox = Sandbox::with(&[("spec.slog", &text)]);
        sandbox.setcert(&["verify", "spec.slog", "--report", "page.html"]);
        let page = String::from_utf8(sandbox.read("page.html")).unwrap();
        let drawn = page.split("<svg").skip(1).filter_map(|it| it.split_once("</svg>"));
        assert!(
            drawn.into_iter().any(|it| it.0.contains(caption)) && !page.contains("<script"),
            "{caption}"
        );
    }
}
