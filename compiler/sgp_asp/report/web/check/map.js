// A square for each pair of rules that meet. It links to what is known of that pair.

import { svg, textWidth } from "../dom.js";
import { byId, data, grouped } from "../page.js";
import { ruleOf, ruleTitle } from "../rules.js";
import { address } from "../views.js";
import { findings, pairName, titles } from "./findings.js";

const MOST_RULES = 80;
const LONGEST_NAME = 28;
const SQUARE = 18;

/** The gravest thing known of each pair. */
const pairs = [...new Map([...findings].reverse().map((finding) => [pairName(finding.rules), finding])).values()];

/** The rules that meet any other, those that interfere most first. */
function rankedRules() {
  const weights = new Map();
  for (const { rules, group } of pairs) {
    for (const rule of rules) weights.set(rule, (weights.get(rule) ?? 0) + (group === "overlap" ? 1e-6 : 1));
  }
  return [...weights.keys()].sort((a, b) => weights.get(b) - weights.get(a));
}

function caveat(count) {
  if (!count) return "No two rules meet.";
  if (count > MOST_RULES) return `Of ${grouped(count)} rules that meet another, these ${MOST_RULES} interfere most.`;
  return count < data.rules.length ? "Rules that interfere with none are left out." : "";
}

function axisName(number) {
  const name = ruleOf(number).name ?? "";
  return `${number} ${name.length > LONGEST_NAME ? `…${name.slice(-LONGEST_NAME)}` : name}`.trim();
}

export function showMap() {
  const ranked = rankedRules();
  const rules = ranked.slice(0, MOST_RULES).sort((a, b) => a - b);
  const margin = Math.ceil(Math.max(0, ...rules.map((number) => textWidth(axisName(number), 12)))) + 10;
  const at = new Map(rules.map((number, index) => [number, margin + index * SQUARE]));
  const side = rules.length * SQUARE;
  const groups = new Map(pairs.map(({ rules: pair, group }) => [pairName(pair), group]));
  const square = (row, column) => {
    const [rule, title] = [pairName([row, column]), titles([row, column])];
    if (!groups.has(rule)) return null;
    const place = { x: at.get(column) + 1, y: at.get(row) + 1, width: SQUARE - 2, height: SQUARE - 2, rx: 2 };
    // A pair has two squares, and the Tab key stops at the upper one.
    const attributes = { href: address({ tab: "findings", rule }), tabindex: row > column ? -1 : undefined };
    return svg(
      "a",
      attributes,
      svg("title", {}, `${title}: ${groups.get(rule)}`),
      svg("rect", { class: `square ${groups.get(rule)}`, ...place }),
    );
  };
  const axis = (number, attributes) => svg("text", attributes, svg("title", {}, ruleTitle(number)), axisName(number));
  const drawing = svg(
    "svg",
    { width: margin + side + 2, height: margin + side + 2 },
    svg("rect", { class: "grid", x: margin, y: margin, width: side, height: side }),
    rules.map((number) => [
      axis(number, { class: "axis", x: margin - 6, y: at.get(number) + 13 }),
      axis(number, { class: "axis top", transform: `translate(${at.get(number) + 13} ${margin - 6}) rotate(-90)` }),
      rules.map((column) => square(number, column)),
    ]),
  );
  byId("map-note").textContent = caveat(ranked.length);
  byId("map-drawing").replaceChildren(drawing);
}
