// The lines of CoNLL-U as the words that tree.js draws.

export const COLUMNS = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"];

/** A graph writes several heads of a word as `2|3`. */
function basicEdges({ head, deprel }) {
  if (head === "_") return [];
  const [heads, labels] = [head.split("|"), deprel.split("|")];
  return heads.map((each, index) => ({ head: each, label: labels.length === heads.length ? labels[index] : deprel }));
}

function enhancedEdges({ deps }) {
  const found = deps.split("|").map((edge) => /^([\d.]+):(.+)$/.exec(edge));
  return found.filter(Boolean).map(([, head, label]) => ({ head, label, enhanced: true }));
}

/** The ten columns by name, and `kind`: "word", "token" for a multiword token, or "empty" for an empty node. */
export function parseWord(line) {
  const fields = line.split("\t");
  const word = Object.fromEntries(COLUMNS.map((name, index) => [name, fields[index] ?? "_"]));
  const kind = word.id.includes("-") ? "token" : word.id.includes(".") ? "empty" : "word";
  return { ...word, kind, key: word.id, edges: [...basicEdges(word), ...enhancedEdges(word)], marks: {} };
}

export const parseWords = (text) =>
  text
    .split(/\r?\n/)
    .filter((line) => /^\d+([-.]\d+)?\t/.test(line))
    .map(parseWord);

export const tagsOf = (word) => [...new Set([word.upos, word.xpos])].filter((tag) => tag !== "_").join("/");

export const describe = (word) =>
  COLUMNS.filter((name) => word[name] !== "_")
    .map((name) => `${name}: ${word[name]}`)
    .join("\n");

/** Whether an enhanced edge only says again what a basic edge of the word says. */
export const repeatsBasic = (word, edge) =>
  edge.enhanced &&
  word.edges.some((other) => !other.enhanced && other.head === edge.head && other.label === edge.label);
