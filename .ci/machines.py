#!/usr/bin/env python3
"""Holds {log}'s files and the unsafe protocols to what they say. Usage: .ci/machines.py REFERENCE_FOLDER"""
import csv
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PROGRAM: Path = Path("target/debug/tested-setcert").resolve()
# Each names an expectation, and says whether it is met.
Outcomes = Iterator[tuple[str, bool]]


def setcert(folder: Path, *arguments: str, text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAM, *arguments], cwd=folder, input=text, capture_output=True, text=True, check=False)


def objects(run: subprocess.CompletedProcess[str]) -> list[Any]:
    return [json.loads(line) for line in run.stdout.splitlines()]


def goals(folder: Path) -> Outcomes:
    for path in sorted(folder.glob("*.slog")):
        expected = re.findall(r"(?m)\.\s+% (sat|unsat)\b ?(.*)$", path.read_text())
        if expected:
            run = setcert(folder, "solve", path.name, "--json")
            results = objects(run)
            yield path.name, [it["verdict"] for it in results if it["checked"]] == [it[0] for it in expected]
            if path.stem == "printing":
                yield "printed terms", [it["model"]["X"] for it in results] == [it[1] for it in expected]
            if path.stem == "directives":
                yield "the unknown directive", "warning" in run.stderr


def scenarios(folder: Path) -> Outcomes:
    for paragraph in (folder / "garage.scenarios").read_text().split("\n\n")[1:]:
        comment, _, scenario = paragraph.partition("\n")
        run, status = setcert(folder, "simulate", "garage.slog", scenario, "--json"), re.search(r"Exit status (\d)", comment)
        ending = re.findall(r"(\w+) = (.+?)(?:, |\.$)", comment.partition("Ends with")[2])
        last = objects(run)[-1] if ending else {}
        values = last.get("state", {}) | last.get("arguments", {})
        yield comment, run.returncode == int(status[1] if status else 0) and all(values[name] == it for name, it in ending)


def garage(folder: Path) -> Outcomes:
    yield "garage.slog", setcert(folder, "verify", "garage.slog").returncode == 0
    results = objects(setcert(folder, "verify", "garage-vc.slog", "--json"))
    failing = [(it["obligation"], it.get("missing_hypotheses")) for it in results if it["status"] != "holds"]
    yield "garage-vc.slog", (len(results), failing) == (20, [("enter_pi_oneSum", ["payersParked"])])
    yield "prompt.txt", setcert(folder, text=(folder / "prompt.txt").read_text()).returncode == 0
    script = (folder / "garage-tests.txt").read_text()
    printed = setcert(folder, text="consult('garage.slog').\n" + script.replace("gentc.", "gentc.\nwritett.")).stdout
    tested = "12 14 21 22 23 3 12 14 15 16 2 31 32 33 34"
    yield "garage-tests.txt", " ".join(re.findall(r"_tc_(\d+)", printed)) == tested


def traces(folder: Path) -> Outcomes:
    with (folder / "index.tsv").open() as index:
        for row in csv.DictReader(index, delimiter="\t"):
            results = objects(setcert(folder, "verify", f"{row['name']}.slog", "--depth", "12", "--timeout", "600", "--json"))
            yield row["name"], {len(it["trace"]) - 1 for it in results if it.get("shortest")} == {int(row["shortest"])}


def main(reference: Path) -> int:
    setlog = reference / "setlog"
    outcomes = [*goals(setlog), *scenarios(setlog), *garage(setlog), *traces(reference / "protocols/unsafe")]
    wrong = [name for name, is_met in outcomes if not is_met]
    print(*(f"wrong: {name}" for name in wrong), f"{len(outcomes) - len(wrong)} of {len(outcomes)} right", sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
