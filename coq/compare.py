#!/usr/bin/env python3
"""Runs setcert-verified beside setcert-check, and fails if they differ on a certificate or in their exit status."""
import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
VERIFIED: Path = ROOT / "target/verified/setcert-verified"
# The evidence that the verified checker refuses by name
LEFT_TO_RUST: str = "only setcert-check"


@dataclass
class Run:
    """What a checker says of each certificate: a verdict or a status, and the reason for a rejection."""

    status: int
    outcomes: dict[str, str]
    reasons: dict[str, str]
    missing: int
    seconds: float


def check(checker: Path, arguments: list[str]) -> Run:
    start = time.monotonic()
    run = subprocess.run([checker, "--json", *arguments], capture_output=True, text=True, check=False)
    lines = [json.loads(line) for line in run.stdout.splitlines()]
    named = {it["certificate"]: it for it in lines if it["certificate"]}
    outcomes = {name: it.get("verdict") or it["status"] for name, it in named.items()}
    reasons = {name: it.get("reason", "") for name, it in named.items()}
    return Run(run.returncode, outcomes, reasons, len(lines) - len(named), time.monotonic() - start)


@dataclass
class Comparison:
    solver: Path
    checker: Path
    scratch: Path
    counts: Counter[str] = field(default_factory=Counter)
    differences: list[str] = field(default_factory=list)

    def compare(self, name: str, arguments: list[str], status: int | None = None) -> Run:
        rust, coq = check(self.checker, arguments), check(VERIFIED, arguments)
        refused = {path for path, reason in coq.reasons.items() if LEFT_TO_RUST in reason}
        for path in sorted((rust.outcomes.keys() | coq.outcomes.keys()) - refused):
            ours, theirs = rust.outcomes.get(path), coq.outcomes.get(path)
            self.counts[str(theirs)] += 1
            if (ours, theirs) == ("rejected", "sat") and rust.reasons[path].startswith("step "):
                print(f"{name}: {Path(path).name} is a true model with a damaged hint, which only the Rust checker needs")
            elif ours != theirs:
                reason = rust.reasons.get(path) or coq.reasons.get(path)
                self.differences.append(f"{name}: {path}: {ours} in Rust, {theirs} in Coq: {reason}")
        if not refused and (rust.status, rust.missing) != (coq.status, coq.missing):
            self.differences.append(f"{name}: status {rust.status} with {rust.missing} missing in Rust, {coq.status} with {coq.missing} in Coq")
        if status is not None and coq.status != status:
            self.differences.append(f"{name}: status {coq.status}, not {status}")
        return coq

    def prove(self, command: str, problem: Path) -> Path:
        folder = Path(tempfile.mkdtemp(prefix=f"{problem.stem}-", dir=self.scratch))
        subprocess.run([self.solver, command, problem, "--timeout", "10", "--certificates", folder], capture_output=True, check=False)
        return folder

    def audit(self, command: str, problem: Path, status: int | None = None) -> Path:
        folder = self.prove(command, problem)
        run = self.compare(str(problem), [str(folder), "--problem", str(problem)], status)
        if problem.parent != self.scratch / "specimens":
            print(f"{problem.name}: {len(run.outcomes)} certificates in {run.seconds:.2f} s, status {run.status}", flush=True)
        return folder

    def examples(self) -> None:
        for problem in sorted(ROOT.glob("examples/*.slog")):
            self.audit("solve", problem, 0)
        for machine in sorted(ROOT.glob("examples/machines/*.slog")):
            self.audit("verify", machine, 0)
        for samples in sorted(ROOT.glob("tests/format-*")):
            self.compare(samples.name, [str(samples)])

    def wrong_folders(self) -> None:
        machine, other = ROOT / "examples/machines/queue.slog", ROOT / "examples/machines/ledger.slog"
        folder = self.prove("verify", machine)
        self.compare("the folder of another file", [str(folder), "--problem", str(other)], 1)
        self.compare("the certificates alone", [str(folder)], 0)
        self.compare("a file that is not there", [str(folder / "absent.cert")], 2)
        self.compare("an unknown option", [str(folder), "--trust"], 2)
        for certificate in sorted(folder.iterdir()):
            aside = shutil.move(certificate, self.scratch)
            self.compare(f"a folder without {certificate.name}", [str(folder), "--problem", str(machine)], 1)
            shutil.move(aside, certificate)

    def specimens(self, generator: Path, count: int) -> None:
        folder = self.scratch / "specimens"
        folder.mkdir()
        subprocess.run([generator, "specimens", folder, str(count)], check=True)
        run = self.compare("generated", [str(folder)], 1)
        kinds = Counter((Path(path).name.split("-")[0], "rejected" if it == "rejected" else "accepted") for path, it in run.outcomes.items())
        print("generated:", ", ".join(f"{number} {kind} {outcome}" for (kind, outcome), number in sorted(kinds.items())))
        if ("honest", "rejected") in kinds:
            self.differences.append("an honest certificate is rejected")
        for machine in sorted(folder.glob("*.slog")):
            self.audit("verify", machine)

    def reference(self, folder: Path) -> None:
        for table in [*sorted(folder.glob("goals/*.tsv")), folder / "hard/lemmas.tsv"]:
            with table.open() as file:
                rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
            problem = self.scratch / f"{table.stem}.slog"
            problem.write_text("".join(f"?- {row['goal']}.\n" for row in rows))
            run = self.compare(table.name, [str(self.prove("solve", problem))], 0)
            print(f"{table.name}: {len(run.outcomes)} certificates in {run.seconds:.2f} s, status {run.status}", flush=True)
        self.audit("verify", folder / "specs/depot.slog", 0)
        self.audit("verify", folder / "specs/depot-broken.slog", 1)
        for problem in sorted(it for part in ("specs/pitfalls", "slips", "setlog", "hard/machines") for it in folder.glob(f"{part}/*.slog")):
            text = problem.read_text()
            if "check_aux" not in text:
                self.audit("verify" if "variables(" in text else "solve", problem)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", type=Path, default=ROOT / "target/debug/tested-setcert")
    parser.add_argument("--checker", type=Path, default=ROOT / "target/debug/tested-setcert-check")
    parser.add_argument("--generator", type=Path, default=ROOT / "target/debug/examples/corpus")
    parser.add_argument("--count", type=int, default=500, help="how many goals to generate")
    parser.add_argument("--reference", type=Path, help="the folder of reference material")
    parser.add_argument("--keep", type=Path, help="a new folder for the certificates, to look into a difference")
    parser.add_argument("machines", type=Path, nargs="*", help="further machines to audit")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        comparison = Comparison(options.solver, options.checker, options.keep or Path(temporary))
        comparison.scratch.mkdir(exist_ok=True)
        comparison.examples()
        comparison.wrong_folders()
        comparison.specimens(options.generator, options.count)
        if options.reference:
            comparison.reference(options.reference)
        for machine in options.machines:
            comparison.audit("verify", machine)
    print(*comparison.differences, f"{len(comparison.differences)} differences in {comparison.counts.total()} certificates", sep="\n")
    return 1 if comparison.differences else 0


if __name__ == "__main__":
    sys.exit(main())
