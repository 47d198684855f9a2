"""Tools for working on a rule set: search, export, explanations, examples and scores."""
