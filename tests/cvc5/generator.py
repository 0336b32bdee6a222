"""Random well-sorted SMT-LIB scripts, each fixed by its seed."""
import random
import re

PRELUDE: str = """(set-logic HO_ALL)
(declare-sort U 0)
(declare-datatype Hue ((red) (green) (blue)))
(declare-datatype Box ((void) (box (count Int) (hue Hue))))
(declare-datatype Chain (par (T) ((end) (link (first T) (rest (Chain T))))))
"""
SORTS: dict[str, str] = {
    "B": "Bool",
    "I": "Int",
    "U": "U",
    "H": "Hue",
    "X": "Box",
    "L": "(Chain Int)",
    "N": "(Nullable Int)",
    "A": "(Array Int Int)",
    "F": "(Array Hue Bool)",
    "S": "(Set Int)",
    "V": "(Set U)",
    "G": "(Set Hue)",
    "P": "(Tuple Int Int)",
    "R": "(Relation Int Int)",
    "O": "(Relation Int)",
    "Q": "(Tuple Int (Nullable Int) U)",
    "T": "(Set (Tuple Int (Nullable Int) U))",
}
FUNCTIONS: dict[str, str] = {"f": "(Int) Int", "p": "(Int) Bool", "g": "(U) U", "q": "(U) Bool", "k": "(U) (Set Int)"}
LITERALS: dict[str, list[str]] = {
    "I": ["0", "1", "2", "(- 1)"],
    "H": ["red", "green"],
    "X": ["void"],
    "L": ["(as end (Chain Int))"],
    "N": ["(as nullable.null (Nullable Int))"],
}


def sets(set_: str, element: str) -> list[str]:
    """The operators that each sort of sets has."""
    whole, member = f"<{set_}>", f"<{element}>"
    bound = f"(lambda (([x:{element}])) <B>)"
    return [
        *(f"{set_} (set.{name} {whole} {whole})" for name in ("union", "inter", "minus")),
        f"{set_} (set.singleton {member})",
        f"{set_} (set.insert {member} {whole})",
        f"{set_} (as set.empty {SORTS[set_]})",
        f"{set_} (set.filter {bound} {whole})",
        f"B (set.member {member} {whole})",
        f"B (set.subset {whole} {whole})",
        f"B (= {whole} {whole})",
        f"B (set.all {bound} {whole})",
        f"B (set.some {bound} {whole})",
    ]


