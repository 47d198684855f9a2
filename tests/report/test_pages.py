"""The pages in a real browser, opened from `file://`."""

import contextlib
import shutil
from functools import cache
from itertools import combinations, count
from pathlib import Path
from unittest import mock

import pytest

from sgp_asp.report import pages
from support import conllu, run_cli

sync_api = pytest.importorskip("playwright.sync_api")
expect = sync_api.expect

FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
OFFLINE = ["--disable-background-networking", "--disable-component-update"]
VISITS = count()
LONG_NAME = "a_rule_with_a_very_long_name_that_has_no_place_to_break_at_all_anywhere"
RULES = f"""rule subject:
  {{}}=1 >/subj|nsubj/ {{}}=2 => {{}}=1 >nsubj {{}}=2
{{tag:A}}=1 => {{tag:ADJ}}=1
{{tag:A;word:odd}}=1 => {{tag:X}}=1
rule {LONG_NAME}:
  {{tag:Z}}=1 => {{tag:Y}}=1
"""
LONG = " ".join(
    f"{'odd/A' if n == 55 else f'word{n}/N'}/{n + 3 if n < 58 else 60 * (n < 60)}/{'obl:agent' if n % 2 else 'subj'}"
    for n in range(1, 61)
)


def table(text):
    """CoNLL-U from lines of ID, form, tag, head, label and DEPS."""
    rows = (line.split() for line in text.strip().splitlines())
    return (
        "".join(f"{n}\t{form}\t_\t{tag}\t{tag}\t_\t{h}\t{to}\t{deps}\t_\n" for n, form, tag, h, to, deps in rows) + "\n"
    )


GAPPING = "# text = Al won't, Bo\n" + table("""
    1   Al    N 2 subj 2:subj
    2-3 won't _ _ _    _
    2   wo    V 0 root 0:root
    3   n't   R 2 neg  2:neg
    4   Bo    N 2 conj 4.1:nsubj
    4.1 will  V _ _    2:conj""")
TREEBANK = "".join(
    [
        "# sent_id = email-1\n# text = dogs bark\n" + conllu("dogs/N/2/subj bark/V/0/root"),
        "# text = old cats sent\n" + conllu("old/A/2/mod cats/N/3/nsubj sent/V/0/root"),
        conllu("odd/A/0/root"),
        "# a = sent\n" * 6 + "# sent_id = email-10\n# text = Éh sentry\n" + conllu("Éh/I/0/root sentry/N/1/x"),
        conllu(LONG, "הכלב/N/2/subj נובח/V/0/root"),
        GAPPING,
    ]
)
GREW = """
    rule drop { pattern { X [form=Bo] } commands { del_node X } }
    rule add { pattern { V [form=wo]; X [form=Al] } commands { add_node Y :< X; Y.form = "so"; add_edge V -[dep]-> Y } }
    rule move { pattern { X [form=sent]; Y [form=old] } commands { unorder X; insert X :< Y } }
    strat main { Seq(Try(drop), Try(add), Try(move)) }"""
