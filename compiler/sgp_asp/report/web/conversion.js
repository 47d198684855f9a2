// The report of a conversion.

const PART_OF_COLUMN = { head: "edge", deprel: "edge", upos: "tag", xpos: "tag" };
const filterByRule = (number) => setFilters({ rule: number });
const ruleLink = (number) => link(ruleTitle(number), () => filterByRule(number), ruleOf(number).text);

/** The word that an unconverted relation was followed to, as `{sentence, word}`. */
let pointedAt = null;

/** A sentence's words before and after, marked where they differ, and the list of those differences. */
function compare(sentence) {
  const before = sentence.before.map(parseWord);
  const edits = [];
  const gone = new Set(sentence.after ? before : []);
  const after = (sentence.after ?? []).map((entry) => {
    const [index, line, writers] = Array.isArray(entry) ? entry : [entry, sentence.before[entry], {}];
    const [old, word] = [before[index], parseWord(line)];
    gone.delete(old);
    if (!old) {
      word.marks = { word: writers.node ?? true, edge: writers.deprel ?? writers.head ?? writers.node };
      edits.push({ word, column: "word", was: "", now: "added", rule: writers.node });
      return word;
    }
    for (const [column, rule] of Object.entries(writers)) {
      if (old[column] === word[column]) continue;
      const part = PART_OF_COLUMN[column] ?? "word";
      edits.push({ word, column, was: old[column], now: word[column], rule });
      // DEPS mostly just follows the edge, which has its own mark.
      if (column === "deps" && (writers.head || writers.deprel)) continue;
      [old.marks[part], word.marks[part]] = [true, rule];
    }
    return word;
  });
  for (const word of gone) {
    word.marks.word = true;
    edits.push({ word, column: "word", was: "", now: "deleted" });
  }
  return { before, after, edits };
}

function editTable(edits) {
  const details = html("details", {}, html("summary", {}, counted(edits.length, "change")));
  const row = ({ word, column, was, now, rule }) =>
    html("tr", {}, cell(word.id, " ", html("bdi", {}, word.form)), [column, was, now, rule && ruleLink(rule)].map((each) => cell(each)));
  const header = html("tr", {}, ["Word", "Column", "Before", "After", "By"].map((name) => html("th", {}, name)));
  details.addEventListener("toggle", () => details.append(html("table", {}, header, edits.map(row))), { once: true });
  return details;
}

