"""Numbers, flags and names as people type and read them."""

import math
import re
from collections.abc import Sequence

from gainnet_gui.network.errors import InputError

_UNLIMITED = {"inf", "infinity", "∞", "unlimited"}
_DECIMAL = re.compile(r"(\d++\.?\d*+|\.\d+)(?:e([+-]?\d{1,6}))?", re.ASCII)
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’_\u00a0\u2009\u202f](?=\d{3}(?!\d))")
_ARC_TEXT = re.compile(r"(?P<capacity>.*?)\s*(?:[x×*]\s*(?P<gain>.+)|(?<![eE])(?P<change>[-+][^-+%]+%))?", re.I | re.S)
_YES = ("true", "yes", "y", "t", "1", "1.0", "x", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si")
_NO = ("false", "no", "n", "f", "0", "0.0", "falsch", "nein", "faux", "non", "falso")
TRUTH = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)


def parse_flag(text: str) -> bool:
    """An empty cell is a no."""
    if (truth := TRUTH.get(text.strip().casefold() or "no")) is None:
        raise InputError(f"{quoted(text)} should be yes or no")
    return truth


def plain_name(name: str) -> str:
    """A header without its letter case, punctuation and unit: "Capacity (MW)" gives "capacity"."""
    return re.sub(r"[\W_]+", "", re.sub(r"(?<=\S)\s*[([].*", "", name[:200]).casefold())


def parse_number(text: str, decimal: str | None = None) -> float:
    """Read `1,5`, `1 000`, `2e-3`, `5%`, `inf` or `∞`.

    `decimal` is the decimal mark where the context knows it. Otherwise the last mark is decimal unless it repeats.
    """
    body = text.strip().lower().replace("−", "-")
    sign = -1.0 if body.startswith("-") else 1.0
    if body.startswith(("+", "-")):
        body = body[1:].lstrip()
    if body in _UNLIMITED:
        return sign * math.inf
    percent = body.endswith("%")
    body = _SPACED_THOUSANDS.sub("", body.removesuffix("%").rstrip())
    match = _DECIMAL.fullmatch(_with_decimal_point(body, decimal))
    if not match:
        raise InputError(f"{quoted(text)} is not a number" if text.strip() else "a number is missing")
    # Shifting the exponent keeps 99.95% exactly 0.9995; dividing by 100 would not.
    value = float(f"{match[1]}e{int(match[2] or 0) - 2 * percent}")
    if math.isinf(value):
        raise InputError(f"{quoted(text)} is too large; write inf for unlimited")
    return sign * value + 0.0


def _with_decimal_point(body: str, decimal: str | None) -> str:
    if decimal is None:
        last, other = (",", ".") if body.rfind(",") > body.rfind(".") else (".", ",")
        decimal = last if body.count(last) <= 1 else other
    group = "," if decimal == "." else "."
    whole, mark, rest = body.partition(decimal)
    if group in whole:
        if not re.fullmatch(rf"[1-9]\d{{0,2}}(\{group}\d{{2,3}})*\{group}\d{{3}}", whole):
            return ""
        whole = whole.replace(group, "")
    return whole + ("." if mark else "") + rest


def parse_capacity(text: str) -> float:
    value = parse_number(text)
    if value < 0:
        raise InputError(f"a capacity must be 0 or more, not {exact(value)}")
    return value


def parse_gain(text: str) -> float:
    """A factor such as `0.9` or `90%`, or a signed change such as `-10%`."""
    value = parse_number(text)
    if text.strip().startswith(("+", "-", "−")) and text.strip().endswith("%"):
        value = gain_from_loss(-value)
    if not 0 < value < math.inf:
        raise InputError(f"a gain must be above 0 and finite, not {exact(value)}")
    return value


def gain_from_loss(loss: float) -> float:
    """`1 - loss` without the binary noise that would turn a loss of 7% into 0.9299999999999999."""
    return float(f"{1 - loss:.15g}")


def parse_resource(text: str) -> float:
    value = parse_number(text)
    if math.isinf(value):
        raise InputError(f"a resource must be finite, not {exact(value)}")
    return value


