// The tabs that count: rules, unconverted relations, and problems.

import { html } from "../dom.js";
import { showList } from "../lists.js";
import { byId, cell, copyable, counted, data, distinct, folded, grouped, numberCell, prose } from "../page.js";
import { rulePlace, ruleTitle, withoutRuleWord } from "../rules.js";
import { problemLinks, ruleLink, sentenceLink } from "./links.js";

const ROWS = 100;

const shortPlace = ({ file, line }) =>
  file === data.rule_set ? `line ${line}` : `${file.split(/[/\\]/).at(-1)}:${line}`;

/** Rules that were the rival in a conflict. They matched, even if `--on-conflict keep` then undid the match. */
const rivals = new Set(data.problems.filter((each) => each.topic === "conflict").flatMap((each) => each.rules));
const matched = (rule) => rule.found > 0 || rivals.has(rule.number);

function ruleRow(rule) {
  const count = (number, did) => numberCell(number && ruleLink(rule.number, grouped(number), did));
  const idle = matched(rule) ? "matched only in conflicts" : "never fired";
  const verdict = rule.lost ? "always lost" : rule.gave_way ? "always gave way" : idle;
  return html(
    "tr",
    {},
    cell(
      matched(rule) ? ruleLink(rule.number) : ruleTitle(rule.number),
      html("div", { class: "place" }, shortPlace(rule)),
      rule.hidden_by_order ? html("div", { class: "bad" }, `${grouped(rule.hidden_by_order)} more with “unordered”`) : "",
    ),
    html("td", { title: rulePlace(rule.number) }, html("pre", {}, rule.text)),
    numberCell(rule.found),
    count(rule.lost, "lost"),
    count(rule.changed, "changed"),
    count(rule.sentences - rule.changed, "restated"),
    cell(rule.matches ? rule.examples.map((number) => sentenceLink(number)) : html("span", { class: "bad" }, verdict)),
  );
}

export function showRules({ text, show }) {
  const number = /^\d+$/.exec(withoutRuleWord(text))?.[0];
  const fits = (rule) =>
    number ? rule.number === Number(number) : folded(`${rule.name ?? ""}\n${rule.text}`).includes(folded(text));
  const found = data.rules.filter(
    (rule) => fits(rule) && (show !== "idle" || !rule.matches) && (show !== "lost" || rule.lost),
  );
  if (show === "frequent") found.sort((a, b) => b.found - a.found);
  byId("rule-count").value = `${grouped(found.length)} of ${counted(data.rules.length, "rule")}`;
  showList(byId("rule-list"), found, ruleRow, ROWS, "No rule fits these filters.");
}

function unconvertedRow({ count, head, label, dependent, rule, examples }) {
  const [top, bottom] = [head ?? "_", dependent ?? "_"];
  return html(
    "tr",
    {},
    numberCell(count),
    cell(label === null ? `${bottom} unattached, after ${top}` : [`${top} → `, html("b", {}, label), ` → ${bottom}`]),
    cell(copyable(rule)),
    cell(examples.map(({ sentence, word }) => sentenceLink(sentence, { word }))),
  );
}

export function showUnconverted() {
  showList(byId("unconverted-list"), data.unconverted, unconvertedRow, ROWS, "No relation is left to convert.");
}

const notesOf = new Map(data.sentences.map((sentence) => [sentence.number, sentence.notes]));

function problemRow(problem) {
  const { count, topic, kind, rules, message, examples } = problem;
  const same = (note) => note.topic === topic && note.kind === kind && note.rules.join() === rules.join();
  const roles = topic === "conflict" ? ["dropped: ", "against: "] : [];
  const named = roles.length ? rules : distinct(rules);
  return html(
    "tr",
    {},
    numberCell(count),
    cell(`${topic} (${kind})`),
    cell(
      named.map((rule, index) =>
        html("div", {}, html("span", { class: "place" }, roles[Math.min(index, 1)]), ruleLink(rule)),
      ),
    ),
    cell(html("p", {}, prose(message)), problemLinks(problem)),
    cell(examples.map((number) => sentenceLink(number, { note: notesOf.get(number).findIndex(same) + 1 }))),
  );
}

export function showProblems() {
  showList(byId("problem-list"), data.problems, problemRow, ROWS, "There were no conflicts and no warnings.");
}
