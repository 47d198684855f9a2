// What the pages share. The user's text only ever becomes text nodes, never markup.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
const folded = (text) => text.normalize("NFC").toLowerCase().trim();

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") node.addEventListener("click", value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const html = (name, attributes, ...children) => filled(document.createElement(name), attributes, children);
const svg = (name, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
const link = (text, onclick, title = "") => html("button", { class: "link", type: "button", title, onclick }, text);
const cell = (...children) => html("td", {}, children);
const numberCell = (number) => html("td", { class: "number" }, grouped(number));

/** A message, with what it quotes between backticks set as code. */
const prose = (text) => text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? html("code", {}, piece) : piece));

const rulesByNumber = new Map(data.rules.map((rule) => [rule.number, rule]));
const ruleOf = (number) => rulesByNumber.get(number);
const ruleTitle = (number) => `rule ${number}${ruleOf(number).name ? ` (${ruleOf(number).name})` : ""}`;
const rulePlace = (number) => `${ruleOf(number).file}:${ruleOf(number).line}`;

function ruleSource(number) {
  const heading = html("div", { class: "place" }, `${ruleTitle(number)} at ${rulePlace(number)}`);
  return html("div", { class: "source" }, heading, html("pre", {}, ruleOf(number).text));
}

/** Whether a rule has this number, or a name that contains this text. */
function ruleFits(number, wanted) {
  return /^\d+$/.test(wanted) ? number === Number(wanted) : folded(ruleOf(number).name ?? "").includes(wanted);
}

function showTab(name) {
  for (const button of document.querySelectorAll("nav button")) {
    button.setAttribute("aria-current", button.dataset.tab === name);
    byId(button.dataset.tab).hidden = button.dataset.tab !== name;
  }
}

function startTabs() {
  const buttons = document.querySelectorAll("nav button");
  for (const button of buttons) button.addEventListener("click", () => showTab(button.dataset.tab));
  showTab(buttons[0].dataset.tab);
}

/** Draws only `size` items at a time, so that a long list costs nothing until it is read. */
function showList(container, items, draw, size) {
  const showFrom = (start) => {
    container.append(...items.slice(start, start + size).map((item) => draw(item)));
    const left = items.length - start - size;
    if (left <= 0) return;
    const button = html("button", { class: "more", type: "button" }, `Show more (${grouped(left)} left)`);
    const holder = container.tagName === "TBODY" ? html("tr", {}, html("td", { colspan: 9 }, button)) : button;
    button.addEventListener("click", () => {
      holder.remove();
      showFrom(start + size);
    });
    container.append(holder);
  };
  container.replaceChildren();
  showFrom(0);
}

/** Calls `update` with a form's values, now and whenever they change. Gives a function that sets them. */
function watchForm(form, update) {
  const read = () => update(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, folded(value)])));
  form.addEventListener("input", read);
  form.addEventListener("submit", (event) => event.preventDefault());
  read();
  return (values) => {
    form.reset();
    for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
    read();
    showTab(form.closest("section").id);
    window.scrollTo(0, 0);
  };
}
