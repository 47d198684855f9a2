// A tree with a row for each word and its arcs beside them, which fits any number of words into a narrow window.
// A word with several edges has a further row for each.

import { classes, html, svg } from "../dom.js";
import { arcOf, edgeAttributes, flagText, lineUp, stack, wordClasses } from "./layout.js";
import { describe, tagsOf } from "./words.js";

/** The height of a row, as in tree.css. */
const ROW = 20;

function markedText(text, kind, mark, badge) {
  const shown = html("bdi", { class: classes(kind, mark && "marked") }, text);
  return html("span", { class: "cell" }, shown, typeof mark === "number" && html("a", badge(mark), String(mark)));
}

function drawArc(arc, right, step) {
  const [x, end] = [right - 7 - arc.level * step, (arc.to + 0.5) * ROW];
  const way = Math.sign(arc.to - arc.from);
  const start = (arc.from + 0.5) * ROW + 5 * way;
  const d = way
    ? `M${right} ${start}H${x + 4}q-4 0 -4 ${4 * way}V${end - 4 * way}q0 ${4 * way} 4 ${4 * way}H${right - 4}`
    : `M0 ${end}H${right - 4}`;
  const arrow = svg("path", { class: "arrow", d: `M${right} ${end}l-6 -3v6z` });
  return svg("g", edgeAttributes(arc), svg("path", { class: "reach", d }), svg("path", { class: "arc", d }), arrow);
}

function drawRow({ word, arc, first }, badge) {
  if (!word) return html("div", { class: "row" });
  const label = html("span", arc ? edgeAttributes(arc) : {}, arc && markedText(arc.text, "label", arc.mark, badge));
  const relation = html("span", { class: "pair" }, label, html("span", { class: "id" }, word.id));
  const head = html("span", { class: "head" }, arc?.parent && [`←${arc.parent.id} `, html("bdi", {}, arc.parent.form)]);
  if (!first)
    return html("div", { class: "row" }, html("span", {}), relation, html("bdi", { class: "again" }, word.form), head);
  return html(
    "div",
    { class: `row ${wordClasses(word)}`, "data-key": word.key, title: describe(word) },
    html("span", { class: "flag" }, flagText(word)),
    relation,
    html(
      "span",
      { class: "pair" },
      markedText(word.form, "form", word.marks.word, badge),
      markedText(tagsOf(word), "tag", word.marks.tag, badge),
    ),
    head,
  );
}

function drawTree(slots, tree, gutter, badge) {
  const rows = slots.flatMap((slot) => {
    const length = Math.max(1, ...slot.filter(Boolean).map((word) => word.edges.length));
    const word = slot[tree];
    return Array.from({ length }, (_, index) =>
      word && (!index || word.edges[index]) ? { word, edge: word.edges[index], first: !index } : {},
    );
  });
  const rowOf = new Map(rows.flatMap((row, index) => (row.first ? [[row.word.id, index]] : [])));
  rows.forEach((row, index) => {
    const from = rowOf.get(row.edge?.head);
    row.arc = row.edge && arcOf(row.edge, row.word, rows[from]?.word, index, from);
  });
  const arcs = rows.map((row) => row.arc).filter(Boolean);
  const step = Math.min(12, (gutter - 10) / stack(arcs, rows.length));
  const lines = svg(
    "svg",
    { width: gutter, height: rows.length * ROW },
    arcs.map((arc) => drawArc(arc, gutter, step)),
  );
  const drawing = html(
    "div",
    { class: "rows" },
    rows.map((row) => drawRow(row, badge)),
    lines,
  );
  drawing.style.setProperty("--gutter", `${gutter}px`);
  // With its height known, the browser need not lay out a tree until it is scrolled to.
  Object.assign(drawing.style, { height: `${rows.length * ROW}px`, contentVisibility: "auto" });
  return drawing;
}

/** `draw(index, badge)` for each of the trees, which stand side by side within `width`. */
export function downward(trees, width) {
  const slots = lineUp(trees);
  const gutter = Math.round(Math.min(150, Math.max(60, (0.17 * width) / trees.length)));
  return { name: "downward", draw: (index, badge) => drawTree(slots, index, gutter, badge) };
}
