// The list of events, the findings and the report.

const eventList = (() => {
  const ARROWS = { TRANSMITTED: "→", RECEIVED: "←" };
  const panel = byId("events");

  const positionNear = (listed) => firstWhere(listed.length, (at) => listed[at].index >= (choice.event?.index ?? 0));
  const positionOfChosen = (listed) => (listed[positionNear(listed)] === choice.event ? positionNear(listed) : NONE);

  function rowFor(event) {
    return html("div", { class: event.marks ? "row marked" : "row", title: event.text },
      html("span", { class: "time" }, (event.start / 1000).toFixed(3)),
      html("span", {}, event.place),
      html("span", { class: "hint" }, ARROWS[event.kind]),
      html("span", { style: colored(event.style === "state" ? "muted" : event.style) }, event.text));
  }

  const list = rowList(panel, { rowFor, choose: chooseEvent, positionOfChosen, positionNear, emptyText: "No event matches." });

  function rebuild(matches) {
    const listed = events.filter((event) =>
      isShown(event) && (choice.device === null || event.lane.device === choice.device) && (!matches || matches(event)));
    const where = choice.device === null ? "" : " at " + choice.device;
    byId("count").textContent = `${formatCount(listed.length)} of ${formatCount(events.length)} events${where}, times in µs`;
    list.show(listed);
  }

  panel.style.setProperty("--time-width", (whole[1] / 1000).toFixed(3).length * 7 + "px");
  return { ...list, rebuild };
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

