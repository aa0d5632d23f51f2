"""What the Data page is working on: a draft, which becomes the current case whenever it has no problems.

What is not yet the case is saved with the open one: see `data_kept`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any
from uuid import uuid4

import streamlit as st

from dashboard import cases, state, workspace
from dashboard.controls.once import uninterrupted
from dashboard.data.kept import EDITS, Kept, kept_form, read_kept
from dashboard.data.upload import Upload
from solver.case.model import Case
from solver.case.places import Cells
from solver.case.problems import InputError, Problem
from solver.case.settings import Settings
from solver.files.benchmarks.read import read_uploaded_benchmark
from solver.files.cases.load import open_files, with_orders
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
from solver.files.cases.recognise import Choice
from solver.files.cells.reading import as_text
from solver.files.drafts.build import build_case
from solver.files.drafts.draft import CaseDraft, draft_of
from solver.files.drafts.mending import with_added
from solver.store.mappings import forget_mappings, recall_mapping, remember_mapping
from solver.studies.differences import case_differences

# The other times were put on their days by these, so they cannot be swapped on a case that is built.
_SETTINGS_OF_THE_DAY = ("start", "end")


@dataclass
class DataWork:
    draft: CaseDraft
    loaded: Case
    current: Case
    """These two are the tab's case as this page last saw it."""
    sidebar: Settings
    """As they were when the draft was made. Whatever differs now, the planner has set since."""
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
    case_id: str = ""
    stored: object = None
    """The case's saved edits, as this page last saw them."""

    @property
    def is_waiting(self) -> bool:
        """Whether the draft is not yet the case."""
        return self.is_guiding or bool(self.problems)


def current_work() -> DataWork:
    work: DataWork | None = st.session_state.get("data-work")
    if (
        work is None
        or work.loaded is not state.loaded_whole_case()
        or work.case_id != state.saved_case().id
        or work.stored is not workspace.recall(EDITS)
    ):
        work = _work_from(read_kept(workspace.recall(EDITS)))
    if work.current is not state.whole_case() and not work.is_waiting:
        # The sidebar has changed a setting.
        work.draft, work.current = draft_of(state.whole_case()), state.whole_case()
        work.sidebar, work.version = work.current.settings, _next_version()
    return work


@uninterrupted()
def start_afresh() -> None:
    """From the current case, dropping whatever has not been applied."""
    applied = current_work().applied
    _keep(_work_from(Kept(applied, applied)))


@uninterrupted()
def try_draft(draft: CaseDraft) -> None:
    """A draft with problems waits on the page, and leaves the current case as it is."""
    work = current_work()
    old_name, work.draft, work.refusal = _name_in(work.draft), draft, None
    try:
        case = build_case(draft)
    except InputError as error:
        work.problems, work.warnings = error.problems, error.warnings
        _keep(work)
        return
    upload, work.problems = work.upload, ()
    if upload and upload is not work.applied:
        _make_case(work, upload, case)
    else:
        limits = state.settings_changed(work.sidebar, state.whole_case().settings)
        _edit_tables(work, case.with_settings(**limits) if limits else case)
        if _name_in(draft) not in (old_name, ""):
            cases.rename(_name_in(draft))
        _note_case(work, is_draft_behind=bool(limits))


def _make_case(work: DataWork, upload: Upload, case: Case) -> None:
    """New files give a new case. The same files, mapped anew, give a new version with the same limits."""
    made = replace(upload, settings=case.settings)
    form, before = kept_form(Kept(made, made)), state.saved_case()
    held = workspace.recall(EDITS, {})
    if upload.settings is None:
        is_held_here = held.get("upload") and held["upload"]["files"] == upload.files
        left = kept_form(Kept(work.applied, work.applied))
        state.add_case(case, **{EDITS: form})
        if is_held_here:
            workspace.change_other(before, {EDITS: left})
        limits = {}
    else:
        changed = state.settings_changed(upload.settings, state.whole_case().settings)
        limits = {name: value for name, value in changed.items() if name not in _SETTINGS_OF_THE_DAY}
        settings = replace(case.settings, **limits)
        state.edit_whole_case(case, "Changing the mapping", **{EDITS: form}, settings=settings)
    work.upload = work.applied = made
    _note_case(work, is_draft_behind=bool(limits))


def _edit_tables(work: DataWork, case: Case) -> None:
    before, saved = state.whole_case(), state.saved_case()
    form = kept_form(Kept(work.upload, work.applied))
    if state.same_apart_from_name(case, before):
        _keep(work)
        return
    first, *rest = case_differences(before, case.with_settings(name=before.settings.name)) or ["An edit"]
    had_edits = workspace.recall(EDITS) is not None
    state.edit_whole_case(case, first + f"; and {len(rest):,} more" * bool(rest), **{EDITS: form})
    if had_edits and saved.kind != "own":
        # They have gone with the copy.
        workspace.change_other(saved, {EDITS: None})


def _note_case(work: DataWork, is_draft_behind: bool) -> None:
    work.loaded, work.current = state.loaded_whole_case(), state.whole_case()
    work.case_id, work.stored = state.saved_case().id, workspace.recall(EDITS)
    work.sidebar = work.current.settings
    if is_draft_behind:
        work.draft, work.version = draft_of(work.current), _next_version()


