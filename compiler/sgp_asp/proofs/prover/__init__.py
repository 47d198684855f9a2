"""Sentences and values on which conditions hold, or the proof that there are none."""
