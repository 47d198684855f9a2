"""Interference, lints, explanations and scores."""
