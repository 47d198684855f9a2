"""The ways to name a treebank."""

import io
import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol, TextIO, TypeAlias, cast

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


class WithText(Protocol):
    """A result that can be handed on: a `Conversion`, a `Match` or a `Picked` as a treebank, a `Learnt` as rules."""

    @property
    def text(self) -> str: ...


Treebank: TypeAlias = (
    "Input | str | PathLike[str] | Iterable[str | PathLike[str]] | TokenList | Iterable[TokenList]"
    " | WithText | Iterable[WithText] | TextIO"
)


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
    if isinstance(treebank, io.TextIOBase):
        return Input(text=treebank.read())
    is_series = isinstance(treebank, Iterable) and not hasattr(treebank, "serialize")
    items: list[object] = list(cast(Iterable[object], treebank)) if is_series else [treebank]
    paths = [
        os.fspath(item) for item in items if isinstance(item, PathLike) or (isinstance(item, str) and not is_text(item))
    ]
    if paths and len(paths) == len(items):
        return Input(paths)
    if refused := [item for item in items if not hasattr(item, "serialize") and not hasattr(item, "text")]:
        given = "this series of " * is_series + type(refused[0]).__name__
        raise TypeError(f"a treebank is one text, an open text file, or paths, TokenLists or results, not {given}")
    *earlier, last = [*map(_text_of, items)] or [""]
    return Input(text="".join(map(_with_blank_line, earlier)) + last)


def _text_of(item: Any) -> str:
    if getattr(item, "_written_elsewhere", False):
        raise ValueError("this Conversion has no text, as it was made with output, in_place or diff: give its file")
    return str(item.serialize() if hasattr(item, "serialize") else item.text)


def _with_blank_line(text: str) -> str:
    """The last sentence of a file may lack it, and would then run into the next."""
    return text + "\n" * max(0, 2 - text[len(text.rstrip()) :].count("\n")) if text else ""
