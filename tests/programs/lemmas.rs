//! What specifications need: closure, totals, sequences, induction, maps and products.

use crate::sandbox::Sandbox;

#[test]
fn each_lemma_is_proved_and_each_near_miss_has_a_model() {
    let lines = include_str!("lemmas.tsv").lines().filter(|line| !line.starts_with('#'));
    let rows: Vec<Vec<&str>> = lines.map(|line| line.split('\t').collect()).collect();
    let goals: String = rows.iter().map(|row| format!("?- {}.\n", row[2])).collect();
    let run =
        Sandbox::with(&[]).setcert_reading(&goals, &["solve", "-", "--json", "--timeout", "120"]);
    let results = run.objects();
    assert_eq!(results.len(), rows.len(), "{run:#?}");
    for (row, result) in rows.iter().zip(results) {
        assert!(result["verdict"] == row[1] && result["checked"] == true, "{}: {result}", row[0]);
    }
}

#[test]
fn a_negated_local_variable_takes_any_value_of_its_type() {
    for kind in ["colour", "int", "str", "set(int)", "[int,colour]"] {
        let text = format!(
            ":- type_check.
            dec_p_type(small(set(int))).
            small(A) :- dec(N,int) & size(A,N) & dec(X,{kind}) & foreach(X in {{}}, X neq X) & N < 3.
            ?- dec(A,set(int)) & size(A,2) & neg(small(A))."
        );
        let run = Sandbox::with(&[]).setcert_reading(&text, &["solve", "-", "--json"]);
        assert_eq!(run.column("verdict"), ["unsat"], "{kind}: {run:#?}");
    }
}
