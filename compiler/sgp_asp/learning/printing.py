"""Learnt rules in the rule language. No other module of the learner knows its syntax."""

import re
from collections.abc import Iterable, Sequence
from typing import assert_never

from sgp_asp.learning.rules import (
    ABOVE,
    BELOW_HEAD,
    BESIDE_PATH,
    ENDS_BEFORE,
    HAS_DEPENDENT,
    LABEL,
    SIBLING,
    STARTS_AFTER,
    TOUCHES_AFTER,
    TOUCHES_BEFORE,
    Assign,
    Axis,
    Condition,
    Invert,
    Merge,
    Move,
    Remove,
    Role,
    Rule,
    SplitAt,
    SplitListed,
    TableRule,
)
from sgp_asp.learning.simulation import needs_head
from sgp_asp.learning.trees import ABSENT

_PLAIN_VALUE = re.compile(r"[^\W_][\w'.-]*")
_PLAIN_LABEL = re.compile(r"[^\W_]\w*(?:[:.@-]\w+)*")
_PLAIN_CELL = re.compile(r'[^\s"#|]+')
_NEAREST = {
    Axis.ANCESTOR: ("<<", ""),
    Axis.NEXT_SIBLING: ("$++", ""),
    Axis.PREVIOUS_SIBLING: ("$--", ""),
    Axis.NEXT_WORD: ("..", ""),
    Axis.PREVIOUS_WORD: ("--", ""),
    Axis.NEXT_PHRASE: ("..", "< ({} .. {}=word)"),
    Axis.PREVIOUS_PHRASE: ("--", "< ({} -- {}=word)"),
    Axis.NEXT_HEAD: ("..", "> ({} .. {}=word)"),
    Axis.PREVIOUS_HEAD: ("--", "> ({} -- {}=word)"),
    Axis.OPENED: ("..", ".. {}=mate !< ({} -- {}=word .. {}=mate)"),
    Axis.CLOSED: ("--", "-- {}=mate !< ({} .. {}=word -- {}=mate)"),
}
_TIES = {
    SIBLING: "< ({} > {}=word)",
    ABOVE: ">> {}=word",
    BELOW_HEAD: "<< ({} > {}=word)",
    BESIDE_PATH: "< ({} >> {}=word)",
    ENDS_BEFORE: ">> ({} . {}=word)",
    STARTS_AFTER: ">> ({} - {}=word)",
    TOUCHES_BEFORE: "last ({} . {}=word)",
    TOUCHES_AFTER: "first ({} - {}=word)",
}


def stage_line(name: str, ordered: bool, repeat: bool) -> str:
    return f"stage {name}{' ordered' * ordered}{' repeat' * repeat}"


def rule_lines(name: str, rule: Rule, table: str) -> list[str]:
    """`table` names the rule's table, if it has one."""
    search, rewrite = _sides(rule, table)
    return [f"rule {name}:", f"    {search}", f"    => {rewrite}"]


