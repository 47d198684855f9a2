"""The labels of named edges as attributes of their dependents, which is all that the encodings know."""

from collections.abc import Mapping
from dataclasses import replace

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir import logic
from sgp_asp.ir.descriptions import Has
from sgp_asp.ir.patterns import And, Atom, Condition, Edge, Pattern, Word, atoms
from sgp_asp.ir.values import AttributeOf, LabelOf, Value

ENHANCED_LABEL = "#enhanced"
"""The attribute whose values the labels of enhanced edges are."""

Labels = Mapping[str, AttributeOf]


def labels_of(pattern: Pattern, owner: object = "") -> Labels:
    """For each named edge, the attribute that holds its label.

    A word has one basic edge, whose label is `deprel`. It can have several enhanced ones, and two matches may pick
    different ones, so each `owner` gets an attribute of its own for each, such as `#enhanced 1 A`.
    """
    edges = (atom for atom in atoms(And(pattern.conditions)) if isinstance(atom, Edge))
    return {
        edge.name: AttributeOf(
            edge.dependent, "deprel" if edge.layer == BASIC else f"{ENHANCED_LABEL} {owner} {edge.name}"
        )
        for edge in edges
        if edge.name is not None
    }


def value_without_names(value: Value, labels: Labels) -> Value:
    return logic.map_readings(value, lambda read: labels.get(read.edge, read) if isinstance(read, LabelOf) else read)


def condition_without_names(condition: Condition, labels: Labels) -> Condition:
    """An enhanced edge that had a name gets the attribute with its label as its `layer`."""

    def change(atom: Atom) -> Condition:
        if not isinstance(atom, Edge) or atom.name is None:
            return logic.map_values(atom, lambda value: value_without_names(value, labels))
        if atom.layer == BASIC:
            return replace(atom, name=None)
        attribute = labels[atom.name].attribute
        return And((replace(atom, name=None, layer=attribute), Word(atom.dependent, Has(attribute, atom.label))))

    return logic.map_atoms(condition, change) if labels else condition


def without_names(pattern: Pattern, owner: object = "") -> Pattern:
    labels = labels_of(pattern, owner)
    conditions = tuple(condition_without_names(part, labels) for part in pattern.conditions)
    return replace(pattern, names=tuple(name for name in pattern.names if name not in labels), conditions=conditions)
