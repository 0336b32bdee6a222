//! Type checking, in goals and in state machines.

use crate::sandbox::{Run, Sandbox};
use crate::verify::{TANK, changed, verify};

const DECLARATIONS: &str = "\
:- type_check. :- consult_lib.
def_type(colour,enum([red,green])).
def_type(size,enum([small,large])).
def_type(option,sum([none,some(int)])).
dec_p_type(bright(colour)). bright(red).
dec_pp_type(same(T,T)). same(X,X).
single(X,{X}).
";

fn solve(goal: &str) -> Run {
    Sandbox::with(&[("t.slog", DECLARATIONS)]).setcert(&["solve", "t.slog", "-e", goal, "--json"])
}

#[test]
fn mismatches_are_errors() {
    for goal in [
        "dec(X,int) & X = {}",
        "X in {1} & X = \"one\"",
        "un({1},{[1,2]},S)",
        "bright(blue)",
        "bright(small)",
        "X = red & X = small",
        "X = red & X > 0",
        "dec(X,option) & X = some(red)",
        "X = person:ann & X = place:rome",
        "dom({[1,2,3]},D)",
        "same(1,{})",
        "single(1,S) & \"a\" in S",
        "foreach([A,B] in {[1,{}]}, A < B)",
        "S = ris(X in {1},true,[X,X]) & 1 in S",
    ] {
        solve(goal).exits(2).reports("error: type mismatch between");
    }
}

#[test]
fn missing_declarations_and_undeclared_atoms_are_legal() {
    for goal in [
        "X in {1,nothing} & Y = {a,f(b),red}",
        "single(1,S) & single({},T) & same(1,1) & same(red,red)",
        "foreach(X in {1}, X > 0) & foreach(X in {{}}, X = {})",
        "dec(X,option) & X = some(3)",
        "member(X,[1,2,3]) & (L = [1] or L = [1,2])",
        "integer(X) or set(X)",
    ] {
        assert_eq!(solve(goal).exits(0).column("verdict"), ["sat"], "{goal}");
    }
    assert_eq!(solve("X in X").exits(0).column("verdict"), ["unsat"]);
}

#[test]
fn only_declared_types_change_a_verdict() {
    assert_eq!(solve("X neq red & X neq green").column("verdict"), ["sat"]);
    assert_eq!(solve("dec(X,colour) & X neq red & X neq green").column("verdict"), ["unsat"]);
    Sandbox::with(&[]).setcert(&["solve", "-e", "dec(X,int) & X = {}"]).exits(0);
}

#[test]
fn a_mismatch_shows_both_places() {
    solve("bright(3)")
        .reports("<goal 1>:1:8: error")
        .reports("t.slog:5:19: note: the type enum([red,green])");
    let run = verify(&changed(TANK, "Alarm = off", "Alarm = of")).exits(2);
    let run = run.reports("between the type enum([on,off]) and the atom of");
    run.reports("spec.slog:11:41: error").reports("spec.slog:8:27: note: the type enum");
    let run = verify(&changed(TANK, "Reading = Level", "Reading in Level")).exits(2);
    let run = run.reports("16:36: error").reports("16:25: note: the type set(_)");
    assert_eq!(run.reports("8:23: note: the type int").stderr.matches("error:").count(), 1);
}

#[test]
fn a_bare_atom_among_the_constants_of_a_basic_type_is_a_warning() {
    let run = verify(
        "variables([In]). invariant(safe). initial(start). dec_p_type(safe(set(person))).
         safe(In) :- thief nin In. start(In) :- In = {}.",
    );
    run.exits(0).reports("warning: the atom thief is not of the type person");
}

#[test]
fn neg_keeps_declarations_however_they_are_bracketed() {
    for goal in [
        "neg(dec(X,colour) & X in {red,green} & true)",
        "neg((dec(X,colour) & true) & X in {red,green})",
        "neg(call(dec(X,colour) & true) & X in {red,green})",
    ] {
        assert_eq!(solve(goal).exits(0).column("verdict"), ["unsat"], "{goal}");
    }
}

#[test]
fn a_declaration_and_its_negation_never_both_hold() {
    let text = ":- type_check. whole(X) :- dec(X,int).
        ?- whole(1) & neg(whole(1)).
        ?- dec(X,int) implies false.";
    let run = Sandbox::with(&[("t.slog", text)]).setcert(&["solve", "t.slog", "--json"]);
    assert_eq!(run.exits(0).column("verdict"), ["unsat", "unsat"]);
}

#[test]
fn a_declared_term_keeps_its_meaning() {
    assert_eq!(solve("dec({X : X = 1},set(int))").exits(0).column("verdict"), ["sat"]);
}

#[test]
fn a_machine_finds_its_types_however_they_are_bracketed() {
    for body in ["dec(Lamp,enum([on,off]))", "(dec(Lamp,enum([on,off])) & true) & true"] {
        let text = format!(
            "variables([Lamp]). operation(look). look(Lamp) :- {body}.
             theorem(two). two(Lamp) :- Lamp in {{on,off}}."
        );
        verify(&text).exits(0);
    }
}
