// All that is known of one event: a frame's bytes and fields, or a transition's clause.

const details = (() => {
  const BYTES_PER_LINE = 16;
  const VERBS = { TRANSMITTED: "Transmitted by", RECEIVED: "Received by" };
  const panel = byId("details");

  const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");
  const pair = (name, value, attributes = {}) => html("tr", attributes, html("td", {}, name), html("td", {}, value));

  function drawFrame(frame) {
    const cells = [...atob(frame.bytes)].map((byte) => html("span", {}, hex(byte.charCodeAt(0), 2)));
    const dump = html("pre", { class: "bytes" }, cells.flatMap((cell, index) => [
      index % BYTES_PER_LINE === 0 && html("span", { class: "offset" }, (index ? "\n" : "") + hex(index, 4) + " "),
      index % 4 === 0 && " ",
      cell,
    ]));
    const light = (field) => () => {
      cells.forEach((cell, index) => cell.classList.toggle("lit", index >= field.firstByte && index < field.firstByte + field.length));
      dump.scrollTop = cells[field.firstByte].offsetTop - 30;
    };
    return [dump, html("table", {}, fieldsOf(frame).map((field) => pair(field.name, field.text, { mouseenter: light(field) })))];
  }

  function drawTransition(event) {
    const [before, after] = event.text.slice(0, event.text.lastIndexOf(" (")).split(" -> ");
    return [html("table", {}, pair("From", before), pair("To", after), pair("SAS-2 clause", event.clause))];
  }

  const drawMark = (mark) => html("div", { class: "finding" }, html("div", { class: "hint" }, placeOfMark(mark)), mark.text);

  function draw(event) {
    if (!event) {
      panel.replaceChildren(html("p", { class: "empty" }, "Choose an event in the timeline, the list or the ladder."));
      return;
    }
    const size = event.dwords
      ? `${event.dwords} dword${event.dwords === 1 ? "" : "s"} in ${formatSpan(event.end - event.start)}`
      : event.layer.toLowerCase() + " layer";
    panel.replaceChildren(html("div", {},
      (event.marks ?? []).map(drawMark),
      html("h3", { style: colored(event.style === "state" ? "text" : event.style) }, event.text.replace(/, CDB [ 0-9A-F]*[0-9A-F]/, "")),
      html("p", { style: colored("muted") }, `${VERBS[event.kind] ?? "In"} ${event.place} at ${formatTime(event.start)} · ${size}`),
      event.frame ? drawFrame(event.frame) : event.clause !== undefined ? drawTransition(event) : []));
    panel.scrollTop = 0;
  }

  return { draw, drawLoneMark: (mark) => panel.replaceChildren(drawMark(mark)) };
})();

