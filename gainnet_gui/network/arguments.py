"""From whatever a Python program passes, to columns and settings of the model's own."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gainnet_gui.network.errors import InputError
from gainnet_gui.network.fields import FIELDS, Array, Field, Kind, resource_field
from gainnet_gui.network.numbers import TRUTH, quoted
from gainnet_gui.network.settings import OTHER_ENDS, SETTINGS, Holds, Setting
from gainnet_gui.network.validation import MAX_NODES


def converted(arguments: Mapping[str, Any], node_count: int, arc_count: int) -> dict[str, Any]:
    """Copies that the caller cannot change afterwards. A single value stands for every node or arc."""
    arguments = dict(arguments)
    for role, others in OTHER_ENDS.items():
        ends: Any = arguments.get(role)
        if isinstance(ends, list | range) or getattr(ends, "ndim", 0) > 0:
            ends = list(ends)
            arguments |= {role: ends[0] if ends else None, others: ends[1:]}
    values: dict[str, Any] = {}
    for name, given in arguments.items():
        if name in FIELDS:
            values[name] = _column(FIELDS[name], given, node_count if FIELDS[name].owner == "node" else arc_count)
        elif name in SETTINGS:
            values[name] = _setting(SETTINGS[name], given)
        elif name == "resources":
            uses = _by_name(name, given).items()
            values[name] = {key: _column(resource_field(key), use, arc_count, optional=False) for key, use in uses}
        else:
            known = ", ".join((*FIELDS, "resources", *SETTINGS))
            raise InputError(f"a network has no {quoted(name)}; it has {known}. A cost goes in resources")
    return values


def node_numbers(name: str, values: ArrayLike, copy: bool = True) -> Array:
    numbers = _array(name, values)
    whole = numbers.dtype.kind in "iu" or (numbers.dtype.kind == "f" and bool((numbers == np.floor(numbers)).all()))
    if numbers.ndim != 1 or not whole or (numbers.size and not 0 <= numbers.min() <= numbers.max() < MAX_NODES):
        raise InputError(f"{name} must be a flat array of whole node numbers from 0 to {MAX_NODES - 1:,}")
    return numbers.astype(np.int32, copy=copy)


def _array(name: str, values: Any, dtype: Any = None) -> Array:
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        place = int(np.ma.getmaskarray(values).argmax())
        raise InputError(f"{name}[{place}] is masked; say what it stands for with filled(), or leave it out")
    if isinstance(values, Mapping | set | frozenset):
        raise InputError(f"{name} must be a list or an array, in order, not a {type(values).__name__}")
    try:
        return np.asarray(values, dtype)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a flat array") from None


def _column(field: Field, values: Any, length: int, optional: bool = True) -> Array:
    if values is None:
        if field.required or not optional:
            hint = "; float('inf') is unlimited" if field.name == "capacity" else ""
            raise InputError(f"{field.name} cannot be None{hint}")
        return field.default_column(length)
    if field.kind == Kind.NODE:
        return node_numbers(field.name, values, copy=not _is_frozen(values))
    given = _array(field.name, values, object if field.kind == Kind.TEXT else None)
    if given.ndim > 1:
        raise InputError(f"{field.name} must be a flat array, not one of shape {given.shape}")
    if given.ndim and len(given) != length:
        raise InputError(f"{field.name} has {len(given)} values for {length} {field.owner}s")
    if _is_frozen(values) and given.dtype == field.dtype and field.kind != Kind.TEXT and given.ndim:
        return given
    column = {Kind.TEXT: _texts, Kind.FLAG: _flags, Kind.NUMBER: _numbers}[field.kind](field, given.reshape(-1))
    if given.ndim:
        return column
    return field.default_column(length) if column[0] == field.default else column.repeat(length)


def _is_frozen(values: Any) -> bool:
    """Another network's column can be shared, but not a read-only view of something that may change."""
    return type(values) is np.ndarray and not values.flags.writeable and values.base is None


def _texts(_field: Field, given: Array) -> Array:
    return np.array(["" if text is None else str(text) for text in given.tolist()], object)


def _flags(field: Field, given: Array) -> Array:
    if given.dtype.kind in "biu" or (given.dtype.kind == "f" and np.isin(given, (0, 1)).all()):
        return given.astype(bool)
    flags = [TRUTH.get(str(value).strip().casefold().removesuffix(".0")) for value in given.tolist()]
    if None in flags:
        place = flags.index(None)
        raise InputError(f"{field.name}[{place}] must be True or False, not {given.tolist()[place]!r:.60}")
    return np.array(flags, bool)


def _numbers(field: Field, given: Array) -> Array:
    if given.dtype == object and not field.may_be_unset and any(unset := [value is None for value in given]):
        raise InputError(f"{field.name} must hold numbers, but {field.name}[{unset.index(True)}] is None")
    try:
        if given.dtype.kind in "cM":  # NumPy would drop the imaginary part, or count from 1970
            raise TypeError
        return given.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field.name} must hold numbers") from None


def _by_name(argument: str, given: Any) -> dict[str, Any]:
    if given is None:
        return {}
    if not hasattr(given, "items"):  # a pandas table or series will do
        raise InputError(f'{argument} must be a dict by name, such as {{"cost": ...}}, not a {type(given).__name__}')
    return {str(name): value for name, value in given.items()}


def _setting(setting: Setting, given: Any) -> Any:
    if setting.holds == Holds.LIMITS:
        return {name: _limit(name, limit) for name, limit in _by_name(setting.name, given).items()}
    if given is None:
        return setting.default
    if setting.holds == Holds.NODES:
        several = isinstance(given, Iterable) and not isinstance(given, str)
        return tuple(dict.fromkeys(map(str, given if several else [given])))
    return str(given)


def _limit(name: str, limit: Any) -> float:
    try:
        return float(limit)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the limit on {quoted(name)} must be a number, not {limit!r:.60}") from None
