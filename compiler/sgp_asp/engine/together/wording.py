"""Saying in words what two matches disagree on."""

from typing import Any

from sgp_asp.asp.operations import beside_of, is_new
from sgp_asp.engine.sentence_run import ConflictKind
from sgp_asp.engine.together import word_operations as places
from sgp_asp.engine.together.word_operations import Place
from sgp_asp.graphs.tree import Tree
from sgp_asp.graphs.tree_columns import EMPTY
from sgp_asp.treebank.sentence import FORM, ID


def kind_of(place: Place) -> ConflictKind:
    name = place[1]
    if name in (places.ATTACHMENT, places.DEMOTION, places.CARRIED):
        return "attachment"
    if name.startswith(places.ENHANCED):
        return "enhanced"
    return "word" if name.startswith("#") else "attribute"


def word_name(tree: Tree, word: int) -> str:
    if is_new(word):
        return f"the new word {_slot(tree, word)}"
    return f"word {tree.rows[word][ID]} `{tree.rows[word][FORM]}`" if word else "the sentence"


def disagreement(tree: Tree, place: Place, ours: object, rival: str, theirs: object) -> str:
    """For example: it gives word 2 `cat` head 3 and label `obj`, and rule 4 gives it head 3 and label `nsubj`."""
    word, name = place
    subject = f"the place {_slot(tree, word)}" if name == places.SLOT else word_name(tree, word)
    return f"it {predicate(tree, name, ours).format(subject)}, and {rival} {predicate(tree, name, theirs).format('it')}"


def _slot(tree: Tree, slot: int) -> str:
    anchor, offset = beside_of(slot)
    return f"{'after' if offset > 0 else 'before'} {word_name(tree, anchor)}"


def _number(word: int) -> str:
    return "a new word" if is_new(word) else f"word {word}"


def predicate(tree: Tree, name: str, value: Any) -> str:
    """A predicate with `{}` for its object."""
    verb, rest = _verb_and_rest(tree, name, value)
    return f"{verb} {{}} {rest.replace('{', '{{').replace('}', '}}')}".rstrip()


def _verb_and_rest(tree: Tree, name: str, value: Any) -> tuple[str, str]:
    if name in (places.ATTACHMENT, places.DEMOTION):
        head = "a new word as its head" if is_new(value[0]) else f"head {value[0]}"
        heir = f" with {_number(value[2])} in its place" if name == places.DEMOTION else ""
        return "gives", f"{head} and label `{value[1]}`{heir}"
    if name == places.CARRIED:
        return "takes", f"along to {_number(value)}"
    if name == places.EXISTENCE:
        if isinstance(value, int):
            return "merges", f"into word {value}"
        return "needs" if value == places.KEPT else "deletes", ""
    if name == places.POSITION:
        return ("needs", "where it is") if value == places.STAYS else ("puts", _slot(tree, value))
    if name == places.SLOT and value == EMPTY:
        return "fills", "with an empty node"
    if name == places.SLOT:
        return "fills", "with the parts of that word" if value == "parts" else f"with {_number(value)}"
    if name == places.TOKEN and value == places.MERGED:
        return "merges", "with its neighbour"
    if name == places.TOKEN:
        kind = "a token" if value[1] == "token" else "a split"
        return ("splits", "") if value == "parts" else ("puts", f"in {kind} that starts at {_number(value[0])}")
    if name == places.TOKEN_FORM:
        return ("dissolves the token of", "") if value == "_" else ("gives the token of", f"the form `{value}`")
    if name.startswith(places.PARTS) and value is None:
        return "gives", "a form"
    if name.startswith(places.PARTS):
        return "splits", f"into `{'` `'.join(part.strip() for part in value.split(chr(9)))}`"
    if name.startswith(places.ENHANCED):
        _, head, label = name.split(" ", 2)
        return "gives" if value else "denies", f"the enhanced edge `{label}` from {_number(int(head))}"
    return "gives", f"no {name}" if value is None else f"{name} `{value}`"
