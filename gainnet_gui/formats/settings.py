"""A network's settings as one piece of JSON, for formats that have no place of their own for them."""

import json
import math
from typing import Any

from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.edits import with_question
from gainnet_gui.network.settings import SETTINGS, Holds

KEY = "gainnet"
_PLANNING = "min-cost-flow"


def settings_of(network: Network) -> dict[str, Any]:
    settings = {name: getattr(network, name) for name in SETTINGS if network.uses(name)}
    if network.limits:
        settings["limits"] = {
            name: "inf" if limit == math.inf else float(limit) for name, limit in network.limits.items()
        }
    return settings


def settings_text(network: Network) -> str:
    return json.dumps(settings_of(network))


def opening_question(network: Network) -> Network:
    """For a format whose supplies and demands are what its files are about."""
    return network.replace_unchecked(problem=_PLANNING) if network.supply.any() and network.demand.any() else network


def limited_names(text: str) -> set[str]:
    try:
        return set(map(str, json.loads(text)["limits"]))
    except (ValueError, TypeError, LookupError, RecursionError):  # `with_settings` reports damage
        return set()


def with_settings(network: Network, text: str, source: Source) -> Network:
    """Another tool may have edited the network under them, so settings that no longer fit are only reported."""
    if not text:
        return network
    try:
        settings = json.loads(text)
        changes = {
            name: settings[name] for name in SETTINGS if name in settings and SETTINGS[name].holds != Holds.LIMITS
        }
        limits = {name: float(limit) for name, limit in settings.get("limits", {}).items()}
        return with_question(network.replace(**changes), None, None, limits)
    except (ValueError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        reason = error if isinstance(error, InputError) else "they are damaged"
        source.notes.append(f"The file's GainNet settings were skipped: {reason}.")
        return network
