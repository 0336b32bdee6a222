"""Runs SMT-LIB scripts through cvc5's Python package. Usage: cvc5_script.py SECONDS SCRIPT...

Prints a line in the JSON of `setcert solve` for each `check-sat`.
"""
import json
import re
import signal
import sys
import time

import cvc5  # type: ignore


def run(path: str, seconds: float) -> None:
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    with open(path) as file:
        text = file.read()
    # The package is incremental by default, which costs time, and the program is not.
    solver.setOption("incremental", str(text.count("(check-sat") > 1).lower())
    # cvc5's own regression scripts name the flags that they need in a comment.
    for flag in re.findall(r"--([\w-]+)(?!\S)", " ".join(re.findall(r"(?m)^; COMMAND-LINE:(.*)", text)[:1])):
        solver.setOption(flag, "true")
    parser = cvc5.InputParser(solver, symbols)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    while True:
        # The signal ends the process, also in the phases that do not heed cvc5's own limit.
        signal.setitimer(signal.ITIMER_REAL, seconds)
        started, response = time.perf_counter(), ""
        while response not in ("sat", "unsat", "unknown"):
            command = parser.nextCommand()
            if command.isNull():
                return
            response = command.invoke(solver, symbols).strip()
            if response.startswith("(error"):
                sys.exit(f"cvc5 refuses {path}: {response}")
        milliseconds = 1000 * (time.perf_counter() - started)
        print(json.dumps({"verdict": response, "solve_ms": milliseconds}), flush=True)


if __name__ == "__main__":
    for script in sys.argv[2:]:
        run(script, float(sys.argv[1]))
