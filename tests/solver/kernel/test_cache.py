"""The cache is tried on a function of one line, since the kernel takes a minute to compile."""

import os
import threading
from pathlib import Path

import numba
import pytest

from solver.kernel import cache
from solver.kernel.cache import cache_folder, one_process_at_a_time
from solver.kernel.compiler import _ENTRIES, entry
from solver.kernel.model import Model
from solver.solve import prepare
from tests.support.terms import example_problem


def double(value: int) -> int:
    return 2 * value


def was_cached():
    """Compiles or loads the function as a new process would, and uses it."""
    compiled = entry(double)
    _ENTRIES.remove(compiled)
    compiled.compile((numba.int64,))
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("QUADRO_CACHE_DIR", str(tmp_path / "cache"))
    return cache_folder()


def one_byte_changed(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 0xFF]) + content[middle + 1 :]


DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "one byte changed": one_byte_changed,
    "text": lambda content: b"not a cache",
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_file_is_written_anew(folder, pattern, damage):
    assert (was_cached(), was_cached()) == (False, True)
    (path,) = folder.glob(pattern)
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert (was_cached(), was_cached()) == (False, True)


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_missing_file_is_written_anew(folder, pattern):
    was_cached()
    next(folder.glob(pattern)).unlink()
    assert (was_cached(), was_cached()) == (False, True)


def test_a_folder_that_cannot_be_made_costs_only_the_compilation(folder):
    folder.parent.write_text("a file in its way")
    with one_process_at_a_time():
        assert (was_cached(), was_cached()) == (False, False)


def test_an_account_without_a_home_folder_costs_only_the_compilation(monkeypatch):
    def homeless():
        raise RuntimeError("Could not determine home directory.")

    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(Path, "home", homeless)
    with one_process_at_a_time():
        assert (was_cached(), was_cached()) == (False, False)


def test_the_lock_makes_a_second_compiler_wait(folder):
    entered = threading.Event()

    def second():
        with one_process_at_a_time():
            entered.set()

    with one_process_at_a_time():
        threading.Thread(target=second).start()
        assert not entered.wait(0.2)
    assert entered.wait(30)


def test_windows_keeps_the_cache_in_its_local_application_data(tmp_path, monkeypatch):
    monkeypatch.delenv("QUADRO_CACHE_DIR", raising=False)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    with monkeypatch.context() as windows:
        windows.setattr(cache.sys, "platform", "win32")
        found = cache_folder()
    assert found.parent == tmp_path / "quadro"


def test_tables_lack_an_attribute_as_any_object_does():
    """Python 3.13 prints a traceback whenever Numba asks for one and gets another error."""
    prepare()
    assert not hasattr(Model(example_problem("iffar")).empty, "_numba_type_")
