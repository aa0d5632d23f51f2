"""`crossdock check`: judges a plan against a case's rules, or looks a case over."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import (
    BaselineOption,
    CaseArgument,
    DayOption,
    MapOption,
    MappingOption,
    OrdersOption,
    OsrmOption,
    SetOption,
    check_spares_mapping,
    check_spares_orders,
    one_day,
    read_case,
)
from solver.cli.roads import road_source
from solver.cli.terminal import NO_PLAN, say, show_list
from solver.wording import counted

if TYPE_CHECKING:
    from solver.case.model import Case
    from solver.result import Result


def check(
    source: CaseArgument,
    plan_file: Annotated[
        Path | None,
        typer.Argument(
            metavar="PLAN", help="A plan file or a route sheet. Without one, the case is checked."
        ),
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
    baseline: BaselineOption = None,
    overrides: SetOption = None,
    map_file: MapOption = None,
    osrm: OsrmOption = None,
    mapping: MappingOption = None,
    day: DayOption = None,
    orders: OrdersOption = None,
) -> None:
    """Check a case, or price a plan or your own routes and list the rules broken."""
    if out and plan_file is None:
        raise InputError(Problem("--out needs a PLAN to write.", "To write the case, use crossdock convert."))
    if baseline and plan_file is None:
        raise InputError(Problem("--baseline needs a PLAN to compare.", "To make one, use crossdock solve."))
    check_spares_mapping(out, mapping)
    check_spares_orders(out, orders)
    roads = road_source(osrm, map_file)
    case = read_case(source, overrides, roads, mapping, one_day(day), orders)
    if plan_file is None:
        raise typer.Exit(_check_case(case, as_json))

    from solver.cli.outputs import check_outputs, write_outputs
    from solver.cli.own_routes import check_spares_routes, read_baseline
    from solver.files.plans.json_form import evaluation_to_dict
    from solver.studies.own_routes import load_result

    check_outputs(case, source, out or ())
    check_spares_routes(out or (), baseline, plan_file)
    result, before = load_result(plan_file, case), read_baseline(case, baseline, out or ())
    write_outputs(case, result, out or (), roads, before)
    if as_json:
        from solver.reports.export import baseline_entry

        _show_json(evaluation_to_dict(result.evaluation) | baseline_entry(case, before))
    else:
        _show_verdict(case, result, before)
    raise typer.Exit(0 if result.evaluation.feasible else NO_PLAN)


def _show_json(report: object) -> None:
    for line in json.dumps(report, indent=2).splitlines():
        say(line)


def _show_verdict(case: "Case", result: "Result", baseline: "Result | None") -> None:
    from solver.cli.own_routes import show_comparison
    from solver.cli.plan_text import show_plan, show_violations
    from solver.plan.summary import title

    evaluation = result.evaluation
    say(title(case))
    show_plan(case, evaluation)
    show_list("Notes", result.notes)
    show_violations(evaluation)
    show_comparison(case, baseline, result)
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
