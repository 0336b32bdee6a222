//! The rest of a {log} user's folder: scenarios, files of conditions, and the prompt's commands.

use crate::sandbox::{Run, Sandbox};
use serde_json::{Value, json};

pub const CLUB: &str = "\
% Le café du club.
parameters([Seats]).
variables([Members,Guests]).
axiom(roomy).
dec_p_type(roomy(int)).
roomy(Seats) :- Seats > 0.
invariant(apart).
dec_p_type(apart(set(person),set(person))).
apart(Members,Guests) :- disj(Members,Guests).
invariant(fits).
dec_p_type(fits(int,set(person))).
fits(Seats,Guests) :- size(Guests) =< Seats.
initial(founded).
founded(Members,Guests) :- Members = {} & Guests = {}.
operation(invite).
dec_p_type(invite(int,set(person),set(person),person,enum([yes,no]),set(person))).
invite(Seats,Members,Guests,Who,Reply,Guests_) :-
  Who nin Members & size(Guests) < Seats & un(Guests,{Who},Guests_) & Reply = yes
  or Who in Members & Guests_ = Guests & Reply = no.
operation(admit).
dec_p_type(admit(set(person),set(person),set(person),set(person))).
admit(Members,Guests,Members_,Guests_) :- un(Members,Guests,Members_) & Guests_ = {}.
these_parameters(Seats) :- Seats = 2.
hall(Seats) :- Seats = 9.
muddle(A,B) :- A = {person:x} & B = {person:x}.
";

/// The last condition lacks the axiom.
const CONDITIONS: &str = "\
% Généré.
:- notype_check.
:- consult('club.slog').
:- prolog_call(nb_setval(count,0)).
def_to(60000).
founded_sat_apart :- founded(Members,Guests) & apart(Members,Guests).
admit_pi_apart(M,G,M_,G_) :- neg(apart(M,G) & admit(M,G,M_,G_) implies apart(M_,G_)).
admit_pi_fits(Seats,Members,Guests,Members_,Guests_) :-
  integer(Seats) & neg(admit(Members,Guests,Members_,Guests_) implies fits(Seats,Guests_)).
check_sat_vc(V) :- prolog_call((setlog(V,60000,_,R), (R == success -> true ; \\+ fail), !)).
check_unsat_vc(V) :- prolog_call((V =.. [N|_], write(N))).
check_vcs_club :- check_aux.
check_aux :- check_sat_vc(founded_sat_apart) & check_unsat_vc(admit_pi_apart(M,G,M_,G_)) &
  check_unsat_vc(admit_pi_fits(Seats,Members,Guests,Members_,Guests_)) & true.
";

fn club() -> Sandbox {
    Sandbox::with(&[("club.slog", CLUB), ("club-vc.slog", CONDITIONS)])
}

fn simulate(scenario: &str) -> Run {
    club().setcert(&["simulate", "club.slog", scenario, "--json"])
}

fn last(run: Run, name: &str) -> Value {
    run.column("state").pop().unwrap()[name].clone()
}

/// The text with CRLF, with a byte-order mark, in Windows-1252, and in both orders of UTF-16.
fn encodings(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{feff}{text}");
    let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let narrow = text.chars().map(|it| u8::try_from(it).unwrap()).collect();
    [
        text.replace('\n', "\r\n").into(),
        marked.clone().into(),
        narrow,
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ]
}

#[test]
fn parameters_come_from_setpp_or_these_parameters() {
    let three = "[initial] >> invite(Who:[[person:a,person:b,person:c]]).";
    assert_eq!(simulate(three).exits(1).column("status"), ["fired", "fired", "fired", "blocked"]);
    assert_eq!(
        last(simulate(&format!("setpp(hall). {three}")).exits(0), "Guests"),
        "{person:a,person:b,person:c}"
    );
}

#[test]
fn a_value_of_another_type_is_a_warning_and_blocks_nothing() {
    let run = simulate("initial >> invite(Who:[[ann,\"Bo\"]]) >> admit")
        .exits(0)
        .reports("ann is not of the type person");
    assert_eq!(last(run, "Members").as_str().unwrap().len(), "{ann,\"Bo\"}".len());
}

