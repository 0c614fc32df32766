"""Where compiled kernels are kept between runs."""

import hashlib
import os
import re
from functools import cache
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(rb"^from gainnet_gui\.([\w.]+) import", re.M)


def cache_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("gainnet", False)) / "kernels"


@cache
def fingerprint(module: str) -> str:
    """A digest of a module and of all that it imports: numba alone misses an edit to a helper in another file."""
    path = _PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")
    if not path.is_file():
        return ""
    source = path.read_bytes()
    imported = "".join(fingerprint("gainnet_gui." + name.decode()) for name in _IMPORT.findall(source))
    return hashlib.sha256(source + imported.encode()).hexdigest()[:16]
