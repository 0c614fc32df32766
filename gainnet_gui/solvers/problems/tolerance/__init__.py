"""The ranges over which a best path stays best."""
