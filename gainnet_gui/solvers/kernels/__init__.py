"""Compiled searches that several algorithms share."""
