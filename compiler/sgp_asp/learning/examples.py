"""A short example for each rule: a piece of a real sentence, on which the whole rule set gives the gold result."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.learning.rules import Assign, Invert, LearntStage, Merge, Move, Remove, Rule, TableRule, WordRule
from sgp_asp.learning.simulation import Firing, convert, written
from sgp_asp.learning.support import Use
from sgp_asp.learning.trees import ABSENT, FEATURE, SPELLING, SampleTree

_USES_TRIED = 12
_WRITABLE_LABEL = re.compile(r"[^\s(){}\\!][^\s(){}\\]*")


class Example(NamedTuple):
    sentence: list[str]
    """The words, and then the edges, in the notation of `sgp-asp test`."""
    gives: list[str]
    keyword: str = "gives"


class _Piece(NamedTuple):
    rule: Rule
    use: Use
    words: Sequence[int]
    tree: SampleTree


def examples(
    stages: Sequence[LearntStage],
    uses: dict[Rule, list[Use]],
    originals: Sequence[SampleTree],
    prepare: Callable[[Sequence[SampleTree]], Sequence[SampleTree]],
) -> dict[Rule, Example]:
    """`originals` are the source sentences, and `prepare` runs the rules that stand above the learnt ones."""
    pieces = [piece for rule, its in uses.items() for piece in _pieces(rule, its, originals)]
    found: dict[Rule, Example] = {}
    for piece, prepared in zip(pieces, prepare([piece.tree for piece in pieces]), strict=True):
        if piece.rule not in found and len(prepared.heads) == len(piece.tree.heads):
            log: list[Firing] = []
            result = convert(stages, prepared, log)
            # Claims name words by their places in the result, which shift when words are added or merged.
            new_words = [firing for firing in log if isinstance(firing.rule, WordRule)]
            if [firing.rule for firing in new_words] == [piece.rule]:
                found[piece.rule] = Example(_sentence(piece.tree), _words_after(new_words[0], result), "gives words")
            elif not new_words and (gives := _claims(piece, result, log)):
                found[piece.rule] = Example(_sentence(piece.tree), gives)
    return found


def _pieces(rule: Rule, uses: Sequence[Use], originals: Sequence[SampleTree]) -> Iterator[_Piece]:
    """The likeliest to be a good example first: short, right in the gold sentence, and with few values."""
    usable = [use for use in uses if len(originals[use.sentence].heads) == len(use.result.heads)]
    usable.sort(key=lambda use: (not use.right, max(use.words) - min(use.words)))
    options = []
    for use in usable[:_USES_TRIED]:
        tree = originals[use.sentence]
        narrow = _closed(tree, use.words)
        below = _closed(tree, [*narrow, *(child for word in use.words for child in tree.children[word])])
        around = _closed(tree, [*below, *(w for w in (below[0] - 1, below[-1] + 1) if w in tree.words)])
        for words in dict.fromkeys(map(tuple, (narrow, below, around, tree.words))):
            part = tree.part(words)
            if all(_WRITABLE_LABEL.fullmatch(label) for label in part.labels):
                options.append(((not use.right, len(words)), _Piece(rule, use, words, _bare(part, _read(rule)))))
                options.append(((not use.right, 3 * len(words)), _Piece(rule, use, words, part)))
    return (piece for _, piece in sorted(options, key=lambda option: option[0]))


def _closed(tree: SampleTree, words: Sequence[int]) -> list[int]:
    """An unbroken run of words with these in it, and the words above that make it one tree."""
    run = range(min(words), max(words) + 1)
    paths = [{word, *tree.ancestors[word]} for word in run]
    shared = set.intersection(*paths)
    lowest = [max(shared, key=lambda word: len(tree.ancestors[word]))] if shared else []
    return sorted(set.union(*paths) - shared | {*lowest})


def _read(rule: Rule) -> list[str]:
    if isinstance(rule, TableRule):
        return [*rule.keys, rule.attribute]
    if isinstance(rule, Remove):
        return list(rule.attributes)
    if isinstance(rule, WordRule):
        return []
    wanted = [rule.wanted] if isinstance(rule, Move) and rule.wanted else []
    return [condition.question.attribute for condition in (*rule.conditions, *wanted) if not condition.negated]


def _bare(tree: SampleTree, kept: Sequence[str]) -> SampleTree:
    """As the notation reads `form/TAG`: the lemma is the form, and one tag fills both columns."""
    columns = {name: column for name, column in tree.columns.items() if name in ("form", "upos", "deprel", *kept)}
    return SampleTree(tree.heads, {"lemma": columns["form"], "xpos": columns["upos"], **columns})


def _claims(piece: _Piece, result: SampleTree, log: Sequence[Firing]) -> list[str]:
    """What the rule brings about, if it fires on the piece and ends as it does in the whole sentence."""
    rule, use = piece.rule, piece.use
    number = {word: new for new, word in enumerate(piece.words, 1)}
    word, whole = number[use.words[0]], use.words[0]
    if not any(firing.words[0] == word and firing.rule == rule for firing in log):
        return []
    names = _names(piece.tree)
    attributes = [name for name in written(rule) if name != "head"]
    if any(result.value(word, name) != use.result.value(whole, name) for name in attributes):
        return []
    if isinstance(rule, Move | Invert) or (isinstance(rule, Assign | TableRule) and rule.attribute == "deprel"):
        same = (result.heads[word], result.labels[word]) == (
            number.get(use.result.heads[whole]),
            use.result.labels[whole],
        )
        writable = _WRITABLE_LABEL.fullmatch(result.labels[word])
        return [f"{result.labels[word]}({names[result.heads[word]]}, {names[word]})"] if same and writable else []
    shown = [name for name in attributes if result.value(word, name) != piece.tree.value(word, name)] or attributes
    return [f"{names[word]}{{{'|'.join(_pair(name, result.value(word, name)) for name in shown)}}}"]


def _words_after(firing: Firing, result: SampleTree) -> list[str]:
    """The forms of the piece after its one split or merger."""
    word, forms = firing.words[0], {each: [result.value(each, "form")] for each in result.words}
    if isinstance(firing.rule, Merge):
        first, second = firing.words[1:]
        forms[first] = [firing.rule.between.join([*forms[first], *forms.pop(second)])]
    else:
        forms[word] = result.value(word, SPELLING).split(" + ")
    return [_escaped(form) for each in forms.values() for form in each]


def _escaped(text: str) -> str:
    return re.sub(r"[\s\\/{}(),|!]", r"\\\g<0>", text)


def _pair(attribute: str, value: str) -> str:
    key = attribute.removeprefix(FEATURE)
    plain = key[:1].isupper() or len(key) < 4
    return _escaped(f"{key if plain else attribute}={value}")


def _names(tree: SampleTree) -> list[str]:
    """A word is called by its form, unless that could mean another or would need escapes; then by its number."""
    forms = tree.columns["form"]
    counts = Counter(forms[1:])
    names = ["ROOT"]
    for word in tree.words:
        form = forms[word]
        plain = form == _escaped(form) and form not in ("ROOT", ABSENT) and not re.search(r"(^|-)\d+$", form)
        names.append(str(word) if not plain else form if counts[form] == 1 else f"{form}-{word}")
    ambiguous = {name for name in names if name.isdecimal() and name in counts}
    return [f"{_escaped(forms[word])}-{word}" if name in ambiguous else name for word, name in enumerate(names)]


def _sentence(tree: SampleTree) -> list[str]:
    names, words, edges = _names(tree), [], []
    for word in tree.words:
        form, upos, xpos, lemma = (tree.value(word, name) for name in ("form", "upos", "xpos", "lemma"))
        parts = [form, upos, xpos, lemma][: 4 if lemma != form else 3 if xpos != upos else 2]
        values = ((name, column[word]) for name, column in tree.columns.items() if name.startswith(FEATURE))
        feats = "|".join(_pair(name, value) for name, value in values if value != ABSENT)
        words.append("/".join(map(_escaped, parts)) + (f"{{{feats}}}" if feats else ""))
        if tree.heads[word] > 0 or tree.labels[word] != "root":
            edges.append(f"{tree.labels[word]}({names[tree.heads[word]]}, {names[word]})")
    return words + edges
