"""Worker processes, and the SQLite store of jobs, scenarios and browser tabs."""
