"""Refusing a job that cannot fit in memory before it starts."""

from pathlib import Path

from gainnet_gui.network.errors import InputError

_NOT_WORTH_ASKING = 200e6


def available_bytes() -> float:
    import psutil  # slow to load, and seldom needed

    available = float(psutil.virtual_memory().available)
    try:  # a container's limit, which the system's figure ignores
        group = Path("/sys/fs/cgroup")
        used = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())["anon"]
        return min(available, int((group / "memory.max").read_text()) - int(used))
    except (OSError, ValueError, KeyError):
        return available


def require_memory(needed: float, job: str) -> None:
    if needed > _NOT_WORTH_ASKING and needed > (available := available_bytes()):
        raise InputError(
            f"{job} needs about {needed / 2**30:.1f} GiB of memory, and {available / 2**30:.1f} GiB is free"
        )
