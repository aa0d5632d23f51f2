"""Markdown for benchmarks. Tables go to standard output and progress to standard error."""

import os
import platform
import sys
from pathlib import Path


def print_table(title, headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    print(f"### {title}\n")
    for line in lines:
        print("| " + " | ".join(_cell(value) for value in line) + " |")
    print(flush=True)


def verdict(met):
    return "met" if met else "**missed**"


def progress(text):
    print(text, file=sys.stderr, flush=True)


def hardware():
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{_processor()}, {cores} cores, {platform.system()}, Python {platform.python_version()}"


def _cell(value):
    if value is None:
        return "–"
    return f"{value:,.2f}" if isinstance(value, float) else str(value)


def _processor():
    described = Path("/proc/cpuinfo")
    for line in described.read_text().splitlines() if described.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
