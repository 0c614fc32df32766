"""Which resource a limit's name means."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from gainnet_gui.network.fields import FIELDS, Array
from gainnet_gui.network.numbers import plain_name, quoted

MINIMUM_NAMES = ("minimum", *FIELDS["minimum"].synonyms)


def matched_limits(
    limits: Mapping[str, float], resources: Mapping[str, Array], minimum: Array
) -> tuple[dict[str, Any], list[str]]:
    """The `limits` and `resources` of a network with these limits, and the names that mean no resource.

    Letter case is ignored where that leaves one choice. A column such as "min" is read as the arcs' minimums,
    so a limit of that name makes it a resource again.
    """
    matched: dict[str, float] = {}
    resources, unknown = dict(resources), []
    for name, limit in limits.items():
        alike = [name] if name in resources else [other for other in resources if other.lower() == name.lower()]
        if not alike and plain_name(name) in MINIMUM_NAMES and minimum.any():
            resources[name] = minimum
        elif len(alike) != 1:
            unknown.append(name)
        meant = alike[0] if len(alike) == 1 else name
        matched[meant] = float(np.minimum(limit, matched.get(meant, limit)))  # two spellings both hold
    return {"limits": matched, "resources": resources}, unknown


def no_such_resource(name: str, resources: Mapping[str, Array]) -> str:
    known = ", ".join(map(quoted, resources)) or "none"
    return f"there is no resource {quoted(name)} to limit (the network has {known})"


def with_matched_limits(fields: Mapping[str, Any], stacklevel: int) -> dict[str, Any]:
    """For a Python program's `limits`, `resources` and `minimum`: a name that means nothing draws a warning."""
    changes, unknown = matched_limits(fields["limits"], fields["resources"], fields["minimum"])
    for name in unknown:
        message = f"{no_such_resource(name, fields['resources'])}, so that limit has no effect"
        warnings.warn(message, stacklevel=stacklevel + 1)
    return changes
