// A tree with its words in a line, its arcs above them and its enhanced edges below.

import { classes, svg, textWidth } from "../dom.js";
import { arcOf, edgeAttributes, flagText, lineUp, stack, wordClasses } from "./layout.js";
import { describe, tagsOf } from "./words.js";

const LEVEL = 21;
const GAP = 16;
const CORNER = 7;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

const badgeWidth = (mark) => (typeof mark === "number" ? textWidth(String(mark), 10) + 12 : 0);
const markedWidth = (text, size, mark) => textWidth(text, size) + badgeWidth(mark);
const labelWidth = (arc) => markedWidth(arc.text, 12, arc.mark) + 6;
const footnote = (word) => `${word.id} ${flagText(word)}`.trim();
const tokenText = (token) => `${token.form} ${flagText(token)}`.trim();

function readsRightToLeft(words) {
  const lettered = words.filter((word) => /\p{L}/u.test(word.form));
  return 2 * lettered.filter((word) => RIGHT_TO_LEFT.test(word.form)).length > lettered.length;
}

const wordWidth = (word) =>
  Math.max(
    markedWidth(word.form, 15, word.marks.word),
    markedWidth(tagsOf(word), 12, word.marks.tag),
    textWidth(footnote(word), 11),
  );

/** One tree's words, arcs and multiword tokens, placed by the numbers of their slots. */
function placed(tree, words) {
  const slot = new Map(words.flatMap((word, index) => (word ? [[word.id, index]] : [])));
  const arcs = words.flatMap((word, to) =>
    (word?.edges ?? []).map((edge) => arcOf(edge, word, words[slot.get(edge.head)], to, slot.get(edge.head))),
  );
  const tokens = tree.words
    .filter((word) => word.kind === "token")
    .map((token) => ({ token, ends: token.id.split("-").map((id) => slot.get(id)) }));
  return { ...tree, words, arcs, tokens: tokens.filter(({ ends }) => !ends.includes(undefined)) };
}

/** The middle of each slot, with room for every label. */
function columnsFor(slots, trees) {
  const widths = slots.map((slot) => Math.max(20, ...slot.filter(Boolean).map(wordWidth)));
  const ending = widths.map(() => []);
  for (const arc of trees.flatMap((tree) => tree.arcs)) {
    if (arc.start === arc.end) widths[arc.end] = Math.max(widths[arc.end], labelWidth(arc));
    else ending[arc.end].push([arc.start, labelWidth(arc) + 2 * CORNER + 12]);
  }
  for (const { token, ends } of trees.flatMap((tree) => tree.tokens)) {
    if (ends[0] < ends[1]) ending[ends[1]].push([ends[0], markedWidth(tokenText(token), 12, token.marks.word) - GAP]);
  }
  const middles = [];
  widths.forEach((width, index) => {
    const next = index ? middles[index - 1] + widths[index - 1] / 2 + GAP + width / 2 : width / 2 + 6;
    middles.push(Math.max(next, ...ending[index].map(([start, room]) => middles[start] + room)));
  });
  return { widths, middles, width: Math.ceil(middles.at(-1) + widths.at(-1) / 2 + 6) };
}

function markedText(text, kind, size, mark, x, y, badge) {
  const shift = badgeWidth(mark) / 2;
  const parts = [svg("text", { class: classes(kind, mark && "marked"), x: x - shift, y }, text)];
  if (shift) {
    const left = x + textWidth(text, size) / 2 - shift + 3;
    const { title, ...attributes } = badge(mark);
    const pill = svg("rect", { x: left, y: y - 11, width: 2 * shift - 3, height: 14, rx: 7 });
    const number = svg("text", { x: left + shift - 1.5, y: y - 0.5 }, String(mark));
    parts.push(svg("a", attributes, svg("title", {}, title), pill, number));
  }
  return parts;
}

