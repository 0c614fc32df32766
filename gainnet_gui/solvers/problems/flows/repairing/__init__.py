"""The searches of `augmenting` on a large network: each repairs the last one's labels, on the arcs that can matter."""
