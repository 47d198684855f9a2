// What the two ways of drawing a tree share.

import { classes } from "../dom.js";

/** Lines up the words of several trees: each slot has, for each tree, its word there or nothing. */
export function lineUp(trees) {
  const slots = [];
  trees.forEach(({ words }, tree) => {
    let next = 0;
    for (const word of words) {
      const same = (slot, index) => index >= next && slot.some((other) => other.key === word.key && !other.moved);
      let at = word.moved || !tree ? -1 : slots.findIndex(same);
      if (at < 0) slots.splice((at = next), 0, []);
      slots[at][tree] = word;
      next = at + 1;
    }
  });
  return slots;
}

/** An edge with its place among the slots or rows. A root, or an edge from no known word, starts where it ends. */
export function arcOf(edge, word, head, to, from = to) {
  const text = head === word ? `↺ ${edge.label}` : edge.label;
  return { ...edge, text, word, parent: head, from, to, start: Math.min(from, to), end: Math.max(from, to) };
}

/** Gives each arc a `level` outside the shorter ones that it covers or crosses. Returns the number of levels. */
export function stack(arcs, length) {
  const heights = new Array(length).fill(0);
  const spanning = arcs.filter((arc) => arc.start < arc.end).sort((a, b) => a.end - a.start - (b.end - b.start));
  for (const arc of spanning) {
    arc.level = 1 + Math.max(...heights.slice(arc.start, arc.end));
    heights.fill(arc.level, arc.start, arc.end);
  }
  for (const arc of arcs) arc.level ??= 1 + Math.max(heights[arc.to], heights[arc.to - 1] ?? 0);
  return Math.max(0, ...arcs.map((arc) => arc.level));
}

export const edgeAttributes = (arc) => ({
  class: classes("edge", arc.enhanced && "enhanced", arc.mark && "marked"),
  "data-from": arc.parent?.key,
  "data-to": arc.word.key,
});

export const wordClasses = (word) => classes("node", word.kind, word.flag && `flagged ${word.flag}`);

/** A word that was searched for is only highlighted. Any other flag is also spelled out. */
export const flagText = (word) => (word.flag === "found" ? "" : (word.flag ?? ""));
