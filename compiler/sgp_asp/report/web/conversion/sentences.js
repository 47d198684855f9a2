// The tab of the sentences, and its filters.

import { html } from "../dom.js";
import { showList } from "../lists.js";
import { byId, counted, data, folded, grouped, roomIn } from "../page.js";
import { ruleOf, ruleSource, rulesCalled, withoutRuleWord } from "../rules.js";
import { parseWord } from "../tree/words.js";
import { link } from "../views.js";
import { problemNames, problemTitle } from "./links.js";
import { occurrences, phrasesOf, readings, spelled } from "./search.js";
import { drawSentence } from "./sentence.js";

const SHOWN = {
  changed: (sentence) => sentence.after,
  unchanged: (sentence) => !sentence.after,
  problems: (sentence) => sentence.notes.length,
};

/** What a rule can have done in a sentence: how the page says it, and the test. */
const DEEDS = {
  changed: ["Changed", (sentence, rule) => sentence.changed_by.includes(rule)],
  restated: [
    "Wrote what was there",
    (sentence, rule) => sentence.rules.includes(rule) && !sentence.changed_by.includes(rule),
  ],
  lost: [
    "Lost a conflict",
    (sentence, rule) => sentence.notes.some((note) => note.topic === "conflict" && note.rules[0] === rule),
  ],
  any: [
    "Any of these",
    (sentence, rule) => sentence.rules.includes(rule) || sentence.notes.some((note) => note.rules.includes(rule)),
  ],
};

const indexed = new Map();

/** The labels of a sentence and the ways to read it, gathered when they are first searched. */
function indexOf(sentence) {
  if (!indexed.has(sentence)) {
    const before = sentence.before.map(parseWord);
    const after = (sentence.after ?? []).map((entry) => (Array.isArray(entry) ? parseWord(entry[1]) : before[entry]));
    // A multiword token comes before its first word.
    const position = (word) => parseFloat(word.id) - (word.kind === "token") / 100;
    const whole = (words, lines = []) => [...words, ...lines.map(parseWord)].sort((a, b) => position(a) - position(b));
    const sides = [whole(before, sentence.lines?.before), whole(after, sentence.lines?.after)];
    indexed.set(sentence, {
      labels: new Set(sides.flat().flatMap((word) => word.edges.map((edge) => folded(edge.label)))),
      readings: sides.flatMap(readings).map((words) => words.map((word) => spelled(word.form, word.misc))),
    });
  }
  return indexed.get(sentence);
}

function hasText(sentence, text, phrases) {
  if (/^#\d+$/.test(text)) return sentence.number === Number(text.slice(1));
  const occurs = (phrase) => indexOf(sentence).readings.some((words) => occurrences(phrase, words).length);
  return folded(sentence.id ?? "") === text || phrases.every(occurs);
}

/** Narrows the sentences to one deed of the rules, by default the first that they did, and offers the others. */
function byDeed(sentences, rules, view) {
  const groups = Object.entries(DEEDS).map(([did, [title, test]]) => {
    return { did, title, found: sentences.filter((sentence) => rules.some((rule) => test(sentence, rule))) };
  });
  const chosen = groups.find(({ did }) => did === view.did) ?? groups.find(({ found }) => found.length) ?? groups[0];
  const choices = groups.map((group) => {
    const choice = link([group.title, " ", html("small", {}, grouped(group.found.length))], {
      ...view,
      did: group.did,
    });
    choice.setAttribute("aria-current", group === chosen);
    return choice;
  });
  const panel = html(
    "div",
    { class: "panel" },
    rules.length === 1
      ? ruleSource(rules[0])
      : html("p", {}, `${counted(rules.length, "rule has", "rules have")} such a name.`),
    html("p", { class: "choices" }, choices),
    groups[1].found.length > 0 && html("p", { class: "muted" }, byId("coverage").textContent),
  );
  return { found: chosen.found, panel };
}

function whyNothing(view, rules, phrases) {
  if (view.rule && !rules.length) return `No rule is called “${view.rule}”.`;
  if (rules.length === 1 && !ruleOf(rules[0]).found) return "This rule never fired.";
  const hint = phrases.length ? " Text finds whole words; write * for any letters, as in walk*." : "";
  return `No sentence${data.sampled ? " of the sample" : ""} fits these filters.${hint}`;
}

export function showSentences(view) {
  const [text, label, rule] = [folded(view.text), folded(view.label), withoutRuleWord(view.rule)];
  const [phrases, rules] = [/^#\d+$/.test(text) ? [] : phrasesOf(text), rule ? rulesCalled(rule) : []];
  const fitting = data.sentences.filter(
    (sentence) =>
      (!Object.hasOwn(SHOWN, view.show) || SHOWN[view.show](sentence)) &&
      (!view.problem || sentence.notes.some((note) => problemNames(note).includes(view.problem))) &&
      (!label || indexOf(sentence).labels.has(label)) &&
      (!text || hasText(sentence, text, phrases)),
  );
  const { found, panel = "" } = rules.length ? byDeed(fitting, rules, view) : { found: rule ? [] : fitting };
  const problem = view.problem
    ? [`Only sentences with ${problemTitle(view.problem)}. `, link("Show the others too", { ...view, problem: "" })]
    : null;
  byId("chosen").replaceChildren(problem ? html("p", { class: "notice" }, problem) : "", panel);
  byId("sentence-count").value = `${grouped(found.length)} of ${counted(data.sentences.length, "sentence")}`;
  const list = byId("sentence-list");
  const [asked, width] = [{ phrases, label, rules }, roomIn(list)];
  const nothing = [whyNothing(view, rules, phrases), " ", link("Clear the filters", { tab: view.tab })];
  showList(list, found, (sentence) => drawSentence(sentence, view, asked, width), 20, nothing);
  const pointed = view.problem || /^#\d+$/.test(text) ? ".sought, .here, .dropped, .invalid" : ".sought";
  return list.querySelector("article")?.querySelector(`.trees :is(${pointed})`);
}

function listLabels() {
  const labels = new Set(data.sentences.flatMap((sentence) => [...indexOf(sentence).labels]));
  byId("labels").append(...[...labels].sort().map((value) => html("option", { value })));
}

byId("filters").elements.label.addEventListener("focus", listLabels, { once: true });
