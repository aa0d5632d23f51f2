"""The Data page's unfinished work, to and from the value that is saved with the case."""

from dataclasses import dataclass, replace
from typing import Any

from dashboard.data.upload import Upload
from dashboard.workspace import tell
from solver.case.places import DraftRow
from solver.case.problems import InputError
from solver.case.settings import Settings
from solver.files.cases.load import open_files
from solver.files.cells.reading import as_text
from solver.files.drafts.draft import CaseDraft

EDITS = "data:edits"
_ANSWERS = ("source", "is_remembered", "settings")

Form = dict[str, Any]


@dataclass(frozen=True)
class Kept:
    upload: Upload | None = None
    applied: Upload | None = None
    is_guiding: bool = False
    draft: CaseDraft | None = None
    """Only one with problems: any other is the case."""
    sidebar: Settings | None = None


def kept_form(kept: Kept) -> Form | None:
    if not kept.upload and not kept.draft:
        return None
    return {
        "upload": kept.upload and _upload_form(kept.upload),
        "applied": kept.applied and _upload_form(kept.applied),
        "is_applied": kept.upload is kept.applied,
        "is_guiding": kept.is_guiding,
        "draft": kept.draft and _draft_form(kept.draft),
        "sidebar": kept.sidebar,
    }


def read_kept(form: Form | None) -> Kept:
    if form is None:
        return Kept()
    try:
        upload = _upload(form["upload"])
        applied = upload if form["is_applied"] else _upload(form["applied"])
    except InputError as error:
        tell(f"The files that were kept with this case can no longer be read. {error}")
        return Kept()
    return Kept(
        upload, applied, form["is_guiding"], form["draft"] and CaseDraft(**form["draft"]), form["sidebar"]
    )


def _upload_form(upload: Upload) -> Form:
    return {name: getattr(upload, name) for name in ("files", "mapping", *_ANSWERS)}


def _upload(form: Form | None) -> Upload | None:
    if form is None:
        return None
    upload = Upload.of(form["files"], open_files(form["files"]), form["mapping"])
    return replace(upload, **{name: form[name] for name in _ANSWERS})


def _draft_form(draft: CaseDraft) -> Form:
    return vars(draft) | {"tables": {name: list(map(_storable, rows)) for name, rows in draft.tables.items()}}


def _storable(row: DraftRow) -> DraftRow:
    """A workbook's times and dates become the text that the tables show for them."""
    cells = {
        name: cell if cell is None or isinstance(cell, str | int | float) else as_text(cell)
        for name, cell in row.cells.items()
    }
    return replace(
        row, cells=cells, borrowed={name: _storable(other) for name, other in row.borrowed.items()}
    )
