"""The formats of one field each: flow benchmarks, roads and power grids."""
