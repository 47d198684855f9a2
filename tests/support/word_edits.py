"""Seeded random stages that edit words, tokens, comments and DEPS, and sentences that have all of those."""

FORMS = ["a", "b", "c", "l'", ",", "x_y", "x_y_z", "é"]
LABELS = ["obl", "nmod", "p", "q"]
TESTS = [f'form:"{form}"' for form in FORMS] + ["upos:N", "upos:V", "is_mwt:true", "is_first_mwt:true", 'after:""']
TESTS += ["misc.SpaceAfter:No", "deps:/2:.*/", "comment.text:/.*, .*/; upos:N", "mwt_text:/.*a/", "eroot:__", "id:2"]

# In each, X and Y stand for descriptions.
RULES = [
    "{X}=a => delete {}=a",
    "{X}=a > {}=b => delete {}=a : {}=b takes {} from {}=a",
    "{X}=a => {}=a . (+{form:n; upos:N} <p {}=a)",
    '{X}=a => {}=a - (+{form:","; misc.SpaceAfter:No} <q {}=a)',
    "{X}=a => +{form:t}=t >p {}=a : {}=t . {}=a",
    "{X}=a > {Y}=b => {}=a . {}=b",
    "{X}=a .. {Y}=b => {}=a - {}=b",
    "{X}=a => token {form:d}=a . (+{form:e} <p {}=a)",
    "{X}=a . {}=b => token {}=a . {}=b",
    "{X}=a . {}=b => token {mwt_text:ta}=a . {}=b",
    "{X}=a => {mwt_text:_}=a",
    "{X}=a => {mwt_text:${a.form|upper}}=a",
    '{X}=a => split {form:l}=a . (+{form:"\'"} <q {}=a)',
    '{}=a => split {}=a at "_" >p {upos:V}',
    "{upos:N}=a => split {}=a at /(?<=_)/ >q {lemma:k}",
    "{X}=a . {}=b => merge {}=a . {}=b",
    "{X}=a . {}=b . {}=c => {lemma:$b.form}=a",
    "{X}=a >p {}=b => {}=b >q {}=a takes {} from {}=a",
    "{}=a >obl {}=b => {}=a >nmod:x {}=b",
    "{}=a >nmod {}=b => {}=a >p {}=b",
    "{X}=a > {}=b => {}=b >obl {}=a",
    "{X}=a . {}=b => {}=a >E:q {}=b",
    "{X}=a > {}=b => {}=a !>E:__ {}=b",
    "{}=a >E:/.*:x/=E {}=b => {misc.E:${E}y; Case:$E}=b",
    "{X}=a => {}=a . +{empty:true; form:e}=e : {}=a >E:p {}=e",
    "{empty:true}=e => delete {}=e",
    "{empty:true}=e . {}=b => {lemma:$e.id}=b",
    "{X}=a >E:__ {}=b => {xpos:$b.form}=a",
    "{X}=a => {eroot:top}=a",
    "{X}=a => {misc.SpaceAfter:_}=a",
    '{X}=a => {feats:"Case=B|Abbr=Yes"; comment.note:$a.form}=a',
    "{X}=a => {comment.text:_}=a",
]


def rule_file(rng):
    lines = []
    for stage in range(rng.randint(1, 3)):
        lines.append(f"stage s{stage}{rng.choice(['', '', ' ordered'])}\n")
        for rule in rng.sample(RULES, rng.randint(1, 4)):
            lines.append(
                rule.replace("{X}", f"{{{rng.choice(TESTS)}}}").replace("{Y}", f"{{{rng.choice(TESTS)}}}") + "\n"
            )
    repeating = "stage last repeat\n{upos:V}=a . {upos:V}=b => merge {}=a . {}=b\n"
    return "".join(lines) + rng.choice(["", repeating])


def sentence(rng):
    size, has_deps = rng.randint(2, 7), rng.random() < 0.7
    order = rng.sample(range(1, size + 1), size)
    forms = {word: rng.choice(FORMS) for word in order}
    start, empty = rng.randint(1, size + 2), rng.randint(1, 2 * size) if has_deps else 0
    token = range(start, min(start + rng.randint(2, 3), size + 1)) if start < size else range(0)
    lines = []
    for word in sorted(order):
        misc = rng.choice(["_", "_", "SpaceAfter=No", "A=b|Z=y"])
        if token and word == start:
            form = rng.choice(["da", "".join(forms[each] for each in token)])
            lines.append([f"{start}-{token[-1]}", form, *"_______", misc])
        head = rng.choice(order[: order.index(word)] or [0])
        label = rng.choice(LABELS) if head else "root"
        deps = f"{head}:{label}{rng.choice(['', '', ':x', ':x:y'])}" if has_deps else "_"
        deps += f"|{empty}.1:q" if head <= empty <= size and has_deps and rng.random() < 0.3 else ""
        lemma = rng.choice(["_", forms[word]])
        misc = "_" if word in token else misc
        lines.append([str(word), forms[word], lemma, rng.choice("NV"), "_", "_", str(head), label, deps, misc])
        if word == empty:
            lines.append([f"{word}.1", "e", *"______", f"{order[0]}:p", f"CopyOf={order[-1]}"])
    return rng.choice(["# text = old, text\n", ""]) + "".join("\t".join(line) + "\n" for line in lines) + "\n"
