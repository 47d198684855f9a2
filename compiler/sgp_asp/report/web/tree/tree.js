// Draws dependency trees. It needs tree.css, and nothing else of the page around it.
//
//     const words = wordsOf(conlluText);
//     words[2].flag = "found";
//     element.append(drawTrees([{ words }], { width: element.clientWidth }));
//
// `wordsOf` gives words, multiword tokens and empty nodes with their ten columns by name. Before drawing, set any of:
//
//     word.flag                        a word of text that highlights it and is shown with it; "found" is not shown
//     word.marks.word, word.marks.tag  `true` to colour the form or the tags, or a rule's number to add a badge too
//     word.edges[n].mark               the same for an edge, which is `{head, label, enhanced}`
//     word.key, word.moved             words of one key are lined up across the trees, unless moved; at first the ID

import { html } from "../dom.js";
import { across } from "./across.js";
import { downward } from "./downward.js";
import { parseWords, repeatsBasic } from "./words.js";

export const wordsOf = parseWords;

/** Lights up the word or edge under the pointer with both ends of the edge, and the same word in the other trees. */
function lightUp(drawing, target) {
  for (const lit of drawing.querySelectorAll(".lit")) lit.classList.remove("lit");
  const pointed = target?.closest("[data-to], [data-key]");
  if (!pointed) return;
  const { key, to = key, from } = pointed.dataset;
  for (const tree of drawing.children) {
    const wanted = (edge) => edge.dataset.to === to && (key || !tree.contains(pointed) || edge.dataset.from === from);
    const edges = [...tree.querySelectorAll("[data-to]")].filter(wanted);
    const ends = new Set([to, ...edges.map((edge) => edge.dataset.from)]);
    const words = [...tree.querySelectorAll("[data-key]")].filter((word) => ends.has(word.dataset.key));
    for (const each of [...edges, ...words]) each.classList.add("lit");
  }
}

/** The attributes of each badge of a drawing. The Tab key stops at one badge for each rule. */
function badges(link) {
  const seen = new Set();
  return (rule) => {
    const tabindex = seen.has(rule) ? -1 : undefined;
    seen.add(rule);
    return { class: "badge", "data-rule": rule, "aria-label": `rule ${rule}`, tabindex, ...link(rule) };
  };
}

/**
 * One element with the trees of one sentence, each `{words, caption, style}`. `style` colours marks: "old" or "new".
 *
 * `layout` is "across" or "downward"; without it they are drawn across if that fits in `width` pixels. `link(rule)`
 * gives the `href` and `title` of a badge. An enhanced edge that repeats a basic one is drawn only if it is marked,
 * and `enhanced: false` leaves out all.
 */
export function drawTrees(given, { width = 800, layout, enhanced = true, link = () => ({}) } = {}) {
  const isDrawn = (word, edge) => !edge.enhanced || (enhanced && (edge.mark || !repeatsBasic(word, edge)));
  const visible = (word) => ({ ...word, edges: word.edges.filter((edge) => isDrawn(word, edge)) });
  const trees = given.filter((tree) => tree.words.length).map((tree) => ({ ...tree, words: tree.words.map(visible) }));
  if (!trees.length) return html("div", { class: "trees" });
  const wide = layout !== "downward" && across(trees);
  const plan = wide && (layout === "across" || wide.width <= width) ? wide : downward(trees, width);
  const badge = badges(link);
  const drawing = html(
    "div",
    {
      class: `trees ${plan.name}`,
      dir: plan.mirrored ? "rtl" : "ltr",
      onpointerover: (event) => lightUp(drawing, event.target),
      onfocusin: (event) => lightUp(drawing, event.target),
      onpointerleave: () => lightUp(drawing),
    },
    trees.map(({ caption, style = "new" }, index) =>
      html(
        "div",
        { class: `tree ${style}` },
        caption && html("div", { class: "caption" }, caption),
        plan.draw(index, badge),
      ),
    ),
  );
  return drawing;
}
