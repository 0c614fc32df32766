"""The best single path within resource limits."""
