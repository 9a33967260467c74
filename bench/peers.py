"""The peers of SindyFast's side-by-side benchmark: a tuned NumPy fit, and PySINDy where it is installed.

With no argument it answers one JSON request a line, for the benchmark's `compare` command.
`peers.py file PATH` reads a CSV of run,t,x,y,z, fits it with NumPy and prints the coefficients.
"""

import itertools
import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from scipy.linalg import cho_factor, cho_solve

THRESHOLD = 0.1
START = np.array([-8.0, 7.0, 27.0])

Task = Callable[[], np.ndarray]


@dataclass
class Data:
    runs: np.ndarray  # run, sample, variable
    step: float
    degree: int


def numpy_fit(data: Data) -> np.ndarray:
    """SR3 with nu = 1: columns in Fortran order, each from its parent, one product and one Cholesky factor."""
    width = data.runs.shape[2]
    series = np.ascontiguousarray(data.runs.transpose(2, 0, 1))
    rates = np.gradient(series, data.step, axis=2, edge_order=2).reshape(width, -1).T
    columns = series.reshape(width, -1)

    monomials = [m for d in range(data.degree + 1) for m in itertools.combinations_with_replacement(range(width), d)]
    place = {monomial: index for index, monomial in enumerate(monomials)}
    theta = np.empty((columns.shape[1], len(monomials)), order="F")
    theta[:, 0] = 1
    for index, monomial in enumerate(monomials[1:], 1):
        np.multiply(theta[:, place[monomial[:-1]]], columns[monomial[-1]], out=theta[:, index])

    gram, cross = theta.T @ theta, theta.T @ rates
    sparse = cho_solve(cho_factor(gram, check_finite=False), cross, check_finite=False)
    factor = cho_factor(gram + np.eye(len(gram)), check_finite=False)
    for _ in range(30):
        full = cho_solve(factor, cross + sparse, check_finite=False)
        last, sparse = sparse, np.where(np.abs(full) > THRESHOLD, full, 0)
        if np.linalg.norm(sparse - last) < 1e-5:
            break
    return sparse.T


def make_task(name: str, data: Data, windows: int) -> Task:
    if name == "numpy_fit":
        return lambda: numpy_fit(data)

    import pysindy as ps

    def sr3(threshold: float = THRESHOLD, **settings: float) -> ps.SR3:
        return ps.SR3(reg_weight_lam=threshold**2 / 2, **settings)

    def fit(optimizer: ps.BaseOptimizer) -> ps.SINDy:
        model = ps.SINDy(optimizer=optimizer, feature_library=ps.PolynomialLibrary(data.degree))
        return model.fit(list(data.runs), t=data.step)

    def weak_library() -> ps.WeakPDELibrary:
        times = data.step * np.arange(data.runs.shape[1])
        terms = ps.PolynomialLibrary(data.degree)
        return ps.WeakPDELibrary(terms, spatiotemporal_grid=times, K=windows, H_xt=11 * data.step)

    def weak(library: ps.WeakPDELibrary) -> np.ndarray:
        model = ps.SINDy(optimizer=ps.STLSQ(THRESHOLD), feature_library=library)
        return model.fit(data.runs[0], t=data.step).coefficients()

    if name == "pysindy_weak_reused":
        ready = weak_library()
        return lambda: weak(ready)

    if name in ("pysindy_simulate", "pysindy_predict"):
        model = fit(sr3())
        if name == "pysindy_predict":
            return lambda: model.predict(START[np.newaxis])
        return lambda: model.simulate(START, np.linspace(0, 5, 1000))

    return {
        "pysindy_fit": lambda: fit(sr3()).coefficients(),
        "pysindy_trim": lambda: fit(sr3(trimming_fraction=0.4, max_iter=1000)).coefficients(),
        "pysindy_sweep": lambda: np.array([fit(sr3(each)).coefficients() for each in np.geomspace(0.01, 10, 100)]),
        "pysindy_ensemble": lambda: fit(ps.EnsembleOptimizer(sr3(), bagging=True, n_models=100)).coefficients(),
        "pysindy_weak": lambda: weak(weak_library()),
    }[name]


def median_seconds(task: Task, seconds: float) -> float:
    times: list[float] = []
    while sum(times) < seconds:
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def greeting() -> dict[str, object]:
    versions = f"Python {sys.version.split()[0]}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    try:
        import pysindy
    except ImportError:
        return {"versions": f"{versions}. PySINDy is not installed", "pysindy": False}
    return {"versions": f"{versions}, PySINDy {pysindy.__version__}", "pysindy": True}


def serve() -> None:
    warnings.simplefilter("ignore")
    np.random.seed(0)
    print(json.dumps(greeting()), flush=True)
    tasks: dict[str, Task] = {}
    for request in map(json.loads, sys.stdin):
        if "load" in request:
            runs = np.fromfile(request["load"]).reshape(request["runs"], -1, request["width"])
            data, reply = Data(runs, request["step"], request["degree"]), None
        elif "seconds" in request:
            reply = median_seconds(tasks[request["task"]], request["seconds"])
        else:
            tasks[request["task"]] = make_task(request["task"], data, request["windows"])
            reply = np.asarray(tasks[request["task"]]()).ravel().tolist()
        print(json.dumps(reply), flush=True)


def fit_file(path: str) -> None:
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    runs = table[:, 2:].reshape(1 + np.count_nonzero(np.diff(table[:, 0])), -1, 3)
    print(json.dumps(numpy_fit(Data(runs, table[1, 1] - table[0, 1], 3)).ravel().tolist()))


if __name__ == "__main__":
    if sys.argv[1:2] == ["file"]:
        fit_file(sys.argv[2])
    else:
        serve()
