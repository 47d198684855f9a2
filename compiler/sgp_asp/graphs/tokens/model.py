"""Opening a sentence as tokens, to be written back as it was read or, under `--compat`, in DepEdit's layout."""

from sgp_asp.graphs.graph import GraphModel
from sgp_asp.graphs.tokens.compat_writing import normalised_text
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.records import dataclass
from sgp_asp.treebank.sentence import Sentence


class CompatTokenGraph(TokenGraph):
    def text(self) -> str:
        return normalised_text(self)


@dataclass(frozen=True)
class TokenModel(GraphModel):
    def open(self, sentence: Sentence, compat: bool) -> TokenGraph:
        return (CompatTokenGraph if compat else TokenGraph).read(sentence, compat)
