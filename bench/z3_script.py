"""Runs SMT-LIB scripts through z3's Python package. Usage: z3_script.py SECONDS SCRIPT...

Prints a line in the JSON of `setcert solve` for each `check-sat`, with the time of that command alone.
"""
import json
import re
import signal
import sys
import time

import z3  # type: ignore

# z3 does not heed its own limit in every phase. The process ends after so many times the limit.
PATIENCE: int = 4


def run(path: str, seconds: float) -> None:
    context = z3.Context()

    def evaluate(commands: str) -> str:
        signal.setitimer(signal.ITIMER_REAL, PATIENCE * seconds + 1)
        return str(z3.Z3_eval_smtlib2_string(context.ref(), commands))

    with open(path) as file:
        text = re.sub(r"(?m)^\s*;.*", "", file.read())
    evaluate(f"(set-option :timeout {round(1000 * seconds)})")
    for commands in text.split("(check-sat)")[:-1]:
        evaluate(commands)
        started = time.perf_counter()
        verdict = evaluate("(check-sat)").strip()
        print(json.dumps({"verdict": verdict, "solve_ms": 1000 * (time.perf_counter() - started)}), flush=True)


if __name__ == "__main__":
    for script in sys.argv[2:]:
        run(script, float(sys.argv[1]))
