"""Convert and check dependency treebanks with rules that clingo runs."""