#[test]
fn any_predicate_starts_a_run_and_invariants_are_tested() {
    let run = simulate("[muddle]:[apart] >> invite(Who:person:x) >> apart >> admit").exits(0);
    assert_eq!(run.column("breaks"), [json!(["apart"]), json!(["apart"]), json!([])]);
    simulate("initial >> invite(Who:[[a,b]],Reply:[[yes,yes,no]])")
        .exits(2)
        .reports("double list has 3");
}

#[test]
fn conditions_are_decided_as_written_and_a_missing_hypothesis_is_named() {
    let sandbox = club();
    let run = sandbox.setcert(&["verify", "club-vc.slog", "--json"]).exits(1);
    assert_eq!(run.column("obligation"), ["founded_sat_apart", "admit_pi_apart", "admit_pi_fits"]);
    assert_eq!(run.column("missing_hypotheses"), [Value::Null, Value::Null, json!(["roomy"])]);
    sandbox.write("club-vc.slog", CONDITIONS.replace("integer(Seats) &", "roomy(Seats) &"));
    sandbox.setcert(&["verify", "club-vc.slog", "--certificates", "proofs"]).exits(0);
    sandbox.check(&["proofs", "--problem", "club-vc.slog"]).exits(0).prints("3 accepted");
    std::fs::remove_file(sandbox.path("proofs/admit_pi_fits.cert")).unwrap();
    sandbox.check(&["proofs", "--problem", "club-vc.slog"]).exits(1).prints("missing");
    sandbox.setcert(&["simulate", "club-vc.slog", "initial >> invite"]).exits(0);
}

#[test]
fn scenarios_and_conditions_read_alike_in_every_encoding() {
    let (sandbox, scenario) =
        (club(), "% Début\nsetpp(hall).\ninitial\n>> invite(Who:person:'zoé').\n");
    sandbox.write("run.txt", scenario);
    let commands = [&["simulate", "club.slog", "run.txt"][..], &["verify", "club-vc.slog"]];
    let outputs = || commands.map(|it| sandbox.setcert(it)).map(|it| (it.status, it.stdout));
    let plain = outputs();
    assert!(plain[0].1.contains("zoé") && plain[1].1.contains("2 hold"), "{plain:?}");
    for (scenario, conditions) in encodings(scenario).into_iter().zip(encodings(CONDITIONS)) {
        sandbox.write("run.txt", scenario);
        sandbox.write("club-vc.slog", conditions);
        assert_eq!(outputs(), plain);
    }
}

#[test]
fn the_prompt_runs_scenarios_and_conditions_and_drops_no_command_in_silence() {
    let script = "consult('club-vc.slog',mute). \ncheck_vcs_club.\nfindh.\nsetpp(hall).\ninitial >> invite(Who:person:a).
        noirules & type_of(roomy).\ntime(true,T).";
    let run = club().setcert_reading(script, &[]).exits(2);
    let run = run
        .prints("with the hypothesis roomy")
        .prints("Seats = 9")
        .prints("dec_p_type(roomy(int)).");
    run.reports("noirules has no effect").reports("time/2 is not supported");
}

#[test]
fn the_prompt_takes_the_tactics_and_exports_their_tests() {
    let (sandbox, script) = (
        club(),
        "consult('club.slog').\nttf(club).\napplydnf(invite(Who)).
        applysp(invite_dnf_1,un(Guests,{Who},Guests_)).\napplysc(invite_dnf_2,Members).
        prunett.\ngentc.\nwritett.\nexporttt.",
    );
    let run = sandbox.setcert_reading(script, &[]).exits(0);
    let labels: Vec<_> =
        run.stdout.lines().filter_map(|it| it.trim().split_once(" -> ")).map(|it| it.0).collect();
    assert_eq!(
        labels,
        [
            "invite_sp_12",
            "invite_sp_14",
            "invite_sp_16",
            "invite_sp_17",
            "invite_sc_22",
            "invite_sc_23"
        ]
    );
    let both = "invite_tc_14(W,M,G,S) & invite_ts_14(W,M,G,S)";
    sandbox
        .setcert(&["solve", "club_invite-tt.slog", "-e", both])
        .exits(0)
        .prints("  sat (checked)");
}
