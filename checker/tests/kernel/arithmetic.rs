use crate::bench::Bench;
use setcert_certificate::logic::Term;
use setcert_certificate::step::Step;

fn farkas(b: &Bench, multiples: &[(i64, &str)]) -> Step {
    Step::Farkas(multiples.iter().map(|&(factor, text)| (b.formula(text), factor.into())).collect())
}

#[test]
fn multiples_of_comparisons_must_add_up_to_a_false_one() {
    let b = Bench::new();
    b.accepts(farkas(&b, &[(1, "X =< Y"), (1, "Y < X")]), "X > Y | X =< Y");
    b.accepts(
        farkas(&b, &[(1, "X + 2 * Y =< 2"), (1, "1 =< X"), (2, "1 =< Y")]),
        "X + 2 * Y > 2 | 1 > X | 1 > Y",
    );
    b.rejects(farkas(&b, &[(1, "X =< Y"), (1, "Y =< X")]), "the sum is a true comparison");
    b.rejects(farkas(&b, &[(2, "X =< 0"), (1, "1 =< X")]), "X does not cancel out");
    b.rejects(farkas(&b, &[(1, "X =< 0"), (-1, "X =< 1")]), "a factor is negative");
    b.rejects(farkas(&b, &[(1, "X = Y")]), "expected a comparison");
    b.rejects(farkas(&b, &[]), "the sum is a true comparison");
    b.rejects(farkas(&b, &[(0, "X + 1 =< X")]), "the sum is a true comparison");
}

#[test]
fn each_comparison_is_rounded_to_the_integers() {
    let b = Bench::new();
    b.accepts(farkas(&b, &[(1, "1 =< 3 * X"), (1, "X * 3 =< 2")]), "1 > 3 * X | X * 3 > 2");
    b.accepts(farkas(&b, &[(1, "1 =< 3 * X"), (1, "X =< 0")]), "1 > 3 * X | X > 0");
    b.accepts(farkas(&b, &[(1, "X + 1 =< X")]), "X + 1 > X");
    b.accepts(farkas(&b, &[(1, "0 < X"), (1, "X < 1")]), "X =< 0 | 1 =< X");
    b.rejects(farkas(&b, &[(1, "1 =< 3 * X"), (1, "3 * X =< 3")]), "the sum is a true comparison");
    b.rejects(farkas(&b, &[(1, "0 < X"), (1, "X < 2")]), "the sum is a true comparison");
    b.rejects(
        farkas(&b, &[(1, "-4 =< 3 * X"), (1, "3 * X =< -2")]),
        "the sum is a true comparison",
    );
}

#[test]
fn a_product_of_unknowns_is_one_unknown() {
    let b = Bench::new();
    b.accepts(farkas(&b, &[(1, "X * Y =< 0"), (1, "0 < X * Y")]), "X * Y > 0 | X * Y =< 0");
    b.rejects(farkas(&b, &[(1, "0 < X * Y")]), "X * Y does not cancel out");
    b.rejects(farkas(&b, &[(1, "X * Y =< 0"), (1, "0 < X")]), "does not cancel out");
    b.rejects(farkas(&b, &[(1, "X - Y =< 0"), (1, "0 < X + Y")]), "Y does not cancel out");
}

#[test]
fn a_negative_total_of_sizes_has_an_element_with_a_negative_share() {
    let b = Bench::new();
    b.accepts(
        Step::Count(vec![(b.term("A"), 2.into()), (b.term("B"), (-1).into())]),
        "0 =< 2 * card(A) + -1 * card(B) | exists([_X1],0 > 2 * occurs(_X1,A) + -1 * occurs(_X1,B))",
    );
    b.rejects(Step::Count(vec![(Term::TRUE, 1.into())]), "expected a value, found true");
}

#[test]
fn only_the_argument_of_a_constructor_has_a_lower_rank() {
    let b = Bench::new();
    let rank = |tree, position| Step::Rank { tree: b.term(tree), position };
    b.accepts(rank("f(X,Y)", 1), "rank(f(X,Y)) > rank(Y)");
    b.rejects(rank("f(X,Y)", 2), "there is no such argument");
    b.rejects(rank("union(X,Y)", 0), "expected a constructor, found union(X,Y)");
}
