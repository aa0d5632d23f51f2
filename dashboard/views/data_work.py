"""What the Data page is working on: a draft, which becomes the current case whenever it has no problems."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any
from uuid import uuid4

import streamlit as st

from dashboard import state
from dashboard.views.data_upload import Upload
from solver.case.build import build_case
from solver.case.draft import Draft, draft_of
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.benchmarks.read import read_uploaded_benchmark
from solver.files.cases.load import Opened, open_files
from solver.files.cases.mapping import (
    REMEDIES,
    FileMapping,
    check_fit,
    choices_for,
    knows_every_heading,
    settled,
    with_choices,
)
from solver.files.cases.mapping_file import holds_mapping, parse_mapping
from solver.files.cases.mapping_memory import forget_mappings, recall_mapping, remember_mapping
from solver.files.cases.recognise import Choice

# The other times were put on their days by these, so they cannot be swapped on a case that is built.
_SETTINGS_OF_THE_DAY = ("start", "end")


@dataclass
class Work:
    draft: Draft
    loaded: Case
    current: Case
    """These two are the tab's case as this page last saw it."""
    version: int
    """Changes when the draft does, other than through a table's editor."""
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    """Those found beside the problems."""
    upload: Upload | None = None
    applied: Upload | None = None
    """What the current case was made from, which discarding goes back to."""
    is_guiding: bool = False
    refusal: InputError | None = None
    """Why the last files could not even be opened."""

    @property
    def is_waiting(self) -> bool:
        """Whether the draft is not yet the case."""
        return self.is_guiding or bool(self.problems)


def current_work() -> Work:
    work: Work | None = st.session_state.get("data-work")
    if work is None or work.loaded is not state.loaded_case():
        work = _work_on_current_case(None)
    if work.current is not state.current_case() and not work.is_waiting:
        # The sidebar has changed a setting.
        work.draft, work.current = draft_of(state.current_case()), state.current_case()
        work.version = _next_version()
    return work


def start_afresh() -> None:
    """From the current case, dropping whatever has not been applied."""
    _work_on_current_case(current_work().applied)


def try_draft(draft: Draft) -> None:
    """A draft with problems waits on the page, and leaves the current case as it is."""
    work = current_work()
    work.draft, work.refusal = draft, None
    try:
        case = build_case(draft)
    except InputError as error:
        work.problems, work.warnings = error.problems, error.warnings
        return
    upload, limits = work.upload, {}
    is_new = upload and upload.settings is None
    if upload and upload is not work.applied:
        limits = _set_by_planner(upload)
        work.upload = work.applied = replace(upload, settings=case.settings)
    state.add_case(case) if is_new else state.edit_case(case, "Editing the tables")
    work.problems, work.loaded, work.current = (), state.loaded_case(), state.current_case()
    if limits:
        state.change_settings(**limits)


def apply_remedy(name: str) -> None:
    work = current_work()
    if (upload := work.upload) and name not in upload.mapping.remedies:
        mapping = replace(upload.mapping, remedies=(*upload.mapping.remedies, name))
        work.upload = _remembered(upload.mapped(settled(mapping, upload.readings)))
        if upload is work.applied:
            # The draft now holds the sidebar's limits, which must not be taken for the files' own.
            work.applied = work.upload
    work.version = _next_version()
    try_draft(REMEDIES[name](work.draft))


def take_files(files: Mapping[str, bytes]) -> None:
    """A mapping may come with the files, or after them."""
    mappings = {name: data for name, data in files.items() if holds_mapping(name, data)}
    files = {name: data for name, data in files.items() if name not in mappings}
    work = current_work()
    try:
        if len(mappings) > 1:
            raise InputError(Problem("There is more than one mapping among these files.", "Give one."))
        if mappings:
            _take_mapping(*mappings.popitem(), open_files(files) if files else None)
        elif instance := read_uploaded_benchmark(files):
            state.add_case(instance)
        else:
            _take_tables(open_files(files))
    except InputError as error:
        work.refusal = error


