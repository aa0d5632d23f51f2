from sample_data import SAMPLES
from sample_data.showcases.cases import showcases
from solver.case.days import days_of
from solver.files.atomic import write_whole
from solver.files.cases.write import write_case
from solver.files.plans.json_form import json_bytes, plan_to_dict
from solver.studies.own_routes import priced_routes

for name, case in showcases().items():
    write_case(case, SAMPLES[name].folder)
    # Plain lines, as in the other samples, in place of what suits a spreadsheet.
    for table in SAMPLES[name].folder.glob("*.csv"):
        write_whole(table, table.read_text("utf-8-sig").encode())
    if not days_of(case):
        plan = priced_routes(case, case.current_routes).plan
        write_whole(SAMPLES[name].timed_routes, json_bytes(plan_to_dict(plan)))
