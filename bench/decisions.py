"""The cost of verdicts: on the generated families and on given files, beside the peers."""
import csv
import re
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from families import Family
from markdown import ABSENT, figure, literal, table
from measure import HAS_CVC5, Answer, Bench, Cost, is_specification

COST_COLUMNS: list[str] = ["Solve, ms", "Check, ms", "Certificates, kB", "Peak, MB"]
# The limit under which the `setlog_ms` of a goal table were recorded.
SETLOG_LIMIT_MS: float = 10_000
# Times are reported to the microsecond, and a ratio needs one that is not zero.
SHORTEST_MS: float = 0.001
LOSS_FACTOR: int = 10


@dataclass(frozen=True)
class Point:
    """One size of a family. A program that has given up at a smaller size has no cost here."""

    size: int
    native: Cost | None
    smtlib: Cost | None
    cvc5: Cost | None


def label(path: Path) -> str:
    return literal(f"{path.parent.name}/{path.name}" if path.stem == "index" else path.name)


def mean(ratios: list[float]) -> str:
    return figure(statistics.geometric_mean(ratios)) if ratios else ABSENT


def speedup(ours: Cost | None, cvc5: Cost | None) -> list[float]:
    """The ratio of the times, if both programs have decided the problem."""
    if ours and cvc5 and ours.is_decided and cvc5.is_decided:
        return [cvc5.total_ms / max(ours.total_ms, SHORTEST_MS)]
    return []


def cost_cells(costs: list[Cost]) -> list[str]:
    answers = [answer for cost in costs for answer in cost.answers if answer.is_decided]
    return [
        figure(sum(answer.solve_ms for answer in answers)),
        figure(sum(answer.check_ms for answer in answers)),
        figure(sum(answer.certificate_bytes for answer in answers) / 1000),
        figure(max((cost.peak_mb for cost in costs if cost.peak_mb), default=None)),
    ]


def time_cell(cost: Cost | None) -> str:
    return ABSENT if cost is None else figure(cost.total_ms) if cost.is_decided else "open"


