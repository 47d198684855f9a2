"""`check`: two provers, `conflicts` and `order`, that share their findings, values and witnesses."""
