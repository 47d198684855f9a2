// Dependency trees as arc diagrams.
//
// A word has the ten columns of CoNLL-U, and may have `marks`: for its `edge`, `tag` or `word`, the number of the
// rule that changed it, or `true` to colour it without naming a rule.

const COLUMNS = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"];
const LEVEL = 21;
const GAP = 16;
const CORNER = 7;
// The label of a long arc stays this close to its dependent, so that the two are on the screen together.
const LABEL_REACH = 150;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

function parseWord(line) {
  const fields = line.split("\t");
  return { ...Object.fromEntries(COLUMNS.map((name, index) => [name, fields[index] ?? "_"])), marks: {} };
}

const isWord = (word) => /^\d+$/.test(word.id);
const parseWords = (text) => text.split(/\r?\n/).map(parseWord).filter(isWord);
const tagsOf = (word) => [...new Set([word.upos, word.xpos])].filter((tag) => tag !== "_").join("/");

/** Each head of a word with its label. A graph writes several as `2|3`. */
function attachments(word) {
  if (word.head === "_") return [];
  const heads = word.head.split("|");
  const labels = word.deprel.split("|");
  return heads.map((head, index) => ({ head, label: labels.length === heads.length ? labels[index] : word.deprel }));
}

function readsRightToLeft(words) {
  const lettered = words.filter((word) => /\p{L}/u.test(word.form));
  return 2 * lettered.filter((word) => RIGHT_TO_LEFT.test(word.form)).length > lettered.length;
}

const ruler = document.createElement("canvas").getContext("2d");
const fontFamily = getComputedStyle(document.body).fontFamily;

const measured = new Map();

function textWidth(text, size) {
  const key = `${size} ${text}`;
  if (!measured.has(key)) {
    ruler.font = `${size}px ${fontFamily}`;
    measured.set(key, ruler.measureText(text).width);
  }
  return measured.get(key);
}

const badgeWidth = (mark) => (typeof mark === "number" ? textWidth(String(mark), 10) + 12 : 0);
const markedWidth = (text, size, mark) => textWidth(text, size) + badgeWidth(mark);

function edgesOf(words) {
  const position = new Map(words.map((word, index) => [word.id, index]));
  return words.flatMap((word, to) =>
    attachments(word).map(({ head, label }) => {
      const from = position.get(head) ?? to;
      const [start, end] = [Math.min(from, to), Math.max(from, to)];
      const text = head === word.id ? `↺ ${label}` : label;
      return { from, to, start, end, text, mark: word.marks.edge, width: markedWidth(text, 12, word.marks.edge) + 6 };
    }),
  );
}

/** The middle of each word, with room for every label, such that trees of equal length line up. */
function columnsFor(trees) {
  const widths = trees[0].map((_, index) =>
    Math.max(
      20,
      ...trees.map((words) => markedWidth(words[index].form, 15, words[index].marks.word)),
      ...trees.map((words) => markedWidth(tagsOf(words[index]), 12, words[index].marks.tag)),
    ),
  );
  const ending = widths.map(() => []);
  for (const edge of trees.flatMap(edgesOf)) {
    if (edge.start === edge.end) widths[edge.end] = Math.max(widths[edge.end], edge.width);
    else ending[edge.end].push(edge);
  }
  const middles = [];
  widths.forEach((width, index) => {
    const next = index ? middles[index - 1] + widths[index - 1] / 2 + GAP + width / 2 : width / 2 + 4;
    middles.push(Math.max(next, ...ending[index].map((edge) => middles[edge.start] + edge.width + 2 * CORNER + 12)));
  });
  return { middles, width: Math.ceil(middles.at(-1) + widths.at(-1) / 2 + 4) };
}

/** Puts each arc above the shorter ones that it covers or crosses, and gives the number of levels. */
function stack(edges, length) {
  const heights = new Array(length).fill(0);
  const arcs = edges.filter((edge) => edge.start < edge.end).sort((a, b) => a.end - a.start - (b.end - b.start));
  for (const edge of arcs) {
    edge.level = 1 + Math.max(...heights.slice(edge.start, edge.end));
    heights.fill(edge.level, edge.start, edge.end);
  }
  const uprights = edges.filter((edge) => edge.start === edge.end);
  for (const edge of uprights) edge.level = 1 + Math.max(heights[edge.to], heights[edge.to - 1] ?? 0);
  return Math.max(0, ...edges.map((edge) => edge.level));
}

