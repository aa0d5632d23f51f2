"""The samples, for tests that need a case of one day."""

from sample_data import SAMPLES

ONE_DAY_SAMPLES = tuple(name for name in SAMPLES if name != "houston_week")