def parse_arc_text(text: str) -> tuple[float, float]:
    """Capacity and gain from `40`, `40 x 0.9`, `40 -10%` or `inf`."""
    match = _ARC_TEXT.fullmatch(text.strip().replace("−", "-"))
    assert match is not None  # every part of the pattern is optional
    gain = match["gain"] or match["change"]
    return parse_capacity(match["capacity"]), parse_gain(gain) if gain else 1.0


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def short(value: float, digits: int = 4) -> str:
    """A number to read at a glance. Whole digits are kept up to a million, then it is written as 2.5e9."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 10**digits <= abs(value) + 0.5 < 1e6:
        return f"{value:.0f}"
    if digits == 4 and abs(value) < 1e4 and f"{value:.5g}" == f"{value:.12g}":
        digits = 5  # one more digit says it exactly, as in 20.875
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value + 0.0:.{digits}g}")


def _common_place(values: Sequence[float]) -> int | None:
    """How many decimals amounts get that stand together; None if each is best written by itself."""
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    all_exact = largest < 1e6 and all(short(value, 12) == short(value) for value in values)
    return None if all_exact or not 1e-3 <= largest < 1e13 else max(3 - math.floor(math.log10(largest)), 0)


def _rounded_at(places: int, values: Sequence[float]) -> list[str]:
    grouping = "," if any(1e6 <= abs(value) < math.inf for value in values) else ""

    def text(value: float) -> str:
        if not math.isfinite(value) or abs(value) < 5 * 10.0**-places:  # too little of it would be left
            return short(value, 2)
        digits = f"{value:{grouping}.{places}f}"
        return digits.rstrip("0").rstrip(".") if places else digits

    return [text(value + 0.0) for value in values]


def alike(*values: float) -> list[str]:
    """Amounts that stand together, rounded at the same place."""
    places = _common_place(values)
    return [short(value) for value in values] if places is None else _rounded_at(places, values)


def balanced(left: Sequence[float], right: Sequence[float]) -> list[str]:
    """The two sides of a sum, rounded alike so that they add up as they are written.

    That may take a decimal or two more. Where none helps, as with thirds, the last amount gives way.
    """
    values = [*left, *right]
    if (fewest := _common_place(values)) is None or not all(map(math.isfinite, values)):
        return alike(*values)

    def excess(places: int) -> float:
        return round(sum(round(one, places) for one in left) - sum(round(one, places) for one in right), places)

    # First the places at which even the least amount is written as the others are.
    least = min(abs(value) for value in values if value)
    for places in sorted(range(fewest, fewest + 3), key=lambda places: least < 5 * 10.0**-places):
        if not excess(places):
            return _rounded_at(places, values)
    is_rounding = abs(excess(fewest)) < min(2.5 * 10.0**-fewest, abs(right[-1]) / 10)
    return _rounded_at(fewest, [*values[:-1], round(right[-1], fewest) + excess(fewest)] if is_rounding else values)


def apart(value: float, other: float) -> str:
    """Like `short`, with as many digits as it takes not to pass for `other`."""
    differing = (digits for digits in range(4, 9) if short(value, digits) != short(other, digits))
    return short(value, next(differing, 4))


def percent(share: float) -> str:
    """Neither nearly all nor nearly nothing is rounded to it."""
    texts = (f"{100 * share:.{places}f}" for places in range(5))
    return next((text for text in texts if float(text) not in (0, 100)), f"{100 * share:.0f}") + "%"


def short_gain(gain: float) -> str:
    """Like `short`, with as many digits as it takes not to pass for 1."""
    return next((text for digits in (4, 7, 10, 13) if (text := short(gain, digits)) != "1"), exact(gain))


def arc_text(capacity: float, gain: float) -> str:
    return short(capacity) if gain == 1 else f"{short(capacity)} × {short_gain(gain)}"


def quoted(text: str) -> str:
    """A user's text inside a message, cut so that one huge field cannot swamp it."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: list[str], most: int = 12) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest
