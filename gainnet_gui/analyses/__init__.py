"""What-if questions, which solve many times."""
