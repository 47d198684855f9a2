"""Finding where the trees that a stage receives have a pattern that it forbids."""

from collections.abc import Sequence

from sgp_asp.asp.matcher import Match
from sgp_asp.diagnostics import Diagnostic, Place
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.violations import ForbiddenMatch
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.rules import Forbid
from sgp_asp.treebank.sentence import FORM


class ForbiddenPatterns:
    """Notes each violation on its `Work`, with a warning."""

    def __init__(self, forbidden: Sequence[Forbid]) -> None:
        self._forbidden = forbidden
        self._matcher = RuleMatcher(forbidden)
        self._slots = [shown_slots(forbid.pattern) for forbid in forbidden]

    def __call__(self, works: Sequence[Work], trees: Sequence[Tree]) -> None:
        for work, tree, matches in zip(works, trees, self._matcher.matches(works), strict=True):
            for match in matches:
                violation = self._violation(tree, match)
                work.violations.append(violation)
                work.warnings.append(_warning(violation, tree, self._forbidden[match[0]]))

    def _violation(self, tree: Tree, match: Match) -> ForbiddenMatch:
        forbid, sentence = self._forbidden[match[0]], tree.sentence
        nodes = {name: match[slot] for name, slot in self._slots[match[0]].items() if match[slot] > 0}
        return ForbiddenMatch(
            name=forbid.name,
            message=forbid.message,
            file=sentence.file,
            line=next((tree.line_of(node) for node in nodes.values()), sentence.line),
            sentence=sentence.number,
            sent_id=sentence.sent_id,
            nodes={name: node if node in tree.words() else tree.node_id(node) for name, node in nodes.items()},
            forms={name: tree.rows[node][FORM] for name, node in nodes.items()},
            conllu="".join("\t".join(line) + "\n" for line in tree.lines) + "\n",
        )


def _warning(violation: ForbiddenMatch, tree: Tree, forbid: Forbid) -> Diagnostic:
    message = f"{tree.sentence.title} breaks {forbid.title}: {forbid.message}"
    message += f" ({violation.words})" if violation.nodes else ""
    hint = "`check` assumes that this never happens, so its proofs do not cover this sentence"
    related = (forbid.span.place()._replace(line_text=""),)
    return Diagnostic("X003", message, Place(violation.file, violation.line), hint, "warning", related)
