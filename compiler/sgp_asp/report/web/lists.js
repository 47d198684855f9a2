// Long lists, which are drawn a part at a time, and the reader's place in them.

import { html } from "./dom.js";
import { grouped } from "./page.js";

/** For each list, the function that draws its items up to an index. */
const extenders = new WeakMap();

/** Fills `list`, a `div` or a `tbody`, with the first `size` items, or says `nothing` if there are none. */
export function showList(list, items, draw, size, nothing) {
  const wide = (content) => (list.tagName === "TBODY" ? html("tr", {}, html("td", { colspan: 9 }, content)) : content);
  const button = html("button", { class: "more", type: "button", onclick: () => focusOn(extend(drawn)) });
  const more = wide(button);
  let drawn = 0;
  function extend(last) {
    const end = Math.min(items.length, (Math.floor(last / size) + 1) * size);
    more.remove();
    for (; drawn < end; drawn++) list.appendChild(draw(items[drawn])).dataset.item = drawn;
    button.textContent = `Show more (${grouped(items.length - drawn)} left)`;
    if (drawn < items.length) list.append(more);
    return list.querySelector(`[data-item="${last}"]`);
  }
  list.replaceChildren(items.length ? "" : wide(html("p", { class: "nothing" }, nothing)));
  list.classList.add("list");
  extenders.set(list, extend);
  extend(0);
}

export function focusOn(element) {
  if (!element.matches("a, button")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** The item at the top of the window and how far it is scrolled, as `12.4000` for 40% of item 12; or else pixels. */
export function scrollPlace(section) {
  const items = [...section.querySelectorAll("[data-item]")];
  const item = items.findLast((each) => each.getBoundingClientRect().top <= 0);
  if (!item) return String(Math.round(scrollY));
  const { top, height } = item.getBoundingClientRect();
  return (Number(item.dataset.item) + Math.min(0.9999, -top / height)).toFixed(4);
}

/** The inverse of `scrollPlace`. It finds the same item in a window of another size. */
export function scrollToPlace(section, place) {
  const extend = place.includes(".") && extenders.get(section.querySelector(".list"));
  const box = extend && extend(Math.floor(place))?.getBoundingClientRect();
  scrollTo(0, box ? scrollY + box.top + (place % 1) * box.height : Number(place));
}
