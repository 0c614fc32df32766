"""What a program can import and call. `python -m tests.released.surface COMMIT` records it for a release."""

import importlib
import inspect
import json
import sys
from pathlib import Path

PACKAGES = ["", ".formats", ".layout", ".network", ".solvers", ".solvers.checks"]


def parameters(function):
    """[name, whether it can be given by position, whether it must be given]"""
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    named = (p for p in listed if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD) and p.name != "self")
    return [[p.name, p.kind != p.KEYWORD_ONLY, p.default is p.empty] for p in named]


def surface():
    """Each public name and member, with its parameters."""
    names = {}
    for package in (importlib.import_module(f"gainnet_gui{name}") for name in PACKAGES):
        for name in package.__all__:
            thing = getattr(package, name)
            ours = getattr(thing, "__module__", "").startswith("gainnet_gui")
            names[f"{package.__name__}:{name}"] = parameters(thing) if ours else []
            for member in vars(thing) if ours and inspect.isclass(thing) else ():
                if not member.startswith("_"):
                    value = getattr(thing, member)
                    names[f"{package.__name__}:{name}.{member}"] = parameters(value) if callable(value) else []
    return names


if __name__ == "__main__":
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(listed)}" for name, listed in surface().items())
    (Path(__file__).parent / sys.argv[1] / "surface.json").write_text(f"{{\n{lines}\n}}\n")
