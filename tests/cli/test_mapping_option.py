"""`--mapping FILE`, and how a mapping finds its sheets."""

import json

import pytest

from solver import load_case
from solver.files.cases.load import open_files
from solver.files.cases.mapping import FileMapping, choices_for, with_choices
from solver.files.cases.mapping_file import mapping_bytes, parse_mapping
from solver.files.cases.recognise import Choice
from solver.store.database import DATA_VARIABLE
from solver.store.mappings import remember_mapping
from tests.support.command import crossdock
from tests.support.small_files import files, sites_with
from tests.support.unknown_headings import COLUMNS, TUESDAY, mapping


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "data"))
    (tmp_path / "tuesday.csv").write_bytes(TUESDAY)
    (tmp_path / "saved.json").write_text(json.dumps(mapping()))
    return tmp_path


def converted(source="tuesday.csv"):
    result = crossdock("convert", source, "case.json", "--mapping", "saved.json")
    assert result.exit_code == 0, result.stderr
    return load_case("case.json")


def test_a_file_of_another_name_and_order_of_columns_is_read():
    case = converted()
    grocer = case.site["Grocer"]
    assert (grocer.lat, grocer.lon, grocer.opens, grocer.address) == (52.369, 4.89, 420, "7 Dyke Road")
    assert (case.settings.name, case.dock.lat, case.vehicles[0].count, case.ordered_load) == (
        "tuesday",
        52.39,
        2,
        7,
    )


@pytest.mark.parametrize(
    "command",
    [
        ["check"],
        ["solve", "--iterations", 20, "--workers", 1],
        ["sweep", "--vary", "budget=900", "--iterations", 20, "--workers", 1],
        ["pareto", "--objectives", "cost,longest_shift", "--iterations", 20, "--workers", 1],
    ],
    ids=lambda command: command[0],
)
def test_each_command_takes_it(command):
    result = crossdock(command[0], "tuesday.csv", *command[1:], "--mapping", "saved.json")
    assert result.exit_code == 0, result.stderr


def test_a_remembered_mapping_is_not_used(folder):
    assert remember_mapping(parse_mapping("saved.json", (folder / "saved.json").read_bytes()))
    assert crossdock("check", "tuesday.csv").exit_code == 2


def test_the_files_own_dock_fleet_and_name_win_and_remedies_apply(folder):
    (folder / "day").mkdir()
    given = files(sites=sites_with("opens,closes", "8,17"), settings="key,value\nname,Mine\n")
    saved = mapping(sheets=[], fleet=[{"id": "lorry", "capacity": 99}], remedies=["hours"], windows="wished")
    for name, data in (given | {"beside.json": json.dumps(saved).encode()}).items():
        (folder / "day" / name).write_bytes(data)
    (folder / "saved.json").write_text(json.dumps(saved))
    case = converted("day")
    assert (case.settings.name, case.dock.x, [vehicle.id for vehicle in case.vehicles]) == (
        "Mine",
        0,
        ["van"],
    )
    assert (case.site["a"].closes, case.site["a"].wanted_until) == (None, 17 * 60)


def sheets(**changes):
    return mapping(sheets=[{"table": "stops", "columns": COLUMNS} | changes])


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (b"{", "not valid JSON"),
        (b"\xff\xd8\xff\xe0 a photo", "not a mapping"),
        ([], "not a mapping"),
        (mapping(format=2), "format 2"),
        (mapping(flet=[]), "Did you mean 'fleet'"),
        (mapping(sheets=[3]), "Each sheet must be an object"),
        (mapping(dock={"id": "dock", "lat": "north"}), "In the dock, lat"),
        (mapping(fleet=[{"id": "van"}]), "In the fleet, capacity"),
        (mapping(unit_sizes={"cages": 0}), "above 0"),
        (mapping(remedies=[["hours"]]), "not a remedy"),
        (sheets(table="stopps"), "Did you mean 'stops'"),
        (sheets(columns={"Wieviel": "quantty"}), "Did you mean 'quantity'"),
        (sheets(columns={"Wo": {"column": "service_min", "unit": "kg"}}), "not a unit"),
        (sheets(columns=COLUMNS | {"Dauer": "service_min"}), "tuesday.csv lacks 'Dauer'"),
        (sheets(columns={"Shop": "id", "Boxes": "quantity"}), "does not fit"),
    ],
)
def test_a_bad_mapping_gets_a_plain_message(folder, document, words):
    (folder / "saved.json").write_bytes(
        document if isinstance(document, bytes) else json.dumps(document).encode()
    )
    result = crossdock("check", "tuesday.csv", "--mapping", "saved.json")
    assert result.exit_code == 2 and "saved.json" in result.stderr and words in result.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "tuesday.csv", "--mapping", "absent.json"], "no mapping file"),
        (["check", "saved.json"], "a mapping, not a case"),
        (["convert", "tuesday.csv", "saved.json", "--mapping", "saved.json"], "overwrite the mapping"),
    ],
)
def test_slips_on_the_command_line_are_named(arguments, words):
    result = crossdock(*arguments)
    assert result.exit_code == 2 and words in result.stderr


def tables_found(yesterday, chosen, today):
    readings = open_files(yesterday).guesses
    saved = with_choices(FileMapping(), readings, {name: Choice(table) for name, table in chosen.items()})
    choices = choices_for(parse_mapping("saved.json", mapping_bytes(saved)), open_files(today).guesses)
    return {label: choice.table for label, choice in choices.items()}


def test_sheets_with_the_same_headings_go_by_their_names_or_not_at_all():
    text = b"Wer,Nordwert,Ostwert\na,52.1,4.9\n"
    chosen = {"kunden_01.csv": "sites", "quellen_01.csv": "suppliers"}
    yesterday = dict.fromkeys(chosen, text)
    found = tables_found(yesterday, chosen, {"quellen_02.csv": text, "kunden_02.csv": text})
    assert found == {"kunden_02.csv": "sites", "quellen_02.csv": "suppliers"}
    assert tables_found(yesterday, chosen, {"p.csv": text, "q.csv": text}) == {}


def test_a_square_table_is_found_by_its_name_though_its_sites_change():
    yesterday, chosen = {"wege 1.csv": b",a,b\na,0,1\nb,1,0\n"}, {"wege 1.csv": "travel_km"}
    square = b",p,q\np,0,1\nq,1,0\n"
    assert tables_found(yesterday, chosen, {"wege 2.csv": square, "dauer.csv": square}) == {
        "wege 2.csv": "travel_km"
    }