def _keep(work: DataWork) -> None:
    draft = work.draft if work.problems and not work.is_guiding else None
    held = workspace.recall(EDITS, {})
    sidebar = work.sidebar if draft else None
    form = kept_form(Kept(work.upload, work.applied, work.is_guiding, draft, sidebar))
    if form or held:
        files = [(each.get("upload") or {}).get("files") for each in (held, form or {})]
        loses_draft = held.get("draft") and (not draft or files[0] != files[1])
        workspace.change({EDITS: form}, "Putting aside edits that had problems" if loses_draft else None)
    work.case_id, work.stored = state.saved_case().id, workspace.recall(EDITS)


def _name_in(draft: CaseDraft) -> str:
    settings = (row.cells for row in draft.tables.get("settings", []))
    return next((as_text(cells.get("value")) for cells in settings if cells.get("key") == "name"), "")


@uninterrupted()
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


@uninterrupted()
def replace_draft(draft: CaseDraft) -> None:
    """For a change that is not made through a table's editor."""
    current_work().version = _next_version()
    try_draft(draft)


@uninterrupted()
def add_rows(table: str, rows: list[Cells]) -> None:
    replace_draft(with_added(current_work().draft, table, rows))


def take_files(files: Mapping[str, bytes]) -> None:
    """A mapping may come with the files, or after them."""
    mappings = {name: data for name, data in files.items() if holds_mapping(name, data)}
    files = {name: data for name, data in files.items() if name not in mappings}
    work = current_work()
    try:
        if len(mappings) > 1:
            raise InputError(Problem("There is more than one mapping among these files.", "Give one."))
        if mappings:
            _take_mapping(*mappings.popitem(), files)
        elif instance := read_uploaded_benchmark(files):
            state.add_case(instance)
        else:
            _take_tables(files)
    except InputError as error:
        work.refusal = error


def take_orders(name: str, data: bytes) -> None:
    try:
        case = with_orders(state.whole_case(), {name: data})
    except InputError as error:
        current_work().refusal = error
    else:
        state.edit_whole_case(case, f"Taking the orders of {name}")


@uninterrupted()
def answer(**changes: Any) -> None:
    """Changes the mapping, in the guided import. A late click still carries its answers once it is over."""
    work = current_work()
    if not work.is_guiding:
        return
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


@uninterrupted()
def change_mapping() -> None:
    if upload := current_work().upload:
        _guide(replace(upload, key=uuid4().hex))


@uninterrupted()
def confirm_mapping() -> None:
    work = current_work()
    if (upload := work.upload) and work.is_guiding:
        _finish(_remembered(replace(upload.mapped(settled(upload.mapping, upload.readings)), source="")))


@uninterrupted()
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
    _keep(work)


def _work_from(kept: Kept) -> DataWork:
    case = state.whole_case()
    draft = kept.upload.draft if kept.upload and kept.is_guiding else kept.draft or draft_of(case)
    work = DataWork(draft, state.loaded_whole_case(), case, kept.sidebar or case.settings, _next_version())
    work.upload, work.applied, work.is_guiding = kept.upload, kept.applied, kept.is_guiding
    work.case_id, work.stored = state.saved_case().id, workspace.recall(EDITS)
    if kept.draft:
        try:
            build_case(draft)
        except InputError as error:
            work.problems, work.warnings = error.problems, error.warnings
    st.session_state["data-work"] = work
    return work


def _take_tables(files: Mapping[str, bytes]) -> None:
    """A mapping that was made for somewhat other headings only fills in the answers, where any are needed."""
    opened = open_files(files)
    mapping = recall_mapping(opened.guesses)
    if mapping and knows_every_heading(mapping, opened.guesses):
        _begin(replace(Upload.of(files, opened, mapping), source="recalled", is_remembered=True))
    elif not (upload := Upload.of(files, opened, FileMapping())).needs_guiding:
        _finish(upload)
    else:
        _guide(replace(upload.mapped(mapping), source="recalled") if mapping else upload)


def _take_mapping(name: str, data: bytes, files: Mapping[str, bytes]) -> None:
    mapping, before = parse_mapping(name, data), None if files else current_work().upload
    if not files and not before:
        raise InputError(Problem("This is a mapping alone.", "Drop it together with your files.", name))
    files, opened = (before.files, before.opened) if before else (files, open_files(files))
    warnings = check_fit(mapping, opened.guesses, name)
    upload = replace(
        Upload.of(files, opened, mapping), source="uploaded", settings=before.settings if before else None
    )
    upload.as_read.warnings.extend(warnings)
    _begin(upload if upload.needs_guiding else _remembered(upload))


def _begin(upload: Upload) -> None:
    (_guide if upload.needs_guiding else _finish)(upload)


def _guide(upload: Upload) -> None:
    work = current_work()
    work.upload, work.draft, work.is_guiding, work.refusal = upload, upload.draft, True, None
    _keep(work)


def _finish(upload: Upload) -> None:
    work = current_work()
    work.upload, work.is_guiding, work.version = upload, False, _next_version()
    try_draft(upload.draft)


def _remembered(upload: Upload) -> Upload:
    is_remembered = remember_mapping(settled(upload.mapping, upload.readings))
    return replace(upload, is_remembered=is_remembered)


def _next_version() -> int:
    st.session_state["data-version"] = st.session_state.get("data-version", 0) + 1
    return st.session_state["data-version"]
