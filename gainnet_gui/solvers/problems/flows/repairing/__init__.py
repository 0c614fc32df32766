"""The searches of `augmenting` on a large network: each starts from the last one's labels, on the arcs that matter."""
