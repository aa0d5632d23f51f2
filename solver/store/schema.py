"""The tables of the store. A change to them needs a new version, and a step in `solver.store.migration`."""

SCHEMA_VERSION = 2

SCHEMA = (
    """CREATE TABLE jobs (
        number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, title TEXT NOT NULL,
        target TEXT NOT NULL, state TEXT NOT NULL, created REAL NOT NULL, pid INTEGER, stop_asked REAL,
        share_done REAL NOT NULL DEFAULT 0, message TEXT NOT NULL DEFAULT '',
        error TEXT NOT NULL DEFAULT '')""",
    "CREATE TABLE blobs (digest TEXT PRIMARY KEY, data BLOB NOT NULL)",
    """CREATE TABLE blob_parts (
        whole TEXT NOT NULL REFERENCES blobs ON DELETE CASCADE, part TEXT NOT NULL,
        PRIMARY KEY (whole, part))""",
    """CREATE TABLE job_values (
        number INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
        kind TEXT NOT NULL, digest TEXT NOT NULL REFERENCES blobs)""",
    "CREATE INDEX job_values_by_job ON job_values (job, kind)",
    """CREATE TABLE scenarios (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, created REAL NOT NULL, deleted REAL,
        fingerprint TEXT NOT NULL, summary TEXT NOT NULL,
        case_digest TEXT NOT NULL REFERENCES blobs, plan_digest TEXT NOT NULL REFERENCES blobs)""",
    """CREATE TABLE studies (
        id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE, name TEXT NOT NULL, kind TEXT NOT NULL,
        case_id TEXT, deleted REAL)""",
    """CREATE TABLE cases (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, kind TEXT NOT NULL, parent TEXT, origin TEXT UNIQUE,
        created REAL NOT NULL, updated REAL NOT NULL, deleted REAL)""",
    """CREATE TABLE case_values (
        case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE, version INTEGER NOT NULL, key TEXT NOT NULL,
        digest TEXT NOT NULL REFERENCES blobs, PRIMARY KEY (case_id, version, key))""",
    """CREATE TABLE case_versions (
        case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE, version INTEGER NOT NULL,
        saved REAL NOT NULL, note TEXT NOT NULL, PRIMARY KEY (case_id, version))""",
    """CREATE TABLE preferences (
        browser TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (browser, key))""",
    # Further origins of a case, where several tabs of schema 1 became one.
    """CREATE TABLE case_origins (
        origin TEXT PRIMARY KEY, case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE)""",
    "CREATE TABLE upgrade_notes (note TEXT NOT NULL)",
    "CREATE TABLE rescues_taken_in (name TEXT PRIMARY KEY)",
)
