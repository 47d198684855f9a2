// A view is a tab, its filters and a place in it. It is kept in the URL, as `#tab=sentences&rule=9&at=3.2500`, and
// everything is drawn from there. So Back, reloading and a copied link all lead to the same view.

import { html } from "./dom.js";
import { focusOn, scrollPlace, scrollToPlace } from "./lists.js";
import { byId } from "./page.js";

/** In milliseconds: how long typing, scrolling or resizing must pause before the page follows. */
const PAUSE = 250;

const tabs = [...document.querySelectorAll("nav a")];
let [drawers, view, typingIn] = [{}, {}, null];
const timers = new Map();

export const address = (wanted) => `#${new URLSearchParams(Object.entries(wanted).filter(([, value]) => value))}`;
const viewAt = (hash) => Object.fromEntries(new URLSearchParams(hash.slice(1)));
export const link = (text, wanted, title) => html("a", { class: "link", href: address(wanted), title }, text);

function later(action) {
  clearTimeout(timers.get(action));
  timers.set(action, setTimeout(action, PAUSE));
}

const tabLink = () => tabs.find((tab) => tab.dataset.tab === view.tab);
const linksInView = () => [...byId(view.tab).querySelectorAll("a")];

/** Writes the scroll position into the URL. The tab's own link then leads back to it. */
function remember(state = history.state) {
  tabLink().href = address({ ...view, at: scrollPlace(byId(view.tab)) });
  history.replaceState(state, "", tabLink().hash);
}

/** Tells the style sheet how much of the window the tabs and filters cover. */
function measureBars(section) {
  const [nav, form] = [document.querySelector("nav"), section.querySelector("form")].map(
    (bar) => bar?.offsetHeight ?? 0,
  );
  document.documentElement.style.setProperty("--nav", `${nav}px`);
  document.documentElement.style.setProperty("--bars", `${nav + form}px`);
  return nav + form;
}

function fillForm(form) {
  for (const field of form?.querySelectorAll("[name]") ?? []) {
    if (field.type === "checkbox") field.checked = Boolean(view[field.name]);
    else if (field.value !== (view[field.name] ?? "")) field.value = view[field.name] ?? "";
    if (field.selectedIndex < 0) field.selectedIndex = 0;
  }
}

/** Draws the view of the URL, and gives the element that its tab wants to be seen, if there is one. */
function show() {
  timers.forEach((timer) => clearTimeout(timer));
  const { at, ...wanted } = viewAt(location.hash);
  view = { ...wanted, tab: Object.hasOwn(drawers, wanted.tab) ? wanted.tab : tabs[0].dataset.tab };
  for (const tab of tabs) {
    tab.setAttribute("aria-current", tab === tabLink());
    byId(tab.dataset.tab).hidden = tab !== tabLink();
  }
  tabLink().href = address({ ...view, at });
  const section = byId(view.tab);
  fillForm(section.querySelector("form"));
  const target = drawers[view.tab](view);
  const covered = measureBars(section);
  scrollToPlace(section, at ?? "0");
  if (!at && target) {
    target.scrollIntoView({ block: "nearest", inline: "center" });
    const { top } = target.getBoundingClientRect();
    if (top > innerHeight - 120) scrollBy(0, top - (innerHeight + covered) / 2);
  }
  return target;
}

/** A view with the choices that outlast a link, such as how trees are drawn. */
function withLasting(wanted) {
  const fields = [...byId(wanted.tab).querySelectorAll("[data-lasting]")];
  return { ...Object.fromEntries(fields.map(({ name, form }) => [name, new FormData(form).get(name)])), ...wanted };
}

function follow(event) {
  const anchor = event.target.closest("a[href^='#']");
  if (!anchor || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  remember({ link: linksInView().indexOf(anchor) });
  if (anchor !== tabLink()) history.pushState(null, "", address(withLasting(viewAt(anchor.getAttribute("href")))));
  typingIn = null;
  const target = show();
  const section = byId(view.tab);
  focusOn(
    tabs.includes(anchor)
      ? anchor
      : (target?.closest("article") ?? section.querySelector("[aria-current=true]") ?? section),
  );
}

/**
 * Follows a change of a form. Typing on in one field makes one step of the history, not one for each pause.
 * A hidden field with `data-detail-of="rule"` lasts until the field `rule` changes.
 */
function filter(field) {
  const wanted = { tab: view.tab, ...Object.fromEntries(new FormData(field.form)) };
  for (const detail of field.form.querySelectorAll("[data-detail-of]")) {
    if (wanted[detail.dataset.detailOf] !== view[detail.dataset.detailOf]) delete wanted[detail.name];
  }
  if (Object.keys({ ...view, ...wanted }).every((name) => (view[name] ?? "") === (wanted[name] ?? ""))) return;
  if (typingIn !== field) remember();
  history[typingIn === field ? "replaceState" : "pushState"](null, "", address(wanted));
  typingIn = field.type === "search" ? field : null;
  show();
}

function watch(form) {
  let edited;
  const apply = () => edited && filter(edited);
  form.addEventListener("input", (event) => {
    edited = event.target;
    if (edited.type === "search") later(apply);
    else apply();
  });
  form.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && apply());
  form.addEventListener("submit", (event) => event.preventDefault());
}

/** `given` has a function for each tab that draws a view, and may return an element to scroll to. */
export function startViews(given) {
  drawers = given;
  history.scrollRestoration = "manual";
  for (const tab of tabs) tab.href = address({ tab: tab.dataset.tab });
  document.querySelectorAll("form").forEach(watch);
  document.addEventListener("click", follow);
  addEventListener("scroll", () => later(remember));
  addEventListener("popstate", () => {
    typingIn = null;
    show();
    focusOn(linksInView()[history.state?.link] ?? tabLink());
  });
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) later(show);
    width = innerWidth;
  });
  show();
}
