"""The widest path when arcs may be reversed."""
