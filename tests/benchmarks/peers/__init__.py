"""Other routing solvers, from the `peers` extra. Each takes a RoutingProblem and returns Rotas, or None."""

from pkgutil import resolve_name

# The package that provides each, and its function of (problem, seconds, seed).
PEERS = {
    "pyvrp": ("pyvrp", "tests.benchmarks.peers.with_pyvrp:route"),
    "ortools": ("ortools", "tests.benchmarks.peers.with_ortools:route"),
    "vroom": ("pyvroom", "tests.benchmarks.peers.with_vroom:route"),
}


def peer(name):
    try:
        return resolve_name(PEERS[name][1])
    except ModuleNotFoundError as error:
        raise SystemExit(f"{error}. Install the peers: pip install -e '.[peers]'") from error
