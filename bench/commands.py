"""The cost of whole processes: start-up, `verify` and its audit, `answers` and `fixpoint`."""
import os
import re
import shutil
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from markdown import ABSENT, figure, table
from measure import HAS_CVC5, TRIVIAL_GOAL, TRIVIAL_SCRIPT, Bench, Process

EXAMPLES: Path = Path(__file__).resolve().parent.parent / "examples"
START_UP_RUNS: int = 101
PHILOSOPHERS: list[int] = [8, 14, 30]
# Listing the states of a larger table takes minutes and gigabytes.
MAX_TABLED: int = 14
SEVEN_SETS: str = "un(A,B,U) & un(U,C,V) & un(V,D,W) & un(W,E,X) & un(X,F,Y) & un(Y,G,{a,b})"
ENUMERATIONS: dict[str, list[str]] = {
    "`{X1,...,X7} = {a,b}`": ["-e", "{X1,X2,X3,X4,X5,X6,X7} = {a,b}"],
    "Seven sets whose union is `{a,b}`": ["-e", SEVEN_SETS],
    "Eight queens": [str(EXAMPLES / "programs/queens.slog")],
}


def succeeding(bench: Bench, command: list[str | Path]) -> Process:
    process = bench.whole_process(command)
    if process.status != 0:
        sys.exit(f"{' '.join(map(str, command))} ended with status {process.status}")
    return process


def cells(process: Process) -> list[str]:
    return [figure(process.wall_ms), figure(process.peak_mb)]


def spawned_ms(command: list[str]) -> float:
    """The wall time of a short process, without the millisecond or two that `subprocess` adds."""
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    environment = dict(os.environb)
    started = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], command, environment, file_actions=silence), 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return 1000 * (time.perf_counter() - started)


def start_up(bench: Bench) -> Iterator[list[str]]:
    times = [spawned_ms([str(bench.program), "solve", "-e", TRIVIAL_GOAL]) for _ in range(START_UP_RUNS)]
    yield [f"`setcert solve -e '{TRIVIAL_GOAL}'` as a whole process, ms", figure(statistics.median(times))]
    script = bench.write("trivial.smt2", TRIVIAL_SCRIPT)
    yield ["That goal in SMT-LIB after start-up, ms", figure(bench.setcert(script).total_ms)]
    if HAS_CVC5:
        yield ["The same in cvc5, ms", figure(bench.cvc5(script).total_ms)]


def verify(bench: Bench) -> str:
    rows = []
    for path in sorted(EXAMPLES.glob("machines/*.slog")):
        folder = bench.scratch / path.stem
        obligations = bench.process([bench.program, "verify", path, "--json", "--certificates", folder]).objects()
        proof = succeeding(bench, [bench.program, "verify", path])
        audit = succeeding(bench, [bench.program.with_name("setcert-check"), folder, "--problem", path])
        rows.append([path.name, str(len(obligations)), *cells(proof), *cells(audit)])
    return table("State machines", ["Example", "Obligations", "`verify`, ms", "Peak, MB", "Audit, ms", "Peak, MB"], rows)


def answers(bench: Bench) -> str:
    rows = []
    for name, arguments in ENUMERATIONS.items():
        process = succeeding(bench, [bench.program, "answers", "--ground", "--json", *arguments])
        rows.append([name, f"{process.objects()[-1]['answers']:,}", *cells(process)])
    return table("All ground solutions", ["Goal", "Solutions", "`answers`, ms", "Peak, MB"], rows)


def fixpoint(bench: Bench) -> str:
    def example(name: str) -> str:
        return re.sub(r"(?m)^\?-.*", "", (EXAMPLES / f"fixpoint/{name}.slog").read_text())

    def philosophers(size: int) -> str:
        return re.sub(r"(?m)^guests.*", f"guests([{','.join(['guest'] * size)}]).", example("philosophers"))

    models = [(f"{size} philosophers", philosophers(size), "state", size <= MAX_TABLED) for size in PHILOSOPHERS]
    models += [("20 tasks in a ring", example("scheduler"), "ring", False), ("20 caches", example("caches"), "bus", False)]
    rows = []
    for name, text, predicate, is_tabled in models:
        query: list[str | Path] = [bench.program, "fixpoint", bench.write("model.slog", text), "--count", f"{predicate}/1", "--json"]
        ours = succeeding(bench, query)
        result, peer = ours.objects()[0], [ABSENT, ABSENT]
        if is_tabled and shutil.which("swipl"):
            prolog = bench.write("model.pl", f":- table {predicate}/1.\n" + text.replace(" & ", ", ").replace("neg(", "not("))
            tabled = succeeding(bench, ["swipl", "-q", "-g", f"aggregate_all(count,{predicate}(_),N),print(N),halt", prolog])
            if tabled.output.strip() != result["value"]:
                sys.exit(f"{name}: setcert counts {result['value']}, and SWI-Prolog {tabled.output}")
            peer = cells(tabled)
        written = bench.process([*query, "--certificates", bench.scratch / "least-model"]).objects()[0].get("certificate")
        size = figure(Path(written).stat().st_size / 1000) if written else "not checked"
        rows.append([name, f"{int(result['value']):,}", size, *cells(ours), *peer])
    columns = ["Model", "States", "Certificate, kB", "`fixpoint`, ms", "Peak, MB", "SWI-Prolog, ms", "Peak, MB"]
    return table("Least models", columns, rows)
