// All that is known of one event: a frame's bytes and fields, or a transition's clause.

/**
 * A frame's fields in groups: its own, without a heading, and those of each descriptor of an SMP
 * list, whose names begin with its index, as in "[2] PHY IDENTIFIER".
 */
function groupsOf(frame) {
  const groups = [];
  for (const field of fieldsOf(frame)) {
    const [, index, name] = /^(?:\[(\d+)\] )?(.*)/s.exec(field.name);
    if (!groups.length || groups.at(-1).index !== index) groups.push({ index, fields: [] });
    groups.at(-1).fields.push({ ...field, name });
  }
  const valueIn = (group, name) => group.fields.find((field) => field.name === name)?.text;
  for (const group of groups.filter((each) => each.index !== undefined)) {
    const [phy, firstZoneGroup] = [valueIn(group, "PHY IDENTIFIER"), valueIn(groups[0], "STARTING SOURCE ZONE GROUP")];
    // 255 stands for no phy in particular.
    group.heading = phy !== undefined && phy !== "255" ? `phy ${phy}`
      : firstZoneGroup !== undefined ? `zone group ${Number(firstZoneGroup) + Number(group.index)}`
      : `descriptor ${group.index}`;
  }
  return groups;
}

const details = (() => {
  const BYTES_PER_LINE = 16;
  const MOST_FIELDS_UNFOLDED = 6;
  const VERBS = { TRANSMITTED: "Transmitted by", RECEIVED: "Received by" };
  const panel = byId("details");
  const dump = byId("bytes");
  let cells = [];

  const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");
  const pair = (name, value, attributes = {}) => html("tr", attributes, html("td", {}, name), html("td", {}, value));

  function drawBytes(frame) {
    cells = [...atob(frame?.bytes ?? "")].map((byte) => html("span", {}, hex(byte.charCodeAt(0), 2)));
    dump.hidden = !cells.length;
    dump.replaceChildren(html("div", {}, cells.flatMap((cell, index) => [
      index % BYTES_PER_LINE === 0 && html("span", { class: "offset" }, (index ? "\n" : "") + hex(index, 4) + " "),
      index % 4 === 0 && " ",
      cell,
    ])));
    dump.scrollTop = 0;
  }

  function light(field) {
    cells.forEach((cell, index) => cell.classList.toggle("lit", index >= field.firstByte && index < field.firstByte + field.length));
    dump.scrollTop = (cells[field.firstByte]?.offsetTop ?? 0) - 20;
  }

  /** What a folded descriptor is about: the device, the rate and the zone group, or why it has none. */
  function gistOf({ fields }) {
    const valueOf = (pattern) => fields.find((field) => pattern.test(field.name))?.text;
    const [result, address, zoneGroup] = [/^FUNCTION RESULT$/, /^(ATTACHED|ROUTED) SAS ADDRESS$/, /^ZONE GROUP$/].map(valueOf);
    if (result && !/ACCEPTED|^0+h?$/.test(result)) return result;
    if (/^0+$/.test(address)) return "no device";
    return [address?.replace(/^\w+ \((.*)\)$/s, "$1"), valueOf(/^NEGOTIATED LOGICAL LINK RATE$/), Number(zoneGroup) && "zone group " + zoneGroup]
      .filter(Boolean).join(" · ");
  }

  /** The fields for which the search lists an event, or else any in which it finds something. */
  function foundAmong(fields, event) {
    const reasons = fields.filter((field) => choice.search?.foundIn(field, event));
    return reasons.length ? reasons : fields.filter((field) => choice.search?.foundIn(field));
  }

  function drawGroup(group, found) {
    const isFound = (field) => found.includes(field);
    const table = html("table", {}, group.fields.map((field) => pair(highlighted(field.name), highlighted(field.text),
      { class: isFound(field) ? "found" : "", mouseenter: () => light(field) })));
    if (!group.heading) return table;
    return html("details", group.fields.length <= MOST_FIELDS_UNFOLDED || group.fields.some(isFound) ? { open: "" } : {},
      html("summary", {}, html("strong", {}, group.heading), " ", gistOf(group)), table);
  }

  function drawTransition(event) {
    const [before, after] = event.text.slice(0, event.text.lastIndexOf(" (")).split(" -> ");
    return [html("table", {}, pair("From", before), pair("To", after), pair("SAS-2 clause", event.clause))];
  }

  /** Scrolls to the first field that was found, and lights its bytes. */
  function revealFound(field) {
    const row = panel.querySelector(".found");
    const top = (row.closest("details") ?? row).getBoundingClientRect().top - panel.getBoundingClientRect().top;
    const bottom = row.getBoundingClientRect().bottom - panel.getBoundingClientRect().top;
    if (bottom > panel.clientHeight) panel.scrollTop = Math.max(top - 40, bottom + 40 - panel.clientHeight);
    light(field);
  }

  const drawMark = (mark) => html("div", { class: "finding" }, html("div", { class: "hint" }, placeOfMark(mark)), mark.text);

  function draw(event) {
    drawBytes(event?.frame);
    if (!event) {
      panel.replaceChildren(html("p", { class: "empty" }, "Choose an event in the timeline, the list or the ladder."));
      return;
    }
    const size = event.dwords
      ? `${event.dwords} dword${event.dwords === 1 ? "" : "s"} in ${formatSpan(event.end - event.start)}`
      : event.layer.toLowerCase() + " layer";
    const groups = event.frame ? groupsOf(event.frame) : [];
    const found = foundAmong(groups.flatMap((group) => group.fields), event);
    panel.replaceChildren(html("div", {},
      (event.marks ?? []).map(drawMark),
      html("h3", { style: colored(event.style === "state" ? "text" : event.style) }, event.text.replace(/, CDB [ 0-9A-F]*[0-9A-F]/, "")),
      html("p", { style: colored("muted") }, `${VERBS[event.kind] ?? "In"} ${event.place}`, html("br"), `${formatTime(event.start)} · ${size}`),
      event.clause !== undefined ? drawTransition(event) : groups.map((group) => drawGroup(group, found))));
    panel.scrollTop = 0;
    if (found.length) revealFound(found[0]);
  }

  function drawLoneMark(mark) {
    drawBytes(null);
    panel.replaceChildren(drawMark(mark));
  }

  return { draw, drawLoneMark };
})();

