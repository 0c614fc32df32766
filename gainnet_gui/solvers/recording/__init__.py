"""The tape that a run writes, and the trace that replays it."""
