"""How reading grows with the file, beside NetworkX and Graphviz."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import gainnet_gui as gn
from gainnet_gui.generators import generate
from tests.benchmarks.timing import duration, header, row

# In a process of its own, so that the peak memory is this file's.
MEASURE = """
import json, sys, threading, time, psutil, networkx, gainnet_gui
process, peak, done = psutil.Process(), [0], threading.Event()
def watch():
    while not done.wait(0.02):
        peak[0] = max(peak[0], process.memory_info().rss)
before = process.memory_info().rss
threading.Thread(target=watch, daemon=True).start()
began = time.thread_time()
if sys.argv[2] == "ours":
    read = gainnet_gui.load(sys.argv[1])
elif sys.argv[1].endswith(".graphml"):
    read = networkx.read_graphml(sys.argv[1])
else:
    lines = open(sys.argv[1])
    next(lines)
    columns = [("capacity", float), ("gain", float)]
    read = networkx.parse_edgelist(lines, delimiter=",", create_using=networkx.DiGraph, data=columns)
print(json.dumps([time.thread_time() - began, max(peak[0], process.memory_info().rss) - before]))
"""
SIZES = (100_000, 1_000_000)


def measured(path, reader="ours"):
    return json.loads(
        subprocess.run([sys.executable, "-c", MEASURE, path, reader], capture_output=True, check=True).stdout
    )


def run():
    networks = [generate("sparse", nodes=arcs // 10, arcs=arcs) for arcs in SIZES]
    header("Reading", "Format", *(f"{arcs:,} arcs" for arcs in SIZES), "Growth in time", "Growth in memory")
    with tempfile.TemporaryDirectory() as folder:
        seconds = {}
        for suffix, reader in (
            *((suffix, "ours") for suffix in ("npz", "csv", "max", "gainnet", "graphml", "dot")),
            ("csv", "NetworkX"),
            ("graphml", "NetworkX"),
        ):
            results = []
            for network in networks:
                gn.save(network, path := Path(folder) / f"network.{suffix}")
                results.append(measured(path, reader))
            (small_time, small_memory), (large_time, large_memory) = results
            seconds[suffix, reader] = large_time
            cells = (f"{duration(taken)}, {memory / 1e6:.0f} MB" for taken, memory in results)
            name = f".{suffix}" + " by NetworkX" * (reader != "ours")
            row(name, *cells, f"{large_time / small_time:.1f}×", f"{large_memory / small_memory:.1f}×")
        if shutil.which("gc"):  # Graphviz's program that only reads and counts
            began = sum(os.times()[2:4])
            subprocess.run(["gc", Path(folder) / "network.dot"], capture_output=True, check=True)
            seconds["dot", "Graphviz"] = sum(os.times()[2:4]) - began
    print()
    for (suffix, peer), theirs in seconds.items():
        if peer != "ours":
            print(
                f"A million arcs in .{suffix} load {theirs / seconds[suffix, 'ours']:.1f} times as fast as in {peer}."
            )
