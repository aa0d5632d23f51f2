import highspy
import pytest

from sample_data.generators import large_dock
from solver.case.problems import InputError
from solver.methods.exact.export import model_bytes
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.proofs import cold
from tests.support.worked import worked


def optimum_of_file(case, form, folder):
    path = folder / f"model.{form}"
    path.write_bytes(model_bytes(case, form))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


@pytest.mark.parametrize("form", ["lp", "mps"])
def test_a_written_model_solves_to_the_proved_optimum(form, tmp_path):
    case = worked()[0].with_settings(objective="cost")
    assert optimum_of_file(case, form, tmp_path) == pytest.approx(cold(case).bound, rel=1e-4)


@pytest.mark.parametrize("form", ["lp", "mps"])
def test_names_cannot_break_the_file_and_constant_costs_count(form, tmp_path):
    name = "فروشگاه <= 1\nEnd"
    case = make_case(customer(name, 10, stop_cost=7), order(name), vehicle("a b: c", cost_per_km=1))
    assert optimum_of_file(case, form, tmp_path) == pytest.approx(20 + 7)


@pytest.mark.parametrize("form", ["lp", "mps"])
def test_a_case_without_orders_is_still_a_model_and_pyomo_stays_silent(form, tmp_path, caplog):
    assert optimum_of_file(make_case(vehicle()), form, tmp_path) == 0
    assert caplog.records == []


def test_a_case_too_large_is_refused_with_the_limit():
    with pytest.raises(InputError, match=r"too large for the exact model.*the limit is"):
        model_bytes(large_dock(100), "lp")
