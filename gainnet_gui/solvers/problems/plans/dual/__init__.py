"""Dual pivots: the potentials stay right while links that carry too much, or less than nothing, are brought to rest.

They make the start of a large sparse plan, and mend a basis after a change of capacity. Primal pivots always follow,
so the answer's exactness never depends on them.
"""
