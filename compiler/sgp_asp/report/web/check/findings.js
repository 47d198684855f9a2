// What a check says of each pair of rules.

import { html } from "../dom.js";
import { showList } from "../lists.js";
import { byId, cell, copyable, counted, data, distinct, prose, roomIn } from "../page.js";
import { ruleSource, rulesCalled, ruleTitle, withoutRuleWord } from "../rules.js";
import { drawTrees, wordsOf } from "../tree/tree.js";
import { link } from "../views.js";

const HEADINGS = { conflict: "Conflict", order: "Order", undecided: "Undecided", overlap: "Overlap" };
const OVERLAPS = {
  double: "They are one rule written twice.",
  full: "They search for the same structure, and can modify the same edge or word.",
  partial: "They search for different structures, but can modify the same edge or word.",
};

const inGroup = (list, group) => list.map((finding) => ({ ...finding, group }));
const interference = [...inGroup(data.conflicts, "conflict"), ...inGroup(data.order, "order")].sort(
  (one, other) => Boolean(other.occurrences) - Boolean(one.occurrences),
);

/** All that is known of pairs of rules, the gravest first. */
export const findings = [
  ...interference,
  ...inGroup(data.undecided, "undecided"),
  ...inGroup(data.overlaps, "overlap"),
];
export const titles = (rules) => distinct(rules).map(ruleTitle).join(" and ");
export const pairName = ([i, j]) => `${Math.min(i, j)} ${Math.max(i, j)}`;

const graver = new Set(findings.filter(({ group }) => group !== "overlap").map(({ rules }) => pairName(rules)));
const isCut = ["conflicts", "order", "undecided"].some((key) => data.totals[key] > data[key].length);
const accepted = new Set((data.known ?? []).filter(({ group }) => group !== "warning").map(({ rules }) => pairName(rules)));

function drawMarked(caption, text, ids, width) {
  const words = wordsOf(text);
  for (const word of words) if (ids.map(String).includes(word.id)) word.flag = "found";
  return drawTrees([{ caption, words }], { width });
}

/** A sentence that is too long to draw across is folded, and opens at the words that are at stake. */
function drawExample({ title, place, text, words }, width) {
  const drawing = drawMarked("", text, words, width);
  const summary = html(
    "summary",
    { onclick: () => requestAnimationFrame(reveal) },
    `In the corpus: ${title}, ${place}`,
  );
  const details = html("details", { open: drawing.matches(".across") ? "" : undefined }, summary, drawing);
  const reveal = () => details.open && drawing.querySelector(".found")?.scrollIntoView({ block: "center" });
  return details;
}

function drawWitness({ witness, effects = [], note, hint, forbid = [], example }, width) {
  return [
    drawMarked(
      "Witness",
      witness,
      effects.map((effect) => effect.word),
      width,
    ),
    effects.map((effect) => html("p", {}, html("b", {}, ruleTitle(effect.rule)), prose(` ${effect.text}`))),
    note && html("p", {}, prose(note)),
    hint && html("p", { class: "muted" }, prose(`Hint: ${hint.replace(forbid[0] ?? "", "")}`)),
    forbid.length > 0 && copyable(forbid.join("\n")),
    html("details", {}, html("summary", {}, "The witness in CoNLL-U"), copyable(witness)),
    example && drawExample(example, width),
  ];
}

function explanation(finding, width) {
  if (finding.group === "undecided") {
    const meaning = "It was neither proved nor refuted that these rules interfere: ";
    return html("p", {}, meaning, prose(finding.reason));
  }
  if (finding.group !== "overlap") return drawWitness(finding, width);
  return html(
    "p",
    {},
    OVERLAPS[finding.kind],
    accepted.has(pairName(finding.rules))
      ? " The baseline accepts a finding about them."
      : !isCut && " No conflict between them was found, so the overlap is harmless.",
  );
}

function drawFinding(finding, width) {
  const { group, kind, rules, claim, occurrences } = finding;
  const who = claim || (rules[0] === rules[1] ? `two matches of ${titles(rules)}` : titles(rules));
  const often = typeof occurrences === "number" && `in ${counted(occurrences, "sentence")} of the corpus`;
  const heading = html("h2", {}, `${HEADINGS[group]} (${kind}): ${who}`, html("span", { class: "place" }, often));
  return html("article", {}, heading, distinct(rules).map(ruleSource), explanation(finding, width));
}

/** Without a rule, only interference is listed. With one, so are its undecided pairs and its mere overlaps. */
export function showFindings({ tab, rule, kind }) {
  const wanted = withoutRuleWord(rule)
    .split(/[\s,]+/)
    .filter((name) => name && name !== "and")
    .map(rulesCalled);
  // Two rules name a pair, so `3 3` is rule 3 against itself.
  const isPair = (i, j) => wanted[0].includes(i) && wanted[1].includes(j);
  const involves = ([i, j]) =>
    wanted.length === 2 ? isPair(i, j) || isPair(j, i) : wanted.every((each) => each.includes(i) || each.includes(j));
  const listed = wanted.length
    ? findings.filter(({ group, rules }) => group !== "overlap" || !graver.has(pairName(rules)))
    : interference;
  const found = listed.filter((finding) => involves(finding.rules) && (!kind || finding.kind === kind));
  byId("finding-count").value = counted(found.length, "finding");
  const nothing =
    rule || kind ? ["No finding fits these filters. ", link("Clear the filters", { tab })] : `No ${accepted.size ? "new " : ""}conflict was found.`;
  const width = roomIn(byId("finding-list"));
  showList(byId("finding-list"), found, (finding) => drawFinding(finding, width), 20, nothing);
}

function otherRow({ kind, rules, message, hint }) {
  const advice = hint && html("div", { class: "muted" }, prose(`Hint: ${hint}`));
  return html("tr", {}, cell(kind), cell(distinct(rules).map(ruleSource)), cell(prose(message), advice));
}

export function showOthers() {
  const undecided = data.undecided.map(({ kind, rules, reason }) => ({
    kind: `undecided (${kind})`,
    rules,
    message: reason,
  }));
  const isUrgent = ({ meant, kind }) => meant || kind === "broken-assumption";
  const unneeded = (data.unneeded ?? []).map(({ place, message, hint }) => ({
    kind: "baseline",
    rules: [],
    message: `${place}: ${message}`,
    hint,
  }));
  showList(
    byId("other-list"),
    [...data.lints.filter(isUrgent), ...undecided, ...data.lints.filter((lint) => !isUrgent(lint)), ...unneeded],
    otherRow,
    100,
    "Nothing is undecided, and there are no lints.",
  );
}

byId("filters").elements.kind.append(
  ...distinct(interference.map((each) => each.kind)).map((kind) => html("option", {}, kind)),
);
