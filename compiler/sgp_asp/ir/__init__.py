"""The rules of every dialect as frozen, typed data."""
