"""Writing a token graph in DepEdit's layout: sorted comments, LF line ends, and 0 for an unset head."""

from collections.abc import Iterator
from typing import Self

from sgp_asp.graphs.tokens import annotations
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.records import dataclass
from sgp_asp.treebank.decoding import BOM
from sgp_asp.treebank.fields import WIDTH
from sgp_asp.treebank.layout import is_declaration
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, HEAD, ID, MISC

NO_SPACE = "SpaceAfter=No"


@dataclass(frozen=True, slots=True)
class CompatLayout:
    """What to add to every sentence, and what to leave out."""

    newdoc: bool = False
    sent_id: bool = False
    text: bool = False
    fill_deps: bool = False
    comments: bool = True
    multiword_tokens: bool = True

    @classmethod
    def killing(cls, kill: str | None, **added: bool) -> Self:
        """`kill` is what to leave out: `supertoks`, `comments` or `both`."""
        return cls(
            **added, comments=kill not in ("comments", "both"), multiword_tokens=kill not in ("supertoks", "both")
        )


def normalised_text(graph: TokenGraph) -> str:
    """The sentence, with the blank lines and lone comments around it."""
    lead, trailer = (_outside(text) for text in (graph.sentence.lead, graph.sentence.trailer))
    return lead.lstrip() + normalised_lines(graph, CompatLayout()) + trailer


def _outside(text: str) -> str:
    return "\n".join(line.strip().removeprefix(BOM) for line in text.split("\n"))


def normalised_lines(graph: TokenGraph, layout: CompatLayout) -> str:
    """The sentence, with no line end after its last line."""
    if graph.sentence.columns:
        return "\n".join(_in_own_columns(graph, layout))
    as_read = layout.multiword_tokens and not layout.fill_deps and graph.unchanged_lines()
    return "\n".join([*_comments(graph, layout), *([as_read] if as_read else _token_lines(graph, layout))])


def _in_own_columns(graph: TokenGraph, layout: CompatLayout) -> list[str]:
    """CoNLL-U Plus keeps its columns, and the line that declares them comes first even if no other comment does."""
    sentence = graph.sentence
    lines = [[line] if line.startswith("#") else line.split("\t") for line in _token_lines(graph, layout)]
    if "HEAD" not in (sentence.columns or ()):
        lines = [[*line[:HEAD], "_", *line[DEPREL:]] if line[HEAD:DEPREL] == ["0"] else line for line in lines]
    comments = [comment for comment in _comments(graph, layout) if not is_declaration(comment)]
    return [*filter(is_declaration, graph.comments), *comments, *sentence.in_own_columns(lines)]


def _token_lines(graph: TokenGraph, layout: CompatLayout) -> Iterator[str]:
    fields = graph.written_fields()
    if layout.fill_deps:
        rows = zip(fields[DEPS::WIDTH], fields[HEAD::WIDTH], fields[DEPREL::WIDTH], strict=True)
        fields[DEPS::WIDTH] = [f"{head}:{label}" if deps == "_" != head else deps for deps, head, label in rows]
    lines = graph.lines(fields)
    if graph.between and not (layout.comments and layout.multiword_tokens):
        lines = [line for line in lines if _is_kept(line[0], layout)]
    # Blanks at the end of a line are no part of its last field.
    return map(str.rstrip, map("\t".join, lines))


def _is_kept(first_field: str, layout: CompatLayout) -> bool:
    if first_field.startswith("#"):
        return layout.comments
    return layout.multiword_tokens or "-" not in first_field


def _comments(graph: TokenGraph, layout: CompatLayout) -> list[str]:
    number = graph.sentence.number
    comments = graph.comments if layout.comments else []
    written = dict(graph.annotated)
    if layout.text:
        written["text"] = surface_text(graph)
    defaults = {}
    if layout.sent_id:
        defaults["sent_id"] = f"{graph.document}-{number}"
    if layout.newdoc and number == 1:
        defaults["newdoc id"] = graph.document
    if defaults:
        given = dict(map(annotations.pair, comments))
        written |= {key: value for key, value in defaults.items() if key not in given}
    return annotations.normalised(comments, written)


def surface_text(graph: TokenGraph) -> str:
    """The sentence as its tokens spell it."""
    forms, miscs = graph.column("form"), graph.column("misc")
    text, token, token_end, glued = "", "", 0, False
    for node in graph.nodes():
        for line in graph.between.get(node, ()):
            if len(line) > 1:
                token, token_end = line[FORM], int(line[ID].partition("-")[2])
                glued = len(line) > MISC and NO_SPACE in line[MISC]
        word_id = graph.node_id(node)
        if "." in word_id or int(word_id) < token_end:
            continue
        if int(word_id) > token_end:
            token, glued = forms[node], False
        text += token if glued or NO_SPACE in miscs[node] else f"{token} "
    return text
