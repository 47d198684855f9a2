"""A sentence as DepEdit sees it: a list of tokens with fields."""
