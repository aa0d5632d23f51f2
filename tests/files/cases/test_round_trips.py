import io
import random
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from solver import InputError, load_case
from solver.case.checks import checked
from solver.case.schema import TABLES
from solver.files.cases.json_form import case_from_dict, case_to_dict
from solver.files.cases.workbook import EXAMPLE, template_workbook
from solver.files.cases.write import CASE_FORMS, case_bytes, write_case
from solver.files.drafts import mending
from solver.files.drafts.build import build_case
from solver.files.drafts.draft import draft_of
from solver.files.drafts.reference import data_reference
from tests.support.random_cases import random_case
from tests.support.small_files import load_uploads, read
from tests.support.tiers import tiered

AWKWARD = [
    *("007", "7", "1E5", "NA", "12.0", "1,200", "=1+1", "'=x", '="a"', "-", "+44", "@a", "TRUE", "06:30"),
    *("Total", "sum", "id", "from", "closed", "min", "# one", "Note: x", "(a)", "sep=,", "_x000D_", "#1"),
    *("a,b", 'say "hi"', "a\tb", "two\nlines", "a|b", "<b>&", "فروشگاه ۱", "서울", "🚚", "http://a.b"),
]


def awkward_case(seed):
    """A random case with ids that look like other things, and figures that need every digit."""
    dice, draft = (
        random.Random(seed),
        draft_of(checked(random_case(seed, "small" if seed % 3 else "tiniest"))),
    )
    names = dice.sample(AWKWARD, len(AWKWARD))
    for table in ("sites", "arrivals", "vehicles", "products", "doors", "orders"):
        rows = range(min(len(draft.tables.get(table, [])), 6))
        draft = mending.with_cells(draft, table, {index: {"id": names.pop()} for index in rows if names})
    figures = {"service_min": dice.random() * 10, "stop_cost": 1.234, "opens": dice.uniform(30, 300)}
    draft = mending.with_cells(draft, "sites", {-1: figures | {"name": dice.choice(AWKWARD)}})
    return build_case(mending.with_settings(draft, {"name": dice.choice(AWKWARD), "budget": 1e9 / 7}))


@pytest.mark.parametrize("ending", CASE_FORMS)
@pytest.mark.parametrize("share", tiered([0.1, 1], quick=1))
def test_any_valid_case_reads_back_the_same(ending, share):
    for seed in range(round(share * (25 if ending == ".xlsx" else 120))):
        case = awkward_case(seed)
        assert load_uploads({f"case{ending}": case_bytes(case, ending)}) == case, seed


@pytest.mark.parametrize("target", ["case", "case.zip", "case.xlsx", "case.json"])
def test_a_night_with_no_orders_reads_back(tmp_path, target):
    case = read(
        orders="customer,quantity\n",
        settings="key,value\nstart,22:00\nend,06:00\n",
        doors="id,opens\nD,01:00",
    )
    write_case(case, tmp_path / target)
    assert load_case(tmp_path / target) == case == case_from_dict(case_to_dict(case))
    assert case.doors[0].opens == 25 * 60


def test_a_folder_is_rewritten_but_never_left_with_another_cases_table(tmp_path):
    with_doors = read(doors="id\nD1\n")
    write_case(with_doors, tmp_path)
    write_case(with_doors.with_settings(budget=5), tmp_path)
    with pytest.raises(InputError, match=r"doors\.csv"):
        write_case(replace(with_doors, doors=()), tmp_path)
    assert load_case(tmp_path) == with_doors.with_settings(budget=5)
    assert all(path.suffix == ".csv" for path in tmp_path.iterdir())


def test_the_template_is_a_case_with_help_and_drop_downs():
    case = load_uploads({"template.xlsx": template_workbook()})
    assert (case, case.warnings) == (EXAMPLE, ())

    book = openpyxl.load_workbook(io.BytesIO(template_workbook()))
    for name, table in TABLES.items():
        rules = book[name].data_validations.dataValidation
        assert [cell.value for cell in book[name][1]] == list(table.columns)
        assert {rule.promptTitle for rule in rules} == set(table.columns)
    lists = {rule.promptTitle: rule.formula1 for rule in book["vehicles"].data_validations.dataValidation}
    assert (lists["role"], lists["chilled"]) == ('"pickup,delivery,both"', '"yes,no"')


def test_the_data_reference_is_current():
    page = Path(__file__).parents[3] / "docs" / "data.md"
    assert page.read_text("utf-8") == data_reference(), (
        "Run: python -m solver.files.drafts.reference > docs/data.md"
    )
