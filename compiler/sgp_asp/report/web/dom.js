// Making elements. The user's text only ever becomes text nodes, never markup.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export const html = (name, attributes, ...children) => filled(document.createElement(name), attributes, children);
export const svg = (name, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

/** A `class` attribute from those of the names that are given. */
export const classes = (...names) => names.filter(Boolean).join(" ");

const ruler = document.createElement("canvas").getContext("2d");
const measured = new Map();

/** In pixels. The font is that of page.css and tree.css. */
export function textWidth(text, size) {
  const key = `${size} ${text}`;
  if (!measured.has(key)) {
    ruler.font = `${size}px system-ui, "Noto Sans", sans-serif`;
    measured.set(key, ruler.measureText(text).width);
  }
  return measured.get(key);
}