/** An arc that leaves the words at the height `base`, upward if `side` is -1 and downward if it is 1. */
function drawArc(arc, xs, base, side, badge) {
  const [y, end] = [base + side * arc.level * LEVEL, xs[arc.to]];
  const way = Math.sign(end - xs[arc.from]);
  const start = xs[arc.from] + 6 * way;
  const [turn, rise] = [CORNER * way, CORNER * side];
  const path = way
    ? `M${start} ${base}V${y - rise}q0 ${rise} ${turn} ${rise}H${end - turn}q${turn} 0 ${turn} ${-rise}`
    : `M${end} ${y}`;
  const [d, middle, width] = [`${path}V${base + 4 * side}`, (start + end) / 2, labelWidth(arc)];
  const arrow = svg("path", { class: "arrow", d: `M${end} ${base - side}l-3.5 ${7 * side}h7z` });
  const plate = svg("rect", { class: "plate", x: middle - width / 2, y: y - 8, width, height: 16 });
  return {
    line: svg("g", edgeAttributes(arc), svg("path", { class: "reach", d }), svg("path", { class: "arc", d }), arrow),
    label: svg("g", edgeAttributes(arc), plate, markedText(arc.text, "label", 12, arc.mark, middle, y + 4, badge)),
  };
}

function drawWord(word, x, width, top, badge) {
  return svg(
    "g",
    { class: wordClasses(word), "data-key": word.key },
    svg("title", {}, describe(word)),
    svg("rect", { class: "ground", x: x - width / 2 - 4, y: top + 2, width: width + 8, height: 50, rx: 4 }),
    markedText(word.form, "form", 15, word.marks.word, x, top + 18, badge),
    markedText(tagsOf(word), "tag", 12, word.marks.tag, x, top + 35, badge),
    svg("text", { class: "id", x, y: top + 48 }, footnote(word)),
  );
}

function drawToken({ token, ends }, xs, top, badge) {
  const [left, right] = ends.map((slot) => xs[slot]).sort((a, b) => a - b);
  return svg(
    "g",
    { class: wordClasses(token), "data-key": token.key },
    svg("title", {}, describe(token)),
    svg("rect", { class: "ground", x: left - 10, y: top + 5, width: right - left + 20, height: 16, rx: 4 }),
    svg("path", { class: "arc", d: `M${left - 10} ${top}v4H${right + 10}v-4` }),
    markedText(tokenText(token), "form", 12, token.marks.word, (left + right) / 2, top + 17, badge),
  );
}

function drawTree({ words, arcs, tokens, caption }, { widths, middles, width }, mirrored, badge) {
  const [above, below] = [arcs.filter((arc) => !arc.enhanced), arcs.filter((arc) => arc.enhanced)];
  const top = stack(above, words.length) * LEVEL + 10;
  const bottom = top + (tokens.length ? 76 : 54);
  const height = bottom + (below.length && stack(below, words.length) * LEVEL + 10);
  const xs = middles.map((x) => (mirrored ? width - x : x));
  const drawn = arcs.map((arc) =>
    arc.enhanced ? drawArc(arc, xs, bottom, 1, badge) : drawArc(arc, xs, top, -1, badge),
  );
  return svg(
    "svg",
    { width, height, role: "group", "aria-label": caption },
    drawn.map((arc) => arc.line),
    drawn.map((arc) => arc.label),
    words.map((word, slot) => word && drawWord(word, xs[slot], widths[slot], top, badge)),
    tokens.map((token) => drawToken(token, xs, top + 53, badge)),
  );
}

/** The `width` that the trees need, and `draw(index, badge)` for each of them. */
export function across(given) {
  const slots = lineUp(given).filter((slot) => slot.some((word) => word.kind !== "token"));
  const trees = given.map((tree, index) =>
    placed(
      tree,
      slots.map((slot) => slot[index]),
    ),
  );
  const [columns, mirrored] = [columnsFor(slots, trees), readsRightToLeft(given[0].words)];
  const draw = (index, badge) => drawTree(trees[index], columns, mirrored, badge);
  return { name: "across", width: columns.width, mirrored, draw };
}
