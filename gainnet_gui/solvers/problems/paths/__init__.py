"""The best single path: the widest, or the one that delivers most. The other path families build on it."""
