//! Goals that each need one part of the prover, with their verdicts checked.

mod common;

use common::certified;
use setcert_prover::Limits;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[track_caller]
fn decides(clauses: &[&str], satisfiable: &[&str], unsatisfiable: &[&str]) {
    for (goals, verdict) in [(satisfiable, true), (unsatisfiable, false)] {
        for goal in goals {
            assert_eq!(certified(clauses, goal, &Limits::default()), Ok(verdict), "{goal}");
        }
    }
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn values_are_well_founded_and_have_one_sort() {
    decides(
        &[],
        &[
            "X = {a / X} & Y = {X / Y} & Y neq {X}",
            "{P,Q} = {{a},{b / R}} & P neq {a}",
            "npair(X) & X = [_,_|_]",
        ],
        &[
            "X in Y & Y in Z & Z in X",
            "L = [a,f(L)]",
            "X in A & A > 0",
            "npair([X|T]) & T = [_]",
            "cp(A,A) in A",
        ],
    );
}

#[test]
fn finite_sets_have_extreme_members() {
    decides(
        &[],
        &["0 in A & foreach(X in A,[Y],X >= 40 or Y in A,Y is X + 1)"],
        &[
            "A neq {} & foreach(X in A,[Y],Y in A,Y is X + 1)",
            "A neq {} & foreach(X in A,{X} in A)",
            "A neq {} & foreach(X in A,exists(Y in A,Y in X))",
            "R neq {} & dom(R,A) & ran(R,B) & subset(B,A) & foreach([X,Y] in R,X < Y)",
            "pfun(F) & dom(F,A) & ran(F,B) & ssubset(A,B)",
        ],
    );
}

#[test]
fn a_loop_with_a_small_model_is_satisfiable() {
    let no_short_cycle = "id(A,I) & disj(R,I) & inv(R,S) & disj(R,S) & comp(R,R,T) & disj(T,S)";
    decides(&[], &[&format!("R neq {{}} & dom(R,A) & ran(R,A) & {no_short_cycle}")], &[]);
}

#[test]
fn integer_equations_end_without_bounds() {
    decides(
        &[],
        &[
            "1234567 * X + 7654321 * Y =:= 1",
            "5 is X mod 97 & 7 is X mod 101 & 11 is X mod 103 & 13 is X mod 107 & X > 0",
            "X * Y =:= 391 & X > 1 & Y > 1",
        ],
        &[
            "X =:= 2 * Y & X - 2 * Z >= 1 & X - 2 * Z =< 1",
            "101 * X + 103 * Y =:= 10199 & X >= 0 & Y >= 0",
            "X in int(2,96) & 0 is 9797 mod X",
            "X * X < 0",
        ],
    );
}

#[test]
fn large_sets_are_counted_and_not_listed() {
    decides(
        &[],
        &[
            "size(A,1000000000) & foreach(X in A,X < 5) & smax(A,M)",
            "foreach(X in int(1,N),X in A) & N > 1000000",
            "size(ris(X in int(1,N),X > 5),1000000)",
            "size(F,1000) & pfun(F) & dom(F,D) & ran(F,R) & size(R,1000)",
            "size(cp(A,B),1000000) & size(A,1000)",
            "dec(A,set(t)) & size(A,1000)",
        ],
        &[
            "size(A,1000000) & foreach(X in A,X > 5 & X < 1000005)",
            "size(A,N) & smin(A,K) & smax(A,M) & N > M - K + 1",
        ],
    );
}

#[test]
fn intervals_that_only_a_quantifier_names_are_counted() {
    let shares = |last: u32| {
        format!(
            "subset(A,int(1,50)) & subset(B,int(30,70)) & subset(C,int(60,100)) & disj(A,B) & \
             disj(B,C) & disj(A,C) & size(A,34) & size(B,33) & size(C,{last})"
        )
    };
    decides(&[], &[&shares(33)], &[&shares(34)]);
}

#[test]
fn a_union_of_many_sets_is_no_larger_than_all_of_them() {
    let sets = joined(20, " & ", |at| format!("size(A{at},N{at}) & un(U{at},A{at},U{})", at + 1));
    let sum = joined(20, " + ", |at| format!("N{at}"));
    let goal =
        |relation| format!("U0 = {{}} & {sets} & size(U20,M) & M > 1000 & M {relation} {sum}");
    decides(&[], &[&goal("=:=")], &[&goal(">")]);
}

#[test]
fn quorums_that_each_miss_little_have_a_common_member() {
    let goal = |share| {
        let quorums = joined(12, " & ", |at| {
            let next = at + 1;
            format!(
                "subset(Q{at},I0) & size(Q{at},P{at}) & {share} * (N - P{at}) < N & inters(I{at},Q{at},I{next})"
            )
        });
        format!("size(I0,N) & {quorums} & I12 = {{}}")
    };
    decides(&[], &[&goal(11)], &[&goal(12)]);
}

#[test]
fn a_listing_is_too_short_for_a_longer_one() {
    let variables = joined(14, ",", |at| format!("X{at}"));
    decides(
        &[],
        &[&format!("{{{variables}}} = int(1,14)")],
        &[&format!("{{{variables}}} = int(1,15)")],
    );
}

#[test]
fn relations_have_sizes() {
    decides(
        &[],
        &["arr(F,40)", "size(P,3) & foreach(S in P,subset(S,{a,b}))"],
        &[
            "arr(F,N) & inv(F,G) & pfun(G) & ran(F,R) & subset(R,int(1,M)) & M < N",
            "subset(R,cp(A,B)) & size(A,N) & size(B,M) & size(R,K) & K > N * M",
            "pfun(F) & [X,Z] in F & oplus(F,{[X,Y]},H) & size(F,N) & size(H,M) & M neq N",
            "pfun(F) & pfun(G) & oplus(F,G,H) & size(F,N) & size(H,M) & M < N",
            "size(P,5) & foreach(S in P,subset(S,{a,b}))",
        ],
    );
}

#[test]
fn sums_follow_the_members() {
    decides(
        &[],
        &[
            "sum(A,100) & size(A,5)",
            "subset(A,{3,34,4,12,5,2,77}) & sum(A,100)",
            "sum(int(1,N),5050)",
        ],
        &[
            "sum(A,5) & size(A,4)",
            "X nin A & sum(A,S) & sum({X / A},T) & T =\\= S + X",
            "sum(A,S) & subset(B,A) & sum(B,T) & T > S",
            "un(A,B,C) & disj(A,B) & sum(A,X) & sum(B,Y) & sum(C,Z) & Z =\\= X + Y",
        ],
    );
}

#[test]
fn a_negated_predicate_is_solved_for_its_local_variables() {
    decides(
        &[
            "has_two({X,Y / _}) :- X neq Y.",
            "even(N) :- N =:= 2 * _.",
            "odd(N) :- N =:= 2 * _ + 1.",
        ],
        &["neg(has_two(A)) & a in A", "neg(even(N)) & N > 7"],
        &["neg(has_two(A)) & a in A & b in A", "neg(even(N)) & neg(odd(N)) & integer(N)"],
    );
}

#[test]
fn a_ground_comprehension_has_the_members_of_its_value() {
    let odd = "S = ris(X in int(1,9),1 is X mod 2)";
    decides(&[], &[&format!("{odd} & Y in S & Y > 7")], &[&format!("{odd} & Y in S & Y > 9")]);
}

#[test]
fn long_listings_are_evaluated() {
    let steps = joined(3000, ",", |at| format!("[{at},{}]", at + 1));
    let goal = |limit| format!("F = {{{steps}}} & comp(F,F,G) & [X,Y] in G & X > {limit}");
    decides(&[], &[&goal(2997)], &[&goal(2998), &format!("[X,X] in {{{steps}}}")]);
}

#[test]
fn long_chains_of_constraints_are_decided() {
    let subsets = joined(3000, " & ", |at| format!("subset(A{at},A{})", at + 1));
    let ascent = joined(3000, " & ", |at| format!("X{at} < X{}", at + 1));
    decides(&[], &[&ascent], &[&format!("{subsets} & nsubset(A0,A3000)")]);
}

#[test]
fn equal_members_share_a_witness_so_a_loop_in_a_finite_set_ends() {
    let loops = "foreach(X in A,exists(Y in A,nsubset(B,{X,2})))";
    let goal = |rest| format!("subset(A,int(0,2)) & 0 in A & {loops} & {rest}");
    decides(&[], &[&goal("size(B,1)")], &[&goal("size(B,1) & subset(B,A)")]);
}

#[test]
fn an_injection_is_no_larger_than_its_range() {
    decides(&[], &[], &["inv(R,S) & pfun(S) & dom(R,A) & ran(R,B) & ssubset(B,A) & B neq {}"]);
}

#[test]
fn a_long_sum_and_a_long_list_of_exclusions_fit_in_little_memory() {
    let sum = joined(3000, " - ", |at| format!("X{at}"));
    let exclusions = joined(5000, " & ", |at| format!("X neq {at}"));
    let limits = Limits { memory_bytes: 64 << 20, ..Limits::default() };
    for goal in [format!("{sum} > 7"), format!("X >= 0 & {exclusions}")] {
        assert_eq!(certified(&[], &goal, &limits), Ok(true));
    }
}

#[test]
fn more_distinct_members_than_a_set_lists_are_counted() {
    let pigeons = |holes: &str, count: usize| {
        let apart = |at| joined(at, "", |other| format!(" & P{other} neq P{at}"));
        joined(count, " & ", |at| format!("P{at} in {holes}{}", apart(at)))
    };
    // Going through the cases would take far more memory than this.
    let limits = Limits { memory_bytes: 64 << 20, ..Limits::default() };
    let [unknown, constant] = ["H", "h"].map(|stem| joined(14, ",", |at| format!("{stem}{at}")));
    for holes in [format!("{{{unknown}}}"), format!("{{{constant}}}"), "int(1,14)".into()] {
        assert_eq!(certified(&[], &pigeons(&holes, 15), &limits), Ok(false), "{holes}");
        assert_eq!(certified(&[], &pigeons(&holes, 14), &limits), Ok(true), "{holes}");
    }
}

#[test]
fn nests_of_quantifiers_are_joins_over_their_guards() {
    let order = "order(S,Le) :- foreach([X in S,Y in S,Z in S],[X,Y] in Le & [Y,Z] in Le implies [X,Z] in Le)
        & foreach([X in S,Y in S],[X,Y] in Le or [Y,X] in Le).";
    let chain = joined(25, " & ", |at| format!("E{at} in S & [E{at},E{}] in Le", at + 1));
    let sections = "dompf(Owner,cp(S,S)) & foreach([_,O] in Owner,O in People)
        & foreach([X in S,Y in S],[O],[X,Y] in Le implies O in Admins,applyTo(Owner,[X,Y],O))";
    decides(
        &[order],
        &[
            &format!("order(S,Le) & {chain} & [E24,E0] nin Le"),
            &format!(
                "order(S,Le) & {sections} & A in S & B in S & A neq B & P in People & P nin Admins"
            ),
            "pfun(F) & a in S & b in S & foreach([X in S,Y in S],[U,V],X = Y or U neq V,applyTo(F,X,U) & applyTo(F,Y,V))",
        ],
        &[
            &format!("order(S,Le) & {chain} & [E0,E24] nin Le"),
            &format!("order(S,Le) & {sections} & A in S & Admins = {{}}"),
            // A section that has no result makes its quantifier false, even where the claim is idle.
            "pfun(F) & dom(F,D) & a in S & a nin D & foreach(X in S,[Y],X in {} implies Y = b,applyTo(F,X,Y))",
            "[a,b] in F & [a,c] in F & a in S & foreach(X in S,[Y],X in {} implies Y = b,applyTo(F,X,Y))",
        ],
    );
}

#[test]
fn tables_are_evaluated_at_any_size_and_in_either_polarity() {
    for size in [9, 199, 3_000] {
        let rows = joined(size, ",", |at| format!("[{},{}]", 3 * at, at / 2));
        let on_table = |rest: &str| format!("T = {{{rows}}} & dom(T,D) & ran(T,R) & {rest}");
        let key = "foreach([[K,V] in T,[L,W] in T],K = L implies V = W)";
        let lookups = joined(size, " & ", |at| format!("applyTo(T,{},V{at})", 3 * at));
        decides(
            &[],
            &[
                &on_table(key),
                &on_table(&format!("{lookups} & V8 = 4")),
                &on_table("[K,V] in T & K > V + 14"),
                &on_table("applyTo(T,6,V) & X > V & X < 3"),
                &on_table("[K,V] in T & [L,V] in T & K neq L & smax(D,M) & sum(D,S) & S > M"),
                &on_table("foreach(K in D,[V],V in R,applyTo(T,K,V))"),
            ],
            &[
                &on_table(&format!("neg({key})")),
                &on_table("(npfun(T) or 1 in D & 1 in R)"),
                &on_table("[K,V] in T & K < V"),
                &on_table("applyTo(T,1,V)"),
                &on_table("applyTo(T,6,V) & X > V & X < 2"),
            ],
        );
    }
}

#[test]
fn functions_on_short_intervals_are_searched_as_literals() {
    let square = "N = int(1,12) & pfun(G) & dom(G,cp(N,N)) & ran(G,N)
        & foreach([[[A,B],V] in G,[[C,D],W] in G],(A = C or B = D) & [A,B] neq [C,D] implies V neq W)";
    let shares = joined(40, " & ", |at| {
        let group = joined(4, ",", |it| ((at * 7 + it * 13) % 60).to_string());
        let even = (0..4).filter(|it| (at * 7 + it * 13) % 60 % 3 == 0).count();
        format!("inters(S,{{{group}}},P{at}) & size(P{at},{even})")
    });
    decides(&[], &[square, &format!("subset(S,int(0,59)) & size(S,20) & {shares}")], &[]);
}

#[test]
fn dense_equations_are_solved_before_rounding() {
    let factor =
        |row: i64, column: i64| (row * row * 7 + column * column * (row + 3) + column) % 19 - 9;
    let equation = |row: usize, scale: i64, rest: i64| {
        let sum =
            joined(30, " + ", |at| format!("({})*X{at}", scale * factor(row as i64, at as i64)));
        let total: i64 = (0..30).map(|at| scale * factor(row as i64, at) * (at % 5 - 2)).sum();
        format!("{sum} =:= {}", total + rest)
    };
    let system = joined(12, " & ", |row| equation(row, 1, 0));
    let shifted = |by: usize| joined(12, " & ", |row| equation(row + by, 1, 0));
    decides(
        &[],
        &[&system, &shifted(1), &shifted(2), &shifted(3)],
        &[&format!("{system} & 2*Y + {}", equation(12, 2, 1))],
    );
}

#[test]
fn differences_are_a_graph_until_something_else_comes() {
    // Twelve tasks of length 3 on one machine, and then a chain of seventy.
    let apart = |at: usize| {
        joined(at, " & ", |other| format!("(T{at} + 3 =< T{other} or T{other} + 3 =< T{at})"))
    };
    let tasks = |end: u32| {
        format!(
            "{} & {}",
            joined(11, " & ", |at| apart(at + 1)),
            joined(12, " & ", |at| format!("T{at} >= 0 & T{at} + 3 =< {end}"))
        )
    };
    let chain = joined(70, " & ", |at| format!("C{at} + 2 =< C{}", at + 1));
    decides(
        &[],
        &[
            &tasks(36),
            &format!("{chain} & C70 =< -5"),
            &format!("{chain} & (C0 > 9 or C70 < 0) & 2*C70 =:= 3*C0"),
        ],
        &[
            &tasks(8),
            &format!("{chain} & C70 < C0 + 140"),
            &format!("{chain} & C0 >= -300 & (C70 < -160 or C35 < -230)"),
            &format!("{chain} & C0 >= 0 & (C70 < 140 or C70 + C35 < 210)"),
        ],
    );
}

#[test]
fn an_equation_that_every_case_implies_needs_no_cases() {
    let links = joined(300, " & ", |at| {
        format!(
            "(A{at} = B{at} & B{at} = A{0} or A{at} = A{0} or A{0} = C{at} & C{at} = A{at})",
            at + 1
        )
    });
    decides(&[], &[&format!("{links} & B0 neq A300")], &[&format!("{links} & A0 neq A300")]);
}

#[test]
fn a_set_is_no_part_of_its_own_square() {
    decides(&[], &["subset(A,cp(A,A))"], &["subset(A,cp(A,A)) & A neq {}"]);
}

#[test]
fn unknown_says_why() {
    let reason = |goal, limits| certified(&[], goal, &limits).unwrap_err();
    let cubes = "X > 0 & Y > 0 & X * X * X + Y * Y * Y =:= Z * Z * Z";
    assert!(reason(cubes, Limits::default()).contains("is a product of unknowns"));
    let endless_order =
        "R neq {} & dom(R,A) & ran(R,A) & foreach([[X,U],[Y,V]] in R, X < Y or X = Y & U < V)";
    let message = reason(endless_order, Limits { memory_bytes: 60 << 20, ..Limits::default() });
    assert!(message.starts_with("the memory limit was reached"), "{message}");
    assert!(message.ends_with("the forall-exists loop R -> R"), "{message}");
    let interrupt = Some(Arc::new(AtomicBool::new(true)));
    assert_eq!(reason("X in A", Limits { interrupt, ..Limits::default() }), "interrupted");
}
