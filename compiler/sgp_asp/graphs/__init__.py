"""A sentence as something to edit: a tree, DepEdit's tokens, or Grew's multigraph."""
