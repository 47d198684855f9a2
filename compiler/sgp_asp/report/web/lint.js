// The violations that lint found, each with its tree.

import { html } from "./dom.js";
import { showList } from "./lists.js";
import { byId, cell, counted, data, folded, numberCell, roomIn } from "./page.js";
import { drawTrees, wordsOf } from "./tree/tree.js";
import { link, startViews } from "./views.js";

/** A sentence that is too long to draw across is folded, and opens at the words that are at stake. */
function drawViolation({ name, message, file, line, sent_id, nodes, forms, conllu }, width) {
  const words = wordsOf(conllu);
  for (const [node, id] of Object.entries(nodes)) words.find((word) => word.id === String(id)).flag = node;
  const drawing = drawTrees([{ words }], { width });
  const named = Object.entries(forms).map(([node, form]) => `${node} = ${form}`);
  const reveal = () => details.open && drawing.querySelector(".found, .flagged")?.scrollIntoView({ block: "center" });
  const summary = html("summary", { onclick: () => requestAnimationFrame(reveal) }, named.join(", ") || "The tree");
  const details = html("details", { open: drawing.matches(".across") ? "" : undefined }, summary, drawing);
  return html(
    "article",
    {},
    html("p", { class: "claim" }, html("b", {}, link(name, { tab: "violations", check: name })), ` ${message}`),
    html("p", { class: "muted" }, html("code", {}, `${file}:${line}`), sent_id && ` ${sent_id}`),
    details,
  );
}

function showViolations({ check, text }) {
  const wanted = folded(text);
  const mentions = ({ file, sent_id, forms }) =>
    [file, sent_id ?? "", ...Object.values(forms)].some((each) => folded(each).includes(wanted));
  const shown = data.violations.filter((each) => (!check || each.name === check) && mentions(each));
  const list = byId("violation-list");
  byId("violation-count").value = counted(shown.length, "violation");
  const nothing = data.total ? "No violation fits these filters." : "Nothing that is forbidden was found.";
  showList(list, shown, (each) => drawViolation(each, roomIn(list)), 20, nothing);
}

function drawCheck({ name, message, source, count }) {
  return html(
    "tr",
    {},
    cell(count ? link(name, { tab: "violations", check: name }) : name),
    numberCell(count),
    cell(message, html("pre", {}, source)),
  );
}

function showChecks() {
  const commonestFirst = data.checks.toSorted((one, other) => other.count - one.count);
  showList(byId("check-list"), commonestFirst, drawCheck, 200, "There are no checks.");
}

startViews({ violations: showViolations, checks: showChecks });
