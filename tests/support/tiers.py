"""Splits a seeded sweep between the two tiers of tests."""

import pytest


def tiered(values, quick=3):
    """For `parametrize` with one name: the first `quick` values run by default, and the rest are slow."""
    return [pytest.param(value, marks=[pytest.mark.slow] * (n >= quick)) for n, value in enumerate(values)]
