"""Keeps the compiled kernel on disk. Whatever is wrong with the cache costs a compilation, and never a search."""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from numba.core.caching import CompileResultCacheImpl, FunctionCache, IndexDataCacheFile, UserProvidedCacheLocator

from solver.kernel.memory import CHECKED

_DIGEST_BYTES = hashlib.sha256().digest_size


def cache_folder() -> Path:
    return Path(os.environ.get("QUADRO_CACHE_DIR") or _user_cache() / "quadro") / f"kernel-{_source_digest()}"


def _user_cache() -> Path:
    if named := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(named)
    try:
        return Path.home() / ".cache"
    except RuntimeError as error:
        raise OSError("this account has no home folder") from error


@cache
def _source_digest() -> str:
    """Covers every source of the kernel, because Numba's own key misses an edit in an imported file."""
    digest = hashlib.sha256(f"{numba.__version__} {CHECKED}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


@contextmanager
def one_process_at_a_time() -> Iterator[None]:
    """Lets workers that start together compile once between them. Where no lock can be had, each compiles."""
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            stack.enter_context(FileLock(cache_folder() / "lock"))
        yield


class _Locator(UserProvidedCacheLocator):
    """Puts the files in `cache_folder`, wherever the sources are installed."""

    def __init__(self, function: Any, source: str) -> None:
        super().__init__(function, source)
        self._cache_path = str(cache_folder())

    @classmethod
    def from_function(cls, function: Any, source: str) -> _Locator:
        return cls(function, source)


class _Storage(CompileResultCacheImpl):
    _locator_classes = [_Locator]


class _CheckedFiles(IndexDataCacheFile):
    """Ends each pickle with its checksum: damaged machine code may well unpickle, and then crash the process."""

    def _dump(self, value: Any) -> bytes:
        data: bytes = super()._dump(value)
        return data + hashlib.sha256(data).digest()

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        if hashlib.sha256(content[:-_DIGEST_BYTES]).digest() != content[-_DIGEST_BYTES:]:
            raise ValueError(f"{name} is damaged")
        return super()._load_data(name)


class SelfHealingCache(FunctionCache):
    """One function's cache. What cannot be loaded is dropped, so that Numba compiles it and writes it anew."""

    _impl_class = _Storage

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self._cache_path, self._impl.filename_base, _source_digest())

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full or read-only disk: the next process compiles again
            super().save_overload(signature, compiled)