function markedText(text, kind, size, mark, x, y, onRule) {
  const shift = badgeWidth(mark) / 2;
  const parts = [svg("text", { class: mark ? `${kind} marked` : kind, x: x - shift, y }, text)];
  if (shift) {
    const left = x + textWidth(text, size) / 2 - shift + 3;
    const hint = svg("title", {}, `${ruleTitle(mark)}\n${ruleOf(mark).text}`);
    const pill = svg("rect", { x: left, y: y - 11, width: 2 * shift - 3, height: 14, rx: 7 });
    const number = svg("text", { x: left + shift - 1.5, y: y - 0.5 }, String(mark));
    parts.push(svg("g", { class: "badge", "data-rule": mark, onclick: () => onRule(mark) }, hint, pill, number));
  }
  return parts;
}

function drawEdge(edge, xs, base, onRule) {
  const [y, end] = [base - edge.level * LEVEL, xs[edge.to]];
  const way = Math.sign(end - xs[edge.from]);
  const start = xs[edge.from] + 6 * way;
  const turn = CORNER * way;
  const path = way
    ? `M${start} ${base}V${y + CORNER}q0 ${-CORNER} ${turn} ${-CORNER}H${end - turn}q${turn} 0 ${turn} ${CORNER}`
    : `M${end} ${y}`;
  const middle = end - way * Math.min(Math.abs(end - start) / 2, LABEL_REACH + edge.width / 2);
  const attributes = { class: edge.mark ? "edge marked" : "edge" };
  const plate = svg("rect", { class: "plate", x: middle - edge.width / 2, y: y - 8, width: edge.width, height: 16 });
  const arrow = svg("path", { class: "arrow", d: `M${end} ${base + 1}l-3.5 -7h7z` });
  return {
    line: svg("g", attributes, svg("path", { class: "arc", d: `${path}V${base - 4}` }), arrow),
    label: svg("g", attributes, plate, markedText(edge.text, "label", 12, edge.mark, middle, y + 4, onRule)),
  };
}

function drawWord(word, x, base, onRule) {
  const columns = COLUMNS.filter((name) => word[name] !== "_").map((name) => `${name}: ${word[name]}`);
  return svg(
    "g",
    { class: "word" },
    svg("title", {}, columns.join("\n")),
    markedText(word.form, "form", 15, word.marks.word, x, base + 18, onRule),
    markedText(tagsOf(word), "tag", 12, word.marks.tag, x, base + 35, onRule),
    svg("text", { class: "id", x, y: base + 48 }, word.id),
  );
}

function drawTree({ words, style, caption }, columns, mirrored, onRule) {
  const edges = edgesOf(words);
  const base = stack(edges, words.length) * LEVEL + 10;
  const xs = columns.middles.map((x) => (mirrored ? columns.width - x : x));
  const drawn = edges.map((edge) => drawEdge(edge, xs, base, onRule));
  const [width, height] = [columns.width, base + 52];
  return svg(
    "svg",
    { class: style, width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": caption },
    drawn.map((edge) => edge.line),
    drawn.map((edge) => edge.label),
    words.map((word, index) => drawWord(word, xs[index], base, onRule)),
  );
}

/** Scrolls a long sentence to its first mark, or to the first of the `chosen` rules. */
function reveal(trees, chosen) {
  const badges = [...trees.querySelectorAll(".badge")].filter((badge) => chosen.has(Number(badge.dataset.rule)));
  const mark = (badges[0] ?? trees.querySelector(".marked .label, .word .marked"))?.getBoundingClientRect();
  const frame = trees.getBoundingClientRect();
  if (mark && (mark.left < frame.left || mark.right > frame.right)) {
    trees.scrollLeft += mark.left - frame.left - frame.width / 2;
  }
}

/** Trees of one sentence, each `{caption, style, words}`, above one another. `onRule` takes a click on a badge. */
function drawTrees(given, onRule, chosen = new Set()) {
  const trees = given.filter((tree) => tree.words.length);
  if (!trees.length) return null;
  const mirrored = readsRightToLeft(trees[0].words);
  const alike = trees.every((tree) => tree.words.length === trees[0].words.length);
  const shared = alike && columnsFor(trees.map((tree) => tree.words));
  const drawing = html(
    "div",
    { class: "scroll", dir: mirrored ? "rtl" : "ltr" },
    trees.map((tree) => [
      html("div", { class: "caption" }, tree.caption),
      drawTree(tree, shared || columnsFor([tree.words]), mirrored, onRule),
    ]),
  );
  requestAnimationFrame(() => reveal(drawing, chosen));
  return drawing;
}