def answer(**changes: Any) -> None:
    """Changes the mapping, in the guided import."""
    work = current_work()
    if work.upload and (mapping := replace(work.upload.mapping, **changes)) != work.upload.mapping:
        try:
            _guide(work.upload.mapped(mapping))
        except InputError as error:
            work.refusal = error


def choose(label: str, choice: Choice) -> None:
    """Reads the uploaded files again, with one sheet as the planner says."""
    if upload := current_work().upload:
        choices = choices_for(upload.mapping, upload.opened.guesses) | {label: choice}
        answer(sheets=with_choices(upload.mapping, upload.opened.guesses, choices).sheets)


def change_mapping() -> None:
    if upload := current_work().upload:
        _guide(replace(upload, key=uuid4().hex))


def confirm_mapping() -> None:
    work = current_work()
    if (upload := work.upload) and work.is_guiding:
        _finish(_remembered(replace(upload.mapped(settled(upload.mapping, upload.readings)), source="")))


def forget_mapping() -> None:
    """The case stays as it is."""
    work = current_work()
    if not (upload := work.upload):
        return
    if not forget_mappings(upload.opened.guesses):
        st.toast("The mapping cannot be forgotten, as the data folder cannot be written.")
        return
    is_applied = upload is work.applied
    work.upload = replace(upload, is_remembered=False)
    if work.applied and work.applied.opened is upload.opened:
        work.applied = work.upload if is_applied else replace(work.applied, is_remembered=False)


def _work_on_current_case(upload: Upload | None) -> Work:
    case = state.current_case()
    work = Work(draft_of(case), state.loaded_case(), case, _next_version(), upload=upload, applied=upload)
    st.session_state["data-work"] = work
    return work


def _take_tables(opened: Opened) -> None:
    """A mapping that was made for somewhat other headings only fills in the answers, where any are needed."""
    mapping = recall_mapping(opened.guesses)
    if mapping and knows_every_heading(mapping, opened.guesses):
        _begin(replace(Upload.of(opened, mapping), source="recalled", is_remembered=True))
    elif not (upload := Upload.of(opened, FileMapping())).needs_guiding:
        _finish(upload)
    else:
        _guide(replace(upload.mapped(mapping), source="recalled") if mapping else upload)


def _take_mapping(name: str, data: bytes, opened: Opened | None) -> None:
    mapping, before = parse_mapping(name, data), None if opened else current_work().upload
    if not (opened := before.opened if before else opened):
        raise InputError(Problem("This is a mapping alone.", "Drop it together with your files.", name))
    warnings = check_fit(mapping, opened.guesses, name)
    upload = replace(
        Upload.of(opened, mapping), source="uploaded", settings=before.settings if before else None
    )
    upload.as_read.warnings.extend(warnings)
    _begin(upload if upload.needs_guiding else _remembered(upload))


def _begin(upload: Upload) -> None:
    (_guide if upload.needs_guiding else _finish)(upload)


def _guide(upload: Upload) -> None:
    work = current_work()
    work.upload, work.draft, work.is_guiding, work.refusal = upload, upload.draft, True, None


def _finish(upload: Upload) -> None:
    work = current_work()
    work.upload, work.is_guiding, work.version = upload, False, _next_version()
    try_draft(upload.draft)


def _remembered(upload: Upload) -> Upload:
    is_remembered = remember_mapping(settled(upload.mapping, upload.readings))
    return replace(upload, is_remembered=is_remembered)


def _set_by_planner(upload: Upload) -> dict[str, object]:
    """The settings that were changed since these files were last made the case."""
    now = state.current_case().settings
    names = [field.name for field in fields(now) if field.name not in _SETTINGS_OF_THE_DAY]
    before = upload.settings or now
    return {name: getattr(now, name) for name in names if getattr(now, name) != getattr(before, name)}


def _next_version() -> int:
    st.session_state["data-version"] = st.session_state.get("data-version", 0) + 1
    return st.session_state["data-version"]
