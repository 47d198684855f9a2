// A sentence of the report as words before and after, marked where they differ, and the list of those differences.

import { COLUMNS, parseWord, repeatsBasic } from "../tree/words.js";

const keysById = (words) => new Map(words.map((word) => [word.id, word.key]));
const edgeText = ({ head, label }) => `${head}:${label}`;

/** Puts multiword tokens before their first word, and empty nodes that rules do not see after theirs. */
function withLines(words, lines = []) {
  const all = [...words];
  for (const extra of lines.map(parseWord)) {
    const [id, rest] = extra.id.split(/[-.]/);
    const word = words.find((each) => each.id === id);
    Object.assign(extra, {
      key: `${extra.kind} ${word?.key} ${extra.kind === "empty" ? rest : ""}`,
      moved: word?.moved,
    });
    let at = all.indexOf(word) + (extra.kind === "empty");
    while (extra.kind === "empty" && all[at]?.kind === "empty") at++;
    all.splice(Math.max(0, at), 0, extra);
  }
  return all;
}

/** The edges of a word that its counterpart lacks. Heads are compared by key, since renumbering is no change. */
function edgesOnlyIn(word, keys, other, otherKeys) {
  const name = (edge, heads) => `${Boolean(edge.enhanced)} ${heads.get(edge.head) ?? `#${edge.head}`} ${edge.label}`;
  const theirs = new Set(other.edges.map((edge) => name(edge, otherKeys)));
  return word.edges.filter((edge) => !theirs.has(name(edge, keys)));
}

function compareEdges(old, word, writers, { oldKeys, newKeys, deleted }, edit) {
  const [lost, gained] = [edgesOnlyIn(old, oldKeys, word, newKeys), edgesOnlyIn(word, newKeys, old, oldKeys)];
  const deleter = lost.map((edge) => deleted.get(oldKeys.get(edge.head))).find(Boolean);
  const basic = (edges) => edges.filter((edge) => !edge.enhanced);
  const heads = ({ edges }, keys) =>
    basic(edges)
      .map((edge) => keys.get(edge.head) ?? `#${edge.head}`)
      .join();
  const reattached = heads(old, oldKeys) !== heads(word, newKeys);
  if (reattached) edit("head", old.head, word.head, writers.head ?? deleter);
  if (old.deprel !== word.deprel) edit("deprel", old.deprel, word.deprel, writers.deprel);
  const [was, now] = [lost, gained].map((edges) =>
    edges
      .filter((edge) => edge.enhanced)
      .map(edgeText)
      .join("|"),
  );
  if (was || now) edit("deps", was, now, writers.deps ?? deleter);

  const rule = (old.deprel !== word.deprel && writers.deprel) || writers.head || deleter || true;
  // An enhanced edge that only follows the basic one needs no mark of its own.
  const follows = (owner, edges, edge) => repeatsBasic(owner, edge) && basic(edges).length > 0;
  for (const edge of lost) edge.mark = !follows(old, lost, edge);
  for (const edge of gained)
    edge.mark = !follows(word, gained, edge) && (edge.enhanced ? (writers.deps ?? true) : rule);
  // Where an edge went and none came, the old one names the rule.
  if (!basic(gained).length) for (const edge of basic(lost)) edge.mark = rule;
  if (!now)
    for (const edge of lost.filter((each) => each.enhanced && each.mark)) edge.mark = writers.deps ?? deleter ?? true;
}

function compareColumns(old, word, writers, edit) {
  const unreadDeps = ![old, word].some(({ edges }) => edges.some((edge) => edge.enhanced));
  for (const column of COLUMNS) {
    const isEdge = ["head", "deprel"].includes(column) || (column === "deps" && !unreadDeps);
    if (column === "id" || isEdge || old[column] === word[column]) continue;
    const part = column.endsWith("pos") ? "tag" : "word";
    edit(column, old[column], word[column], writers[column]);
    [old.marks[part], word.marks[part]] = [true, writers[column] ?? true];
  }
}

/** Marks a word that is on one side only. `writers` tells who wrote which of its columns. */
function markWhole(word, flag, rule, writers = {}) {
  Object.assign(word, { flag, marks: { word: rule ?? true } });
  for (const edge of word.edges.filter((each) => !repeatsBasic(word, each))) {
    edge.mark = (edge.enhanced ? writers.deps : (writers.deprel ?? writers.head)) ?? rule ?? true;
  }
}

/** A comment, a multiword token, or an empty node that is not among the words. */
function compareLine({ before: was, after: now, rule }, before, after, edits) {
  if ((was ?? now).startsWith("#")) return edits.push({ column: "comment", was, now, rule });
  const find = (words, line) => line && words.find((word) => line.startsWith(`${word.id}\t`));
  const [old, word] = [find(before, was), find(after, now)];
  if (old && word) [old.marks.word, word.marks.word] = [true, rule ?? true];
  else markWhole(old ?? word, old ? "deleted" : "added", rule);
  const column = (old ?? word).kind === "token" ? "multiword token" : "empty node";
  const brief = (line) =>
    line
      ?.split("\t")
      .filter((field) => field !== "_")
      .join(" ");
  edits.push({ word: word ?? old, column, was: brief(was) ?? "", now: brief(now) ?? "deleted", rule });
}

/** Gives `{before, after, edits}`, where an edit is `{word, column, was, now, rule}`. */
export function compare(sentence) {
  const [moved, deleted] = [new Map(sentence.moved), new Map(sentence.deleted)];
  const entries = (sentence.after ?? []).map((entry) =>
    Array.isArray(entry) ? entry : [entry, sentence.before[entry], {}],
  );
  const olds = sentence.before.map((line, key) => ({ ...parseWord(line), key, moved: moved.has(key) }));
  const news = entries.map(([index, line], place) => ({
    ...parseWord(line),
    key: index ?? `new ${place}`,
    moved: moved.has(index),
  }));
  const before = withLines(olds, sentence.lines?.before);
  const after = sentence.after ? withLines(news, sentence.lines?.after) : [];
  const context = { oldKeys: keysById(before), newKeys: keysById(after), deleted };
  const edits = [];
  entries.forEach(([index, , writers], place) => {
    const [old, word] = [olds[index], news[place]];
    const edit = (column, was, now, rule) => edits.push({ word, column, was, now, rule });
    if (!old) {
      markWhole(word, "added", writers.node, writers);
      return edit("word", "", "added", writers.node);
    }
    compareColumns(old, word, writers, edit);
    compareEdges(old, word, writers, context, edit);
    if (word.moved) {
      [old.flag, word.flag, old.marks.word, word.marks.word] = ["moved", "moved", true, moved.get(index) ?? true];
      edit("position", old.id, word.id, moved.get(index));
    }
  });
  for (const [index, rule] of deleted) {
    markWhole(olds[index], "deleted", rule);
    edits.push({ word: olds[index], column: "word", was: "", now: "deleted", rule });
  }
  for (const change of sentence.line_changes ?? []) compareLine(change, before, after, edits);
  return { before, after, edits };
}
