"""The SQLite store of cases, scenarios, studies and jobs. Everything in it is versioned JSON."""
