"""What the Data page is working on: a draft, which becomes the current case whenever it has no problems."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import streamlit as st

from dashboard import state
from solver.case.build import build_case
from solver.case.draft import Draft, draft_of
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.benchmarks.read import read_uploaded_benchmark
from solver.files.cases.load import Opened, open_files
from solver.files.cases.recognise import Choice, Reading

Remedy = Callable[[Draft], Draft]


@dataclass
class Upload:
    opened: Opened
    choices: dict[str, Choice] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)
    remedies: list[Remedy] = field(default_factory=list)
    """Applied again each time the files are read anew."""


@dataclass
class Work:
    draft: Draft
    loaded: Case
    current: Case
    """These two are the tab's case as this page last saw it."""
    version: int
    """Changes when the draft does, other than through a table's editor."""
    problems: tuple[Problem, ...] = ()
    upload: Upload | None = None
    refusal: tuple[Problem, ...] = ()
    """Why the last files could not even be opened."""


def current_work() -> Work:
    work: Work | None = st.session_state.get("data-work")
    if work is None or work.loaded is not state.loaded_case():
        case = state.current_case()
        work = st.session_state["data-work"] = Work(
            draft_of(case), state.loaded_case(), case, _next_version()
        )
    if work.current is not state.current_case() and not work.problems:
        # The sidebar has changed a setting.
        work.draft, work.current = draft_of(state.current_case()), state.current_case()
        work.version = _next_version()
    return work


def start_afresh() -> None:
    """From the current case, dropping whatever has not been applied."""
    st.session_state.pop("data-work", None)


def try_draft(draft: Draft) -> None:
    """A draft with problems waits on the page, and leaves the current case as it is."""
    work = current_work()
    work.draft, work.refusal = draft, ()
    try:
        case = build_case(draft)
    except InputError as error:
        work.problems = error.problems
    else:
        state.set_case(case)
        work.problems, work.loaded, work.current = (), state.loaded_case(), state.current_case()


def apply_remedy(remedy: Remedy) -> None:
    work = current_work()
    if work.upload:
        work.upload.remedies.append(remedy)
    work.version = _next_version()
    try_draft(remedy(work.draft))


def take_files(files: Mapping[str, bytes]) -> None:
    try:
        if instance := read_uploaded_benchmark(files):
            state.set_case(instance)
        else:
            _read(Upload(open_files(files)))
    except InputError as error:
        current_work().refusal = error.problems


def choose(label: str, choice: Choice) -> None:
    """Reads the uploaded files again, with one sheet as the planner says."""
    if upload := current_work().upload:
        try:
            _read(Upload(upload.opened, upload.choices | {label: choice}, remedies=upload.remedies))
        except InputError as error:
            current_work().refusal = error.problems


def _read(upload: Upload) -> None:
    upload.readings, draft = upload.opened.read(upload.choices)
    for remedy in upload.remedies:
        draft = remedy(draft)
    work = current_work()
    work.upload, work.version = upload, _next_version()
    try_draft(draft)


def _next_version() -> int:
    st.session_state["data-version"] = st.session_state.get("data-version", 0) + 1
    return st.session_state["data-version"]
