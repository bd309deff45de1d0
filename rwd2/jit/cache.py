"""A disk cache of compiled kernels that cannot go stale.

numba checks only the file that defines a function, so it would keep a caller compiled against an old
callee. Here a module's kernels live in a folder named by a digest of that module, of every rwd2 module
that it imports, directly or not, and of the settings that change machine code.
"""

import atexit
import fcntl
import hashlib
import logging
import os
import re
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core import caching

_PACKAGE = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(r"^(?:from rwd2([\w.]*) import (\([^)]*\)|.*)|import rwd2([\w.]*))", re.MULTILINE)


@cache
def cache_root() -> Path:
    """Return the first writable folder of $RWD2_CACHE_DIR, the user's cache and a temporary one."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for folder in filter(None, [os.environ.get("RWD2_CACHE_DIR"), os.path.join(user_cache, "rwd2")]):
        with suppress(OSError):
            os.makedirs(folder, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return Path(folder)
    folder = tempfile.mkdtemp(prefix="rwd2-kernels-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["RWD2_CACHE_DIR"] = folder  # so that workers share it
    return Path(folder)


@cache
def _imported_files(file: Path) -> list[Path]:
    """Return the rwd2 files that the top-level import statements of `file` name."""
    modules = []
    for package, names, module in _IMPORT.findall(file.read_text(encoding="utf-8")):
        modules += [package or module, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    stems = [_PACKAGE.joinpath(*module.split(".")) for module in modules if module]
    files = [file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")]
    return [file for file in files if file.is_file()]


@cache
def source_digest(file: Path) -> str:
    """Return a digest of everything that the machine code of the kernels in `file` depends on."""
    files = [file]
    for reached in files:
        files += [other for other in dict.fromkeys(_imported_files(reached)) if other not in files]
    settings = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_"))
    host = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    digest = hashlib.sha256(repr((numba.__version__, host, settings)).encode())
    for reached in files:
        digest.update(reached.read_bytes())
    return digest.hexdigest()[:20]


@cache
def _announce_compiling() -> None:
    logging.getLogger("rwd2").info("Compiling kernels for this machine. Later runs will reuse them.")


class _Locator(caching._CacheLocator):
    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file
        self._line = function.__code__.co_firstlineno
        self._folder = f"{function.__module__}-{source_digest(Path(file))}"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        return str(cache_root() / self._folder)

    def get_source_stamp(self) -> str:
        return self._folder

    def get_disambiguator(self) -> str:
        return str(self._line)


class _Implementation(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class KernelCache(caching.FunctionCache):
    """The cache of one kernel. It is only ever a shortcut: a damaged or full one means compiling again."""

    _impl_class = _Implementation

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            compiled = super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            shutil.rmtree(self.cache_path, ignore_errors=True)
            compiled = None
        if compiled is None:
            _announce_compiling()
        return compiled

    def save_overload(self, sig: Any, data: Any) -> None:
        # numba's index has no lock, and two writers can leave it pointing at the wrong code.
        with suppress(OSError), open(cache_root() / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            super().save_overload(sig, data)
