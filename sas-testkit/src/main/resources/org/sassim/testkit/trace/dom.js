// Helpers for the page. Text enters it only as text nodes and attribute values, never as markup.

const byId = (id) => document.getElementById(id);

function fillIn(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

/** An element. An attribute whose value is a function is a listener. */
const html = (tag, attributes = {}, ...children) =>
  fillIn(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fillIn(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const colored = (style) => `color: var(--${style})`;
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const isPressed = (button) => button.getAttribute("aria-pressed") === "true";
const press = (button, pressed) => button.setAttribute("aria-pressed", pressed);
const formatCount = (count) => count.toLocaleString("en-US");
const withCommas = (number) => number.replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ",");
const formatMicros = (nanos) => withCommas((nanos / 1000).toFixed(3));
const formatTime = (nanos) => formatMicros(nanos) + " µs";

function formatSpan(nanos) {
  const [size, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([size]) => nanos >= size) ?? [1, "ns"];
  return Number((nanos / size).toPrecision(4)) + " " + unit;
}

function shorten(text, length) {
  return text.length <= length ? text : text.slice(0, Math.max(1, length - 1)) + "…";
}

/** The first index below a count for which a condition holds; it holds for all after that one. */
function firstWhere(count, condition) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (condition(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function addTo(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(value);
}

/** A listener that runs the action which a table has for a key, and then keeps the key to itself. */
const onKeys = (actions) => (key) => {
  if (!Object.hasOwn(actions, key.key) || key.defaultPrevented || key.ctrlKey || key.metaKey || key.altKey) return;
  key.preventDefault();
  actions[key.key](key);
};

/** The attributes that let any element be clicked, or reached with Tab and pressed. */
const asButton = (action) =>
  ({ role: "button", tabindex: 0, click: action, keydown: onKeys({ Enter: action, " ": action }) });

