"""Today's values from the records of schema 1. Only the kinds named here are built."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from solver.case.checks import with_namesakes_marked
from solver.case.model import Case
from solver.files.plans.json_form import plan_from_dict, plan_to_dict, result_from_dict
from solver.plan.model import Plan
from solver.result import Result
from solver.store.migration.pickles import Pickled, read_pickle
from solver.store.values import class_of
from solver.studies.variations import variations

_STORED_KINDS = frozenset(
    """Site Order Vehicle Product Arrival Supply Door DoorTransfer Settings Travel Problem Step Delays
    SweepPoint Swing Tornado Trial Effort ShownPlan""".split()  # noqa: SIM905
)
_PLAN_PARTS = ("Trip", "Stop", "Lot", "Pin")


def old_value(data: bytes, case: Case | None = None) -> Any:
    """A result is evaluated again, with the case beside it or else with this one."""
    return _Builder().value(read_pickle(data), case)


def with_day_of(plan: Plan, result: Result, case: Case) -> Result:
    """`result` with the time of day and the trucks out that `plan` has, if they are otherwise the same."""
    if not plan.day or replace(plan, day=result.plan.day) != result.plan:
        return result
    return replace(result_from_dict(case, plan_to_dict(plan)), notes=result.notes)


class _Builder:
    def __init__(self) -> None:
        # The steps of a history share one case.
        self._cases: dict[Pickled, Case] = {}

    def value(self, old: Any, case: Case | None) -> Any:
        match old:
            case None | bool() | int() | float() | str():
                return old
            case list() | tuple() | frozenset():
                return type(old)(self.value(item, case) for item in old)
            case dict():
                own = self.value(old["case"], case) if "case" in old else case
                return {key: self.value(item, own) for key, item in old.items()}
            case Pickled():
                return self._record(old, case)
        raise TypeError(type(old))

    def _record(self, old: Pickled, case: Case | None) -> Any:
        state = old.state
        match old.name:
            case "scalar":
                return _numbers(old.arguments[1], old.arguments[0])[0].item()
            case "_reconstruct":
                _, shape, kind, by_column, data = state
                return _numbers(data, kind).reshape(shape, order="F" if by_column else "C").astype(float)
            case "_frombuffer":
                data, kind, shape, order = old.arguments
                return _numbers(data, kind).reshape(shape, order=order).astype(float)
            case "Case":
                if old not in self._cases:
                    self._cases[old] = with_namesakes_marked(self._built(Case, state, None))
                return self._cases[old]
            case "Plan":
                return plan_from_dict(self._plan_form(old))
            case "Result" if case:
                return self._result(state, case)
            case "Variation" if case:
                return variations(case)[state["name"]]
            case "Draft":
                return self._draft(state)
            case "History":
                steps = {"done": state["_done"], "undone": state["_undone"]}
                return self._built(class_of("History"), steps, case)
            case name if name in _PLAN_PARTS:
                return {key: self._form(item) for key, item in state.items() if item is not None}
            case name if name in _STORED_KINDS:
                return self._built(class_of(name), state, case)
        raise TypeError(old.name)

    def _built(self, kind: Any, state: dict[str, Any], case: Case | None) -> Any:
        known = {field.name for field in fields(kind) if field.init}
        return kind(**self.value({key: item for key, item in state.items() if key in known}, case))

    def _form(self, old: Any) -> Any:
        return list(map(self._form, old)) if isinstance(old, tuple | list) else self.value(old, None)

    def _plan_form(self, plan: Pickled) -> dict[str, Any]:
        return {key: self._form(plan.state[key]) for key in ("trips", "lots", "pins")}

    def _result(self, state: dict[str, Any], case: Case) -> Result:
        evaluation = state["evaluation"].state
        form = {key: self._form(state[key]) for key in ("proved", "bound", "notes", "iterations")}
        form["measures"] = self.value(evaluation["measures"], None)
        form["status"] = "infeasible" if evaluation["violations"] else "feasible"
        return result_from_dict(case, form | self._plan_form(state["plan"]))

    def _draft(self, state: dict[str, Any]) -> Any:
        old = self.value(state, None)
        late_back = tuple(old["late_back"].items())
        plan = old["plan"].with_day(now=old["now"], out=old["out"], late_back=late_back)
        return class_of("Draft")(old["case"], plan)


def _numbers(data: bytes, kind: Pickled) -> Any:
    code, byte_order = kind.arguments[0], kind.state[1]
    if code not in ("f8", "f4", "i8", "i4", "b1") or byte_order not in ("<", ">", "|"):
        raise TypeError(code)
    return np.frombuffer(data, byte_order + code)
