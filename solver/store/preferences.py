"""What a browser prefers whatever the case, such as the solve time and the street map."""

import json
from typing import Any

from solver.store.database import reading, writing


def preferences_of(browser: str) -> dict[str, Any]:
    with reading() as connection:
        rows = connection.execute("SELECT key, value FROM preferences WHERE browser = ?", (browser,))
        return {row["key"]: json.loads(row["value"]) for row in rows}


def save_preference(browser: str, key: str, value: Any) -> None:
    with writing() as connection:
        connection.execute(
            "INSERT OR REPLACE INTO preferences VALUES (?, ?, ?)", (browser, key, json.dumps(value))
        )