function drawSentence(sentence, chosen) {
  const { before, after, edits } = compare(sentence);
  const pointed = pointedAt?.sentence === sentence.number && before.find((word) => word.id === pointedAt.word);
  if (pointed) {
    for (const word of before) word.marks = word === pointed ? { edge: true, word: true } : {};
  }
  const trees = [
    { caption: sentence.after ? "Before" : "Unchanged", style: "old", words: before },
    { caption: "After", style: "new", words: after },
  ];
  const comments = sentence.comments.filter((line) => !/^#\s*(sent_id\s*=|newdoc|newpar|global\.columns|\d+$)/.test(line));
  const place = [sentence.id, sentence.place].filter(Boolean).join(" · ");
  return html(
    "article",
    { "data-sentence": sentence.number },
    html("h2", {}, `Sentence ${sentence.number}`, html("span", { class: "place" }, place)),
    comments.map((line) => html("p", { class: "muted", dir: "auto" }, line.replace(/^#\s*(text\s*=\s*)?/, ""))),
    drawTrees(trees, filterByRule, chosen),
    sentence.notes.map((note) =>
      html("p", { class: "bad" }, prose(`${note.topic} (${note.kind}): ${note.message} `), note.rules.map(ruleLink)),
    ),
    edits.length > 0 && editTable(edits),
  );
}

/** What the filters search, gathered once. */
const entries = data.sentences.map((sentence) => {
  const changed = (sentence.after ?? []).filter(Array.isArray).map((entry) => entry[1]);
  const [before, after] = [sentence.before, changed].map((lines) => lines.map((line) => line.split("\t")));
  const forms = [before, after].map((words) => words.map((fields) => fields[1]).join(" "));
  return {
    sentence,
    labels: new Set([...before, ...after].flatMap((fields) => folded(fields[7]).split("|"))),
    text: folded([...forms, ...sentence.comments].join("\n")),
    rules: [...sentence.rules, ...sentence.notes.flatMap((note) => note.rules)],
  };
});

const SHOWN = {
  all: () => true,
  changed: (sentence) => sentence.after,
  unchanged: (sentence) => !sentence.after,
  problems: (sentence) => sentence.notes.length,
};

function fits(entry, { rule, label, text, show }) {
  const number = /^#(\d+)$/.exec(text);
  return (
    SHOWN[show](entry.sentence) &&
    (!rule || entry.rules.some((each) => ruleFits(each, rule))) &&
    (!label || entry.labels.has(label)) &&
    (number ? entry.sentence.number === Number(number[1]) : entry.text.includes(text))
  );
}

const setFilters = watchForm(byId("filters"), (filters) => {
  const found = entries.filter((entry) => fits(entry, filters)).map((entry) => entry.sentence);
  const chosen = filters.rule ? data.rules.filter((rule) => ruleFits(rule.number, filters.rule)) : [];
  byId("chosen-rule").replaceChildren(chosen.length === 1 ? html("article", {}, ruleSource(chosen[0].number)) : "");
  byId("sentence-count").value = `${grouped(found.length)} of ${counted(entries.length, "sentence")}`;
  byId("sentence-list").classList.toggle("fitted", Boolean(filters.fit));
  const numbers = new Set(chosen.map((rule) => rule.number));
  showList(byId("sentence-list"), found, (sentence) => drawSentence(sentence, numbers), 20);
});

function sentenceLink(number, word) {
  return link(`#${number}`, () => {
    pointedAt = { sentence: number, word };
    setFilters({ text: `#${number}` });
  });
}

const shortPlace = ({ file, line }) => (file === data.rule_set ? `line ${line}` : `${file.split(/[/\\]/).at(-1)}:${line}`);

function ruleRow(rule) {
  return html(
    "tr",
    {},
    cell(rule.matches ? ruleLink(rule.number) : ruleTitle(rule.number), html("div", { class: "place" }, shortPlace(rule))),
    html("td", { title: rulePlace(rule.number) }, html("pre", {}, rule.text)),
    numberCell(rule.matches),
    numberCell(rule.sentences),
    cell(rule.matches ? rule.examples.map((number) => sentenceLink(number)) : html("span", { class: "bad" }, "never fired")),
  );
}

watchForm(byId("rule-filters"), ({ text, show }) => {
  const wanted = (rule) => ruleFits(rule.number, text) || (!/^\d+$/.test(text) && folded(rule.text).includes(text));
  const found = data.rules.filter((rule) => wanted(rule) && (show !== "idle" || !rule.matches));
  if (show === "frequent") found.sort((a, b) => b.matches - a.matches);
  byId("rule-count").value = `${grouped(found.length)} of ${counted(data.rules.length, "rule")}`;
  showList(byId("rule-list"), found, ruleRow, 100);
});

function unconvertedRow({ count, head, label, dependent, rule, examples }) {
  const [top, bottom] = [head ?? "_", dependent ?? "_"];
  return html(
    "tr",
    {},
    numberCell(count),
    cell(label === null ? `${bottom} unattached, after ${top}` : [`${top} → `, html("b", {}, label), ` → ${bottom}`]),
    cell(html("pre", { class: "copy" }, rule)),
    cell(examples.map((example) => sentenceLink(example.sentence, example.word))),
  );
}

function problemRow({ count, topic, kind, rules, message, examples }) {
  const links = examples.map((number) => sentenceLink(number));
  return html("tr", {}, numberCell(count), cell(`${topic} (${kind})`), cell(rules.map(ruleLink)), cell(prose(message)), cell(links));
}

showList(byId("unconverted-list"), data.unconverted, unconvertedRow, 100);
showList(byId("problem-list"), data.problems, problemRow, 100);
const labels = new Set(entries.flatMap((entry) => [...entry.labels]));
byId("labels").append(...[...labels].sort().map((label) => html("option", { value: label })));
startTabs();
