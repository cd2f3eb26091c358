"""Lets lagproof check JiTCDDE, by the protocol in docs/regression.md.

    pip install jitcdde
    lagproof check examples/conformance.yaml --solver "python3 examples/jitcdde_adapter.py"

It covers constant delays, and histories that join the solution without a jump.
"""

import contextlib
import json
import operator
import sys

import numpy
import symengine
from jitcdde import jitcdde, t, y

OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "abs": abs,
    "ln": symengine.log,
    "log10": lambda value: symengine.log(value, 10),
    "min": symengine.Min,
    "max": symengine.Max,
    "t": lambda: t,
}


class Unsupported(Exception):
    """The problem is outside what this adapter covers."""


def formula(tree):
    if not isinstance(tree, list):
        return symengine.sympify(int(tree) if tree == int(tree) else tree)
    name, *arguments = tree
    if name == "state":
        return y(arguments[0])
    if name == "past":
        return y(arguments[0], t - constant(arguments[1]))
    if name == "if":
        raise Unsupported("`if` is not covered")
    function = OPERATIONS.get(name) or getattr(symengine, name)
    return function(*map(formula, arguments))


def constant(tree):
    if isinstance(tree, list):
        raise Unsupported("only constant delays are covered")
    return tree


def delays(tree):
    if not isinstance(tree, list):
        return set()
    if tree[0] == "past":
        return {constant(tree[2])}
    return set().union(*map(delays, tree[1:]))


def solve(problem):
    start, tolerance = problem["start"], problem["tolerance"]
    lags = sorted(delays(["+", *problem["equations"]]))
    longest = max(lags, default=1)
    history = [formula(tree) for tree in problem["history"]]
    if not numpy.allclose([float(h.subs(t, start)) for h in history], problem["initial"], 1e-12, 0):
        raise Unsupported("a jump at the start is not covered")

    equations = [formula(tree) for tree in problem["equations"]]
    solver = jitcdde(equations, delays=lags, max_delay=longest, verbose=False)
    for time in numpy.linspace(start - longest, start, 400):
        values = [float(h.subs(t, time)) for h in history]
        slopes = [float(h.diff(t).subs(t, time)) for h in history]
        solver.add_past_point(time, values, slopes)
    solver.compile_C(simplify=False)
    solver.set_integration_parameters(
        atol=tolerance * 1e-3, rtol=tolerance, first_step=1e-4, min_step=1e-14
    )
    solver.adjust_diff(1e-8)
    return [solver.integrate(time).tolist() for time in problem["times"]]


def main():
    problem = json.load(sys.stdin)
    try:
        # Standard output must hold the answer alone.
        with contextlib.redirect_stdout(sys.stderr):
            answer = {"values": solve(problem)}
    except Unsupported as reason:
        answer = {"error": str(reason)}
    json.dump(answer, sys.stdout)


if __name__ == "__main__":
    main()