# A rule is a sort and a template. <S> is a term of a sort; [x:S] binds a variable in the terms after
# it, up to the end of the template or to a |; and ?x is that variable.
CORE: list[str] = [
    *("B (not <B>)", "B (and <B> <B>)", "B (or <B> <B>)", "B (=> <B> <B>)", "B (= <B> <B>)", "B (< <I> <I>)"),
    *("B (= <I> <I>)", "B (distinct <I> <I> <I>)", "I (+ <I> <I>)", "I (ite <B> <I> <I>)", "I (* 2 <I>)"),
]
FEATURES: dict[str, list[str]] = {
    "sets": [*sets("S", "I"), "S (set.map (lambda (([x:I])) <I>) |<S>)", "S (ite <B> <S> <S>)", "I (set.choose <S>)"],
    "sizes": ["I (set.card <S>)", "I (set.card <G>)", "B (set.member <H> <G>)", "B (set.member <I> <S>)",
              "S (set.union <S> <S>)", "S (set.minus <S> <S>)", "B (set.is_singleton <S>)", "B ((_ divisible 2) <I>)"],
    "universe": ["S (set.complement <S>)", "S (as set.universe (Set Int))", "B (set.member <I> <S>)", "B (= <S> <S>)",
                 "S (set.singleton <I>)"],
    "functions": ["I (f <I>)", "B (p <I>)", "U (g <U>)", "B (q <U>)", "B (= <U> <U>)", "B (set.member <I> (k <U>))",
                  "I (div <I> <I>)", "I (mod <I> 2)", "I (defined <I>)"],
    "datatypes": ["X (box <I> <H>)", "I (count <X>)", "H (hue <X>)", "B ((_ is box) <X>)", "B (= <X> <X>)",
                  "B (distinct <H> <H> <H>)", "L (link <I> <L>)", "L (rest <L>)", "I (first <L>)", "B (= <L> <L>)",
                  "I (match <X> ((void 0) ((box n h) (+ n <I>))))", "B ((_ is red) <H>)"],
    "nullable": ["N (nullable.some <I>)", "I (nullable.val <N>)", "B (nullable.is_null <N>)", "B (= <N> <N>)",
                 "N (nullable.lift (lambda ((m Int) (n Int)) (+ m n)) <N> <N>)",
                 "B (let ((n <N>)) (and (nullable.is_some n) (< (nullable.val n) <I>)))",
                 "B (let ((n <N>)) (or (nullable.is_null n) (= (nullable.val n) <I>)))"],
    "arrays": ["I (select <A> <I>)", "A (store <A> <I> <I>)", "B (= <A> <A>)", "A ((as const (Array Int Int)) 0)",
               "B (select <F> <H>)", "F (store <F> <H> <B>)", "B (distinct <F> <F>)"],
    "relations": [*sets("R", "P"), "P (tuple <I> <I>)", "I ((_ tuple.select 1) <P>)", "R (rel.join <R> <R>)",
                  "R (rel.transpose <R>)", "R (rel.product <O> <O>)", "O (rel.join <R> <O>)", "O ((_ rel.project 0) <R>)",
                  "B (set.member (tuple <I>) <O>)", "R ((_ rel.project 0 3) ((_ rel.table_join 1 0) <R> <R>))"],
    "paths": ["B (set.member (tuple <I> <I>) <R>)", "B (set.member (tuple <I> <I>) (rel.tclosure R0))",
              "B (set.member (tuple <I>) (rel.join_image <R> 2))", "B (set.member <R> ((_ rel.group 0) <R>))",
              "R (set.insert (tuple <I> <I>) (set.singleton (tuple <I> <I>)))"],
    "tables": [*sets("T", "Q"), "Q (tuple <I> <N> <U>)", "I ((_ tuple.select 0) <Q>)", "N ((_ tuple.select 1) <Q>)",
               "U ((_ tuple.select 2) <Q>)", "T (set.map (lambda (([x:Q])) <Q>) |<T>)", "B (nullable.is_some <N>)",
               "T ((_ rel.project 3 1 5) (rel.product <T> <T>))", "I (nullable.val <N>)"],
    "folds": ["I (set.fold (lambda ((m Int) (n Int)) (+ m n)) <I> <S>)", "S (set.insert <I> (set.singleton <I>))",
              "B (set.member <I> ((_ rel.aggr 0) (lambda ((r (Tuple Int Int)) (n Int)) (+ n 1)) 0 <R>))"],
    "quantifiers": ["B (forall (([x:I])) (=> (set.member ?x S0) <B>))", "B (exists (([x:I])) <B>)",
                    "B (forall (([x:I])) (=> (and (<= 0 ?x) (< ?x 3)) <B>))", "B (forall (([x:H])) <B>)",
                    "B (forall (([x:U])) <B>)", "B (forall (([x:I])) (or (p ?x) <B>))", "B (= <U> <U>)", "B (q <U>)",
                    "B (set.member <U> <V>)", "B (set.member <I> <S>)", "B (= <H> <H>)"],
    "comprehensions": ["B (set.member <I> (set.comprehension (([x:I])) <B> (+ ?x 1)))", "B (set.member <I> <S>)",
                       "B (set.subset <S> (set.comprehension (([x:I])) <B> ?x))"],
}  # fmt: skip


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.features = self.random.sample(sorted(FEATURES), self.random.choice([1, 1, 2, 2, 3]))
        self.rules: dict[str, list[str]] = {}
        for rule in [*CORE, *(rule for name in self.features for rule in FEATURES[name] * 2)]:
            self.rules.setdefault(rule[0], []).append(rule[2:])
        self.variables = 0

    def term(self, sort: str, depth: int, bound: list[tuple[str, str]]) -> str:
        if depth <= 0 or sort not in self.rules or (sort != "B" and self.random.random() < 0.3):
            local = [name for name, its_sort in bound if its_sort == sort]
            return self.random.choice([f"{sort}0", f"{sort}0", f"{sort}1", *LITERALS.get(sort, []), *local * 6])
        template, scope = self.random.choice(self.rules[sort]), list(bound)
        # The set that a function is applied to is outside the scope of its variable.
        template = re.sub(r"(\(lambda \(\(\[x:.\]\)\) <.>\) )(?=<)", r"\1|", template)

        def fill(hole: re.Match[str]) -> str:
            if hole[1]:
                return self.term(hole[1], depth - 1, scope)
            if hole[2]:
                self.variables += 1
                scope.append((f"x{self.variables}", hole[2]))
                return f"{scope[-1][0]} {SORTS[hole[2]]}"
            if hole[0] == "|":
                scope.pop()
                return ""
            return scope[-1][0]

        return re.sub(r"<([A-Z])>|\[x:([A-Z])\]|\?x|\|", fill, template)


def script(seed: int) -> str:
    generator = Generator(seed)
    count = generator.random.randint(2, 6)
    body = "".join(f"(assert {generator.term('B', generator.random.randint(1, 4), [])})\n" for _ in range(count))
    words = set(re.findall(r"\w+", body))
    names = [f"(declare-const {key}{at} {sort})" for key, sort in SORTS.items() for at in "01" if key + at in words]
    names += [f"(declare-fun {name} {sorts})" for name, sorts in FUNCTIONS.items() if name in words]
    if "defined" in words:
        names.append("(declare-const defined (-> Int Int))")
        body += "(assert (= defined (lambda ((n Int)) (- 1 n))))\n"
    return PRELUDE + "".join(f"{name}\n" for name in names) + body + "(check-sat)\n"
