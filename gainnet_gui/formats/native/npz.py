"""The binary form for large networks: the model's columns in a NumPy archive, without pickle."""

import json
import math
import zipfile
from typing import Any, BinaryIO

import numpy as np

from gainnet_gui.formats import settings
from gainnet_gui.formats.native import NEWEST_VERSION
from gainnet_gui.formats.output.writer import EVERYTHING, Writer
from gainnet_gui.formats.parsing.source import Source, require_room_for_resources
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.arguments import node_numbers
from gainnet_gui.network.fields import COST, FIELDS, Kind

_NUMERIC = [name for name, field in FIELDS.items() if field.kind != Kind.TEXT]
_CHUNK = 1 << 24


def write(network: Network, stream: BinaryIO) -> None:
    about = {"format": "gainnet", "version": network.format_version, "ids": network.ids.tolist()}
    about |= {
        "resources": list(network.resources),
        "labels": network.labels.tolist() if network.labels.any() else None,
        "settings": settings.settings_text(network),
    }
    arrays: dict[str, Any] = {"about": np.frombuffer(json.dumps(about).encode(), np.uint8)}
    for name in _NUMERIC:
        if FIELDS[name].required or network.uses(name):
            arrays[name] = getattr(network, name)
    arrays |= {f"resource{number}": use for number, use in enumerate(network.resources.values())}
    np.savez(stream, **arrays)


def _array(archive: zipfile.ZipFile, member: zipfile.ZipInfo, source: Source, done: float) -> Array:
    """The header is checked against the member's size before any memory is taken."""
    with archive.open(member) as stream:
        major = np.lib.format.read_magic(stream)[0]
        shape, _, dtype = (np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0)(
            stream
        )
        if (
            dtype.kind not in "biuf"
            or len(shape) != 1
            or not 0 <= math.prod(shape) * dtype.itemsize <= member.file_size
        ):
            raise InputError(f"{member.filename} must be a flat array of numbers, as long as it says")
        array = np.empty(shape, dtype)
        for start in range(0, array.nbytes, _CHUNK):
            source.progress(done)
            part = array.view(np.uint8)[start : start + _CHUNK]
            part[:] = np.frombuffer(stream.read(len(part)), np.uint8)
        return array


def read(source: Source) -> Network:
    with source.file.archive("a NumPy archive", 1.5, source.progress) as stream, zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        try:
            arrays = {
                m.filename.removesuffix(".npy"): _array(archive, m, source, at / len(members))
                for at, m in enumerate(members)
            }
            about = json.loads(arrays.pop("about").tobytes()) if "about" in arrays else {}
            version, names, ids, labels = (
                about.get("version", 1),
                about.get("resources", []),
                about.get("ids"),
                about.get("labels"),
            )
            if version > NEWEST_VERSION:
                raise InputError(
                    f"it has format version {version}, from a newer GainNet; this one reads up to {NEWEST_VERSION}"
                )
            if not all(isinstance(text, str) for texts in (names, ids or [], labels or []) for text in texts):
                raise TypeError
            require_room_for_resources(len(names), 0)
            resources = {name: arrays.pop(f"resource{number}") for number, name in enumerate(names)}
        except (InputError, MemoryError):
            raise
        except Exception as error:  # zipfile, zlib and NumPy's header parser each have errors of their own
            source.progress(0.0)  # raises again if this was Cancel
            raise InputError(f"the archive is damaged ({type(error).__name__})") from None
    if missing := [name for name in _NUMERIC if FIELDS[name].required and name not in arrays]:
        raise InputError(f"the archive has no array {missing[0]}")
    tail, head = (node_numbers(name, arrays.pop(name), copy=False) for name in ("tail", "head"))
    if ids is None:
        count = int(max(tail.max(initial=-1), head.max(initial=-1))) + 1
        if count > 1_000_000 + 8 * len(tail):
            raise InputError(f"{len(tail):,} arcs name nodes up to {count - 1:,}; number the nodes from 0")
        per_node = (len(arrays[name]) for name in _NUMERIC if name in arrays and FIELDS[name].owner == "node")
        ids = map(str, range(max([count, *per_node])))
    if COST in arrays:
        resources.setdefault(COST, arrays.pop(COST))
    if skipped := [name for name in arrays if name not in _NUMERIC]:
        source.notes.append(f"The arrays {', '.join(skipped)} were skipped.")
    columns = {name: array for name, array in arrays.items() if name in _NUMERIC}
    network = Network.build(ids, tail, head, labels=labels, resources=resources, **columns)
    return settings.with_settings(network, str(about.get("settings", "")), source)


WRITER = Writer("A NumPy archive", write, EVERYTHING)
