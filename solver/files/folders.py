"""Where things that can be made again are kept."""

import os
from pathlib import Path

import platformdirs


def cache_folder(name: str) -> Path:
    return Path(os.environ.get("CROSSDOCK_CACHE") or platformdirs.user_cache_dir("crossdock")) / name