@dataclass
class Decisions:
    bench: Bench
    series: dict[str, list[Point]] = field(default_factory=dict)
    file_rows: list[list[str]] = field(default_factory=list)
    loss_rows: list[list[str]] = field(default_factory=list)
    # Every decided answer of setcert, and every wrong verdict of either program.
    decided: list[Answer] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)

    def compare(self, name: str, cost: Cost, expected: list[str]) -> Cost:
        for number, (answer, verdict) in enumerate(zip(cost.answers, expected), 1):
            if answer.is_decided and answer.verdict != verdict:
                self.wrong.append(f"{name}, result {number}: {answer.verdict}, expected {verdict}")
        if expected and cost.is_decided and len(cost.answers) != len(expected):
            self.wrong.append(f"{name}: {len(cost.answers)} results, expected {len(expected)}")
        print(f"{literal(name)}: {time_cell(cost)}", file=sys.stderr)
        return cost

    def setcert(self, path: Path, expected: list[str]) -> Cost:
        cost = self.compare(f"setcert on {path.name}", self.bench.setcert(path), expected)
        self.decided += [answer for answer in cost.answers if answer.is_decided]
        return cost

    def _cvc5(self, path: Path, expected: list[str]) -> Cost | None:
        return self.compare(f"cvc5 on {path.name}", self.bench.cvc5(path), expected) if HAS_CVC5 else None

    def measure_family(self, family: Family) -> None:
        points = self.series.setdefault(family.name, [])

        def goes_on(column: str) -> bool:
            return not points or bool((cost := getattr(points[-1], column)) and cost.is_decided)

        for size in family.sizes:
            instance, name = family.generate(size), f"{family.name}-{size}"
            native = self.bench.write(f"{name}.slog", instance.native)
            script = self.bench.write(f"{name}.smt2", instance.smtlib)
            verdicts = ["holds"] * len(instance.verdicts) if is_specification(native) else instance.verdicts
            point = Point(
                size,
                self.setcert(native, verdicts) if goes_on("native") else None,
                self.setcert(script, instance.verdicts) if goes_on("smtlib") else None,
                self._cvc5(script, instance.verdicts) if goes_on("cvc5") else None,
            )
            points.append(point)

    def measure_file(self, path: Path) -> None:
        if path.suffix == ".smt2":
            return self._measure_scripts(path, [(path, [])])
        if path.suffix != ".tsv":
            cost = self.setcert(path, [])
            return self._add_file(path, [cost], [answer.is_decided for answer in cost.answers])
        with path.open() as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        if rows and {"file", "expect"} <= rows[0].keys():
            self._measure_scripts(path, [(path.parent / row["file"], re.findall(r"\w+", row["expect"])) for row in rows])
        elif rows and {"goal", "expect"} <= rows[0].keys():
            self._measure_goals(path, rows)
        else:
            sys.exit(f"{path}:1:1: expected a column `expect`, a column `goal` or `file`, and at least one row")

    def _measure_scripts(self, path: Path, scripts: list[tuple[Path, list[str]]]) -> None:
        pairs = [(self.setcert(script, expected), self._cvc5(script, expected)) for script, expected in scripts]
        ratios = [ratio for pair in pairs for ratio in speedup(*pair)]
        peer = f"cvc5, on {len(ratios)}" if HAS_CVC5 else ABSENT
        self._add_losses(path, [script for script, _ in scripts], pairs)
        self._add_file(path, [ours for ours, _ in pairs], [ours.is_decided for ours, _ in pairs], ratios, peer)

    def _add_losses(self, path: Path, scripts: list[Path], pairs: list[tuple[Cost, Cost | None]]) -> None:
        for script, (ours, cvc5) in zip(scripts, pairs):
            if cvc5 and cvc5.is_decided and (not ours.is_decided or ours.total_ms > LOSS_FACTOR * cvc5.total_ms):
                self.loss_rows.append([label(path), literal(script.name), time_cell(ours), time_cell(cvc5)])

    def _measure_goals(self, path: Path, rows: list[dict[str, str]]) -> None:
        goals = self.bench.write(f"{path.stem}.slog", "".join(f"?- {row['goal']}.\n" for row in rows))
        cost = self.setcert(goals, [row["expect"] for row in rows])
        recorded = [row.get("setlog_ms", "").replace("timeout", str(SETLOG_LIMIT_MS)) for row in rows]
        ratios = [
            max(float(time), SHORTEST_MS) / max(answer.total_ms, SHORTEST_MS)
            for answer, time in zip(cost.answers, recorded)
            if answer.is_decided and re.fullmatch(r"\d+(\.\d+)?", time)
        ]
        peer = f"{{log}}, on {len(ratios)}" if ratios else ABSENT
        self._add_file(path, [cost], [answer.is_decided for answer in cost.answers], ratios, peer)

    def _add_file(
        self, path: Path, costs: list[Cost], decided: list[bool], ratios: list[float] | None = None, peer: str = ABSENT
    ) -> None:
        counts = f"{sum(decided)} of {len(decided)}"
        self.file_rows.append([label(path), counts, *cost_cells(costs), mean(ratios or []), peer])

    def summary(self) -> Iterator[list[str]]:
        points = [point for points in self.series.values() for point in points]
        if ratios := [ratio for point in points for ratio in speedup(point.smtlib, point.cvc5)]:
            yield [f"Times as fast as cvc5, on the {len(ratios)} generated scripts that both decide", mean(ratios)]
        if self.decided:
            share = sum(answer.check_ms for answer in self.decided) / sum(answer.solve_ms for answer in self.decided)
            yield [f"Sum of checking over sum of solving, on {len(self.decided):,} verdicts", f"{share:.2f}"]
            ours = sum(fault.startswith("setcert") for fault in self.wrong)
            yield ["Wrong verdicts of setcert, and of its peers", f"{ours} and {len(self.wrong) - ours}"]

    def tables(self) -> Iterator[str]:
        if self.file_rows:
            yield table("Given files", ["File", "Decided", *COST_COLUMNS, "Times as fast", "As"], self.file_rows)
        if self.loss_rows:
            heading = f"Scripts on which cvc5 is over {LOSS_FACTOR} times as fast"
            yield table(heading, ["File", "Script", "setcert, ms", "cvc5, ms"], self.loss_rows)
        if self.series:
            columns = ["Family", "n", *COST_COLUMNS, "From SMT-LIB, ms", "cvc5, ms", "cvc5, MB", "Times as fast"]
            rows = [family_row(name, point) for name, points in self.series.items() for point in points]
            yield table("Generated families", columns, rows)


def family_row(name: str, point: Point) -> list[str]:
    native, cvc5 = point.native, point.cvc5
    own = cost_cells([native]) if native and native.is_decided else [time_cell(native), *[ABSENT] * 3]
    peer = [time_cell(cvc5), figure(cvc5.peak_mb if cvc5 else None), mean(speedup(point.smtlib, cvc5))]
    return [name, str(point.size), *own, time_cell(point.smtlib), *peer]
