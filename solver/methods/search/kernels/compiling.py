"""How kernels are compiled: without reference counts, all in one piece, and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from solver.files.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Counting references to arrays would cost more than most kernels' own work.
_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


class _Ingredient(JITCodeLibrary):
    """Code that is only ever linked into an entry point, which optimises and assembles all of it once.

    numba would otherwise do both for every kernel, each time with all that the kernel calls.
    """

    @property
    def codegen(self) -> Any:
        # With no machine code, there is nowhere to put the function's environment.
        return SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _IngredientCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Ingredient(self.state.targetctx.codegen(), function.__name__)
        return super().compile_extra(function)


def kernel(function: Function) -> Function:
    """A function that other kernels may call."""
    return register_jitable(pipeline_class=_IngredientCompiler, **_OPTIONS)(function)


def entry_point(function: Callable[..., Any]) -> Any:
    """A kernel that Python calls. It is compiled on first use, with all that it calls."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()  # type: ignore[attr-defined]
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual  # type: ignore[attr-defined]


def _cache_folder() -> str:
    """Named by a hash of every kernel's source, as numba watches only the entry point's own file."""
    digest = hashlib.sha256(f"{numba.__version__} {os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    folder = cache_folder("search") / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return tempfile.mkdtemp(prefix="crossdock-")
    return str(folder)
