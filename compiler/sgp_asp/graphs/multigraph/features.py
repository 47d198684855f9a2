"""The features of a node: its form and tags, and the items of FEATS and MISC, as one set of names and values."""

import math
import re
from functools import lru_cache

Features = dict[str, str]

COLUMNS = ("form", "lemma", "upos", "xpos")
TEXTFORM, WORDFORM = "textform", "wordform"
OWN = frozenset((*COLUMNS, TEXTFORM, WORDFORM))
"""What belongs to the word as such, and is no item of FEATS or MISC."""
IN_TOKEN = "_"
"""The `textform` of a word that continues a multiword token, and of an empty node."""
EMPTY_NODE = "__EMPTY__"
"""The `wordform` of an empty node."""
RAW_MISC = "__RAW_MISC__"
"""Holds a MISC column that is no list of features."""
FROM_MISC = "__MISC__"
"""Marks a feature that stands in MISC although its name belongs elsewhere."""

# The features of Universal Dependencies 2.17 and SUD's Shared, as listed at grew.fr/doc/conllu.
_UNIVERSAL = """
    Abbr Accomp AdjType AdpType Advlz AdvType Agglutination Also Analyt Animacy Animacy[gram] Animacy[obj] Aspect
    Assoc BadStyle Case Caus Cfm Clas Class CleftType Clitic Clusivity Clusivity[obj] Clusivity[p] Clusivity[psor]
    Clusivity[subj] Compound Comt Conces ConjType Connegative Contrast Contv ConvType Corf Decl Definite Definitizer
    Degree Deixis Deixis[psor] DeixisRef Delib Deo Derivation Determ Detrans Dev Dialect Dist Dyn Echo Emph Emphatic
    Encl Epenthesis Ergative Evident Excl ExtPos Fact False Foc Focus FocusType Foreign Form Fragment Gender
    Gender[abs] Gender[cs] Gender[dat] Gender[erg] Gender[io] Gender[lo] Gender[obj] Gender[po] Gender[psor]
    Gender[refl] Gender[ro] Gender[subj] HebBinyan HebExistential Hnfc Htp Hum Human Hyph Imprs Incorp InfForm
    InflClass InflClass[nominal] InfStruct Int Intens Intense Intension Irr LangId Language Link LongForm Modal
    Modality Mood Movement Mutation NameType NCount NegationType Neutral Nmzr Nominal Nomzr NonFoc NounBase
    NounClass NounType Number Number[abs] Number[cs] Number[dat] Number[erg] Number[grnd] Number[io] Number[lo]
    Number[obj] Number[p] Number[po] Number[psed] Number[psor] Number[refl] Number[ro] Number[subj] NumForm NumType
    NumValue Obl Orth PartForm PartType PartTypeQpm Pcl Person Person[abs] Person[cs] Person[dat] Person[erg]
    Person[grnd] Person[io] Person[lo] Person[obj] Person[p] Person[po] Person[psor] Person[refl] Person[ro]
    Person[subj] Polarity Polite Polite[abs] Polite[dat] Polite[erg] Position Poss Possessed Pred Prefix PrepCase
    PrepForm Priv PronClass PronType Proper Prp PunctSide PunctType Purp RcpType Reach Recip Red Redup Reflex
    Reflex[obj] Reflex[subj] Rel Reln RelType Report Shared Speech Strength Style Subcat SubForm SubGender Subord
    Subordinative Tense Top Trans Tv Typo Uninflect Valency Variant Ventive VerbClass VerbForm VerbStem VerbType
    Voice
"""
_NUMERIC = """
    _start _stop AlignBegin AlignEnd AvgAmplitude AvgAmplitudeGlobalZscore AvgAmplitudeLocalZscore
    AvgAmplitudeNormalized AvgAmplitudeNormalizedGlobal delta Duration DurationGlobalZscore DurationLocalZscore
    DurationNormalized DurationNormalizedGlobal freq freq_new freq_old length level MaxAmplitude
    MaxAmplitudeGlobalZscore MaxAmplitudeLocalZscore MaxAmplitudeNormalized MaxAmplitudeNormalizedGlobal MeanF0
    MeanF0GlobalZscore MeanF0LocalZscore MeanF0Normalized MeanF0NormalizedGlobal SemitonesFromUtteranceMean weight
"""
NUMERIC = frozenset(_NUMERIC.split())
"""The features of nodes and edges whose values are numbers."""


