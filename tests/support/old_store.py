"""The store that release bbcfb24 wrote. Its README says what is in it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

OLD_FOLDER = Path(__file__).parents[1] / "data" / "schema_1"
MONDAY = "0123456789ab"


def put_old_store(folder):
    folder.mkdir(exist_ok=True)
    return Path(shutil.copyfile(OLD_FOLDER / "crossdock.sqlite", folder / "crossdock.sqlite"))


def old_tabs():
    """The tab with My depot, its refresh, the look at a sample, and the sample with a limit."""
    address = f"{(OLD_FOLDER / 'crossdock.sqlite').as_uri()}?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as connection:
        return [
            row[0]
            for row in connection.execute("SELECT tab FROM tab_values GROUP BY 1 ORDER BY max(written)")
        ]
