// The list of events, the findings and the report.

const eventList = (() => {
  const ARROWS = { TRANSMITTED: "→", RECEIVED: "←" };
  const panel = byId("events");

  const positionNear = (listed) => firstWhere(listed.length, (at) => listed[at].index >= (choice.event?.index ?? 0));
  const positionOfChosen = (listed) => (listed[positionNear(listed)] === choice.event ? positionNear(listed) : NONE);

  const placeOf = ({ place, lane }) =>
    (place.startsWith(lane.device) ? shortName(lane.device) + place.slice(lane.device.length) : place);

  /** The field for which the search lists a frame, if neither its place nor its text tells why. */
  function foundInFields(event) {
    for (const { heading, fields } of groupsOf(event.frame)) {
      const found = fields.map((field) => choice.search.foundIn(field, event)).find(Boolean);
      if (found) return html("mark", { class: "chip" }, heading ? `${heading}: ${found}` : found);
    }
    return null;
  }

  function rowFor(event) {
    return html("div", { class: event.marks ? "row marked" : "row", title: `${event.place}: ${event.text}` },
      html("span", { class: "time" }, formatMicros(event.start)),
      html("span", { class: "place" }, highlighted(placeOf(event))),
      html("span", { class: "hint" }, ARROWS[event.kind]),
      html("span", { style: colored(event.style === "state" ? "muted" : event.style) }, highlighted(event.text)),
      event.frame && choice.search && foundInFields(event));
  }

  const list = rowList(panel, { rowFor, choose: chooseEvent, positionOfChosen, positionNear });

  function rebuild() {
    const found = choice.search ? events.filter(choice.search.matches) : events;
    const listed = found.filter((event) => isShown(event) && (choice.device === null || event.lane.device === choice.device));
    byId("count").textContent = `${formatCount(listed.length)} of ${formatCount(events.length)} events`;
    byId("only-device").hidden = choice.device === null;
    byId("only-device").textContent = `at ${shortName(choice.device, 14)} ×`;
    list.show(listed, found.length
      ? `The chosen layers and device hide all that match: ${formatCount(found.length)}.`
      : "No event matches.");
  }

  // The column fits nineteen places in twenty. A rare long one, such as a cable's, pushes its row aside.
  const stride = Math.ceil(events.length / 500);
  const widths = events.filter((event) => event.index % stride === 0).map((event) => widthOf([placeOf(event)], "12px"));
  panel.style.setProperty("--place-width", (widths.sort((a, b) => a - b)[Math.floor(widths.length * 0.95)] ?? 0) + "px");
  panel.style.setProperty("--time-width", formatMicros(whole[1]).length + "ch");
  return { ...list, rebuild };
})();

const placeOfMark = (mark) => `${formatTime(mark.time)} · ${mark.lane.device} ${mark.lane.name}`;

function drawFindings() {
  const findings = data.marks.map((mark) =>
    html("div", { class: "finding", ...asButton(() => chooseMark(mark)) }, html("div", { class: "hint" }, placeOfMark(mark)), mark.text));
  byId("findings").append(html("div", {}, findings.length ? findings : html("p", { class: "empty" }, "No findings were passed in.")));
  if (findings.length) {
    byId("findings-tab").append(` (${formatCount(findings.length)})`);
    byId("findings-tab").classList.add("alarm");
  }
}

function showChosenFinding() {
  byId("findings").querySelectorAll(".finding").forEach((finding, at) =>
    finding.classList.toggle("chosen", data.marks[at].event === choice.event));
}

function drawReport() {
  const tables = data.report.map((rows) =>
    html("table", {}, rows.map((row, index) => html("tr", {}, row.map((cell) => html(index ? "td" : "th", {}, cell))))));
  byId("report").append(html("div", {}, tables.length ? tables : html("p", { class: "empty" }, "Nothing crossed a wire.")));
}

