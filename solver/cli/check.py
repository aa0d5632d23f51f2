"""`crossdock check`: judges a plan against a case's rules, or looks a case over."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import (
    CaseArgument,
    DayOption,
    MappingOption,
    OrdersOption,
    OsrmOption,
    SetOption,
    check_spares_mapping,
    check_spares_orders,
    one_day,
    read_case,
)
from solver.cli.terminal import NO_PLAN, say, show_list
from solver.wording import counted

if TYPE_CHECKING:
    from solver.case.model import Case
    from solver.plan.evaluation import Evaluation


def check(
    source: CaseArgument,
    plan_file: Annotated[
        Path | None, typer.Argument(metavar="PLAN", help="A plan file. Without one, the case is checked.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print measures, costs and violations as JSON.")
    ] = False,
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="Write the plan as .json, .xlsx, .html, .geojson or .csv. Repeatable."
        ),
    ] = None,
    overrides: SetOption = None,
    osrm: OsrmOption = None,
    mapping: MappingOption = None,
    day: DayOption = None,
    orders: OrdersOption = None,
) -> None:
    """Check a case, or price a plan and list the rules it breaks."""
    if out and plan_file is None:
        raise InputError(Problem("--out needs a PLAN to write.", "To write the case, use crossdock convert."))
    check_spares_mapping(out, mapping)
    check_spares_orders(out, orders)
    case = read_case(source, overrides, osrm, mapping, one_day(day), orders)
    if plan_file is None:
        raise typer.Exit(_check_case(case, as_json))

    from solver.cli.outputs import check_outputs, write_outputs
    from solver.files.plans.json_form import evaluation_to_dict, load_plan, was_edited
    from solver.plan.evaluation import evaluate
    from solver.result import Result

    check_outputs(case, source, out or ())
    plan = load_plan(plan_file, case)
    evaluation = evaluate(case, plan)
    write_outputs(case, Result(plan, evaluation, edited=was_edited(plan_file)), out or (), osrm)
    if as_json:
        _show_json(evaluation_to_dict(evaluation))
    else:
        _show_verdict(case, evaluation)
    raise typer.Exit(0 if evaluation.feasible else NO_PLAN)


def _show_json(report: object) -> None:
    for line in json.dumps(report, indent=2).splitlines():
        say(line)


def _show_verdict(case: "Case", evaluation: "Evaluation") -> None:
    from solver.cli.plan_text import show_plan, show_violations
    from solver.plan.summary import title

    say(title(case))
    show_plan(case, evaluation)
    show_violations(evaluation)
    say()
    say("The plan keeps every rule." if evaluation.feasible else "The plan breaks the rules listed above.")


def _check_case(case: "Case", as_json: bool) -> int:
    from solver.plan.summary import title
    from solver.proofs.quick import proof_lines, quick_proofs

    proofs = quick_proofs(case)
    if as_json:
        violations = [{"rule": proof.rule, "message": proof.message, "site": proof.site} for proof in proofs]
        warnings = [str(warning) for warning in case.warnings]
        report = {"measures": {}, "costs": {}, "violations": violations, "warnings": warnings}
        _show_json(report)
    else:
        say(title(case))
        say(_contents(case))
        show_list("No plan can keep every rule:", proof_lines(proofs))
        if not proofs:
            warned = f", with {counted(len(case.warnings), 'warning')}" if case.warnings else ""
            say(f"The case can be used{warned}. The quick checks find nothing that rules a plan out.")
    return NO_PLAN if proofs else 0


def _contents(case: "Case") -> str:
    counts, load = case.counts, case.ordered_load
    orders = f"{counted(len(case.orders), 'order')} ({counted(load, case.settings.unit)})"
    return ", ".join([orders, *(counted(count, noun) for noun, count in counts.items() if count)]) + "."
