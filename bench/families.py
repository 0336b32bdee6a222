"""Problems that grow with a size, each written in setcert's language and in SMT-LIB."""
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import combinations


@dataclass(frozen=True)
class Instance:
    native: str
    smtlib: str
    # The verdict of each `check-sat`. The native text asks the same questions.
    verdicts: list[str]


@dataclass(frozen=True)
class Family:
    name: str
    sizes: list[int]
    generate: Callable[[int], Instance]


def names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{index}" for index in range(1, count + 1)]


def declarations(sorts: dict[str, list[str]]) -> str:
    return "(set-logic ALL)\n" + "".join(f"(declare-const {name} {sort})\n" for sort in sorts for name in sorts[sort])


def query(assertions: Iterable[str]) -> str:
    return "".join(f"(assert {assertion})\n" for assertion in assertions) + "(check-sat)\n"


def goal(verdict: str, conjuncts: list[str], sorts: dict[str, list[str]], assertions: list[str]) -> Instance:
    return Instance(f"?- {' & '.join(conjuncts)}.\n", declarations(sorts) + query(assertions), [verdict])


def chain(constraint: str, operands: list[str], result: str, from_right: bool = False) -> list[str]:
    """Constraints that fold the operands into `result`."""
    first, *rest = reversed(operands) if from_right else operands
    partial = [first, *names(result, len(rest) - 1), result]
    sides = zip(rest, partial) if from_right else zip(partial, rest)
    return [f"{constraint}({left},{right},{out})" for (left, right), out in zip(sides, partial[1:])]


def fold(operator: str, operands: list[str], from_right: bool = False) -> str:
    if from_right:
        return reduce(lambda right, left: f"({operator} {left} {right})", reversed(operands))
    return reduce(lambda left, right: f"({operator} {left} {right})", operands)


def listed(elements: list[str]) -> str:
    return fold("set.union", [f"(set.singleton {element})" for element in elements])


def unification(size: int) -> Instance:
    unknowns, numbers = names("X", size), names("", size)
    equation = f"{{{','.join(unknowns)}}} = {{{','.join(numbers)}}}"
    return goal("sat", [equation], {"Int": unknowns}, [f"(= {listed(unknowns)} {listed(numbers)})"])


def associativity(constraint: str, operator: str, sort: str, size: int) -> Instance:
    operands = names("A", size)
    conjuncts = [*chain(constraint, operands, "L"), *chain(constraint, operands, "R", True), "L neq R"]
    differ = f"(distinct {fold(operator, operands)} {fold(operator, operands, True)})"
    return goal("unsat", conjuncts, {sort: operands}, [differ])


def unions(size: int) -> Instance:
    return associativity("un", "set.union", "(Set Int)", size)


def compositions(size: int) -> Instance:
    return associativity("comp", "rel.join", "(Relation Int Int)", size)


def cardinality(size: int) -> Instance:
    sets, counts = names("A", size), names("N", size)
    conjuncts = [*chain("un", sets, "U"), *map("size({},{})".format, sets, counts)]
    conjuncts += ["size(U,N)", f"N > {' + '.join(counts)}"]
    larger = f"(> (set.card {fold('set.union', sets)}) (+ {' '.join(f'(set.card {name})' for name in sets)}))"
    return goal("unsat", conjuncts, {"(Set Int)": sets}, [larger])


def quorums(size: int) -> Instance:
    sets = names("Q", size)
    conjuncts = ["size(All,N)", *chain("inters", sets, "Common"), "Common = {}"]
    conjuncts += [f"subset({name},All) & size({name},N{name}) & {size} * N{name} > {size - 1} * N" for name in sets]
    assertions = [f"(= {fold('set.inter', sets)} (as set.empty (Set Int)))"]
    assertions += [f"(set.subset {name} All)" for name in sets]
    assertions += [f"(> (* {size} (set.card {name})) (* {size - 1} (set.card All)))" for name in sets]
    return goal("unsat", conjuncts, {"(Set Int)": ["All", *sets]}, assertions)


def pigeonholes(size: int) -> Instance:
    pigeons, holes = names("P", size + 1), names("H", size)
    conjuncts = [f"{pigeon} in {{{','.join(holes)}}}" for pigeon in pigeons]
    conjuncts += [f"{one} neq {other}" for one, other in combinations(pigeons, 2)]
    assertions = [f"(set.member {pigeon} {listed(holes)})" for pigeon in pigeons]
    return goal("unsat", conjuncts, {"Int": pigeons + holes}, [*assertions, f"(distinct {' '.join(pigeons)})"])


def specification(size: int) -> Instance:
    """Nested sets, of which each operation moves an element one level inwards."""
    sets = names("S", size + 1)
    levels = list(zip(sets, sets[1:]))
    native = f"variables([{','.join(sets)}]).\n"
    native += f"initial(start).\nstart({','.join(sets)}) :- {' & '.join(f'{name} = {{}}' for name in sets)}.\n"
    for inner, outer in levels:
        native += f"invariant(holds{inner}).\nholds{inner}({inner},{outer}) :- subset({inner},{outer}).\n"
        native += f"operation(grow{inner}).\ngrow{inner}({inner},{outer},X,{inner}_) :- "
        native += f"X in {outer} & {inner}_ = {{X / {inner}}}.\n"

    def invariants(changed: str = "") -> list[str]:
        after = ["Next" if name == changed else name for name in sets]
        return list(map("(set.subset {} {})".format, after, after[1:]))

    start = [f"(= {name} (as set.empty (Set Int)))" for name in sets]
    obligations = [("sat", [*start, invariant]) for invariant in invariants()]
    obligations += [("unsat", [*start, f"(not {invariant})"]) for invariant in invariants()]
    for inner, outer in levels:
        step = [*invariants(), f"(set.member X {outer})", f"(= Next (set.insert X {inner}))"]
        obligations.append(("sat", [*step, f"(distinct Next {inner})"]))
        obligations += [("unsat", [*step, f"(not {invariant})"]) for invariant in invariants(inner)]
    script = "(set-option :incremental true)\n" + declarations({"(Set Int)": [*sets, "Next"], "Int": ["X"]})
    script += "".join(f"(push 1)\n{query(assertions)}(pop 1)\n" for _, assertions in obligations)
    return Instance(native, script, [verdict for verdict, _ in obligations])


FAMILIES: list[Family] = [
    Family("unification", [4, 8, 16, 32, 64], unification),
    Family("unions", [4, 16, 64, 256], unions),
    Family("cardinality", [2, 4, 8, 16, 32], cardinality),
    Family("quorums", [2, 4, 8, 16, 32], quorums),
    Family("compositions", [3, 4, 8, 16, 32], compositions),
    Family("pigeonholes", [4, 6, 8, 16, 32], pigeonholes),
    Family("specification", [2, 4, 8, 16, 32], specification),
]
