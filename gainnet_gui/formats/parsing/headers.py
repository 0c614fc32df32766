"""What a column's header says: its words, the role that they suggest, a unit, and a direction."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from gainnet_gui.formats.account import ARC_FLAGS, ARC_NUMBERS, DECIBEL, FRACTION, OVER, PERCENT, PERMILLE
from gainnet_gui.formats.parsing.units import BARE, Unit, unit_named
from gainnet_gui.network.fields import COST
from gainnet_gui.network.numbers import plain_name

FORWARD, BACK = "forward", "back"


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_SPELLINGS = [  # phrases as single words
    (re.compile(pattern), word)
    for pattern, word in (
        (r"\b(per cent|pour cent|por ciento|0 100)\b", "percent"),
        (r"\bper mille?\b", "permille"),
        (r"\b(per unit|p u|0 1)\b", "pu"),
        (r"\bd b\b", "db"),
        (r"\b(loss|losses|gain|efficiency|capacity|cap)(\d+)\b", r"\1 \2"),
        (r"\b(a (to |2 )?b|from to|1 ?2|i j)\b", "ab"),
        (r"\b(b (to |2 )?a|to from|2 ?1|j i)\b", "ba"),
        (r"\b(ab|ba|rev|reverse|back|fwd|r)(capacity|cap|cost)\b", r"\1 \2"),
        (r"\b(capacity|cap)(ab|ba|rev|reverse|back|fwd)\b", r"\1 \2"),
        (r"\br (capacity|cap|cost)\b", r"rev \1"),
        (r"\b(\w{3,})(loss)(?!less|om)", r"\1 \2"),
        (r"\b(losses|loss(?!es\b|less\b|y\b))(\w+)", r"\1 \2"),
        (r"\b(gain|efficiency|eff)(pct|percent|percentage|db|rate|factor)\b", r"\1 \2"),
        (r"\bis(oneway|twoway|directed|active|open|closed|bidirectional)\b", r"\1"),
    )
]
_SIDES = dict.fromkeys(_set("forward forwards fwd fw ab ft ij"), FORWARD)
_SIDES |= dict.fromkeys(_set("reverse reversed rev back backward backwards bwd bw ba tf ji return opposite"), BACK)
_FILLERS = _set("is flag of the in link edge arc line branch br pipe road street dir direction way")
_RATIO_UNITS = dict.fromkeys(
    _set("percent percents percentage pct pc perc pcnt prct prozent pourcent procent"), PERCENT
)
_RATIO_UNITS |= dict.fromkeys(_set("pourcentage porcentaje percento percentuale"), PERCENT)
_RATIO_UNITS |= {"permille": PERMILLE, "promille": PERMILLE, "db": DECIBEL, "decibel": DECIBEL, "decibels": DECIBEL}
_RATIO_UNITS |= dict.fromkeys(_set("fraction frac fractional pu ratio share proportion decimal linear"), FRACTION)
_LOSSES = _set(
    "loss losses lost leak leaks leakage attenuation seepage evaporation shrinkage spoilage verlust verluste perte "
    "pertes perdida perdidas perdita perdite verlies"
)
EFFICIENCIES = _set("efficiency efficiencies eff effic yield transmittance wirkungsgrad rendement eficiencia")
_GAINS = EFFICIENCIES | {"gain", "gains", "multiplier", "mult"}
_OF_A_RATIO = _FILLERS | _set(
    "rate factor coefficient total avg average mean est estimated transmission transport conveyance conversion "
    "transfer packet power energy water flow signal path insertion x times unitless dimensionless value"
)
_OF_SOMETHING_ELSE = _set(
    "elevation elev altitude height head pressure minor friction voltage time speed profit revenue cost price fuel "
    "weight temperature date id type"
)
_PER_LENGTH = _set("per km mi mile miles m ft hour day year")
_CAPACITIES = (plain_name("capacity"), *ARC_NUMBERS["capacity"].synonyms)
_WEIGHT = _CAPACITIES.index("weight")
_NAMED = {
    **{
        key: (plain_name(key), *field.synonyms) for key, field in ARC_NUMBERS.items() if key not in ("capacity", "gain")
    },
    **{key: (plain_name(key),) for key in ARC_FLAGS},
    "two_way": (
        "twoway",
        "bidirectional",
        "bidir",
        "bidirected",
        "bothways",
        "bothdirections",
        "2way",
        "undirected",
        "symmetric",
    ),
    "one_way": ("oneway", "unidirectional", "1way", "einbahn", "sensunique", "directed"),
    "direction": ("direction", "dir", "directionality", "directions", "richtung", "sens", "sentido"),
    "in_service": (
        *("inservice", "status", "service", "active", "enabled", "operational", "operating", "inoperation", "inuse"),
        *("online", "available", "open", "state", "usable", "working", "energized", "built", "exists"),
    ),
    "out_of_service": (
        "outofservice",
        "closed",
        "disabled",
        "inactive",
        "offline",
        "outage",
        "blocked",
        "failed",
        "broken",
        "damaged",
        "removed",
        "underconstruction",
    ),
    "lanes": ("lanes", "numlanes", "nlanes", "numberoflanes", "nolanes", "lanecount", "permlanes"),
}
_BY_NAME = {word: (role, rank) for role, words in _NAMED.items() for rank, word in enumerate(words)}
_OF_A_FLAG = _set(
    "is flag code link edge arc line branch br pipe road street flow traffic travel op operational initial"
)
_TELLING = (
    _GAINS
    | _LOSSES
    | _set(
        "capacity cap status direction oneway lanes cost costs parallel circuits derating availability eta retention "
        "survival recovery transmission evap waste spill ab ba reverse backward ways"
    )
)


class Header(NamedTuple):
    words: tuple[str, ...]
    base: str  # its words run together, without a unit and a direction
    side: str  # FORWARD, BACK or empty
    unit: Unit | None
    role: str = ""
    rank: float = 0  # among the columns that suggest the role, the lowest is taken

    @property
    def per_lane(self) -> bool:
        return not {"lane", "ln", "vphpl", "pcphpl", "perlane"}.isdisjoint(self.words)

    @property
    def sounds_meaningful(self) -> bool:
        """Whether, as a mere resource, it may be missing its meaning."""
        return bool(self.role) or not _TELLING.isdisjoint(self.words)

    @property
    def outranks_weight(self) -> bool:
        return self.role == "capacity" and self.rank < _WEIGHT


def words_of(name: str) -> tuple[str, ...]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name[:200].replace("dB", " db "))
    text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = " ".join(re.findall(r"[^\W_]+", text.casefold().replace("%", " percent ").replace("‰", " permille ")))
    for pattern, word in _SPELLINGS:
        text = pattern.sub(word, text)
    return tuple(text.split())


def _split_unit(name: str) -> tuple[str, Unit | None]:
    """The header without what is in brackets, or without a unit at its end."""
    if bracket := re.search(r"(?<=\S)\s*[([]([^])]*)", name):
        return name[: bracket.start()], unit_named(bracket[1]) if bracket[1].strip() else None
    for gap in re.finditer(r"(?<=[^\W_])(?:[ _,./-]+(?:in[ _])?|(?<=[a-z])(?=[A-Z]))", name):
        if unit := unit_named(name[gap.end() :]):
            return name[: gap.start()], unit
    return name, None


@lru_cache(maxsize=1000)
def header_of(name: str) -> Header:
    name = name[:200]
    words, (bare, unit) = words_of(name), _split_unit(name)
    side = next((_SIDES[word] for word in words if word in _SIDES), "") if len(words) > 1 else ""
    own = [word for word in words_of(bare) if not (side and word in _SIDES)]
    if unit and (unit.measures == BARE or (side and unit.name.lower() in _SIDES)):
        unit = None
    header = Header(words, "".join(own), side, unit)
    if name.startswith("resource:"):
        return header._replace(side="")
    role, rank = _role(header, own, plain_name(name))
    return header._replace(role=role, rank=rank)


def _role(header: Header, own: list[str], plain: str) -> tuple[str, float]:
    words, base = header.words, header.base
    if base in _CAPACITIES and (base == plain or _CAPACITIES.index(base) < _WEIGHT or header.side):
        return "capacity", _CAPACITIES.index(base) if base == plain else _WEIGHT - 0.5
    rest = [word for word in own if word not in _FILLERS and word not in ("max", "maximum", "per", "lane", "vphpl")]
    if rest in (["capacity"], ["cap"], ["capacities"]) or base in ("flowcapacity", "flowcap"):
        return "capacity", _WEIGHT - 0.25
    if plain == COST or (base == COST and header.side):
        return COST, 0
    for role, stems in (("loss", _LOSSES), ("gain", _GAINS)):
        if not stems.isdisjoint(words) and _OF_SOMETHING_ELSE.isdisjoint(words):
            return role, (plain != role) + 2 * (ratio_unit(words) is None)
    flag = "".join(word for word in own if word not in _OF_A_FLAG)
    role, rank = _BY_NAME.get(plain) or _BY_NAME.get(base) or _BY_NAME.get(flag) or ("", 0)
    if role in ARC_NUMBERS and plain not in _BY_NAME and not (header.unit and base in _BY_NAME):
        return "", 0
    return role, rank


def ratio_unit(words: tuple[str, ...], chosen: bool = False) -> str | None:
    """The unit of a gain or a loss: empty if none is stated, and None if it is no ratio that we know.

    A column that the user has `chosen` may have any name.
    """
    units = {_RATIO_UNITS[word] for word in words if word in _RATIO_UNITS}
    known = (_OF_A_RATIO, _LOSSES, _GAINS, _RATIO_UNITS, _SIDES)
    rest = [word for word in words if not any(word in group for group in known)]
    if len(units) > 1:
        units.discard(FRACTION)  # as in "loss ratio (%)"
    if len(units) > 1 or not _PER_LENGTH.isdisjoint(rest):
        return None
    if units:
        return units.pop()
    return "" if not rest or (chosen and not any(map(unit_named, rest[1:] if rest[0] == words[0] else rest))) else None


def chosen_unit(text: str) -> str | None:
    """One of the account's units, from the user's spelling of it."""
    word = "".join(words_of(text))
    return _RATIO_UNITS.get(word) or {"factor": FRACTION, "amount": "amount", "flowcapacity": OVER}.get(word)
