"""An interpreter of `.rules` text, written from docs/language.md and docs/convert.md. It imports nothing of sgp_asp.

| Module | Job |
|---|---|
| `sentences` | a sentence as plain data, and its CoNLL-U |
| `reading` | rule files as nested tuples |
| `matching` | the matches of a search |
| `rewriting` | what one match claims |
| `settling` | the best consistent set of matches, and the stages |
| `building`, `surface` | the sentence that a set of claims gives; its tokens and spacing |
| `generator`, `edits` | random rules and sentences; the same with edits of words, enhanced edges and comments |

It expects correct rules, with spaces between their tokens, and regexes that Java and Python read alike.
"""
