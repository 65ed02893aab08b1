"""The decorators that compile kernel code."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from types import SimpleNamespace
from typing import Any, TypeVar, cast

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from solver.kernel.cache import SelfHealingCache, one_process_at_a_time
from solver.kernel.memory import TablesType

Function = TypeVar("Function", bound=Callable[..., Any])
Row = Any  # a record of a table, or a table: layout.py names their fields

_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


_TYPES = {"Tables": TablesType(), "int": types.int64, "float": types.float64, "bool": types.boolean}
_ENTRIES: list[CPUDispatcher] = []


class _WidenedIntegers(CPUDispatcher):
    """Compiles a function once, for 64-bit integers, and not again for every width and constant passed to it."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        plain = [types.unliteral(arg) for arg in args]
        return super().get_call_template([types.int64 if isinstance(arg, types.Integer) else arg for arg in plain], kws)


class _Compact(JITCodeLibrary):
    """Keeps LLVM from unrolling and vectorising loops. The kernel's run two or three times, and are slower for it."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if not function.is_declaration:
                function.attributes.add("optsize")
        super().add_ir_module(module)


class _LinkOnly(_Compact):
    """Holds a function's code for its callers, and neither optimises it nor makes machine code of it.

    Numba would do both at every level of the call tree, for all that lies below, which triples the compilation.
    """

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _LinkOnlyCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        super().__init__(typing, target, _LinkOnly(target.codegen(), "kernel"), *rest)


class _EntryCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        library = _Compact(target.codegen(), "entry")
        library.enable_object_caching()
        super().__init__(typing, target, library, *rest)


def _internal(function: Function, **options: bool) -> Function:
    chosen = _OPTIONS | options | {"no_cpython_wrapper": True}
    return cast(Function, _WidenedIntegers(function, targetoptions=chosen, pipeline_class=_LinkOnlyCompiler))


def kernel(function: Function) -> Function:
    """For a function that only kernel code calls.

    Left unsaid, Numba would take `forceinline` from whichever caller is compiled first, so that the order of imports
    would decide the machine code.
    """
    return _internal(function, forceinline=False)


def inlined(function: Function) -> Function:
    """As `kernel`, for a function on the hot path: it is compiled into each of its callers."""
    return _internal(function, forceinline=True)


def entry(function: Function) -> Function:
    """For a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = _WidenedIntegers(function, targetoptions=_OPTIONS | {"nogil": True}, pipeline_class=_EntryCompiler)
    with suppress(OSError):  # with no folder for a cache, every process compiles
        dispatcher._cache = SelfHealingCache(function)  # type: ignore[attr-defined]
    _ENTRIES.append(dispatcher)
    return cast(Function, dispatcher)


def compile_entries() -> None:
    """Compiles, or loads from the cache, every entry that has been imported, for the types that it declares."""
    with one_process_at_a_time():
        for dispatcher in (dispatcher for dispatcher in _ENTRIES if not dispatcher.signatures):
            declared = [kind for name, kind in dispatcher.py_func.__annotations__.items() if name != "return"]
            dispatcher.compile(tuple(_TYPES[kind] for kind in declared))
            dispatcher.disable_compile()
