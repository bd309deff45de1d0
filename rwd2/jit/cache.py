"""A disk cache of compiled kernels that cannot go stale.

numba checks only the file that defines a function, so it would keep a caller compiled against an old callee.
Here a kernel's folder is named by a digest of its code, of all that it calls or reads, and of the settings
that change machine code. numba's public settings cannot do that: they hold for the whole process, a user's
own functions included, and they neither lock the index nor survive a damaged file.
"""

import atexit
import fcntl
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba.core import caching
from numba.core.runtime.nrt import rtsys

from rwd2.errors import notice

_HARMLESS_SETTINGS = "NUMBA_CACHE_", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER", "NUMBA_DEBUG_CACHE"


@cache
def _lasting_root() -> Path | None:
    """Return the first of $RWD2_CACHE_DIR and the user's cache in which a file can be written and locked."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for folder in filter(None, [os.environ.get("RWD2_CACHE_DIR"), os.path.join(user_cache, "rwd2")]):
        with suppress(OSError):
            os.makedirs(folder, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder) as probe:
                fcntl.flock(probe, fcntl.LOCK_EX)
            return Path(folder)
    return None


@cache
def cache_root() -> Path:
    """Return the folder of the cache: a temporary one if none can last."""
    if root := _lasting_root():
        return root
    folder = tempfile.mkdtemp(prefix="rwd2-kernels-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["RWD2_CACHE_DIR"] = folder  # so that workers share it
    return Path(folder)


@cache
def _announce_compiling() -> None:
    if _lasting_root():
        notice("Compiling kernels for this machine. Later runs will reuse them.")
    else:
        notice("Compiling kernels. To keep them, set RWD2_CACHE_DIR to a writable folder on a local disk.")


@cache
def _toolchain() -> str:
    """Return what all machine code depends on: numba, its settings, the processor and rwd2's instructions."""
    settings = [item for item in os.environ.items() if item[0].startswith("NUMBA_")]
    settings = [item for item in sorted(settings) if not item[0].startswith(_HARMLESS_SETTINGS)]
    host = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    files = set(Path(__file__).parent.glob("[!_]*.py")) - {Path(__file__)}
    sources = [file.read_bytes() for file in sorted(files)]
    return hashlib.sha256(repr((numba.__version__, host, settings, sources)).encode()).hexdigest()


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _ingredients(function: FunctionType) -> Iterator[str]:
    """Yield a function's code, and every value that numba would freeze into it, callees and theirs too."""
    waiting: list[Any] = [function]
    places: dict[FunctionType, int] = {}
    while waiting:
        value = waiting.pop()
        if value is function or hasattr(value, "py_func"):
            value = getattr(value, "py_func", value)
            if value not in places:
                codes = list(_codes(value.__code__))
                names = [name for code in codes for name in code.co_names]
                spaces = [value.__globals__, *_own_modules(value.__globals__, names)]
                waiting += [*codes, *(space[name] for space in spaces for name in names if name in space)]
                waiting += [value.__defaults__, *(cell.cell_contents for cell in value.__closure__ or ())]
            yield f"{value.__module__}.{value.__qualname__} {places.setdefault(value, len(places))}"
        elif isinstance(value, CodeType):
            constants = [each for each in value.co_consts if not isinstance(each, CodeType)]
            yield repr((value.co_code, constants, value.co_names, value.co_varnames, value.co_argcount))
        elif isinstance(value, np.ndarray):
            yield repr((value.dtype, value.shape, value.tobytes()))
        elif isinstance(value, tuple):
            waiting += value
            yield repr((getattr(value, "_fields", None), len(value)))
        elif isinstance(value, numba.types.ExternalFunction):
            yield repr((value.symbol, value.sig))
        else:  # a number, a string, an instruction or what a library defines
            yield repr((getattr(value, "__name__", value), getattr(value, "_fields", None)))


def _own_modules(space: dict[str, Any], names: list[str]) -> Iterator[dict[str, Any]]:
    for module in map(space.get, dict.fromkeys(names)):
        if isinstance(module, ModuleType) and module.__name__.startswith("rwd2."):
            yield vars(module)


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any) -> None:
        self._py_file = function.__code__.co_filename
        digest = hashlib.sha256("\0".join([_toolchain(), *_ingredients(function)]).encode()).hexdigest()
        self._folder = f"{function.__module__}.{function.__name__}-{digest[:20]}"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func)

    def get_cache_path(self) -> str:
        return str(cache_root() / self._folder)

    def get_source_stamp(self) -> str:
        return self._folder

    def get_disambiguator(self) -> str:
        return "0"


class _Implementation(caching.CompileResultCacheImpl):
    def __init__(
        self, function: Callable[..., Any]
    ) -> None:  # numba's would let a setting choose the locator
        self._lineno = function.__code__.co_firstlineno
        self._locator = _Locator(function)
        self._filename_base = self.get_filename_base("kernel", "")


class _Files(caching.FunctionCache):
    _impl_class = _Implementation


class KernelCache(caching.NullCache):
    """The cache of one kernel. It is only ever a shortcut: a damaged or full one means compiling again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @cached_property
    def _files(self) -> Any:  # not before the first call, when all that the kernel names is defined
        return _Files(self._function)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # numba would first import all of its compiler, and SciPy. Compiled code links only to these two.
        rtsys.initialize(target_context)
        import_module("numba.cpython.hashing")
        files = self._files
        try:
            compiled = files._load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            shutil.rmtree(files.cache_path, ignore_errors=True)
            compiled = None
        if compiled is None:
            _announce_compiling()
        return compiled

    def save_overload(self, sig: Any, data: Any) -> None:
        # numba's index has no lock, and two writers can leave it pointing at the wrong code.
        with suppress(OSError), open(cache_root() / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self._files.save_overload(sig, data)
