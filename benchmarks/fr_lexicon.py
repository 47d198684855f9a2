"""Derive the lexicon of noun complements of `builtin:fr-parse` from the development part of Sequoia.

python benchmarks/fr_lexicon.py sequoia.conll > rules/fr-parse/lexicons/sequoia-noun-frames.lex
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from fr_parse import Sentence, read, split

HEADER = """\
% Nouns that govern a preposition other than "de". Written by benchmarks/fr_lexicon.py: do not edit.
% Derived from Sequoia 7.0 (Candito and Seddah 2012; LGPL-LR), leaving out the sentences set aside.
lemma\tprep
"""
LEAST_SENTENCES = 2


def contacts(sentence: Sentence) -> Iterator[tuple[tuple[str, str], bool]]:
    """Each common noun with the preposition that follows it and its adjectives, and whether it governs it."""
    noun = None
    for word in sentence:
        number, _, lemma, coarse, fine, _, head = word[:7]
        if noun and coarse in ("P", "P+D") and lemma not in ("de", "/") and noun[2][0].isalpha():
            yield (noun[2], lemma), head == noun[0]
        if fine != "ADJ":
            noun = (number, fine, lemma) if fine == "NC" else None


def frames(sentences: list[Sentence]) -> list[tuple[str, str]]:
    """The pairs that several sentences attest, and that fewer contradict."""
    seen = Counter(contact for sentence in sentences for contact in set(contacts(sentence)))
    return sorted(
        pair
        for (pair, governs), count in seen.items()
        if governs and count >= LEAST_SENTENCES and count > seen[pair, False]
    )


def lexicon(treebank: Path) -> str:
    development = split(read(treebank))["development"]
    return HEADER + "".join(f"{noun}\t{preposition}\n" for noun, preposition in frames(development))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    sys.stdout.buffer.write(lexicon(parser.parse_args().treebank).encode())
