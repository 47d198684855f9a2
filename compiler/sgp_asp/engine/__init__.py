"""Running a rule set over a treebank."""
