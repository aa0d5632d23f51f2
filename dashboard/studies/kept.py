"""The kept studies of a page: choosing, naming, deleting, exporting, importing and overlaying them."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.controls.binding import bound
from dashboard.controls.once import uninterrupted
from dashboard.job_slots import adopt_job, follow_job
from dashboard.studies.running import SLOTS, show_if_partial, show_what_is_ignored
from dashboard.text import plain, show_problems
from dashboard.workspace import recall
from solver.case.problems import InputError
from solver.store import studies as store
from solver.store.jobs import find_job
from solver.store.scenarios import LONGEST_NAME
from solver.store.studies import SavedStudy, Study, StudyKind
from solver.store.study_file import export_study, import_study
from solver.store.tidying import KEPT_DAYS

MOST_LOOKED_AT = 4
PLACES: dict[StudyKind, str] = {
    "sweep": "Sensitivity, under Vary one input",
    "tornado": "Sensitivity, under Which inputs matter most",
    "front": "Trade-offs",
    "comparison": "Methods",
}


def show_studies(kind: StudyKind) -> Study | None:
    """Draws the list, and the chosen study's progress. Returns that study."""
    listed = store.list_studies(kind)
    chosen = _chosen(kind, listed)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if listed:
            _show_list(kind, listed, chosen)
        if chosen:
            _show_rename(chosen)
            st.button("Delete", f"delete-study-{chosen.id}", on_click=_delete, args=(chosen,))
        export = st.container(width="content")
        _show_import(kind)
        _show_deleted(kind)
    # Always there, so that the charts below keep their place when the progress bar goes.
    with st.container():
        show_what_is_ignored()
        _show_outcome(kind)
        if others := [saved.name for saved in listed if saved.is_running and saved is not chosen]:
            st.caption(f"Also running, and in the list: {plain('; '.join(others))}")
        if chosen is None:
            return None
        follow_job(SLOTS[kind], "Stop and keep these")
        study = _loaded(chosen.id, f"{kind}:loaded")
        if study:
            show_if_partial(study)
    if study and study.finished and study.outcome:
        make, file = partial(export_study, study), f"{kind}.study.json"
        export.download_button(
            "Export", make, file, "application/json", key="export-study", on_click="ignore"
        )
    return study


def last_study(kind: StudyKind, fits: Callable[[Study], bool]) -> Study | None:
    """The newest of the open case's last few that `fits`."""
    own = _of_open_case(store.list_studies(kind))[:MOST_LOOKED_AT]
    loaded = (_loaded(saved.id, f"{kind}:last:{place}") for place, saved in enumerate(own))
    return next((study for study in loaded if study and fits(study)), None)


def choose_overlay(study: Study, misfit: Callable[[Study], str | None]) -> Study | None:
    """Another kept study to draw with this one. `misfit` says why one cannot share its axes."""
    kind = study.saved.kind
    labels = _labels([saved for saved in store.list_studies(kind) if saved.id != study.saved.id])
    if not labels:
        return None
    with st.container(key="overlay", width=380):
        other_id = st.selectbox(
            "Overlay",
            list(labels),
            None,
            labels.__getitem__,
            key=f"overlay-{study.saved.id}",
            placeholder="Overlay another study",
            label_visibility="collapsed",
        )
        other = _loaded(other_id, f"{kind}:overlaid") if other_id in labels else None
        if other is None:
            return None
        why = misfit(other) if other.outcome else "it has no results"
        if other.case.settings.currency != study.case.settings.currency:
            why = "it is in another currency"
        if why:
            st.caption(f"Not drawn: {plain(why)}.")
    return None if why else other


def marked_name(saved: SavedStudy) -> str:
    return saved.name + " (partial)" * saved.is_partial


def _chosen(kind: StudyKind, listed: Sequence[SavedStudy]) -> SavedStudy | None:
    """The one that was last shown with the open case, or else its newest."""
    shown = recall(f"job:{SLOTS[kind]}")
    if chosen := next((saved for saved in listed if saved.id == shown), None):
        return chosen
    # Nothing moves up under the pointer after Delete, where a second click would delete that too.
    newest = None if shown else next(iter(_of_open_case(listed)), None)
    if newest:
        adopt_job(SLOTS[kind], newest.id)
    return newest


def _of_open_case(listed: Sequence[SavedStudy]) -> list[SavedStudy]:
    case_id = state.saved_case().id
    of_the_day = f", {state.current_case().date}: " if len(state.days()) > 1 else ""
    return [saved for saved in listed if saved.case_id == case_id and of_the_day in saved.name]


