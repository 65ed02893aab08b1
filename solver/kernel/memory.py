"""Hands all the kernel's tables to compiled code as one pointer.

Numba passes a tuple of arrays field by field and counts references to each, which costs more than a move does. A
`Tables` object is passed as the address of a header instead; `t.cells[i].mask` in kernel code compiles to plain
loads. Nothing is bounds-checked unless QUADRO_KERNEL_CHECKED is set.
"""

from __future__ import annotations

import operator
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from solver.kernel.layout import CACHE_LINE, TABLES

CHECKED = bool(os.environ.get("QUADRO_KERNEL_CHECKED"))
_HEADER = ("address", "width", "size")
_WORD = ir.IntType(64)


def _aligned(array: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """The array, or a copy, that begins at a cache line. Rows of that size then never straddle two."""
    if array.ctypes.data % CACHE_LINE == 0:
        return array
    memory = np.empty(array.nbytes + CACHE_LINE, np.uint8)
    copy = np.ndarray(array.shape, array.dtype, memory, -memory.ctypes.data % CACHE_LINE)
    copy[...] = array
    return copy


class Tables:
    """Owns the arrays. Python reads and writes them by the same names as kernel code."""

    def __init__(self, arrays: Mapping[str, np.ndarray[Any, Any]]) -> None:
        self.arrays = {name: _aligned(np.ascontiguousarray(arrays[name], dtype)) for name, (dtype, _) in TABLES.items()}
        self.header = np.array([(a.ctypes.data, a.shape[-1], a.size) for a in self.arrays.values()], np.int64)
        self.address = self.header.ctypes.data

    def __getattr__(self, name: str) -> Any:
        if name not in TABLES:  # Python and Numba look for attributes that may be absent
            raise AttributeError(name)
        return self.arrays[name]


class TablesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Tables")


class TableType(types.Type):
    def __init__(self, item: types.Type, dimensions: int) -> None:
        self.item, self.dimensions = item, dimensions
        super().__init__(f"Table{dimensions}({item})")


# A table is the address of its row in the header.
register_model(TablesType)(models.OpaqueModel)
register_model(TableType)(models.OpaqueModel)
_TABLES_TYPE = TablesType()
typeof_impl.register(Tables)(lambda value, context: _TABLES_TYPE)


@unbox(TablesType)
def _unbox_tables(_: TablesType, tables: Any, c: Any) -> NativeValue:
    address = c.pyapi.object_getattr_string(tables, "address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _TablesAttributes(AttributeTemplate):
    key = TablesType

    def generic_resolve(self, _: TablesType, name: str) -> TableType | None:  # type: ignore[override]
        return TableType(from_dtype(TABLES[name][0]), TABLES[name][1]) if name in TABLES else None


@lower_getattr_generic(TablesType)
def _table_by_name(context: Any, builder: Any, _: TablesType, tables: Any, name: str) -> Any:
    return builder.gep(tables, [_WORD(list(TABLES).index(name) * len(_HEADER) * 8)], source_etype=ir.IntType(8))


def _index_type(table: TableType) -> types.Type:
    return types.int64 if table.dimensions == 1 else types.UniTuple(types.int64, 2)


def _item_pointer(context: Any, builder: Any, table_type: TableType, table: Any, index: Any) -> Any:
    def header(field: str) -> Any:
        words = builder.bitcast(table, _WORD.as_pointer())
        word = builder.load(builder.gep(words, [_WORD(_HEADER.index(field))]))
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word

    if table_type.dimensions == 2:
        row, column = cgutils.unpack_tuple(builder, index)
        index = builder.add(builder.mul(row, header("width")), column)
    if CHECKED:
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, header("size"))):
            context.call_conv.return_user_exc(builder, IndexError, (f"{table_type} in {builder.function.name}",))
    first = builder.inttoptr(header("address"), context.get_data_type(table_type.item).as_pointer())
    return builder.gep(first, [index])


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        table = args[0]
        if not isinstance(table, TableType):
            return None
        return (types.int64 if isinstance(table.item, types.Integer) else table.item)(table, _index_type(table))


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        table = args[0]
        return types.void(table, _index_type(table), table.item) if isinstance(table, TableType) else None


@lower_builtin(operator.getitem, TableType, types.Any)
def _read(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    item, pointer = signature.args[0].item, _item_pointer(context, builder, signature.args[0], *args)
    if isinstance(item, types.Record):
        return pointer
    return context.cast(builder, builder.load(pointer), item, signature.return_type)


@lower_builtin(operator.setitem, TableType, types.Any, types.Any)
def _write(context: Any, builder: Any, signature: Any, args: Any) -> None:
    builder.store(args[2], _item_pointer(context, builder, signature.args[0], *args[:2]))
