"""Laying two patterns over one another, and the values that their words must then have."""
