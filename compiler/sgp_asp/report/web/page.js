// What the pages share: their data, and small parts.

import { html } from "./dom.js";

export const data = JSON.parse(document.getElementById("data").textContent);
export const byId = (id) => document.getElementById(id);
export const grouped = (number) => number.toLocaleString("en");
export const counted = (number, noun, plural = `${noun}s`) => `${grouped(number)} ${number === 1 ? noun : plural}`;
export const folded = (text = "") => text.normalize("NFC").toLowerCase().trim();
export const distinct = (values) => [...new Set(values)];

export const cell = (...children) => html("td", {}, children);
export const numberCell = (content) =>
  html("td", { class: "number" }, typeof content === "number" ? grouped(content) : content);

/** A message, with what it quotes between backticks set as code. */
export const prose = (text) =>
  text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? html("code", {}, piece) : piece));

/** The room for a drawing in an article of this list. 34 px are the article's padding and border. */
export const roomIn = (list) => list.clientWidth - 34;

/** Text that is copied when it is clicked. Where the browser forbids that, it is selected. */
export function copyable(text) {
  const [shown, status] = [html("pre", {}, text), html("span", { class: "status", role: "status" }, "Copy")];
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(shown);
      status.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    }
  }
  return html(
    "button",
    { class: "copy", type: "button", onclick: copy, onblur: () => (status.textContent = "Copy") },
    shown,
    status,
  );
}
