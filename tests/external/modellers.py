"""Usage: modellers.py STYLE MODEL ANSWER

Solves an exported model through PuLP or Pyomo, and writes the answer as a user's script would.
"""

import csv
import importlib
import json
import shutil
import sys


def through_pulp(style: str, model: str, answer: str) -> None:
    pulp = importlib.import_module("pulp")
    _, problem = pulp.LpProblem.fromMPS(model)
    if style == "pulp-glpk":
        problem.solve(pulp.GLPK_CMD(msg=False, keepFiles=True))
        shutil.move(f"{problem.name}-pulp.sol", answer)
        return
    status = pulp.LpStatus[problem.solve(pulp.COIN_CMD(msg=False))]
    values = {variable.name: variable.varValue for variable in problem.variables()}
    with open(answer, "w", newline="") as out:
        if style == "pulp-json":
            json.dump({"status": status, "objective": pulp.value(problem.objective), "variables": values}, out)
        else:
            csv.writer(out).writerows([("name", "value"), *values.items()])


def through_pyomo(style: str, model: str, answer: str) -> None:
    _, solver, form = style.split("-")
    results = importlib.import_module("pyomo.environ").SolverFactory(solver).solve(model)
    results.write(filename=answer, format=form)


if __name__ == "__main__":
    (through_pulp if sys.argv[1].startswith("pulp") else through_pyomo)(*sys.argv[1:])
