"""Times jitcdde and tdcpy. Rows have the form that benches/ladder.rs prints."""

import time
import warnings

import numpy
import tdcpy
from jitcdde import jitcdde, t, y
from symengine import log

MODELS = {
    "holling": {
        "rates": [
            y(0) * (3 - 53 / 9 * y(0, t - 0.6) - y(0) * y(1) / (1 + y(0) ** 2)),
            y(1) * (-1 + 70 / 9 * y(0, t - 1) ** 2 / (1 + y(0, t - 1) ** 2) - 4 * y(1, t - 0.6)),
        ],
        "history": [0.06, 0.06],
        "end": 200,
    },
    "gompertz": {
        "rates": [
            2 * y(0) * log(3 / y(0)) - y(0) * y(1) / (12 * y(1) + y(0)),
            y(1) * (4 * y(0, t - 2.5) / (12 * y(1, t - 2.5) + y(0, t - 2.5)) - 1),
        ],
        "history": [2.5, 0.5],
        "end": 500,
    },
    "mackey-glass": {
        "rates": [0.2 * y(0, t - 17) / (1 + y(0, t - 17) ** 10) - 0.1 * y(0)],
        "history": [1.2],
        "end": 500,
    },
}


def timed(work):
    """The result of `work`, and the seconds that it took."""
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def jitcdde_rows():
    """Only the integration is timed, not the compilation to C."""
    warnings.simplefilter("ignore")
    for name, model in MODELS.items():
        solver = jitcdde(model["rates"], verbose=False)
        solver.compile_C(simplify=False)
        for tolerance in (1e-7, 1e-9):
            runs = []
            for _ in range(5):
                solver.purge_past()
                solver.constant_past(model["history"])
                solver.set_integration_parameters(rtol=tolerance, atol=tolerance / 1000)
                solver.adjust_diff(shift_ratio=1e-10)
                runs.append(timed(lambda: solver.integrate(model["end"])))
            values, seconds = min(runs, key=lambda run: run[1])
            yield {"model": name, "tolerance": tolerance, "values": values, "seconds": seconds}


def tdcpy_roots(line):
    """The roots right of a line, conjugates included, and the least time of five runs."""
    matrices = numpy.stack([[[0, 1], [0, -127 / 64]], [[0, 0], [-1.5, -0.75]]], axis=2)
    system = tdcpy.RDDE(matrices, numpy.array([0, 2.5]))
    runs = [timed(lambda: tdcpy.roots(system, r=line)[0]) for _ in range(5)]
    return min(runs, key=lambda run: run[1])
