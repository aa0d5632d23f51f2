"""What each browser tab is working on, kept so that a refresh or a restart finds it again."""

import logging
import pickle
import secrets
import time
from typing import Any

from solver.runs.blobs import get_blob, put_blob
from solver.runs.database import writing


def fork_tab(parent: str | None) -> tuple[str, dict[str, Any]]:
    """A new tab's id, and its own copy of the parent's values.

    A refresh and a duplicated tab look alike, so both get a copy, and neither can overwrite the other.
    """
    tab = secrets.token_hex(8)
    with writing() as connection:
        connection.execute(
            "INSERT INTO tab_values SELECT ?, key, digest, ? FROM tab_values WHERE tab = ?",
            (tab, time.time(), parent),
        )
        rows = connection.execute("SELECT key, digest FROM tab_values WHERE tab = ?", (tab,)).fetchall()
        stored = {row["key"]: get_blob(connection, row["digest"]) for row in rows}
    try:
        return tab, {key: pickle.loads(data) for key, data in stored.items()}
    except (pickle.UnpicklingError, ImportError, AttributeError, TypeError):
        logging.getLogger(__name__).warning("A tab from another version could not be restored.")
        return fork_tab(None)


def save_tab_value(tab: str, key: str, value: Any) -> None:
    data = pickle.dumps(value)
    with writing() as connection:
        row = (tab, key, put_blob(connection, data), time.time())
        connection.execute("INSERT OR REPLACE INTO tab_values VALUES (?, ?, ?, ?)", row)
