"""Protocols, data, puzzles and integers, each in setcert's language and as a user of z3 would write it."""
import random
from collections.abc import Iterable
from itertools import combinations, pairwise, product

from families import Family, Instance, goal, names, query


def braces(items: Iterable[object]) -> str:
    return "{" + ",".join(str(item).replace(" ", "") for item in items) + "}"


def call(operator: str, operands: Iterable[object]) -> str:
    return f"({operator} {' '.join(map(str, operands))})"


def signed(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def relay(size: int) -> Instance:
    """Nodes pass stamped messages through a line of stages, and no stamp is ever ahead of the clock."""
    stages = names("Stage", size)
    native = f"""parameters([Nodes,Times,Le]).
variables([Now,{','.join(stages)}]).
axiom(order).
order(Nodes,Times,Le) :- set(Nodes) & set(Le) & Nodes neq {{}} &
  foreach([X in Times,Y in Times],[X,Y] in Le or [Y,X] in Le) &
  foreach([X in Times,Y in Times,Z in Times],[X,Y] in Le & [Y,Z] in Le implies [X,Z] in Le).
invariant(clock).
clock(Times,Now) :- Now in Times.
initial(start).
start(Times,Now,{','.join(stages)}) :- Now in Times & {' & '.join(f'{stage} = {{}}' for stage in stages)}.
operation(tick).
tick(Times,Le,Now,Now_) :- Now_ in Times & [Now,Now_] in Le.
"""
    for stage in stages:
        native += f"invariant(past{stage}).\npast{stage}(Nodes,Times,Le,Now,{stage}) :- "
        native += f"foreach([N in Nodes,T in Times],[N,T] in {stage} implies [T,Now] in Le).\n"
    for source, target in pairwise(stages):
        native += f"operation(pass{source}).\npass{source}(Nodes,Times,Le,{source},{target},M,N,S,T,{target}_) :- "
        native += f"M in Nodes & N in Nodes & S in Times & T in Times & [M,S] in {source} & [T,S] in Le & "
        native += f"{target}_ = {{[N,T] / {target}}}.\n"

    def past(stage: str, now: str = "now") -> str:
        return f"(forall ((n Node) (t Time)) (=> ({stage} n t) (le t {now})))"

    script = "(declare-sort Node 0)(declare-sort Time 0)(declare-fun le (Time Time) Bool)\n"
    script += "".join(f"(declare-fun {stage} (Node Time) Bool)" for stage in [*stages, "next"])
    script += "".join(f"(declare-const {name} Time)" for name in ("now", "later", "s", "u"))
    script += "(declare-const m Node)(declare-const k Node)\n"
    script += "(assert (forall ((x Time) (y Time)) (or (le x y) (le y x))))\n"
    script += "(assert (forall ((x Time) (y Time) (z Time)) (=> (and (le x y) (le y z)) (le x z))))\n"
    start = [f"(forall ((n Node) (t Time)) (not ({stage} n t)))" for stage in stages]
    obligations = [("sat", [*start, past(stage)]) for stage in stages]
    obligations += [("unsat", [*start, f"(not {past(stage)})"]) for stage in stages]
    tick = [*map(past, stages), "(le now later)"]
    obligations += [("sat", [*tick, "(distinct now later)"])]
    obligations += [("unsat", [*tick, f"(not {past(stage, 'later')})"]) for stage in stages]
    for source, target in pairwise(stages):
        update = f"(forall ((n Node) (t Time)) (= (next n t) (or ({target} n t) (and (= n k) (= t u)))))"
        step = [*map(past, stages), f"({source} m s)", "(le u s)", update]
        obligations += [("sat", [*step, f"(not ({target} k u))"])]
        obligations += [("unsat", [*step, f"(not {past('next' if it == target else it)})"]) for it in stages]
    script += "".join(f"(push 1)\n{query(assertions)}(pop 1)\n" for _, assertions in obligations)
    return Instance(native, script, [verdict for verdict, _ in obligations])


def payments(size: int, over_limit: int) -> Instance:
    """Asks for a payment that is over the limit of its account."""
    generator = random.Random(size)
    limits = [generator.randint(100, 999) for _ in range(size // 4)]
    accounts = [generator.randrange(len(limits)) for _ in range(size)]
    rows = [[number, account, generator.randint(1, limits[account])] for number, account in enumerate(accounts)]
    for row in generator.sample(rows, over_limit):
        row[2] = 1000
    native = f"?- Limit = {braces(map(list, enumerate(limits)))} & Paid = {braces(rows)}"
    native += " & [Number,Account,Sum] in Paid & applyTo(Limit,Account,Most) & Sum > Most.\n"
    facts = [f"(= (limit {account}) {limit})" for account, limit in enumerate(limits)]
    breach = call("or", (f"(> {amount} (limit {account}))" for _, account, amount in rows))
    return Instance(native, "(declare-fun limit (Int) Int)\n" + query([*facts, breach]), ["sat" if over_limit else "unsat"])


def latin(size: int) -> Instance:
    """A Latin square of which half is given."""
    generator = random.Random(size)
    rows, columns = (generator.sample(range(size), size) for _ in range(2))
    cells = list(product(range(size), repeat=2))
    given = [([row, column], (rows[row] + columns[column]) % size) for row, column in generator.sample(cells, len(cells) // 2)]
    conjuncts = [f"Side = int(0,{size - 1})", "dompf(Square,cp(Side,Side))", "ran(Square,Used)", "subset(Used,Side)"]
    conjuncts += [f"applyTo(Square,{cell},{value})" for cell, value in given]
    conjuncts += ["foreach([[[A,B],V] in Square,[[C,D],W] in Square],V = W implies (A = C & B = D or A neq C & B neq D))"]
    assertions = [f"(<= 0 c{row}_{column} {size - 1})" for row, column in cells]
    assertions += [f"(= c{row}_{column} {value})" for (row, column), value in given]
    for line in range(size):
        assertions += [call("distinct", (name.format(line, it) for it in range(size))) for name in ("c{}_{}", "c{1}_{0}")]
    return goal("sat", conjuncts, {"Int": [f"c{row}_{column}" for row, column in cells]}, assertions)


def colouring(size: int) -> Instance:
    """Four colours for a graph that was drawn between four groups, with a variable for each node."""
    generator, nodes = random.Random(size), names("C", size)
    drawn = {tuple(sorted(generator.sample(range(size), 2))) for _ in range(9 * size // 2)}
    edges = [(nodes[one], nodes[other]) for one, other in sorted(drawn) if (one - other) % 4]
    conjuncts = [*(f"{node} in int(1,4)" for node in nodes), *(f"{one} neq {other}" for one, other in edges)]
    assertions = [*(f"(<= 1 {node} 4)" for node in nodes), *(call("distinct", edge) for edge in edges)]
    return goal("sat", conjuncts, {"Int": nodes}, assertions)


def rota(size: int) -> Instance:
    """Those on duty are so many of each crew."""
    generator = random.Random(size)
    on_duty = set(generator.sample(range(size), size // 3))
    crews = [generator.sample(range(size), 5) for _ in range(size // 2)]
    conjuncts, assertions = [f"subset(Duty,int(0,{size - 1}))"], []
    for number, crew in enumerate(crews):
        conjuncts.append(f"diff({braces(crew)},Duty,Free{number}) & size(Free{number},{len(set(crew) - on_duty)})")
        assertions.append(f"(= {call('+', (f'(ite d{it} 0 1)' for it in crew))} {len(set(crew) - on_duty)})")
    return goal("sat", conjuncts, {"Bool": [f"d{it}" for it in range(size)]}, assertions)


def balances(size: int) -> Instance:
    """A third as many dense equations as unknowns."""
    generator, unknowns = random.Random(size), names("X", size)
    values, conjuncts, assertions = [generator.randint(-99, 99) for _ in unknowns], [], []
    for _ in range(size // 3):
        factors = [generator.randint(-30, 30) for _ in unknowns]
        total = sum(factor * value for factor, value in zip(factors, values))
        conjuncts.append(f"{total} is {' + '.join(map('({})*{}'.format, factors, unknowns))}")
        assertions.append(f"(= {signed(total)} {call('+', map('(* {} {})'.format, map(signed, factors), unknowns))})")
    return goal("sat", conjuncts, {"Int": unknowns}, assertions)


def flowshop(size: int) -> Instance:
    """Each job passes five machines in turn, by the time that they would take in the order given."""
    generator = random.Random(size)
    length = {(job, machine): generator.randint(1, 30) for job in range(size) for machine in range(5)}
    end: dict[tuple[int, int], int] = {}
    for (job, machine), time in length.items():
        end[job, machine] = max(end.get((job - 1, machine), 0), end.get((job, machine - 1), 0)) + time
    start = {task: "T{}_{}".format(*task) for task in length}
    orders = [[(task, start.get((task[0], task[1] + 1), max(end.values())))] for task in length]
    for machine, (one, other) in product(range(5), combinations(range(size), 2)):
        orders.append([((one, machine), start[other, machine]), ((other, machine), start[one, machine])])
    conjuncts = [f"({' or '.join(f'{start[task]} + {length[task]} =< {then}' for task, then in it)})" for it in orders]
    assertions = [call("or", (f"(<= (+ {start[task]} {length[task]}) {then})" for task, then in it)) for it in orders]
    conjuncts += [f"0 =< {name}" for name in start.values()]
    assertions += [f"(<= 0 {name})" for name in start.values()]
    return goal("sat", conjuncts, {"Int": list(start.values())}, assertions)


def copies(size: int) -> Instance:
    """A value is copied along a line, each time directly or through one of two buffers."""
    values, conjuncts, assertions = names("V", size + 1), [], []
    for number, (old, new) in enumerate(pairwise(values)):
        ways = [[(old, new)], *([(old, f"{it}{number}"), (f"{it}{number}", new)] for it in "AB")]
        conjuncts.append(f"({' or '.join(' & '.join(map(' = '.join, way)) for way in ways)})")
        assertions.append(call("or", (call("and", (call("=", it) for it in way)) for way in ways)))
    buffers = [f"{it}{number}" for it in "AB" for number in range(size)]
    conjuncts.append(f"{values[0]} neq {values[-1]}")
    return goal("unsat", conjuncts, {"Int": values + buffers}, [*assertions, call("distinct", [values[0], values[-1]])])


WORKLOADS: list[Family] = [
    Family("relay", [4, 16], relay),
    Family("sound-payments", [10_000, 100_000], lambda size: payments(size, 0)),
    Family("one-bad-payment", [10_000, 100_000], lambda size: payments(size, 1)),
    Family("latin", [10, 20], latin),
    Family("colouring", [100, 400], colouring),
    Family("rota", [150, 600], rota),
    Family("balances", [30, 90], balances),
    Family("flowshop", [10, 40], flowshop),
    Family("copies", [300, 3000], copies),
]
