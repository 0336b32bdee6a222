//! What each built-in name means, in a line.

/// How each is written, and what it says.
#[rustfmt::skip]
pub const ENTRIES: [(&str, &str); 61] = [
    ("subset(A,B)", "A is a subset of B."), ("ssubset(A,B)", "A is a proper subset of B."),
    ("disj(A,B)", "A and B have no element in common."), ("un(A,B,C)", "C is the union of A and B."),
    ("inters(A,B,C)", "C is the intersection of A and B."), ("diff(A,B,C)", "C is the difference: A without the elements of B."),
    ("sdiff(A,B,C)", "C is the symmetric difference of A and B."), ("size(A,N)", "A has N elements: its cardinality."),
    ("smin(A,N)", "N is the least of the integers in A."), ("smax(A,N)", "N is the greatest of the integers in A."),
    ("sum(A,N)", "The natural numbers in A add up to N."), ("total(R,N)", "The second components of R add up to N."),
    ("tclosure(R,T)", "T is the transitive closure of R."), ("seq(F)", "F is a sequence: a function on int(1,N)."),
    ("rel(R)", "R is a relation: a set of pairs."), ("pfun(F)", "F is a partial function: at most one pair for each first component."),
    ("dom(R,A)", "A is the domain of R."), ("ran(R,A)", "A is the range of R."), ("inv(R,S)", "S is the converse of R."),
    ("id(A,R)", "R is the identity on A."), ("comp(R,S,T)", "T is the composition: R followed by S."),
    ("dres(A,R,S)", "S is the pairs of R that start in A."), ("dares(A,R,S)", "S is the pairs of R that do not start in A."),
    ("rres(R,A,S)", "S is the pairs of R that end in A."), ("rares(R,A,S)", "S is the pairs of R that do not end in A."),
    ("rimg(R,A,B)", "B is the image of A under R."), ("oplus(R,S,T)", "T is R overridden by S."),
    ("apply(F,X,Y)", "F is a function, and takes X to Y."), ("applyTo(R,X,Y)", "R relates X to Y, and to nothing else."),
    ("dompf(F,A)", "F is a function with the domain A."), ("comppf(F,G,H)", "H is the function F followed by the function G."),
    ("drespf(A,F,G)", "G is the function F restricted to A."), ("arr(F,N)", "F is a function on int(1,N), and N > 0."),
    ("set(X)", "X is a set."), ("integer(X)", "X is an integer."), ("pair(X)", "X is a list of two."),
    ("in(X,A)", "X is an element of the set A."), ("neq(X,Y)", "X and Y differ."), ("is(X,E)", "X is the value of the expression E."),
    ("int(K,M)", "The integers from K to M."), ("cp(A,B)", "The Cartesian product of A and B."),
    ("ris(X in A,Filter,Pattern)", "The values of Pattern for the elements of A that pass Filter."),
    ("foreach(X in A,G)", "G holds for every element X of A."), ("exists(X in A,G)", "G holds for some element X of A."),
    ("let([Vars],Section,G)", "G holds for the local Vars that Section defines."),
    ("neg(G)", "G is false, and its arguments have the right sorts."), ("implies(G,H)", "neg(G) or H."),
    ("abs(N)", "The absolute value of N."), ("min(M,N)", "The lesser of two integers."), ("max(M,N)", "The greater of two integers."),
    ("dec(X,Type)", "X has this type."), ("dec_p_type(p(Types))", "Types the arguments of a predicate."), ("def_type(name,Type)", "Names a type."),
    ("variables([Names])", "The state variables. Name_ is the value after an operation."), ("parameters([Names])", "The constants of the machine."),
    ("axiom(p)", "p is assumed of the parameters."), ("invariant(p)", "p is to hold in every state."),
    ("initial(p)", "p gives the states to start in."), ("operation(p)", "p relates a state to the next."),
    ("theorem(p)", "p is to follow from the axioms and the invariants."), ("consult(File)", "Loads a file's clauses."),
];

pub fn name(written: &str) -> &str {
    written.split('(').next().unwrap_or(written)
}

/// The entry for a name, or for the constraint whose negative form it is.
pub fn meaning(word: &str) -> Option<(&'static str, String)> {
    let find = |word: &str| ENTRIES.iter().find(|it| name(it.0) == word);
    let positive = || {
        find(word.strip_prefix('n')?).map(|it| (it.0, format!("`{word}` denies this: {}", it.1)))
    };
    find(word).map(|it| (it.0, it.1.to_string())).or_else(positive)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_constraint_has_a_meaning() {
        for name in setcert_check::internal::table().constraints.keys() {
            assert!(super::meaning(name).is_some(), "{name}");
        }
    }
}
