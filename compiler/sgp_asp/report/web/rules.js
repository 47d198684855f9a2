// Naming, showing and finding the rules of a page.

import { html } from "./dom.js";
import { data, folded } from "./page.js";

const byNumber = new Map(data.rules.map((rule) => [rule.number, rule]));

export const ruleOf = (number) => byNumber.get(number);
export const ruleTitle = (number) => `rule ${number}${ruleOf(number).name ? ` (${ruleOf(number).name})` : ""}`;
export const rulePlace = (number) => `${ruleOf(number).file}:${ruleOf(number).line}`;

export function ruleSource(number) {
  const heading = html("div", { class: "place" }, `${ruleTitle(number)} at ${rulePlace(number)}`);
  return html("div", { class: "source" }, heading, html("pre", {}, ruleOf(number).text));
}

/** What was typed, with `rule 7`, `#7` and `rule 7 (its-name)` reduced to `7`, and `rule its-name` to the name. */
export const withoutRuleWord = (typed) =>
  folded(typed)
    .replace(/(?:^|\s)(?:rules?\s*#?|#)(\d+)\b(?:\s*\([^)]*\))?/g, " $1")
    .trim()
    .replace(/^rules?\s+/, "");

/** The numbers of the rules that have this number or this name, or else a name that contains it. */
export function rulesCalled(wanted) {
  if (/^\d+$/.test(wanted)) return byNumber.has(Number(wanted)) ? [Number(wanted)] : [];
  const similar = data.rules.filter((rule) => folded(rule.name ?? "").includes(wanted));
  const exact = similar.filter((rule) => folded(rule.name ?? "") === wanted);
  return (exact.length ? exact : similar).map((rule) => rule.number);
}
