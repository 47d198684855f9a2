"""The pages in a real browser."""

import shutil
from itertools import combinations
from pathlib import Path

import pytest

from support import conllu

FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
OFFLINE = ["--disable-background-networking", "--disable-component-update"]
RULES = (
    "rules",
    "rule subject:\n  {}=1 >subj {}=2 => {}=1 >nsubj {}=2\n"
    "{tag:A}=1 => {tag:ADJ}=1\n{tag:A;word:odd}=1 => {tag:X}=1\n{tag:Z}=1 => {tag:Y}=1\n",
)
SENTENCES = ["dogs/N/2/subj bark/V/0/root", "old/A/2/mod cats/N/0/root", "odd/A/0/root", "Éh/I/0/root"]


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or pytest.skip("needs `chromium` on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=FLAGS + OFFLINE)


@pytest.fixture
def visit(browser):
    """Opens a file. Afterwards, nothing may have been logged, thrown or requested but that file."""
    page, events, opened = browser.new_page(), [], []
    for kind in ("console", "pageerror", "dialog"):
        page.on(kind, lambda event: events.append(str(event)))
    page.on("request", lambda request: events.append(request.url))

    def load(name):
        opened.append(Path(name).resolve().as_uri())
        page.goto(opened[-1])
        return page

    yield load
    page.close()
    assert events == opened


@pytest.fixture
def report(run, visit):
    def made(rules, sentences):
        assert run("convert", rules, sentences, "--report", "r.html").status == 0
        return visit("r.html")

    return made


def shown(page):
    return page.eval_on_selector_all("[data-sentence]", "all => all.map(each => Number(each.dataset.sentence))")


def boxes(page, selector):
    return page.eval_on_selector_all(selector, "all => all.map(each => each.getBoundingClientRect().toJSON())")


def test_filters_and_links(report):
    page = report(RULES, SENTENCES)
    assert shown(page) == [1, 2, 3, 4]
    assert page.locator("#sample").count() == 0
    filters = [("rule", "2", [2, 3]), ("rule", "subj", [1]), ("label", "nsubj", [1]), ("label", "mod", [2])]
    for field, value, expected in [*filters, ("text", "éH", [4]), ("text", "old cats", [2]), ("text", "zz", [])]:
        page.fill(f"#filters [name={field}]", value)
        assert shown(page) == expected, value
        page.fill(f"#filters [name={field}]", "")
    page.select_option("#filters [name=show]", "problems")
    assert shown(page) == [3]

    page.click("[data-tab=unconverted]")
    assert "{upos:N}=1 >mod {upos:A}=2" in page.inner_text("#unconverted-list")
    page.click("#unconverted-list .link")
    assert (shown(page), page.locator(".old .marked .label").all_text_contents()) == ([2], ["mod"])

    page.click("[data-tab=rules]")
    page.select_option("#rule-filters [name=show]", "idle")
    assert page.locator("#rule-list pre").all_inner_texts()[-1] == "{tag:Z}=1 => {tag:Y}=1"
    page.click("[data-tab=problems]")
    assert "conflict (attribute)" in page.inner_text("#problem-list")


def test_changes_carry_their_rule(report):
    page = report(RULES, SENTENCES)
    assert page.text_content("[data-sentence='1'] .new .edge.marked .label") == "nsubj"
    assert page.get_attribute("[data-sentence='1'] .edge .badge", "data-rule") == "1"
    page.click("[data-sentence='2'] summary")
    assert page.inner_text("[data-sentence='2'] tr:last-child").split() == ["1", "old", "xpos", "A", "ADJ", "rule", "2"]
    page.click("[data-sentence='2'] .word .badge")
    assert shown(page) == [2, 3]


def test_added_and_deleted_words(report):
    commands = 'add_node Y :< X; Y.form = "new"; del_node X'
    page = report(
        ("grs", f"rule r {{ pattern {{ X [upos=A] }} commands {{ {commands} }} }} strat main {{ Onf(r) }}"),
        SENTENCES[1:2],
    )
    assert [page.text_content(f".{tree} .form.marked") for tree in ("old", "new")] == ["old", "new"]


def test_markup_stays_text(report):
    markup = "</script><img src=x onerror=alert(1)><!--{{7*7}}"
    rules = "ini", "form=/<b>.*|.*img.*/\tnone\t#1:func=<i>\n"
    text = f"# sent_id = {markup}\n# text = {markup}\n1\t{markup}\t_\t<u>\t_\t_\t0\t<s>\t_\t_\n\n"
    page = report(rules, text)
    assert page.text_content(".new .form") == markup
    assert page.inner_text("article p") == markup
    assert "<b>" in page.text_content("#rule-list pre")
    assert page.locator("img, u, s, i, pre b").count() == 0


def test_drawings_are_legible(report):
    crossing = " ".join(
        f"w{n}/N/{n + 3 if n < 58 else 60 * (n < 60)}/{'a:long:label' if n % 2 else 'subj'}" for n in range(1, 61)
    )
    page = report(RULES, [crossing, "הכלב/N/2/subj נובח/V/0/root", "a/N/_/_ b/V/_/_"])
    texts = boxes(page, "[data-sentence='1'] .new :is(.label, .form, .tag, .badge)")
    (frame,) = boxes(page, "[data-sentence='1'] .new")
    assert len(texts) > 180
    for box in texts:
        assert frame["left"] <= box["left"] < box["right"] <= frame["right"]
        assert frame["top"] <= box["top"]
    for a, b in combinations(texts, 2):
        assert (
            min(a["right"], b["right"]) <= max(a["left"], b["left"])
            or min(a["bottom"], b["bottom"]) <= max(a["top"], b["top"]) + 2
        )
    first, second = boxes(page, "[data-sentence='2'] .new .form")
    assert first["left"] > second["right"]
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    assert frame["width"] > page.viewport_size["width"]
    page.check("[name=fit]")
    assert boxes(page, "[data-sentence='1'] .new")[0]["width"] < page.viewport_size["width"]


def test_a_long_sentence_opens_at_its_change(report):
    page = report(RULES, ["".join(f"on/P/{head}/mod " for head in range(60)) + "it/N/60/subj"])
    pytest.importorskip("playwright.sync_api").expect(page.locator(".badge")).to_be_in_viewport()


def test_a_sample_says_so_and_long_lists_come_in_parts(report, monkeypatch):
    monkeypatch.setattr("sgp_asp.report.conversion.MOST_SENTENCES", 25)
    page = report(RULES, conllu(*SENTENCES * 20))
    assert "of 80 sentences" in " ".join(page.inner_text("#sample").split())
    assert len(shown(page)) == 20
    page.click("#sentence-list .more")
    assert 25 <= len(shown(page)) < 40


def test_the_check_page(run, visit):
    rules = "rules", RULES[1] + "{}=1 >subj {word:/<b>/}=2 => {}=1 >obj {}=2\n"
    status, out, _ = run("check", rules, None, "--format", "html")
    Path("check.html").write_text(out, "utf-8")
    page = visit("check.html")
    assert (status, page.locator("article svg").count()) == (1, 2)
    page.click("[data-tab=map]")
    assert page.locator(".cell.conflict").count() == 4
    page.click(".cell.conflict:has(title:text('rule 5'))")
    assert page.locator("article h2").all_inner_texts() == ["Conflict (attachment): rule 1 (subject) and rule 5"]
    assert "<b>" in page.locator("article .form").all_text_contents()
