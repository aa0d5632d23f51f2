"""Measurements of speed, memory and plan quality. Run one with `python -m tests.benchmarks NAME`.

Each `bench_NAME.py` has `run(options)`, which prints Markdown tables, and may have `add_arguments(parser)`
for flags of its own. Every benchmark gets `options.instances` and `options.quick`.
"""
