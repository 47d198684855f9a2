"""Sentences as general graphs: any number of labelled edges between nodes that can come, go and move."""
