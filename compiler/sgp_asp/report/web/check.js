// The findings of a check.

const MAP_RULES = 80;
const SQUARE = 18;

const findings = [
  ...data.conflicts.map((finding) => ({ ...finding, group: "conflict" })),
  ...data.order.map((finding) => ({ ...finding, group: "order" })),
];
const distinct = (values) => [...new Set(values)];
const titles = (rules) => distinct(rules).map(ruleTitle).join(" and ");

function drawMarked(caption, text, ids) {
  const words = parseWords(text);
  for (const word of words) word.marks.word = ids.map(String).includes(word.id);
  return drawTrees([{ caption, style: "old", words }]);
}

function drawFinding({ group, kind, rules, claim, witness, effects = [], note, hint, occurrences, example }) {
  const who = claim || (rules[0] === rules[1] ? `two matches of ${titles(rules)}` : titles(rules));
  const often = typeof occurrences === "number" && `in ${counted(occurrences, "sentence")} of the corpus`;
  return html(
    "article",
    {},
    html("h2", {}, `${group === "conflict" ? "Conflict" : "Order"} (${kind}): ${who}`, html("span", { class: "place" }, often)),
    distinct(rules).map(ruleSource),
    drawMarked("Witness", witness, effects.map((effect) => effect.word)),
    effects.map((effect) => html("p", {}, html("b", {}, ruleTitle(effect.rule)), prose(` ${effect.text}`))),
    note && html("p", {}, prose(note)),
    hint && html("p", { class: "muted" }, prose(`Hint: ${hint}`)),
    html("details", {}, html("summary", {}, "The witness in CoNLL-U"), html("pre", { class: "copy" }, witness)),
    example && drawMarked(`In the corpus: ${example.title}, ${example.place}`, example.text, example.words),
  );
}

byId("filters").elements.kind.append(...distinct(findings.map((each) => each.kind)).map((kind) => html("option", {}, kind)));

const setFilters = watchForm(byId("filters"), ({ rule, kind }) => {
  const wanted = rule.split(/[\s,]+/).filter(Boolean);
  // Two rules name a pair, so `3 3` is rule 3 against itself.
  const involves = ([i, j]) =>
    wanted.length === 2
      ? (ruleFits(i, wanted[0]) && ruleFits(j, wanted[1])) || (ruleFits(j, wanted[0]) && ruleFits(i, wanted[1]))
      : wanted.every((each) => ruleFits(i, each) || ruleFits(j, each));
  const found = findings.filter((finding) => involves(finding.rules) && (!kind || folded(finding.kind) === kind));
  byId("finding-count").value = `${grouped(found.length)} of ${counted(findings.length, "finding")}`;
  showList(byId("finding-list"), found, drawFinding, 20);
  if (!findings.length) byId("finding-list").append(html("p", {}, "No conflict was found."));
});

/** The gravest thing known of each pair. */
function pairs() {
  const known = new Map();
  const groups = [
    ...data.overlaps.map((rules) => ({ rules, group: "overlap" })),
    ...data.undecided.map(({ rules }) => ({ rules, group: "undecided" })),
    ...[...findings].reverse(),
  ];
  for (const { rules, group } of groups) known.set([...rules].sort().join(), { rules, group });
  return [...known.values()];
}

/** The rules that meet any other, or of too many, those that interfere most. */
function mappedRules(known) {
  const weights = new Map();
  for (const { rules, group } of known) {
    for (const rule of rules) weights.set(rule, (weights.get(rule) ?? 0) + (group === "overlap" ? 1e-6 : 1));
  }
  const ranked = [...weights.keys()].sort((a, b) => weights.get(b) - weights.get(a));
  if (!ranked.length) byId("map-note").append("No two rules meet.");
  else if (ranked.length > MAP_RULES) byId("map-note").append(`Of ${grouped(ranked.length)} rules that meet another, these ${MAP_RULES} interfere most.`);
  else if (ranked.length < data.rules.length) byId("map-note").append("Rules that interfere with none are left out.");
  return ranked.slice(0, MAP_RULES).sort((a, b) => a - b);
}

function drawMap() {
  const known = pairs();
  const rules = mappedRules(known);
  const names = rules.map((number) => `${number} ${ruleOf(number).name ?? ""}`.trim().slice(0, 32));
  const margin = Math.ceil(Math.max(0, ...names.map((name) => textWidth(name, 12)))) + 10;
  const at = new Map(rules.map((number, index) => [number, margin + index * SQUARE]));
  const side = rules.length * SQUARE;
  const square = (row, column, group) => {
    const show = () => (group === "undecided" ? showTab("others") : setFilters({ rule: `${row} ${column}` }));
    const place = { x: at.get(column) + 1, y: at.get(row) + 1, width: SQUARE - 2, height: SQUARE - 2, rx: 2 };
    const attributes = { class: `cell ${group}`, ...place, ...(group === "overlap" ? {} : { onclick: show }) };
    return svg("rect", attributes, svg("title", {}, `${titles([row, column])}: ${group}`));
  };
  return svg(
    "svg",
    { width: margin + side + 1, height: margin + side + 1 },
    svg("rect", { class: "grid", x: margin, y: margin, width: side, height: side }),
    rules.map((number, index) => [
      svg("text", { class: "axis", x: margin - 6, y: at.get(number) + 13 }, names[index]),
      svg("text", { class: "axis top", transform: `translate(${at.get(number) + 13} ${margin - 6}) rotate(-90)` }, names[index]),
    ]),
    known
      .filter((pair) => pair.rules.every((number) => at.has(number)))
      .map(({ rules: [i, j], group }) => [square(i, j, group), i !== j && square(j, i, group)]),
  );
}

const others = [
  ...data.undecided.map(({ kind, rules, reason }) => ({ kind: `undecided (${kind})`, rules, message: reason })),
  ...data.lints,
];

function otherRow({ kind, rules, message, hint }) {
  const advice = hint && html("div", { class: "muted" }, prose(`Hint: ${hint}`));
  return html("tr", {}, cell(kind), cell(distinct(rules).map(ruleSource)), cell(prose(message), advice));
}

showList(byId("other-list"), others, otherRow, 100);
byId("map-drawing").append(drawMap());
startTabs();
