"""The templates of every printed page, with the wording that they share."""

from pathlib import Path
from typing import Any

import jinja2

from solver import wording

FILTERS = ("clock", "counted", "duration", "figure", "money", "truck_phrase")


def render(template: str, **values: Any) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {name: getattr(wording, name) for name in FILTERS}
    return environment.get_template(template).render(values).encode()
