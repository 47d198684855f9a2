// Links to views of the sentences.

import { distinct } from "../page.js";
import { ruleOf, ruleTitle } from "../rules.js";
import { address, link } from "../views.js";

const tab = "sentences";

export const ruleLink = (rule, text = ruleTitle(rule), did = "") => link(text, { tab, rule, did }, ruleOf(rule).text);
export const badgeLink = (rule) => ({
  href: address({ tab, rule }),
  title: `${ruleTitle(rule)}\n${ruleOf(rule).text}`,
});

/** `spot` is what to point at in the sentence: `{word}` with an ID of the input, or `{note}`, counting from 1. */
export const sentenceLink = (number, spot = {}, text = `#${number}`) =>
  link(text, { tab, text: `#${number}`, ...spot });

/** The names under which a note is found: `conflict 7 9` for each pair of rules, or such as `warning D022`. */
export function problemNames({ topic, kind, rules: [rule, ...rivals] }) {
  if (topic !== "conflict") return [`${topic} ${kind}`];
  return distinct(rivals).map((rival) => `conflict ${Math.min(rule, rival)} ${Math.max(rule, rival)}`);
}

export function problemTitle(name) {
  const [topic, first, second] = name.split(" ");
  if (topic !== "conflict") return `the ${topic === "validation" ? "validation error" : topic} ${first}`;
  return first === second ? `a conflict of rule ${first} with itself` : `a conflict of rules ${first} and ${second}`;
}

export const problemLinks = (note) =>
  problemNames(note).map((problem) => link(`All sentences with ${problemTitle(problem)}`, { tab, problem }));
