"""Going on from a solved plan's basis, as one arc's capacity changes: for outages and capacity curves."""
