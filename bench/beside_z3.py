"""Times setcert on a `.slog` file and z3 on the `.smt2` file of the same name."""
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from decisions import COST_COLUMNS, SHORTEST_MS, Decisions, cost_cells
from families import Family
from markdown import ABSENT, figure, literal, table
from measure import HAS_Z3, Cost, is_specification


def has_script(path: Path) -> bool:
    return path.suffix == ".slog" and path.with_suffix(".smt2").is_file()


def joined(costs: list[Cost]) -> Cost:
    peak_mb = max((cost.peak_mb for cost in costs if cost.peak_mb), default=None)
    return Cost([answer for cost in costs for answer in cost.answers], peak_mb)


def row(name: str, ours: Cost, z3: Cost | None) -> list[str]:
    """The time of a query that is not decided counts, so a ratio is then only a bound."""

    def decided(cost: Cost) -> str:
        return f"{sum(answer.is_decided for answer in cost.answers)} of {len(cost.answers)}"

    slowest = figure(max((answer.total_ms for answer in ours.answers), default=None))
    own = [name, decided(ours), *cost_cells([ours]), slowest]
    if z3 is None:
        return [*own, ABSENT, ABSENT, ABSENT]
    bound = {(True, False): "over ", (False, True): "under "}.get((ours.is_decided, z3.is_decided), "")
    ratio = figure(z3.total_ms / max(ours.total_ms, SHORTEST_MS))
    return [*own, decided(z3), figure(z3.total_ms), bound + ratio if ours.is_decided or z3.is_decided else ABSENT]


@dataclass
class BesideZ3:
    decisions: Decisions
    given: list[tuple[str, Cost, Cost | None]] = field(default_factory=list)
    generated: list[list[str]] = field(default_factory=list)

    def _measure(self, native: Path, verdicts: list[str]) -> tuple[Cost, Cost | None]:
        ours, script = self.decisions.setcert(native, [] if is_specification(native) else verdicts), native.with_suffix(".smt2")
        if verdicts and any(answer.verdict == "fails" for answer in ours.answers):
            self.decisions.wrong.append(f"setcert on {native.name}: an obligation fails")
        if not HAS_Z3:
            return ours, None
        return ours, self.decisions.compare(f"z3 on {script.name}", self.decisions.bench.z3(script), verdicts)

    def measure_file(self, native: Path) -> None:
        self.given.append((literal(native.stem), *self._measure(native, [])))

    def measure_family(self, family: Family) -> None:
        for size in family.sizes:
            instance, bench = family.generate(size), self.decisions.bench
            bench.write(f"{family.name}-{size}.smt2", instance.smtlib)
            native = bench.write(f"{family.name}-{size}.slog", instance.native)
            self.generated.append(row(f"{family.name}, {size:,}", *self._measure(native, instance.verdicts)))

    def tables(self) -> Iterator[str]:
        columns = ["Problem", "Decided", *COST_COLUMNS, "Slowest, ms", "z3 decided", "z3, ms", "Times as fast"]
        if self.given:
            peers = [peer for _, _, peer in self.given if peer]
            total = row("All", joined([ours for _, ours, _ in self.given]), joined(peers) if peers else None)
            yield table("Given files beside z3", columns, [*(row(*entry) for entry in self.given), total])
        if self.generated:
            yield table("Generated workloads beside z3", columns, self.generated)
