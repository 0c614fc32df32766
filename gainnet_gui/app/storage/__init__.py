"""Opening, saving and autosaving the document."""
