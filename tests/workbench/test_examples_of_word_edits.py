"""`test` on rules that edit words, tokens, comments and enhanced edges."""

import pytest

CONTRACT = """{}=n >case {form:du}=w => token {form:de}=w . (+{form:le; upos:DET} <det {}=n)"""
DU = "chant/N du/P coq/N nmod(chant, coq) case(coq, du) comment(text = chant du coq)"
WORDS = "gives words: chant de le/DET coq"
DOGS = "old dogs bark amod(dogs, old) nsubj(bark, dogs)"
DELETE, MOVE = "{form:old}=x => delete {}=x", "{form:old}=a . {}=n => {}=n . {}=a"
ENHANCE = "{}=v >nsubj {}=s => {}=v >E:agent {}=s"
GAP = "{form:bark}=v >nsubj {}=s => {}=v . +{empty:true; form:do}=e : {}=e >E:nsubj {}=s"
DISSOLVE, TOKEN = "{form:de}=w => {mwt_text:_}=w", "de le x p(x, de) p(x, le) token(du, de, le)"
GENRE = "{form:old; comment.sent_id:a}=w => {comment.genre:news}=w"

CASES = {
    "words": (CONTRACT, DU, [WORDS], None),
    "words in another order": (CONTRACT, DU, ["gives words: chant le de coq"], "the words are `chant de le coq`"),
    "a value of a listed word": (CONTRACT, DU, ["gives words: chant de le/X coq"], "has upos DET, not X"),
    "token": (CONTRACT, DU, ["gives: token(du, de, le) comment(text = chant du coq)"], None),
    "token of another form": (CONTRACT, DU, ["gives: token(des, de, le)"], "lacks token(des, 2, 3)"),
    "only": (CONTRACT, DU, [WORDS, "gives only: token(du, de, le)"], None),
    "only, without the token": (CONTRACT, DU, [WORDS, "gives only: det(coq, le)"], "has token(du, 2, 3)"),
    "deleted": (DELETE, DOGS, ["gives words: dogs bark", "gives only: nsubj(bark, dogs)"], None),
    "deleted unawares": (DELETE, DOGS, ["gives: no change"], "has 2 words, not 3"),
    "moved": (MOVE, DOGS, ["gives words: dogs old bark", "gives only: amod(dogs, old)"], None),
    "enhanced": (ENHANCE, f"{DOGS} E:nsubj(bark, dogs)", ["gives only: E:agent(bark, dogs)"], None),
    "enhanced, missing": (ENHANCE, DOGS, ["gives: E:obj(bark, dogs)"], "has deps 3:agent, not 3:agent|3:obj"),
    "enhanced, denied": (ENHANCE, DOGS, ["gives: !E:agent(bark, dogs)"], "has deps 3:agent, not _"),
    "new empty node": (GAP, DOGS, ["gives words: old dogs bark do{empty=true} E:nsubj(do, dogs)"], None),
    "a word is no empty node": (GAP, DOGS, ["gives: bark{empty=true}"], "is no empty node"),
    "old empty node": (
        "{empty:true}=e => delete {}=e",
        f"{DOGS} do{{empty=true}}",
        ["gives words: old dogs bark"],
        None,
    ),
    "dissolved": (DISSOLVE, TOKEN, ["gives only: !token(du, de, le)"], None),
    "dissolved unawares": (DISSOLVE, TOKEN, ["gives: no change"], "lacks token(du, 1, 2)"),
    "comment": (GENRE, f"{DOGS} comment(sent_id = a)", ["gives only: comment(genre = news)"], None),
    "comment unawares": (GENRE, f"{DOGS} comment(sent_id = a)", ["gives: no change"], "genre is `news`, not missing"),
}


@pytest.mark.parametrize(("rule", "sentence", "results", "problem"), CASES.values(), ids=list(CASES))
def test_verdicts(run, rule, sentence, results, problem):
    comments = "".join(f"# {line}\n" for line in (f"example: {sentence}", *results))
    status, out, err = run("test", ("rules", f"{comments}{rule}\n"))
    assert status == (1 if problem else 0), out + err
    assert (problem or "1 passed") in out


MISTAKES = {
    "token backwards": ("a b token(ab, b, a)", "to a later one"),
    "tokens overlap": ("a b c token(ab, a, b) token(bc, b, c)", "overlaps"),
    "basic edge of an empty node": ("a b{empty=true} p(a, b)", "write E:p(a, b)"),
}


@pytest.mark.parametrize(("sentence", "said"), MISTAKES.values(), ids=list(MISTAKES))
def test_mistakes(run, sentence, said):
    status, _, err = run("test", ("rules", f"# example: {sentence}\n{DELETE}\n"))
    assert (status, "r.rules:1:" in err, said in err) == (2, True, True), err
