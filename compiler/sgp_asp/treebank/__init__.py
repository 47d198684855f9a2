"""Reading and writing CoNLL files without loss."""
