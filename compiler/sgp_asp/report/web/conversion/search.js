// Finding words. `cat dog` asks for both words, `"the cat"` for them in a row, and `*` stands for any letters.

import { folded } from "../page.js";

export const escaped = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** A test of a form. A lone `*` is the character itself. */
function formTest(term) {
  if (!/[^*]/.test(term) || !term.includes("*")) return (form) => form === term;
  const pattern = new RegExp(`^${term.split(/\*+/).map(escaped).join(".*")}$`);
  return (form) => pattern.test(form);
}

/** The phrases that were typed, each a list of `{term, test}`. */
export function phrasesOf(typed) {
  const parts = [...folded(typed).matchAll(/"\s*([^"\s][^"]*)"|\S+/g)];
  return parts.map(([whole, quoted]) =>
    (quoted ?? whole)
      .trim()
      .split(/\s+/)
      .map((term) => ({ term, test: formTest(term) })),
  );
}

/** What is searched of a word. It is `glued` if no space follows it. */
export const spelled = (form, misc = "") => ({ form: folded(form), glued: misc.includes("SpaceAfter=No") });

/** Where a term that starts at a word ends, or 0. It may cover words with no space between, as `l'uomo` does. */
function endOf({ term, test }, words, start) {
  if (start >= words.length) return 0;
  if (test(words[start].form)) return start + 1;
  let [text, end] = [words[start].form, start + 1];
  while (end < words.length && words[end - 1].glued && term.startsWith(text) && text !== term)
    text += words[end++].form;
  return text === term ? end : 0;
}

/** The indices of the `spelled` words that are part of the phrase. */
export function occurrences(phrase, words) {
  const found = [];
  for (let start = 0; start < words.length; start++) {
    let end = endOf(phrase[0], words, start);
    for (let next = 1; end && next < phrase.length; next++) end = endOf(phrase[next], words, end);
    for (let index = start; index < end; index++) found.push(index);
  }
  return found;
}

/** The two ways to read a sentence: by its words, and as it is written, with multiword tokens in place of theirs. */
export function readings(words) {
  const ranges = words.filter((word) => word.id.includes("-")).map((token) => token.id.split("-").map(Number));
  if (!ranges.length) return [words];
  const covered = (word) => ranges.some(([first, last]) => first <= Number(word.id) && Number(word.id) <= last);
  return [words.filter((word) => !word.id.includes("-")), words.filter((word) => !covered(word))];
}
