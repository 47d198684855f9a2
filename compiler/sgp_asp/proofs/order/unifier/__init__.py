"""Unification of patterns: which variables must be one word, and whether its values can meet all constraints."""
