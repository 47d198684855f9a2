"""Sets of texts, and sample values that pass and fail the tests of a rule set in every possible way."""
