#!/usr/bin/env python3
"""Compares setcert's verdicts with cvc5's on generated scripts. Does nothing if cvc5 is absent.

Exits with 1 if they disagree, or if setcert refuses a script or meets a bug.
"""
import argparse
import importlib
import importlib.util
import os
import signal
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator

from generator import script

BATCH: int = 250
DECIDED: tuple[str, str] = ("sat", "unsat")
CVC5_OPTIONS: list[str] = ["sets-exp", "fmf-bound", "uf-lazy-ll", "arrays-exp"]


def ours(program: str, texts: list[str], seconds: float) -> list[str]:
    command = [program, "solve", "--smt2", "--timeout", str(seconds)]
    text = "".join(f'{text}(echo "next")(reset)\n' for text in texts)
    output = subprocess.run(command, input=text, capture_output=True, text=True, check=False).stdout
    answers = [answer.strip() for answer in output.split('"next"\n')[:-1]]
    return answers + ["(error: setcert has stopped)"] * (len(texts) - len(answers))


def cvc5_verdict(text: str, seconds: float) -> str:
    cvc5 = importlib.import_module("cvc5")
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("incremental", "false")
    solver.setOption("tlimit-per", str(round(1000 * seconds)))
    for option in CVC5_OPTIONS:
        solver.setOption(option, "true")
    parser, response = cvc5.InputParser(solver, symbols), ""
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "script")
    while not response and not (command := parser.nextCommand()).isNull():
        response = command.invoke(solver, symbols).strip()
    return response if response in DECIDED else "unknown"


def theirs(texts: list[str], seconds: float) -> Iterator[str]:
    """cvc5 runs in a child, which is replaced when it crashes or overruns its limit."""
    done = 0
    while done < len(texts):
        source, sink = os.pipe()
        if (child := os.fork()) == 0:
            try:
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
                for text in texts[done:]:
                    signal.setitimer(signal.ITIMER_REAL, 0.2 + 2 * seconds)
                    os.write(sink, f"{cvc5_verdict(text, seconds)}\n".encode())
            finally:
                os._exit(0)
        os.close(sink)
        with os.fdopen(source) as lines:
            verdicts = [*lines.read().split(), "unknown"][: len(texts) - done]
        os.waitpid(child, 0)
        done += len(verdicts)
        yield from verdicts


def judge(text: str, own: str, other: str) -> str:
    if own not in (*DECIDED, "unknown"):
        return "refused by setcert"
    if own == other:
        return f"both {own}"
    if "unknown" in (own, other):
        return f"only {'setcert' if own == 'unknown' else 'cvc5'} unknown"
    has_universe = "set.universe" in text or "set.complement" in text
    is_counted = "set.card" in text or "set.is_singleton" in text
    return "differ about a counted universe" if own == "sat" and has_universe and is_counted else "disagree"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="target/release/setcert")
    parser.add_argument("--first", type=int, default=0, help="the first seed (default: 0)")
    parser.add_argument("--count", type=int, default=20_000, help="how many scripts (default: 20000)")
    parser.add_argument("--timeout", type=float, default=0.1, help="seconds for each script (default: 0.1)")
    parser.add_argument("--show", type=int, metavar="SEED", help="only print this script")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(script(arguments.show), end="")
        return 0
    if importlib.util.find_spec("cvc5") is None:
        print("skipped: cvc5 is not installed (pip install cvc5)")
        return 0
    importlib.import_module("cvc5")
    counts: Counter[str] = Counter()
    seeds = range(arguments.first, arguments.first + arguments.count)
    for batch in (seeds[at : at + BATCH] for at in range(0, len(seeds), BATCH)):
        texts = [script(seed) for seed in batch]
        answers = zip(ours(arguments.program, texts, arguments.timeout), theirs(texts, arguments.timeout))
        for seed, text, (own, other) in zip(batch, texts, answers):
            counts[outcome := judge(text, own, other)] += 1
            if outcome in ("disagree", "refused by setcert"):
                print(f"seed {seed}: setcert {own}, cvc5 {other}", flush=True)
        print(f"{counts.total()} scripts: {dict(sorted(counts.items()))}", file=sys.stderr)
    return 1 if counts["disagree"] or counts["refused by setcert"] else 0


if __name__ == "__main__":
    sys.exit(main())
