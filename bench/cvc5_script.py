"""Runs SMT-LIB scripts through cvc5's Python package. Usage: cvc5_script.py SECONDS SCRIPT...

Prints a line in the JSON of `setcert solve` for each `check-sat`, with the time of that command alone.
"""
import json
import re
import signal
import sys
import time

import cvc5  # type: ignore

# cvc5 no longer reads these names of CVC4's.
CURRENT_NAMES: dict[str, str] = {
    **{name: f"set.{name}" for name in ("union", "member", "subset", "singleton", "insert", "card", "complement")},
    **{name: f"rel.{name}" for name in ("join", "product", "transpose", "tclosure")},
    **{"intersection": "set.inter", "setminus": "set.minus", "emptyset": "set.empty", "univset": "set.universe"},
    **{"mkTuple": "tuple", "ALL_SUPPORTED": "ALL"},
}


def respelt(text: str) -> str:
    """Also drops the script's own claim about its verdict, since cvc5 aborts if that is wrong."""
    own = set(re.findall(r"\((?:declare|define)-\w+ (\S+)", text))
    text = re.sub(r"\(set-info :status \w+\)", "", text)
    return re.sub(r"[^\s()]+", lambda it: it[0] if it[0] in own else CURRENT_NAMES.get(it[0], it[0]), text)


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
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, respelt(text), path)
    while not (command := parser.nextCommand()).isNull():
        name = command.getCommandName()
        if name == "exit" or (name == "reset" and text.count("(check-sat") == 1):
            return
        if name.startswith("get-"):
            continue
        # The signal ends the process, also in the phases that do not heed cvc5's own limit.
        signal.setitimer(signal.ITIMER_REAL, seconds)
        if name.startswith("check-sat"):
            # The first use of a solver sets up its theories, which is no part of a check.
            solver.simplify(terms.mkTrue())
        started = time.perf_counter()
        response = command.invoke(solver, symbols).strip()
        milliseconds = 1000 * (time.perf_counter() - started)
        if response.startswith("(error"):
            sys.exit(f"cvc5 refuses {path}: {response}")
        if name.startswith("check-sat"):
            print(json.dumps({"verdict": response.split()[0], "solve_ms": milliseconds}), flush=True)


if __name__ == "__main__":
    for script in sys.argv[2:]:
        run(script, float(sys.argv[1]))
