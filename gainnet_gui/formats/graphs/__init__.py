"""The formats of general graph tools."""
