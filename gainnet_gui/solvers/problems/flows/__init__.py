"""The generalized maximum flow."""
