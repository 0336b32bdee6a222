"""Runs one program on one problem, and records what that cost."""
import importlib.util
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

HAS_CVC5: bool = importlib.util.find_spec("cvc5") is not None
HAS_Z3: bool = importlib.util.find_spec("z3") is not None
# A child of this script would inherit the script's own peak memory. A child of GNU time does not.
GNU_TIME: str | None = shutil.which("gtime" if sys.platform == "darwin" else "time")
# A run that takes longer than this is not repeated: its noise is small beside it.
REPEAT_BELOW_MS: float = 500
TRIVIAL_GOAL: str = "X in {1}"
TRIVIAL_SCRIPT: str = "(set-logic ALL)(declare-const x Int)(assert (set.member x (set.singleton 1)))(check-sat)\n"


@dataclass(frozen=True)
class Process:
    output: str
    status: int
    wall_ms: float
    peak_mb: float | None

    def objects(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.output.splitlines()]


@dataclass(frozen=True)
class Answer:
    """To one goal, `check-sat` or obligation."""

    verdict: str
    solve_ms: float
    check_ms: float = 0
    certificate_bytes: int = 0

    @property
    def is_decided(self) -> bool:
        return self.verdict in ("sat", "unsat", "holds", "fails")

    @property
    def total_ms(self) -> float:
        return self.solve_ms + self.check_ms


@dataclass(frozen=True)
class Cost:
    answers: list[Answer]
    peak_mb: float | None

    @property
    def is_decided(self) -> bool:
        return bool(self.answers) and all(answer.is_decided for answer in self.answers)

    @property
    def total_ms(self) -> float:
        return sum(answer.total_ms for answer in self.answers)


def is_specification(path: Path) -> bool:
    return re.search(rb"(?m)^(:-\s*)?variables\(", path.read_bytes()) is not None


@dataclass(frozen=True)
class Bench:
    program: Path
    timeout: float
    runs: int
    scratch: Path

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def process(self, command: Sequence[str | Path]) -> Process:
        report = self.scratch / "peak"
        prefix: list[str | Path] = [GNU_TIME, "-f", "%M", "-o", report] if GNU_TIME else []
        started = time.perf_counter()
        run = subprocess.run([*prefix, *command], capture_output=True, text=True)
        wall_ms = 1000 * (time.perf_counter() - started)
        if command[0] == self.program and run.returncode not in (0, 1, 3):
            sys.exit(f"{' '.join(map(str, command))} ended with status {run.returncode}:\n{run.stderr}")
        peak_mb = int(report.read_text().split()[-1]) / 1024 if prefix else None
        return Process(run.stdout, run.returncode, wall_ms, peak_mb)

    def median(self, measure: Callable[[], T], milliseconds: Callable[[T], float]) -> T:
        results = [measure()]
        if milliseconds(results[0]) < REPEAT_BELOW_MS:
            results += [measure() for _ in range(self.runs - 1)]
        return sorted(results, key=milliseconds)[len(results) // 2]

    def whole_process(self, command: Sequence[str | Path]) -> Process:
        return self.median(lambda: self.process(command), lambda process: process.wall_ms)

    def setcert(self, path: Path) -> Cost:
        return self.median(lambda: self._setcert(path), lambda cost: cost.total_ms)

    def cvc5(self, path: Path) -> Cost:
        return self.median(lambda: self._peer("cvc5", self._warm_up(path), path), lambda cost: cost.total_ms)

    def z3(self, path: Path) -> Cost:
        warm_up = self.write("warm-up-z3.smt2", "(declare-const x Int)(assert (> x 1))(check-sat)\n")
        return self.median(lambda: self._peer("z3", warm_up, path), lambda cost: cost.total_ms)

    def _warm_up(self, path: Path) -> Path:
        """A trivial problem in the same language, which takes the start-up of the process."""
        return self.write(f"warm-up{path.suffix}", TRIVIAL_SCRIPT if path.suffix in (".smt2", ".smt") else f"?- {TRIVIAL_GOAL}.\n")

    def _setcert(self, path: Path) -> Cost:
        verifies = is_specification(path)
        task: list[str | Path] = ["verify", path] if verifies else ["solve", self._warm_up(path), path]
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            flags = ["--json", "--jobs", "1", "--timeout", str(self.timeout), "--certificates", folder]
            process = self.process([self.program, *task, *flags])
            answers = [
                Answer(
                    result["status" if verifies else "verdict"] if result["checked"] else "unknown",
                    result.get("solve_ms", 0),
                    result.get("check_ms", 0),
                    Path(result["certificate"]).stat().st_size if "certificate" in result else 0,
                )
                for result in process.objects()[0 if verifies else 1 :]
            ]
        return Cost(answers, process.peak_mb)

    def _peer(self, name: str, warm_up: Path, path: Path) -> Cost:
        driver = Path(__file__).with_name(f"{name}_script.py")
        process = self.process([sys.executable, driver, str(self.timeout), warm_up, path])
        answers = [Answer(result["verdict"], result["solve_ms"]) for result in process.objects()[1:]]
        if process.status != 0:
            answers.append(Answer("unknown", 1000 * self.timeout))
        return Cost(answers, process.peak_mb)