def table_lines(name: str, rule: TableRule | SplitListed) -> list[str]:
    """Rows that differ in the first column alone are joined, as in `a|b  c`."""
    merged: dict[tuple[str, ...], list[str]] = {}
    rows = []
    for first, *rest in rule.rows:
        if _PLAIN_CELL.fullmatch(first):
            merged.setdefault(tuple(rest), []).append(first)
        else:
            rows.append([_cell(each) for each in (first, *rest)])
    for others, firsts in merged.items():
        rows += [["|".join(firsts[at : at + 4]), *map(_cell, others)] for at in range(0, len(firsts), 4)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["    " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in sorted(rows)]
    return [f"table {name} ({', '.join(_variables(rule))}):", *lines]


def _sides(rule: Rule, table: str) -> tuple[str, str]:
    match rule:
        case Move():
            return _move(rule)
        case Invert():
            return _inversion(rule)
        case Assign():
            return _assignment(rule)
        case TableRule():
            *keys, new = variables = [f"${name}" for name in _variables(rule)]
            tests = "; ".join(f"{attribute}:{key}" for attribute, key in zip(rule.keys, keys, strict=True))
            return f"{{{tests}}}=word", f"{{{rule.attribute}:{new}}}=word  where {table}({', '.join(variables)})"
        case Remove():
            present = " | ".join(f"{{{name}:__}}" for name in rule.attributes)
            search = f"[{present}]" if len(rule.attributes) > 1 else present
            return f"{search}=word", f"{{{'; '.join(f'{name}:{ABSENT}' for name in rule.attributes)}}}=word"
        case SplitAt():
            parts = f">{_label(rule.label)} {{upos:{_written(rule.tag)}}}"
            return (
                f"{{form:/.+{_regex(rule.separator)[1:-1]}.+/}}=word",
                f'split {{}}=word at "{rule.separator}" {parts}',
            )
        case SplitListed():
            first, second = (f"{{form:$form{n}; lemma:$lemma{n}; upos:$upos{n}}}" for n in (1, 2))
            search = "{}=head > " * rule.beside + "{form:$form; upos:$upos}=word"
            row = f"{first}=word . (+{second}=new <$label {{}}={'head' if rule.beside else 'word'})"
            lookup = f"{table}({', '.join(f'${name}' for name in _variables(rule))})"
            return search, f"{'token' if rule.token else 'split'} {row}  where {lookup}"
        case Merge():
            listed, other = (f"{{form{sign}:{_values(rule.forms)}}}" for sign in ("", "!"))
            first, second = (other, listed) if rule.backward else (listed, other)
            form = "${word.form}" + '" "' * bool(rule.between) + "${next.form}"
            return f"{first}=word . {second}=next", f"merge {{form:{form}}}=word . {{}}=next"
        case _:
            assert_never(rule)


def _variables(rule: TableRule | SplitListed) -> list[str]:
    if isinstance(rule, SplitListed):
        return ["form", "upos", "form1", "lemma1", "upos1", "form2", "lemma2", "upos2", "label"]
    names = ["old" if key == rule.attribute else re.sub(r"\W+", "_", key).strip("_") for key in rule.keys]
    return [*(name + "2" * (name in names[:at]) for at, name in enumerate(names)), "new"]


def _assignment(rule: Assign) -> tuple[str, str]:
    if not needs_head(rule):
        return _search(rule, _node(_of(rule, "word"), "word")), f"{{{rule.attribute}:{_written(rule.value)}}}=word"
    label, own = _edge(_of(rule, "word"))
    search = _search(rule, f"{_node(_of(rule, 'head'), 'head')} >{label} {_nested(own, 'word')}")
    if rule.attribute == "deprel":
        return search, f"{{}}=head >{_label(rule.value)} {{}}=word"
    return search, f"{{{rule.attribute}:{_written(rule.value)}}}=word"


def _move(rule: Move) -> tuple[str, str]:
    label, own = _edge(_of(rule, "word"))
    edge, above, target = label or "=edge", _of(rule, "head"), _of(rule, "target")
    rewrite = f"{{}}=target >{edge} {{}}=word"
    if rule.axis is Axis.GRANDPARENT:
        upper, above = _edge(above)
        lower = f"{_node(above, 'head')} >{edge} {_nested(own, 'word')}"
        # Conditions that mention the word go last, since one under `!` can only refer back to it.
        ties = [each for each in target if each.question in _TIES]
        top = _node([each for each in target if each not in ties], "target")
        return _search(rule, f"{top} >{upper} ({lower})" + (f" : {_node(ties, 'target')}" if ties else "")), rewrite
    # The head has no name, since named words must differ and the nearest word may be the head itself.
    relation, crossing = _NEAREST[rule.axis]
    wanted, search = [rule.wanted] if rule.wanted else [], f"{_node(own, 'word')} <{edge} {_nested(above, '')}"
    if rule.axis.encloses:
        search += f" nearest {relation} {_nested(wanted, 'mate')}"
        wanted = [rule.conditions[0]._replace(negated=True)]
    search += f" nearest {relation} {_nested(wanted, 'target', crossing)}"
    return _search(rule, search + (f" : {_node(target, 'target')}" if target else "")), rewrite


def _inversion(rule: Invert) -> tuple[str, str]:
    label, own = _edge(_of(rule, "word"))
    head = _node(_of(rule, "head"), "head")
    if rule.choice == "nearest":
        search = f"{head} nearest >{label} {{}}=word" + (f" : {_node(own, 'word')}" if own else "")
    else:
        rival = f"!{'$--' if rule.choice == 'first' else '$++'} {{deprel:{_values((rule.label,))}}}"
        search = f"{head} >{label} {_nested(own, 'word', rival)}"
    return _search(rule, search), f"{{}}=word >{_label(rule.new_label)} {{}}=head"


def _search(rule: Move | Invert | Assign, pattern: str) -> str:
    """Edges from one word match from left to right, unless the pattern says `unordered`."""
    conditions = [*rule.conditions, *([rule.wanted] if isinstance(rule, Move) and rule.wanted else [])]
    downward = [each.role for each in conditions if each.question.relation.startswith(">") and not each.negated]
    downward += ["head", "target"] if isinstance(rule, Move) and rule.axis is Axis.GRANDPARENT else ["head"]
    downward += ["target"] if isinstance(rule, Move) and rule.axis in (Axis.NEXT_HEAD, Axis.PREVIOUS_HEAD) else []
    siblings = any(each.question == SIBLING for each in conditions)
    return f"unordered {pattern}" if siblings or len(set(downward)) < len(downward) else pattern


def _of(rule: Move | Invert | Assign, role: Role) -> list[Condition]:
    return [condition for condition in rule.conditions if condition.role == role]


def _edge(conditions: Sequence[Condition]) -> tuple[str, list[Condition]]:
    """The label that the conditions ask for, to be written on the edge, and the other conditions."""
    for condition in conditions:
        if condition.question == LABEL and not condition.negated and len(condition.values) == 1:
            return _label(condition.values[0]), [other for other in conditions if other != condition]
    return "", list(conditions)


def _node(conditions: Sequence[Condition], name: str, more: str = "") -> str:
    own = [each for each in conditions if not each.question.relation]
    tests = [f"{each.question.attribute}{'!' * each.negated}:{_values(each.values)}" for each in _united(own)]
    relations = [_relation(each) for each in conditions if each not in own]
    if not tests and "!< {}" in relations:
        relations.remove("!< {}")
        tests = ["$"]
    return " ".join(filter(None, [f"{{{'; '.join(tests)}}}{'=' * bool(name)}{name}", *relations, more]))


def _united(conditions: Sequence[Condition]) -> list[Condition]:
    """`deprel!:a; deprel!:b` reads better as `deprel!:a|b`."""

    def united(condition: Condition) -> Condition:
        alike = (each for each in conditions if each.negated and each.question == condition.question)
        return condition._replace(values=tuple(dict.fromkeys(value for each in alike for value in each.values)))

    return list(dict.fromkeys(united(each) if each.negated else each for each in conditions))


def _nested(conditions: Sequence[Condition], name: str, more: str = "") -> str:
    node = _node(conditions, name, more)
    bare = not more and (node == f"{{$}}={name}" or not any(each.question.relation for each in conditions))
    return node if bare else f"({node})"


def _relation(condition: Condition) -> str:
    (relation, attribute), sign = condition.question, "!" * condition.negated
    if condition.question == HAS_DEPENDENT and condition.negated:
        # The same as `!> {}`, but from this `check` can prove that the word is on no cycle.
        return "!>> {}"
    if condition.question in _TIES:
        return sign + _TIES[condition.question]
    if relation == ">" and attribute == "deprel" and all(map(_PLAIN_LABEL.fullmatch, condition.values)):
        return f"{sign}>{'|'.join(condition.values)} {{}}"
    return f"{sign}{relation} {{{f'{attribute}:{_values(condition.values)}' if attribute else ''}}}"


def _values(values: Sequence[str]) -> str:
    if all(_PLAIN_VALUE.fullmatch(value) or _PLAIN_LABEL.fullmatch(value) for value in values):
        return "|".join(values)
    if len(values) == 1 and not re.search(r'["{}$\\]', values[0]) and values[0] != "__":
        return f'"{values[0]}"'
    return _regex(values)


def _regex(values: Iterable[str]) -> str:
    return "/" + "|".join(re.sub(r"[\\/.^$*+?()\[\]{}|]", r"\\\g<0>", value) for value in values) + "/"


def _written(value: str) -> str:
    return value if value == ABSENT or _PLAIN_VALUE.fullmatch(value) else f'"{value}"'


def _label(label: str) -> str:
    return label if _PLAIN_LABEL.fullmatch(label) else f'"{label}"'


def _cell(value: str) -> str:
    return value if _PLAIN_CELL.fullmatch(value) or '"' in value else f'"{value}"'
