"""What writers share: a network as named columns, cells as text, and the warning for what a format leaves out."""
