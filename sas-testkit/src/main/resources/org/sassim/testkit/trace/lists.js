// The list of events, of which only the rows in view exist; the findings; and the report.

const eventList = (() => {
  const ROW = 20;
  // Browsers limit the height of an element, so a very long list scrolls by more than a row per row.
  const TALLEST = 8_000_000;
  const ARROWS = { TRANSMITTED: "→", RECEIVED: "←" };
  const panel = byId("events");
  let listed = [];

  const rowsInView = () => Math.max(1, Math.floor(panel.clientHeight / ROW));
  const lastFirst = () => Math.max(0, listed.length - rowsInView());
  const scrollRange = () => Math.max(1, panel.scrollHeight - panel.clientHeight);
  const first = () => Math.round((panel.scrollTop / scrollRange()) * lastFirst());
  const positionOf = (event) => firstWhere(listed.length, (at) => listed[at].index >= event.index);

  function rowFor(event) {
    const classes = ["row", event === choice.event && "chosen", event.marks && "marked"].filter(Boolean);
    return html("div", { class: classes.join(" "), title: event.text, click: () => chooseEvent(event) },
      html("span", { class: "time" }, (event.start / 1000).toFixed(3)),
      html("span", {}, event.place),
      html("span", { class: "hint" }, ARROWS[event.kind]),
      html("span", { style: colored(event.style === "state" ? "muted" : event.style) }, event.text));
  }

  function draw() {
    const rows = listed.slice(first(), first() + rowsInView()).map(rowFor);
    byId("event-rows").replaceChildren(...(rows.length ? rows : [html("p", { class: "empty" }, "No event matches.")]));
  }

  function reveal() {
    const at = choice.event ? positionOf(choice.event) : 0;
    if (at < first() || at >= first() + rowsInView()) {
      panel.scrollTop = (clamp(at - Math.floor(rowsInView() / 3), 0, lastFirst()) / Math.max(1, lastFirst())) * scrollRange();
    }
    draw();
  }

  function rebuild(matches) {
    listed = events.filter((event) =>
      isShown(event) && (choice.device === null || event.lane.device === choice.device) && (!matches || matches(event)));
    byId("event-space").style.height = Math.min(listed.length * ROW, TALLEST) + "px";
    const where = choice.device === null ? "" : " at " + choice.device;
    byId("count").textContent = `${formatCount(listed.length)} of ${formatCount(events.length)} events${where}, times in µs`;
    reveal();
  }

  /** The listed event after or before the chosen one. The list wraps around. */
  function neighbor(step) {
    const at = choice.event ? positionOf(choice.event) : 0;
    const isListed = listed[at] === choice.event;
    return listed.at((at + (isListed || step < 0 ? step : 0)) % listed.length);
  }

  panel.style.setProperty("--time-width", (whole[1] / 1000).toFixed(3).length * 7 + "px");
  panel.addEventListener("scroll", draw);
  new ResizeObserver(draw).observe(panel);
  return { rebuild, reveal, neighbor };
})();

const placeOfMark = (mark) => `${formatTime(mark.time)} · ${mark.lane.device} ${mark.lane.name}`;

function drawFindings() {
  const findings = data.marks.map((mark) =>
    html("div", { class: "finding", click: () => chooseMark(mark) }, html("div", { class: "hint" }, placeOfMark(mark)), mark.text));
  byId("findings").append(html("div", {}, findings.length ? findings : html("p", { class: "empty" }, "No findings were passed in.")));
  if (findings.length) {
    byId("findings-tab").append(` (${formatCount(findings.length)})`);
    byId("findings-tab").classList.add("alarm");
  }
}

function drawReport() {
  const tables = data.report.map((rows) =>
    html("table", {}, rows.map((row, index) => html("tr", {}, row.map((cell) => html(index ? "td" : "th", {}, cell))))));
  byId("report").append(html("div", {}, tables.length ? tables : html("p", { class: "empty" }, "Nothing crossed a wire.")));
}

