"""The ways to name a treebank."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, TypeAlias

from sgp_asp.records import dataclass
from sgp_asp.treebank.files import treebank_files
from sgp_asp.treebank.reader import batches, text_batches, total_size
from sgp_asp.treebank.sentence import Batch

if TYPE_CHECKING:
    from conllu import TokenList


@dataclass(frozen=True)
class Input:
    """A treebank to read: the files, folders and patterns in `names`, or else a `text`. The name `-` is stdin."""

    names: Sequence[str] = ()
    text: str | None = None

    @property
    def name(self) -> str:
        """What messages call it."""
        return self.names[0] if self.names else "<text>"

    @cached_property
    def files(self) -> Sequence[str]:
        return treebank_files(self.names)

    def batches(self) -> Iterator[Batch]:
        yield from batches(self.files) if self.text is None else text_batches(self.text)

    def size(self) -> int | None:
        return total_size(self.files) if self.text is None else len(self.text)


Treebank: TypeAlias = "Input | str | PathLike[str] | Iterable[str | PathLike[str]] | TokenList | Iterable[TokenList]"


def is_text(given: str) -> bool:
    return not given or "\t" in given or "\n" in given


def input_of(treebank: Treebank) -> Input:
    """A string with a tab or a line break is the text of a treebank; any other string is a path."""
    if isinstance(treebank, Input):
        return treebank
    if isinstance(treebank, str) and is_text(treebank):
        return Input(text=treebank)
    if isinstance(treebank, str | PathLike):
        return Input([os.fspath(treebank)])
    from conllu import TokenList

    items = [treebank] if isinstance(treebank, TokenList) else list(treebank)
    paths = [
        os.fspath(item) for item in items if isinstance(item, PathLike) or (isinstance(item, str) and not is_text(item))
    ]
    return Input(paths) if paths and len(paths) == len(items) else Input(text="".join(map(_serialized, items)))


def _serialized(sentence: object) -> str:
    if not hasattr(sentence, "serialize"):
        raise TypeError(
            f"a treebank is one text, or paths, or TokenLists, not this series of {type(sentence).__name__}"
        )
    return str(sentence.serialize())
