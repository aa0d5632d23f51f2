"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from solver.case.problems import InputError, Problem


def write_whole(path: str | Path, data: bytes) -> None:
    """Replace `path` with `data` in one step. After a failure, what was there is untouched."""
    check_writable(path)
    # Write through a link, so that the link survives.
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        remedy = "Close it if it is open elsewhere, or choose another place."
        raise _refusal(path, f"It cannot be written: {error.strerror}.", remedy) from error
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: str | Path) -> None:
    """Refuse a place where no file can be written, before any work is spent on it."""
    target = Path(os.path.realpath(path))
    try:
        exists, is_file, has_folder = target.exists(), target.is_file(), target.parent.is_dir()
    except OSError as error:
        raise _refusal(path, f"It cannot be written: {error.strerror}.", "Choose another name.") from error
    if exists and not is_file:
        raise _refusal(path, "This is a folder or a device, not a file.", "Give a file's name.")
    if not has_folder:
        raise _refusal(
            path, f"The folder {Path(path).parent} does not exist.", "Create it, or choose another."
        )
    if not os.access(target.parent, os.W_OK) or (exists and not os.access(target, os.W_OK)):
        raise _refusal(path, "You may not write here.", "Choose another place.")


def _refusal(path: str | Path, message: str, remedy: str) -> InputError:
    return InputError(Problem(message, remedy, file=str(path)))
