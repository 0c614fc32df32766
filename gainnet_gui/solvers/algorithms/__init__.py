"""One file per algorithm. Each has a `run(job)` that the catalogue names."""
