"""GainNet's own formats, which keep everything."""
