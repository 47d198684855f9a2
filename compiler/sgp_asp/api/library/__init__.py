"""The public functions that need more than the command line does, each beside the classes that it gives.

They take rules and treebanks in any form, and turn what the rest of `api/` returns into typed results that a notebook
can draw. The command line never imports them, which keeps its start quick.
"""
