"""The search side of a rule, which is also the pattern language of `search`."""
