"""Pictures, animations and tables of what the window shows."""
