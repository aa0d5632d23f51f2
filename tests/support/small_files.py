"""A tiny case as CSV text, for tests that change one table of it."""

import pytest

from solver import InputError
from solver.files.benchmarks.read import read_uploaded_benchmark
from solver.files.cases.load import open_files
from solver.files.drafts.build import build_case

PLAIN = {
    "sites": "id,kind,x,y\ndock,dock,0,0\na,,3,4\nb,,6,8\n",
    "orders": "customer,quantity\na,4\nb,6\n",
    "vehicles": "id,capacity\nvan,10\n",
}


def load_uploads(uploads):
    """A case from files in memory, by name, with no question of the guided import answered."""
    return read_uploaded_benchmark(uploads) or build_case(open_files(uploads).read({})[1])


def files(**tables):
    """None leaves a table out."""
    given = {name: text for name, text in (PLAIN | tables).items() if text is not None}
    return {f"{name}.csv": text.encode() if isinstance(text, str) else text for name, text in given.items()}


def read(**tables):
    return load_uploads(files(**tables))


def refusal(uploads=None, **tables):
    with pytest.raises(InputError) as error:
        load_uploads(uploads or files(**tables))
    return str(error.value)


def warnings_of(case):
    return "\n".join(map(str, case.warnings))


def notes(**tables):
    return "\n".join(map(str, open_files(files(**tables)).read({})[1].notes))


def sites_with(heading, first, second=""):
    return f"id,kind,x,y,{heading}\ndock,dock,0,0\na,,3,4,{first}\nb,,6,8,{second}\n"


def grids(**tables):
    """The same as rows of cells, for a workbook."""
    return {name: [line.split(",") for line in text.splitlines()] for name, text in PLAIN.items()} | tables
