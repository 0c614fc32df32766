"""`python -m tests.benchmarks [NAME...]` prints the tables of docs/performance.md."""

import importlib
import sys

NAMES = (
    "flow",
    "max_flow",
    "plans",
    "what_if",
    "paths",
    "papers",
    "threads",
    "constrained",
    "search",
    "reading",
    "first_answer",
    "window",
    "scale",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"no benchmark {', '.join(unknown)}; choose from {', '.join(NAMES)}")
    for name in sys.argv[1:] or NAMES:
        importlib.import_module(f"tests.benchmarks.{name}").run()
