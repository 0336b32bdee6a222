"""Drives setcert from pySMT. Usage: pysmt_seats.py [PROGRAM]"""
import sys

from pysmt.logics import QF_AUFLIA  # type: ignore
from pysmt.shortcuts import LT, And, Equals, Int, Select, Solver, Store, Symbol, get_env  # type: ignore
from pysmt.typing import INT, ArrayType  # type: ignore

program = sys.argv[1] if len(sys.argv) > 1 else "setcert"
get_env().factory.add_generic_solver("setcert", [program, "solve", "--smt2"], [QF_AUFLIA])

seats = Symbol("seats", ArrayType(INT, INT))
mine, yours = Symbol("mine", INT), Symbol("yours", INT)
with Solver(name="setcert", logic=QF_AUFLIA) as solver:
    solver.add_assertion(And(LT(Int(3), mine), LT(mine, Int(5))))
    solver.add_assertion(Equals(Select(Store(seats, mine, Int(1)), yours), Int(0)))
    print(solver.solve())
    solver.push()
    solver.add_assertion(Equals(mine, yours))
    print(solver.solve())
    solver.pop()
    print(solver.solve(), solver.get_value(mine))
