"""Units of measure as people write them in headers and cells, so that 10 Gbps and 400 Mbps can be compared."""

import re
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    name: str
    measures: str  # two units convert if this is the same
    size: float


BARE = ""  # what a lone prefix measures, as in 10G
_PREFIXES = {"": 1.0, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12}
_DATA_RATE = re.compile(r"([kmgt]?)(bps|bits?ps|bytes?/s(?:ec)?|b(?:its?)?/s(?:ec)?)|([kmgt])(bits?|be?|e)", re.I)
_ELECTRIC = re.compile(r"([kmgt]?)(w|va|wh)", re.I)
_SECONDS = {"ms": 1e-3, "s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
_SECONDS |= {"d": 86_400, "day": 86_400, "week": 604_800, "yr": 31_536_000, "year": 31_536_000}
_SIZES: dict[str, dict[str, float]] = {
    "time": _SECONDS,
    "length": {"mm": 1e-3, "cm": 1e-2, "m": 1, "km": 1e3, "ft": 0.3048, "mi": 1609.344, "mile": 1609.344},
    "volume": {"l": 1, "litre": 1, "liter": 1, "hl": 100, "kl": 1e3, "m3": 1e3, "ML": 1e6, "Ml": 1e6, "ml": 1e-3},
    "mass": {"kg": 1, "t": 1e3, "tonne": 1e3, "kt": 1e6},
    "vehicles": {"veh": 1, "vehicle": 1},
}
_SIZES["volume"] |= {"mL": 1e-3, "ft3": 28.316846592}
_RATES = {"lps": "l/s", "lpm": "l/min", "cms": "m3/s", "m3s": "m3/s", "m3h": "m3/h", "cfs": "ft3/s", "vph": "veh/h"}
_RATES |= {"mld": "ML/d", "tph": "t/h"}


@lru_cache(maxsize=1000)
def unit_named(text: str) -> Unit | None:
    spelled = re.sub(r"[ _]+(per[ _]+)?", "/", text.strip().replace("³", "3").replace("^", ""))
    spelled = re.sub("/+", "/", _RATES.get(spelled.lower(), spelled))
    if rate := _DATA_RATE.fullmatch(spelled):
        prefix, rest = rate[1] or rate[3] or "", rate[2] or rate[4]
        in_bytes = rest.lower().startswith("byte") or rest in ("B", "Bps", "B/s", "B/sec")
        return Unit(text, "data", _PREFIXES[prefix.lower()] * (8 if in_bytes else 1))
    if electric := _ELECTRIC.fullmatch(spelled):
        size = 1e-3 if spelled.startswith("mW") else _PREFIXES[electric[1].lower()]
        return Unit(text, electric[2].lower(), size)
    if spelled in ("k", "K", "M", "G", "T"):
        return Unit(text, BARE, _PREFIXES[spelled.lower()])
    amount, slash, period = spelled.partition("/")
    if (unit := _simple(amount)) is None or not slash:
        return unit and unit._replace(name=text)
    seconds = _SECONDS.get(period.lower())
    return Unit(text, f"{unit.measures} a second", unit.size / seconds) if seconds else None


def _simple(text: str) -> Unit | None:
    for spelling in (text, text.lower(), text.lower().removesuffix("s")):
        for measures, sizes in _SIZES.items():
            if spelling in sizes:
                return Unit(text, measures, sizes[spelling])
    return None


def any_unit(text: str) -> Unit:
    """An unknown one, such as "trucks", converts only to itself."""
    return unit_named(text) or Unit(text, text.casefold().removesuffix("s"), 1.0)
