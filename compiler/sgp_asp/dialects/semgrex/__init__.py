"""Semgrex-Plus rule files, and the Semgrex patterns that they are made of."""
