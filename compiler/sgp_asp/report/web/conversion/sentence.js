// One sentence of the report: its text, what went wrong in it, its trees and its changes.

import { classes, html } from "../dom.js";
import { cell, counted, distinct, folded, prose } from "../page.js";
import { drawTrees } from "../tree/tree.js";
import { compare } from "./compare.js";
import { badgeLink, problemLinks, problemNames, ruleLink, sentenceLink } from "./links.js";
import { escaped, occurrences, readings, spelled } from "./search.js";

const UNSHOWN_COMMENT = /^#\s*(sent_id\s*=|newdoc|newpar|global\.columns|\d+$)/;

function flag(words, ids, name) {
  for (const word of words) if (ids.includes(word.id)) word.flag = name;
}

/** Flags what the filters asked for, and gives the forms that the text filter found. */
function flagFound(words, { phrases, label, rules }) {
  const found = readings(words).flatMap((reading) => {
    const forms = reading.map((word) => spelled(word.form, word.misc));
    return phrases.flatMap((phrase) => occurrences(phrase, forms)).map((index) => reading[index]);
  });
  const marks = (word) => [...Object.values(word.marks), ...word.edges.map((edge) => edge.mark)];
  const asked = (word) =>
    word.edges.some((edge) => folded(edge.label) === label) || marks(word).some((mark) => rules.includes(mark));
  for (const word of found.length ? found : words.filter(asked)) {
    word.flag ??= "found";
    word.sought = found.length > 0;
  }
  return found.map((word) => word.form);
}

/** The dropped match is shown on the tree before, and those that were kept on the tree after. */
function flagNote({ topic, words, kept }, before, after) {
  if (topic === "validation") return flag(after, words, "invalid");
  const keptIds = kept.flatMap(([, ids]) => ids);
  const keys = before.filter((word) => keptIds.includes(word.id)).map((word) => word.key);
  for (const word of after.length ? after : before) if (keys.includes(word.key)) word.flag = "kept";
  flag(before, words, "dropped");
}

function textLine(comment, forms) {
  const text = comment.replace(/^#\s*(text\s*=\s*)?/, "");
  const choices = distinct(forms)
    .sort((a, b) => b.length - a.length)
    .map(escaped)
    .join("|");
  const isText = choices && /^#\s*text\s*=/.test(comment);
  const pieces = isText ? text.split(new RegExp(`(?<![\\p{L}\\p{N}])(${choices})(?![\\p{L}\\p{N}])`, "u")) : [text];
  return html(
    "p",
    { class: "muted", dir: "auto" },
    pieces.map((piece, index) => (index % 2 ? html("mark", {}, piece) : piece)),
  );
}

function drawNote(note, index, active, sentence, before) {
  const named = (ids) =>
    ids.map((id, place) => [place ? ", " : "", `${id} `, html("bdi", {}, before.find((word) => word.id === id)?.form)]);
  const match = (verdict, rule, ids) =>
    html("span", { class: `match ${verdict}` }, html("b", {}, verdict), " ", ruleLink(rule), "on ", named(ids));
  const isConflict = note.topic === "conflict";
  return html(
    "div",
    { class: classes("note", active && "active") },
    html("p", { class: "bad" }, prose(`${note.topic} (${note.kind}): ${note.message}`)),
    html(
      "p",
      {},
      isConflict ? match("dropped", note.rules[0], note.words) : distinct(note.rules).map((rule) => ruleLink(rule)),
      note.kept.map(([rule, ids]) => match("kept", rule, ids)),
      isConflict && !note.kept.length && html("span", { class: "match" }, "None of its rivals was kept."),
      !active && note.words.length > 0 && sentenceLink(sentence.number, { note: index + 1 }, "Mark its words"),
      problemLinks(note),
    ),
  );
}

function drawComment({ was, now, rule }) {
  return html(
    "p",
    { class: "comment" },
    was && html("del", {}, was),
    " ",
    now && html("ins", {}, now),
    " ",
    rule && ruleLink(rule),
  );
}

function editTable(edits) {
  const details = html("details", {}, html("summary", {}, counted(edits.length, "change")));
  const row = ({ word, column, was, now, rule }) =>
    html(
      "tr",
      {},
      cell(word && [word.id, " ", html("bdi", {}, word.form)]),
      [column, was, now, rule && ruleLink(rule)].map((each) => cell(each)),
    );
  const header = html(
    "tr",
    {},
    ["Word", "What", "Before", "After", "By"].map((name) => html("th", {}, name)),
  );
  details.addEventListener("toggle", () => details.append(html("table", {}, header, edits.map(row))), { once: true });
  return details;
}

/** The index of the note whose words are marked. A search for words marks those instead. */
function activeNote({ notes }, view, asked) {
  if (view.note) return view.note - 1;
  if (view.word || asked.phrases.length) return -1;
  return notes.findIndex((note) => note.words.length && (!view.problem || problemNames(note).includes(view.problem)));
}

/** `asked` has the `phrases`, `label` and `rules` of the view's filters. */
export function drawSentence(sentence, view, asked, width) {
  const { before, after, edits } = compare(sentence);
  const forms = [before, after].flatMap((words) => flagFound(words, asked));
  const active = activeNote(sentence, view, asked);
  if (sentence.notes[active]) flagNote(sentence.notes[active], before, after);
  flag(before, [view.word], "here");
  const trees = [
    { caption: sentence.after ? "Before" : "Unchanged", style: "old", words: before },
    { caption: "After", style: "new", words: after },
  ];
  const place = [sentence.id, sentence.place].filter(Boolean).join(" · ");
  const article = html(
    "article",
    { "data-sentence": sentence.number },
    html(
      "h2",
      {},
      sentenceLink(sentence.number, {}, `Sentence ${sentence.number}`),
      html("span", { class: "place" }, place),
    ),
    sentence.comments.filter((line) => !UNSHOWN_COMMENT.test(line)).map((line) => textLine(line, forms)),
    edits.filter((edit) => edit.column === "comment").map(drawComment),
    sentence.notes.map((note, index) => drawNote(note, index, index === active, sentence, before)),
    drawTrees(trees, { width, layout: view.layout, enhanced: !view.basic, link: badgeLink }),
    edits.length > 0 && editTable(edits),
  );
  const sought = [...before, ...after].find((word) => word.sought);
  if (sought) article.querySelector(`.flagged[data-key="${sought.key}"]`)?.classList.add("sought");
  return article;
}