def _loaded(study_id: str, key: str) -> Study | None:
    # In this order: a study that reads as finished then has its last results.
    saved, job = store.find_study(study_id), find_job(study_id)
    if saved is None or job is None:
        return None
    if saved.is_running != job.active:
        st.rerun()
    stamp = saved, job.state, job.published
    if st.session_state.get(key, (None,))[0] != stamp:
        st.session_state[key] = stamp, store.load_study(saved, job)
    return st.session_state[key][1]


def _labels(listed: Sequence[SavedStudy]) -> dict[str, str]:
    labels, seen = {}, Counter[str]()
    for saved in listed:
        when = f"{datetime.fromtimestamp(saved.created):%d %b %H:%M}"
        label = f"{'Partial · ' * saved.is_partial}{saved.name} · {when}"
        seen[label] += 1
        labels[saved.id] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return labels


def _show_list(kind: StudyKind, listed: Sequence[SavedStudy], chosen: SavedStudy | None) -> None:
    def show(study_id: str | None) -> None:
        if study_id in labels:
            adopt_job(SLOTS[kind], study_id)

    labels = _labels(listed)
    st.selectbox(
        "Kept studies",
        list(labels),
        None,
        labels.__getitem__,
        placeholder=f"Open a kept study ({len(labels)})",
        label_visibility="collapsed",
        **bound(f"kept-{kind}", chosen and chosen.id, show),
    )


def _show_rename(saved: SavedStudy) -> None:
    def rename(name: str) -> None:
        try:
            store.rename_study(saved.id, name)
        except InputError as error:
            _report(saved.kind, error)

    with st.popover("Rename"):
        st.text_input("Name of the study", max_chars=LONGEST_NAME, **bound("study-name", saved.name, rename))


@uninterrupted()
def _delete(saved: SavedStudy) -> None:
    try:
        store.delete_study(saved.id)
        _report(saved.kind, saved)
    except InputError as error:
        _report(saved.kind, error)


@uninterrupted()
def _restore(saved: SavedStudy) -> None:
    try:
        store.restore_study(saved.id)
        adopt_job(SLOTS[saved.kind], saved.id)
    except InputError as error:
        _report(saved.kind, error)


def _show_deleted(kind: StudyKind) -> None:
    if deleted := store.deleted_studies(kind):
        with st.popover("Deleted"):
            st.caption(f"Kept for {KEPT_DAYS} days. Click one to restore it.")
            for saved, label in zip(deleted, _labels(deleted).values(), strict=True):
                st.button(plain(label), f"restore-study-{saved.id}", on_click=_restore, args=(saved,))


def _show_import(kind: StudyKind) -> None:
    # A new uploader after each file, so that the same file can be given again.
    key = f"study-file-{st.session_state.get('study-files', 0)}"
    with st.popover("Import a study"):
        st.file_uploader("A file made by Export", type="json", key=key, on_change=_import, args=(kind, key))


@uninterrupted()
def _import(kind: StudyKind, key: str) -> None:
    if not (file := st.session_state[key]):
        return
    st.session_state["study-files"] = st.session_state.get("study-files", 0) + 1
    try:
        saved, is_new = import_study(file.getvalue(), file.name)
    except InputError as error:
        _report(kind, error)
        return
    adopt_job(SLOTS[saved.kind], saved.id)
    where = f" It is on {PLACES[saved.kind]}." * (saved.kind != kind)
    _report(kind, f"{saved.name} {'is imported' if is_new else 'was here already'}.{where}")


def _report(kind: StudyKind, outcome: InputError | SavedStudy | str) -> None:
    """A problem, a study that was deleted, or news. It stays until the page shows another study."""
    st.session_state[f"{kind}:outcome"] = recall(f"job:{SLOTS[kind]}"), outcome


def _show_outcome(kind: StudyKind) -> None:
    shown, outcome = st.session_state.get(f"{kind}:outcome", (None, None))
    if shown != recall(f"job:{SLOTS[kind]}"):
        st.session_state.pop(f"{kind}:outcome", None)
    elif isinstance(outcome, InputError):
        show_problems(outcome.problems)
    elif isinstance(outcome, str):
        st.success(plain(outcome))
    elif outcome and outcome.id in {saved.id for saved in store.deleted_studies(kind)}:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Deleted {plain(outcome.name)}.", width="content")
            st.button("Undo", "undo-delete-study", on_click=_restore, args=(outcome,))