DEPEDIT = (
    "text=/bark/\tnone\t#S:genre=fable\n"
    "text=/cats/;text=/sent/\t#1.#2\t#1><#2\n"
    "text=/Éh/;text=/sentry/\t#1.#2\t#1~#2;#2:edep=ref\n"
)
MARKUP = "</script><img src=x onerror=alert(1)><!--{{7*7}}"
CHECKED = RULES + (
    "{}=1 >subj {word:/<b>/}=2 => {}=1 >obj {}=2\n{}=1 >subj {word:it}=2 => {}=1 >nsubj {}=2\n"
    "{word:/(a+)b\\1/}=1 => {lemma:n}=1\n{word:/a+b/}=1 => {lemma:m}=1\n"
)
# For each page: the rule file, its text, the treebank (None for `check`), and flags.
PAGES = {
    "lint": (
        "r.rules",
        'forbid x "no <x>": {}=head >x {}=word\nforbid y "no y": {} >y {}=word\nforbid z "no z": {} >z {}\n',
        conllu("a/A/0/root b/B/1/x", "c/C/0/root d/D/1/x e/E/1/y"),
        "--format",
        "html",
    ),
    "main": ("r.rules", RULES, TREEBANK),
    "many": ("r.rules", RULES, conllu(*["dogs/N/2/subj bark/V/0/root", "old/A/0/root"] * 40)),
    "grew": ("r.grs", GREW, TREEBANK),
    "depedit": ("r.ini", DEPEDIT, TREEBANK),
    "markup": (
        "r.ini",
        "form=/<b>.*|.*img.*/\tnone\t#1:func=<i>\n",
        f"# sent_id = {MARKUP}\n# text = {MARKUP}\n1\t{MARKUP}\t_\t<u>\t_\t_\t0\t<s>\t_\t_\n\n",
    ),
    "invalid": ("r.rules", "{}=1 >obj {}=2 => {}=1 >dobj {}=2", conllu("see/VERB/0/root it/PRON/1/obj"), "--validate"),
    "check": ("r.rules", CHECKED, None, "--format", "html"),
}


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("needs `chromium` on PATH")
    with sync_api.sync_playwright() as driver:
        launched = driver.chromium.launch(executable_path=chromium, args=FLAGS + OFFLINE)
        yield launched.new_context(permissions=["clipboard-read", "clipboard-write"])
        launched.close()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The URL of one of `PAGES`. A report holds at most 60 sentences."""

    @cache
    def url(name):
        file, rules, treebank, *flags = PAGES[name]
        with (
            contextlib.chdir(tmp_path_factory.mktemp(name)),
            mock.patch("sgp_asp.report.conversion.MOST_SENTENCES", 60),
        ):
            Path(file).write_text(rules, "utf-8")
            Path("in.conllu").write_text(treebank or "", "utf-8")
            command = ["convert", file, "in.conllu", "--report"] if treebank else ["check", file, "-o"]
            if name == "lint":
                command = ["lint", file, "in.conllu", "-o"]
            done = run_cli(*command, "page.html", *flags)
            assert done.status < 2, done.err
            return Path("page.html").resolve().as_uri()

    return url


@pytest.fixture(scope="module")
def window(browser):
    """One tab for all tests, and the list of what it has logged, thrown or requested beside the pages."""
    page, events = browser.new_page(), []
    for kind in ("console", "pageerror", "dialog"):
        page.on(kind, lambda event: events.append(str(event)))
    page.on("request", lambda request: request.is_navigation_request() or events.append(request.url))
    return page, events


@pytest.fixture
def visit(window, built):
    page, events = window

    def load(name, view="", width=1280, afresh=False):
        page.set_viewport_size({"width": width, "height": 720})
        # With a new query the file is loaded afresh, even if the tab already shows it.
        page.goto(f"{built(name)}?{next(VISITS) if afresh else ''}#{view or 'at=0'}")
        return page

    events.clear()
    yield load
    assert events == []


def shown(page):
    return page.eval_on_selector_all("[data-sentence]", "all => all.map(each => Number(each.dataset.sentence))")


def boxes(page, selector):
    return page.eval_on_selector_all(selector, "all => all.map(each => each.getBoundingClientRect().toJSON())")


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def search(page, field, value):
    page.fill(f"section:not([hidden]) [name={field}]", value)
    page.keyboard.press("Enter")


def is_uncovered(page, selector):
    """Whether it is in the window, and not under the bars that stay at its top."""
    return page.locator(selector).first.evaluate(
        "node => { const box = node.getBoundingClientRect();"
        " return node.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)) }"
    )


FILTERS = {
    "a rule's number": ("rule", "2", [2, 3, 5]),
    "as the page writes it": ("rule", "Rule 2", [2, 3, 5]),
    "with its name": ("rule", "rule 1 (subject)", [1, 5, 6, 7]),
    "part of a name": ("rule", "subj", [1, 5, 6, 7]),
    "no such rule": ("rule", "99", []),
    "an old label": ("label", "mod", [2]),
    "a new label": ("label", "nsubj", [1, 2, 5, 6, 7]),
    "a whole word, not in comments": ("text", "sent", [2]),
    "not part of an ID": ("text", "email", []),
    "a wildcard": ("text", "sent*", [2, 4]),
    "any case": ("text", "éH", [4]),
    "several words": ("text", "sent old", [2]),
    "all of them": ("text", "sent dogs", []),
    "words in a row": ("text", '"old cats"', [2]),
    "words not in a row": ("text", '"old sent"', []),
    "a multiword token": ("text", '"Al won\'t"', [7]),
    "an exact ID": ("text", "email-1", [1]),
    "an ID after six comments": ("text", "email-10", [4]),
    "a number": ("text", "#3", [3]),
}


def test_filters(visit):
    page = visit("main")
    assert (shown(page), page.locator("#sample").count()) == ([1, 2, 3, 4, 5, 6, 7], 0)
    for name, (field, value, expected) in FILTERS.items():
        page.evaluate("([field, value]) => { location.hash = new URLSearchParams([[field, value]]) }", [field, value])
        assert (shown(page), page.is_visible("#sentence-list .nothing")) == (expected, not expected), name
    page.select_option("#filters [name=show]", "unchanged")
    page.click("text=Clear the filters")
    page.select_option("#filters [name=show]", "problems")
    assert shown(page) == [3, 5]


def test_typing_redraws_once_and_goes_to_the_word(visit):
    page = visit("main", afresh=True)
    steps = page.evaluate("history.length")
    drawn = page.evaluate(
        """() => { const field = document.querySelector("#filters [name=text]");
        field.focus();
        for (const letter of "word50") {
            field.value += letter; field.dispatchEvent(new Event("input", {bubbles: true})) }
        return document.querySelectorAll("[data-sentence]").length }"""
    )
    expect(page.locator("#sentence-count")).to_have_text("1 of 7 sentences")
    assert (drawn, texts(page, ".old .found .form")) == (7, ["word50"])
    assert is_uncovered(page, ".old .found .form")
    assert is_uncovered(page, "#filters [name=text]:focus")
    search(page, "text", "cats")
    assert (texts(page, "mark"), page.evaluate("history.length")) == (["cats"], steps + 1)


def test_the_view_is_in_the_url_and_the_history(visit):
    page = visit("many")
    assert ("of 80 sentences" in " ".join(page.inner_text("#sample").split()), len(shown(page))) == (True, 20)
    page.click("[data-tab=rules]")
    search(page, "text", "rule 2")
    page.click("#rule-list a:text('rule 2')")
    page.click("#sentence-list .more")
    listed = shown(page)
    assert len(listed) > 25
    assert {number % 2 for number in listed} == {0}
    last = f"[data-sentence='{listed[22]}']"
    page.locator(last).evaluate("node => scrollBy(0, node.getBoundingClientRect().top + 30)")
    page.wait_for_url("**at=22.*")

    def place():
        return page.input_value("#filters [name=rule]"), shown(page), round(boxes(page, last)[0]["top"] / 5)

    page.go_back()
    assert (page.is_visible("#rules"), page.inner_text("#rule-count")) == (True, "1 of 4 rules")
    assert page.inner_text(":focus") == "rule 2"
    page.go_forward()
    assert place() == ("2", listed, -6)
    page.reload()
    assert place() == ("2", listed, -6)
    visit("many", page.url.partition("#")[2], width=800, afresh=True)
    assert place() == ("2", listed, -6)


def test_what_a_rule_changed_is_apart_from_what_it_restated(visit):
    page = visit("main", "tab=rules", afresh=True)
    rows = [texts(page, f"#rule-list tr:nth-child({n}) td:nth-child(n+3)") for n in (1, 3, 4)]
    assert rows[0][:4] == ["33", "0", "4", "1"]
    assert rows[1:] == [["2", "2", "0", "0", "always lost"], ["0", "0", "0", "0", "never fired"]]
    page.click("#rule-list a:text('rule 1')")
    assert shown(page) == [1, 5, 6, 7]
    assert "counts as converted" in page.inner_text("#chosen")
    page.click("#chosen a:has-text('Wrote what was there')")
    assert shown(page) == [2]
    search(page, "rule", "3")
    assert (shown(page), page.inner_text("#chosen [aria-current=true]")) == ([3, 5], "Lost a conflict 2")


def test_a_conflict_shows_its_words_and_leads_to_its_pair(visit):
    page = visit("main", "tab=problems", width=800, afresh=True)
    page.click("#problem-list a:text('#5')")
    assert [texts(page, f".trees .{flag} .form") for flag in ("dropped", "kept")] == [["odd"], ["odd"]]
    assert texts(page, ".note .match") == ["dropped rule 3on 55 odd", "kept rule 2on 55 odd"]
    assert is_uncovered(page, ".trees .dropped .flag")
    assert is_uncovered(page, ".note .kept")
    page.click(".note a:text('conflict of rules 2 and 3')")
    assert shown(page) == [3, 5]


def test_a_validation_error_shows_its_word(visit):
    pytest.importorskip("udtools")
    page = visit("invalid", "tab=problems")
    assert texts(page, ".figures dd")[1:3] == ["of 1 sentence changed", "of 1 rule fired"]
    assert "validation (unknown-udeprel)" in page.inner_text("#problem-list")
    page.click("#problem-list a:text('#1')")
    assert texts(page, ".new .invalid .form") == ["it"]


def test_an_unconverted_relation_is_pointed_at_until_the_next_search(visit):
    page = visit("main", "tab=unconverted", afresh=True)
    row = page.locator("#unconverted-list tr", has_text="{upos:N}=1 >mod {upos:A}=2")
    row.locator(".copy").press("Enter")
    expect(row.locator(".status")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == row.locator("pre").text_content()
    row.locator("a").click()
    assert (shown(page), texts(page, ".here .form")) == ([2], ["old"])
    search(page, "text", "cats")
    assert (texts(page, ".here"), texts(page, ".old .tag.marked")) == ([], ["A"])


def test_the_keyboard_reaches_badges_and_keeps_its_focus(visit):
    page = visit("main", "text=%232&layout=across")
    page.focus("article h2 a")
    page.keyboard.press("Tab")
    assert page.get_attribute(".badge:focus", "data-rule") == "2"
    page.keyboard.press("Enter")
    assert (shown(page), page.locator("#sentences :focus").count()) == ([2, 3, 5], 1)
    assert page.locator(".trees.across").count() == 3
    page.press("[data-tab=rules]", "Enter")
    assert page.get_attribute(":focus", "data-tab") == "rules"


RULE_OF = "badges => [...new Set(badges.map(badge => badge.dataset.rule))]"
# For each: the page, the sentence, the rows of its table of changes, and what is marked in its trees with which rule.
CHANGES = {
    "a tag": ("main", 2, ["1 old|upos|A|ADJ|rule 2", "1 old|xpos|A|ADJ|rule 2"], {".new .node": "2"}),
    "a label": ("main", 1, ["1 dogs|deprel|subj|nsubj|rule 1 (subject)"], {".new .edge": "1"}),
    "a word for another, with the rest renumbered": (
        "grew",
        7,
        ["1 so|word||added|rule 2 (add)", "4 Bo|word||deleted|rule 1 (drop)"],
        {".old .deleted": "1", ".old .edge:not(.enhanced)": "1", ".new .added": "2", ".new .edge": "2"},
    ),
    "a moved word": ("grew", 2, ["1 sent|position|3|1|rule 3 (move)"], {".new .moved": "3"}),
    "a comment": ("depedit", 1, ["|comment||# genre = fable|rule 1"], {}),
    "a token": ("depedit", 2, ["2-3 catssent|multiword token||2-3 catssent|rule 2"], {".new .token.added": "2"}),
    "an enhanced edge": ("depedit", 4, ["2 sentry|deps||1:ref|rule 3"], {".new .enhanced": "3"}),
}


@pytest.mark.parametrize(("name", "number", "rows", "badges"), CHANGES.values(), ids=list(CHANGES))
def test_changes_carry_their_rule(visit, name, number, rows, badges):
    for layout in ("downward", "across"):
        page = visit(name, f"text=%23{number}&layout={layout}")
        assert {where: "".join(page.locator(f"{where} .badge").evaluate_all(RULE_OF)) for where in badges} == badges
    page.click("article summary")
    page.wait_for_selector("article table")
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent).join('|'))"
    assert page.locator("article tr").evaluate_all(cells)[1:] == rows


@pytest.mark.parametrize("layout", ["across", "downward"])
def test_the_whole_graph_is_drawn_and_lights_up(visit, layout):
    page = visit("main", f"text=%237&layout={layout}")
    drawn = [texts(page, f".new {part}") for part in (".token .form", ".empty .form", ".enhanced .label")]
    assert drawn == [["won't"], ["will"], ["nsubj", "conj"]]
    page.hover(".new .form:text-is('Al')")
    assert texts(page, ".lit .form") == ["Al", "wo"] * 2
    page.hover(".new .enhanced .label:text-is('nsubj')")
    assert (texts(page, ".new .lit .form"), page.locator(".new .lit .arc").count()) == (["Bo", "will"], 1)
    page.check("[name=basic]")
    assert texts(page, ".enhanced") == []


CUT_OFF = "nodes => nodes.filter(node => node.scrollWidth > node.clientWidth).length"
PLACEHOLDERS_FIT = """fields => fields.map(field => {
    field.value = field.placeholder; return field.scrollWidth <= field.clientWidth })"""


@pytest.mark.parametrize("width", [1280, 800])
def test_everything_fits_the_window(visit, width):
    page = visit("main", "text=%235", width, afresh=True)
    assert len(texts(page, ".downward .form")) == 120
    assert page.locator("html, .trees, .form, .tag, .label").evaluate_all(CUT_OFF) == 0
    assert min(box["height"] for box in boxes(page, ".label")) >= 12
    assert page.locator("#filters [placeholder]").evaluate_all(PLACEHOLDERS_FIT) == [True] * 3
    page.click("[data-tab=rules]")
    assert min(box["width"] for box in boxes(page, "#rule-list pre")) > 280
    assert page.locator("html").evaluate_all(CUT_OFF) == 0


def test_a_drawing_across_is_legible_in_both_directions(visit):
    page = visit("main", "layout=across")
    parts = boxes(page, "[data-sentence='5'] .new :is(.label, .form, .tag, .badge)")
    (frame,) = boxes(page, "[data-sentence='5'] .new svg")
    assert len(parts) > 180
    for box in parts:
        assert frame["left"] <= box["left"] < box["right"] <= frame["right"]
        assert frame["top"] <= box["top"]
    for a, b in combinations(parts, 2):
        assert (
            min(a["right"], b["right"]) <= max(a["left"], b["left"])
            or min(a["bottom"], b["bottom"]) <= max(a["top"], b["top"]) + 2
        )
    first, second = boxes(page, "[data-sentence='6'] .new .form")
    assert first["left"] > second["right"]
    assert page.locator("html").evaluate_all(CUT_OFF) == 0


def test_markup_stays_text(visit):
    page = visit("markup", "rule=1")
    assert [page.text_content(".new .form"), page.inner_text("article p")] == [MARKUP, MARKUP]
    assert "<b>" in page.text_content("#chosen pre")
    search(page, "rule", MARKUP)
    assert MARKUP in page.inner_text(".nothing")
    assert page.locator("img, u, s, i, pre b").count() == 0


SQUARES = {
    "conflict": ("rule 5", "Conflict (attachment): rule 1 (subject) and rule 5", "<b>"),
    "overlap": ("rule 6", "Overlap (full): rule 1 (subject) and rule 6", "harmless"),
    "undecided": ("rule 8", "Undecided (attribute): rule 7 and rule 8", "back-reference"),
}


def test_each_square_of_the_check_page_explains_its_pair(visit):
    page = visit("check", width=800)
    assert page.locator("article .trees").count() == 2
    page.click("[data-tab=map]")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    assert page.locator("a:focus .square").count() == 1
    for group, (rule, heading, said) in SQUARES.items():
        page.click(f"a:has(title:text('{rule}')) .square.{group}")
        assert (texts(page, "article h2"), said in page.inner_text("article")) == ([heading], True)
        page.go_back()
    page.click("[data-tab=findings]")
    search(page, "rule", "rule 5, rule 1")
    assert texts(page, "article h2") == [SQUARES["conflict"][1]]
    search(page, "rule", "3 8")
    assert page.is_visible("#findings .nothing")


def test_a_tree_is_drawn_outside_the_pages(window):
    page, _ = window
    page.goto("about:blank")
    draw = f"text => {{ const tree = {pages.bundle('tree/tree.js')};"
    page.evaluate(draw + "document.body.append(tree.drawTrees([{words: tree.wordsOf(text)}])) }", GAPPING)
    assert texts(page, ".form") == ["Al", "wo", "n't", "Bo", "will", "won't"]


def test_violations_are_drawn_and_filtered(visit):
    page = visit("lint")
    assert texts(page, ".claim") == ["x no <x>", "x no <x>", "y no y"]
    assert page.locator("article").first.locator(".flagged").count() == 2
    page.click("nav a[data-tab=checks]")
    assert texts(page, "#check-list .number") == ["2", "1", "0"]
    page.click("#check-list a:text-is('y')")
    assert texts(page, "article summary") == ["word = e"]
