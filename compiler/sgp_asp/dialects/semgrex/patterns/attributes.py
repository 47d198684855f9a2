"""The attribute names of the language, and which attribute of a tree each stands for."""

import re

from sgp_asp.diagnostics import Span, error, nearest

_SEMGREX = {"word": "form", "value": "form", "idx": "id", "cpos": "upos", "pos": "xpos", "tag": "xpos"}
_OWN_NAME = "id form lemma upos xpos feats head deprel deps misc after is_mwt is_first_mwt mwt_text empty eroot"
_NAMES = {**_SEMGREX, "morphofeatures": "feats", **{name: name for name in _OWN_NAME.split()}}
_FEATURES = (
    "Abbr Animacy Aspect Case Clusivity Definite Degree Deixis DeixisRef Evident ExtPos Foreign Gender Mood NounClass "
    "NumForm NumType Number Person Polarity Polite Poss PronType Reflex Style Tense Typo VerbForm Voice"
)
_UNIVERSAL_FEATURES = frozenset(_FEATURES.split())
_MISC_KEYS = ("SpaceAfter", "Translit", "LTranslit", "Gloss", "Entity", "CorrectForm")
_MEANT = {
    "ner": "misc.NER",
    "headidx": "head",
    "label": "deprel",
    "rel": "deprel",
    "func": "deprel",
    "index": "id",
    "sent_id": "comment.sent_id",
    "comment": "comment.KEY",
}
_PREFIXES = {"meta": "comment", "comments": "comment", "comment": "comment", "feat": "feats", "feats": "feats"}
_ENTRY = re.compile(r"(feats|misc|comment)\.[^\s=|]+")

_WRITABLE = frozenset(
    {"form", "lemma", "upos", "xpos", "feats", "deprel", "deps", "misc", "mwt_text", "eroot", "comment"}
)


def is_writable(attribute: str) -> bool:
    return attribute.partition(".")[0] in _WRITABLE


def attribute_named(name: str, where: Span | None) -> str:
    """`pos` is `xpos`, `Number` is `feats.Number`, and so on."""
    if name in _NAMES:
        return _NAMES[name]
    if _ENTRY.fullmatch(name):
        return name
    if name.partition("[")[0] in _UNIVERSAL_FEATURES:
        return f"feats.{name}"
    raise error("R002", f"there is no attribute `{name}`", where, _suggestion(name))


def _suggestion(name: str) -> str:
    close = _MEANT.get(name) or nearest(name, [*_NAMES, *_UNIVERSAL_FEATURES])
    if name in _MISC_KEYS:
        close = f"misc.{name}"
    prefix, dot, key = name.partition(".")
    if dot and prefix.lower() in _PREFIXES:
        close = f"{_PREFIXES[prefix.lower()]}.{key or 'KEY'}"
    entries = f"a key of FEATS or MISC is written `feats.{name}` or `misc.{name}`"
    if name == "text":
        return "a word's text is `form`, and the sentence's is `comment.text`"
    if close:
        return f"did you mean `{close}`?" + (
            f" Otherwise, {entries}" if name[:1].isupper() and "." not in close else ""
        )
    return f"the columns are id, form, lemma, upos, xpos (or tag), feats, head, deprel, deps and misc; {entries}"
