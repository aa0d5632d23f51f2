"""Finds the benchmarks and runs the one that is named."""

import argparse
import pkgutil
import shlex
import sys
from importlib import import_module
from pathlib import Path

from tests.benchmarks.report import hardware

PREFIX = "bench_"
PROGRAM = "python -m tests.benchmarks"


def benchmark_names():
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return [module.name.removeprefix(PREFIX) for module in modules if module.name.startswith(PREFIX)]


def main(arguments):
    chooser = argparse.ArgumentParser(PROGRAM, description="Run a benchmark. NAME --help lists its flags.")
    chooser.add_argument("name", choices=benchmark_names())
    name = chooser.parse_args(arguments[:1]).name
    benchmark = import_module(f"tests.benchmarks.{PREFIX}{name}")

    parser = argparse.ArgumentParser(f"{PROGRAM} {name}", description=benchmark.__doc__)
    parser.add_argument("--instances", type=Path, metavar="DIR", help="the folder of public instances")
    parser.add_argument("--quick", action="store_true", help="tiny limits: shows that it runs, no more")
    if hasattr(benchmark, "add_arguments"):
        benchmark.add_arguments(parser)
    options = parser.parse_args(arguments[1:])

    print(f"Command: `{PROGRAM} {shlex.join(arguments)}`\n\nHardware: {hardware()}\n", flush=True)
    benchmark.run(options)


if __name__ == "__main__":
    main(sys.argv[1:])
