// A list of any length, of which only the rows in view exist.

/**
 * Fills a scrolling panel. `rowFor(item)` makes an element of the class "row", `choose(item)` answers
 * a click or a key, and `positionOfChosen(items)` is where the chosen item is, or else -1. If it is not
 * listed, `positionNear(items)` may say where it would be.
 */
function rowList(panel, { rowFor, choose, positionOfChosen, positionNear = () => 0, height: ROW = 20 }) {
  // Browsers limit the height of an element, so a very long list scrolls by more than a row per row.
  const TALLEST = 8_000_000;
  const rows = html("div", { class: "rows" });
  const space = html("div", {}, rows);
  let [items, whyEmpty] = [[], ""];

  const rowsInView = () => Math.max(1, Math.floor(panel.clientHeight / ROW));
  const lastFirst = () => Math.max(0, items.length - rowsInView());
  const scrollRange = () => Math.max(1, panel.scrollHeight - panel.clientHeight);
  const first = () => Math.round((panel.scrollTop / scrollRange()) * lastFirst());

  function draw() {
    if (panel.hidden) return;
    const [top, chosen] = [first(), positionOfChosen(items)];
    const made = items.slice(top, top + rowsInView()).map((item, nth) => {
      const row = fillIn(rowFor(item), { click: () => choose(item) }, []);
      row.classList.toggle("chosen", top + nth === chosen);
      return row;
    });
    rows.replaceChildren(...(made.length ? made : [html("p", { class: "empty" }, whyEmpty)]));
  }

  /** Scrolls to the chosen item, unless it is in view. */
  function reveal() {
    if (panel.hidden) return;
    const chosen = positionOfChosen(items);
    const at = chosen < 0 ? positionNear(items) : chosen;
    if (at < first() || at >= first() + rowsInView()) {
      panel.scrollTop = (clamp(at - Math.floor(rowsInView() / 3), 0, lastFirst()) / Math.max(1, lastFirst())) * scrollRange();
    }
    draw();
  }

  /** The text stands in for the rows if there are none. */
  function show(newItems, text) {
    [items, whyEmpty] = [newItems, text];
    space.style.height = Math.min(items.length * ROW, TALLEST) + "px";
    reveal();
  }

  /** Chooses the item so many rows on. With `wraps`, the first follows the last. */
  function step(by, wraps = false) {
    const chosen = positionOfChosen(items);
    const to = chosen < 0 ? positionNear(items) + (by > 0 ? by - 1 : by) : chosen + by;
    if (items.length) choose(wraps ? items.at(to % items.length) : items[clamp(to, 0, items.length - 1)]);
  }

  panel.append(space);
  panel.addEventListener("scroll", draw);
  panel.addEventListener("keydown", onKeys({
    ArrowDown: () => step(1), PageDown: () => step(rowsInView()), End: () => step(Infinity),
    ArrowUp: () => step(-1), PageUp: () => step(-rowsInView()), Home: () => step(-Infinity),
  }));
  new ResizeObserver(draw).observe(panel);
  return { show, reveal, step };
}

