import pytest

from solver import InputError
from solver.files.benchmarks.read import read_uploaded_benchmark

# Between nodes a and b, the distance is written ab.
KM = [[0, 12, 13, 14], [12, 0, 23, 24], [13, 23, 0, 34], [14, 24, 34, 0]]
MATRICES = {
    "FULL_MATRIX": "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0",
    "UPPER_ROW": "12 13 14 23 24 34",
    "LOWER_ROW": "12 13 23 14 24 34",
    "UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0",
    "LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0",
    "UPPER_COL": "12 13 23 14 24 34",
    "LOWER_COL": "12 13 14 23 24 34",
    "UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
    "LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
}
SECTIONS = {
    "NODE_COORD": ["1 0 0", "2 3 4", "3 6 8", "4 0 9"],
    "DEMAND": ["1 0", "2 5", "3 6", "4 7"],
    "TIME_WINDOW": ["1 0 900", "2 10 60", "3 20 70", "4 30 80"],
    "SERVICE_TIME": ["1 0", "2 1", "3 2", "4 3"],
    "RELEASE_TIME": ["1 0", "2 0", "3 5", "4 9"],
    "CAPACITY": ["1 10", "2 20", "3 30"],
    "VEHICLES_FIXED_COST": ["1 100", "2 200", "3 300"],
}


def read(sections, headings="EDGE_WEIGHT_TYPE : EUC_2D", newline="\n"):
    lines = ["NAME : tiny", "DIMENSION : 4", headings]
    for name, rows in ({"DEPOT": ["1", "-1"]} | sections).items():
        lines += [f"{name}_SECTION", *rows]
    return read_uploaded_benchmark({"tiny.vrp": newline.join([*lines, "EOF"]).encode()})


def read_matrix(form, numbers, a_line=5):
    words = numbers.split()
    rows = [" ".join(words[first : first + a_line]) for first in range(0, len(words), a_line)]
    headings = f"CAPACITY : 10\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : {form}"
    return read({"EDGE_WEIGHT": rows, "DEMAND": SECTIONS["DEMAND"]}, headings)


@pytest.mark.parametrize("a_line", [1, 3, 4, 99])
@pytest.mark.parametrize("form", MATRICES)
def test_every_form_of_matrix_is_read_wherever_its_lines_break(form, a_line):
    assert read_matrix(form, MATRICES[form], a_line).travel.km.tolist() == KM


def test_a_full_matrix_keeps_its_directions():
    km = read_matrix("FULL_MATRIX", MATRICES["FULL_MATRIX"].replace("12", "99", 1)).travel.km
    assert (km[0, 1], km[1, 0]) == (99, 12)


def test_a_matrix_of_the_wrong_size_or_form_is_refused():
    with pytest.raises(InputError, match="needs 6 distances, and it has 10"):
        read_matrix("UPPER_ROW", MATRICES["UPPER_DIAG_ROW"])
    with pytest.raises(InputError, match="SPIRAL is not known"):
        read_matrix("SPIRAL", MATRICES["UPPER_ROW"])


@pytest.mark.parametrize("name", SECTIONS)
def test_rows_are_read_by_their_numbers(name):
    case, expected = read(SECTIONS | {name: SECTIONS[name][::-1]}, newline="\r\n"), read(SECTIONS)
    assert (case.sites, case.orders, case.vehicles) == (expected.sites, expected.orders, expected.vehicles)
    assert [order.quantity for order in case.orders] == [5, 6, 7]


def test_nodes_may_count_from_zero():
    nodes = {"NODE_COORD": ["1 3 4", "0 0 0", "2 6 8", "3 0 9"], "DEMAND": ["3 7", "0 0", "1 5", "2 6"]}
    case = read(nodes | {"DEPOT": ["0", "-1"]}, "CAPACITY : 10")
    assert ([order.quantity for order in case.orders], case.site["C1"].x) == ([5, 6, 7], 3)


@pytest.mark.parametrize(
    ("name", "rows", "reason"),
    [
        ("DEMAND", ["1 0", "2 5", "2 6", "4 7"], "DEMAND_SECTION has node 2 twice"),
        ("DEMAND", ["1 0", "2 5", "3 6", "4 7", "5 1"], "has node 5, but DIMENSION is 4"),
        ("SERVICE_TIME", ["1 0", "2 1", "4 2", "5 3"], "SERVICE_TIME_SECTION has no row for node 3"),
        ("NODE_COORD", ["1 0 0", "2 3 4", "3 6 8"], "NODE_COORD_SECTION has no row for node 4"),
        ("CAPACITY", ["1 10", "3 20", "3 30"], "CAPACITY_SECTION has vehicle 3 twice"),
    ],
)
def test_a_missing_or_repeated_number_is_refused(name, rows, reason):
    with pytest.raises(InputError, match=reason):
        read(SECTIONS | {name: rows})
