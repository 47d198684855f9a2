"""Regexes mean what they mean in Java. Every answer below is that of `Pattern.matches` in OpenJDK 17."""

import pytest

from sgp_asp import regexes
from sgp_asp.diagnostics import InputError, Source, Span
from sgp_asp.dialects.semgrex.patterns.java_regex import group_names, translate
from sgp_asp.proofs.values.automata import automaton

WHERE = Span(Source("my.rules", "\n/x/"), 1, 4)
# The regex, texts that it matches, and texts that it does not.
ANSWERS = {
    "case is ASCII": ("(?i:é)a", ["éa"], ["Éa", "éA"]),
    "dotted i": ("(?i)i", "iI", "İı"),
    "dotted i in Unicode": ("(?iu)i", "iIİı", "j"),
    "the Kelvin sign": ("(?i)[a-z]", "kK", "\u212aſ"),
    "a range in Unicode": ("(?iu)[à-þ]", "éÉ", "e"),
    "sharp s alone": ("(?iu)ß", "ß", ["ẞ", "ss"]),
    "sharp s in a word": ("(?iu)aß", ["Aẞ"], ["ass"]),
    "negation comes after case": ("(?i)[^a]", "b", "aA"),
    "U brings u": ("(?iU)é", "É", "e"),
    "u taken back": ("(?iU-u)é", "é", "É"),
    "a flag ends with its group": (r"(?U:\w)\w", ["éa"], ["aé"]),
    "a bare flag ends with its group": ("(a(?i)b)c", ["aBc"], ["Abc", "aBC"]),
    "a flag crosses a bar": ("a(?i)b|c", ["aB", "C"], ["Ab"]),
    "comments": ("(?x) a [b c] {1, 2} \\  # d", ["abc "], ["a  ", "ab"]),
    "letters": (r"\p{IsL}\pL", ["éЖ"], ["é1"]),
    "POSIX is ASCII": (r"\p{Alpha}", "a", "é"),
    "POSIX after Is": (r"\p{IsAlpha}", "aé", "1"),
    "POSIX under U": (r"(?U)\p{Punct}", "«!", "$+"),
    "a category in any case": (r"(?i)\p{Lu}", "éÉǅ", "1中"),
    "Java's lower case": (r"\p{javaLowerCase}", "aª", "A"),
    "Java's white space": (r"\p{javaWhitespace}", " \x1c", "\xa0"),
    "script": (r"\p{IsGreek}", "\u03b1ἀ", "aϢ"),
    "block": (r"\p{InGreek}", "\u03b1Ϣ", "ἀ"),
    "keyed properties": (r"\p{sc=Latn}\P{gc=Lu}", ["Éé"], ["ÉÉ"]),
    "spaces": (r"\s\h\v", [" \xa0\u2028"], ["\xa0 \x0b", "  v"]),
    "escapes": (r"\0101\x42\u0043\x{44}\cA\e\N{DIGIT ONE}", ["ABCD\x01\x1b1"], []),
    "a surrogate pair": (r"\uD83D\uDE00", "😀", "a"),
    "quoting": (r"\Qa.\E+[\Q^a-c\E]", ["a..-"], ["ab-", "a.b"]),
    "no POSIX brackets": ("[[:alpha:]]", ":ah", "b"),
    "no set difference": ("[+--a||b]", ",|a", "c"),
    "intersection": (r"[a-z&&[^aeiou]]", "b", "a1&"),
    "negation covers nested sets": (r"[^a[b]\D]", "1", "abc"),
    "a hyphen after a set": (r"[\d-a]", "1-a", "A"),
    "a bracket first": ("[]a]", "]a", "["),
    "a dot is no line end": (".", "a\x0b", "\r\x85\u2028\u2029"),
    "unless the flags say so": ("(?s:.)(?d:.)", ["\u2028\r"], ["a"]),
    "the end before a line end": (r"(?s)a$.?", ["a", "a\u2028"], ["ab"]),
    "the very end": (r"(?s)a\z.?", ["a"], ["a\u2028"]),
    "lines": (r"(?m)a$\R^b", ["a\x85b"], ["a\x0bb"]),
    "a boundary knows all letters": (r".\b.", ["é-", "-é"], ["éa", "e\u0301", "--"]),
    "a back-reference and a digit": (r"(a)\11", ["aa1"], ["a\t"]),
    "a back-reference in any case": (r"(?i)(.)\1", ["aA", "éé"], ["éÉ"]),
    "a look-behind": (r".+(?<!ab?)", ["b", "ac"], ["a", "ab"]),
}


@pytest.mark.parametrize(("java", "matched", "missed"), ANSWERS.values(), ids=list(ANSWERS))
def test_answers_are_javas(java, matched, missed):
    pattern = translate(java, WHERE)
    assert [text for text in (*matched, *missed) if regexes.find(pattern, text, True, WHERE)] == list(matched)


REFUSED = {
    "a script without Is": (r"\p{Latin}", r"write \p{IsLatin}"),
    "an unknown escape": (r"\y", r"escape \y"),
    "a short code": (r"\u12", r"escape \u"),
    "no lower bound": ("a{,2}", "starts no repeat"),
    "fuzzy matching": ("a{e<=1}", "starts no repeat"),
    "Python's named group": ("(?P<x>a)", "(?<name>...)"),
    "canonical equivalence": ("(?c)a", "unknown flag"),
    "a repeat of a repeat": ("a{2}{3}", "nothing for {"),
    "an open class": ("[a", "never closed"),
    "an open range": ("[a-", "a range"),
    "an open group": ("(a", "never closed"),
    "half an intersection": ("[a&&]", "unclear &"),
    "a forward reference": (r"\1(a)", "no group 1"),
    "a back-reference in Unicode cases": (r"(?iu)(.)\1", "(?-i:"),
    "an endless look-behind": ("(?<=a*b*)c", "no longest match"),
    "deep brackets": ("(" * 5000 + ")" * 5000, "nested too deeply"),
}


@pytest.mark.parametrize(("java", "message"), REFUSED.values(), ids=list(REFUSED))
def test_what_has_no_faithful_translation_is_a_located_error(java, message):
    with pytest.raises(InputError, match=r"my\.rules:2:1: error\[R004\]") as refusal:
        translate(java, WHERE)
    assert message in str(refusal.value)


def test_groups_keep_their_numbers():
    assert group_names(translate(r"(?i:(a))[b&&[^c]]\b(?<stem>.+)", WHERE)) == {"stem": 2}


@pytest.mark.parametrize("java", ["^N.*$", "(?iu)été|[a-z]+", r"\p{Lu}\w{2,}", r"[\S&&[^a]]", "(a$|b)", r"\Q[\E\.}"])
def test_everyday_regexes_can_be_reasoned_about(java):
    assert not automaton(translate(java, WHERE)).doubt
