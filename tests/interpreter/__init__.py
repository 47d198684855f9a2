"""An interpreter of `.rules` text, written from docs/language.md and docs/convert.md. It imports nothing of sgp_asp.

`reading` turns text into nested tuples, `matching` finds matches, `rewriting` says what one writes, `settling` runs
the stages, and `generator` draws random rules and sentences. A sentence is a dict from ID to word; a word is a dict
of the attributes that it has, such as `{"id": "1", "head": "0", "upos": "N", "feats.Case": "A"}`.

It does not read includes, table files, the original form, `feats:{...}` lists or writes of a whole FEATS column.
An optional node is kept apart only from the names before it, and `$node.attribute` must follow its node.
"""
