"""The `DepEdit` class, for programs that were written against the depedit package."""