def rule_name(key: str) -> str:
    """What rules call a key of FEATS or MISC: `Number__psor` for `Number[psor]`."""
    return re.sub(r"\[([0-9a-z]+)\]", r"__\1", key) if "[" in key else key


def column_key(name: str) -> str:
    """The inverse of `rule_name`, without the mark of a feature from MISC."""
    return re.sub(r"__([0-9a-z]+)$", r"[\1]", name.removeprefix(FROM_MISC)) if "__" in name else name


UNIVERSAL = frozenset(map(rule_name, _UNIVERSAL.split()))
_PT = """
    AdvType Aspect Case Conjug ExtPos Foreign Gender Mood NameType Nisba Nominal Number NumType PartType Person
    Polarity Poss Prefix PronClass PronType Reflex StatPrep SubForm Tense Typo VerbClass VerbForm VerbType Voice
"""
PT = frozenset(_PT.split())
"""The features that belong in FEATS under the configuration `pt`."""

Listed = frozenset[str] | None
"""The names that belong in FEATS; None for all."""


def as_number(text: str) -> str | None:
    """The one spelling of a number, `10.5` for `10.50`; None if it is no number."""
    try:
        number = float(text)
    except ValueError:
        return None
    return f"{number:.12g}" if math.isfinite(number) else None


def escaped(form: str) -> str:
    """A form as `textform` and `wordform` hold it, where `_` has a meaning of its own."""
    return "UNDERSCORE" if form == "_" else form


def unescaped(form: str) -> str:
    return "_" if form == "UNDERSCORE" else form


def _items(column: str) -> tuple[Features, bool]:
    """The features of a column, and whether they are all that it holds."""
    entries = [] if column == "_" else [entry.partition("=") for entry in column.split("|") if entry]
    found = {rule_name(key): value for key, _, value in entries if key and value}
    for name in NUMERIC.intersection(found):
        found[name] = as_number(found[name]) or found[name]
    return found, len(found) == len(entries)


@lru_cache(maxsize=16_384)
def read_feats(column: str) -> tuple[Features, bool]:
    """The features in FEATS, and whether the column is well formed. The result is shared: do not change it."""
    found, complete = _items(column)
    return {name: value for name, value in found.items() if name not in OWN}, complete and OWN.isdisjoint(found)


@lru_cache(maxsize=16_384)
def read_columns(feats: str, misc: str, listed: Listed) -> Features:
    """The features in FEATS and MISC together. The result is shared: do not change it."""
    first = read_feats(feats)[0]
    found, complete = _items(misc)
    marked = {
        FROM_MISC + name if (listed and name in listed) or (name in OWN and name != WORDFORM) else name: value
        for name, value in found.items()
    }
    return first | (marked if complete and first.keys().isdisjoint(marked) else {RAW_MISC: misc})


def belongs_in_feats(name: str, listed: Listed) -> bool:
    return name in listed if listed else not name.startswith("_")


def is_written(name: str) -> bool:
    """A leading underscore makes a feature scratch space for the rules."""
    return not name.startswith("_") or name.startswith(FROM_MISC) or name == RAW_MISC


def _rank(name: str) -> str:
    return (name.removeprefix(FROM_MISC) + FROM_MISC if name.startswith(FROM_MISC) else name).lower()


@lru_cache(maxsize=16_384)
def sorted_columns(features: tuple[tuple[str, str], ...], listed: Listed) -> tuple[str, str]:
    """FEATS and MISC written afresh: each feature where its name belongs, sorted without regard to case."""
    feats: list[str] = []
    misc: list[str] = []
    for name, value in sorted(features, key=lambda feature: _rank(feature[0])):
        if is_written(name):
            entry = value if name == RAW_MISC else f"{column_key(name)}={value}"
            (feats if belongs_in_feats(name, listed) else misc).append(entry)
    return "|".join(feats) or "_", "|".join(misc) or "_"
