// The trace, as ViewerData wrote it, and what the reader has chosen to see of it.

const data = JSON.parse(byId("trace").textContent);
const strings = data.strings;
const NONE = -1;

/** What the colors stand for. Each is a variable of viewer.css. */
const STYLES = {
  connection: "Connection", command: "Command", data: "Data", response: "Status", smp: "SMP",
  flow: "Flow", broadcast: "Broadcast", signal: "Phy", fault: "Fault",
};

const STYLE_BY_LABEL = [
  [/^(OPEN_REJECT|BREAK|NAK|ERROR|HARD_RESET|SATA_R_ERR|DONE \(.*TIMEOUT)/, "fault"],
  [/^(OPEN|IDENTIFY|AIP|CLOSE|DONE)/, "connection"],
  [/^(BROADCAST|NOTIFY)/, "broadcast"],
  [/^(COMMAND|TASK|Register - Host to Device)/, "command"],
  [/^(RESPONSE|Register - Device to Host|Set Device Bits)/, "response"],
  [/^(DATA|XFER_RDY|Data|DMA|PIO)/, "data"],
];

function styleOf(event) {
  if (event.fault) return "fault";
  if (event.kind === "TRANSITION") return "state";
  if (!event.dwords) return event.layer === "PHY" ? "signal" : "flow";
  if (event.frame?.kind === "SMP") return "smp";
  return STYLE_BY_LABEL.find(([pattern]) => pattern.test(event.label))?.[1] ?? "flow";
}

function readEvents() {
  const events = [];
  let [at, start] = [0, 0];
  const next = () => data.events[at++];
  const text = () => strings[next()];
  while (at < data.events.length) {
    start += next();
    const event = {
      index: events.length, start, end: start + next(), lane: data.lanes[next()], place: text(),
      layer: text(), kind: text(), text: text(), label: text(), dwords: next(), fault: next() === 1,
      frame: data.frames[next()], clause: text(), connection: next(), command: next(), arrow: next(),
      style: "", marks: null,
    };
    event.style = styleOf(event);
    events.push(event);
  }
  return events;
}

const events = readEvents();
const devices = new Map(data.devices.map((device) => [device.name, device]));

for (const lane of data.lanes) {
  lane.events = [];
  lane.peerDevice = lane.peers.findLast((peer) => peer.device !== null)?.device ?? null;
  lane.name = lane.phy === NONE ? "" : `phy ${lane.phy}${lane.link ? " link 1" : ""}`;
}
for (const event of events) event.lane.events.push(event);

for (const mark of data.marks) {
  mark.lane = data.lanes[mark.lane];
  mark.event = events[mark.event];
  if (mark.event) (mark.event.marks ??= []).push(mark);
}

/** The links of a moment. `data.bundles` has each bundle that there ever was, from `since` to `until`. */
const bundlesAt = (time) => data.bundles.filter(({ since, until }) => since <= time && (until === null || time < until));

/** The `device`, or null, and the `lane` that an event's phy talked to. `lane.peers` has them all. */
const peerOf = (event) => event.lane.peers.findLast((peer) => peer.since <= event.start) ?? { device: null, lane: NONE };

/** From the first to the last moment of some events, which are sorted by their start. */
const extentOf = (some) => [some[0].start, some.reduce((end, event) => Math.max(end, event.end), 0)];

const moments = [...(events.length ? extentOf(events) : []), ...data.marks.map((mark) => mark.time)];
const whole = moments.length
  ? [moments.reduce((a, b) => Math.min(a, b)), moments.reduce((a, b) => Math.max(a, b)) + 1]
  : [0, 1000];

const choice = {
  layers: new Set(events.map((event) => event.layer)),
  transitions: false,
  device: null,
  search: null,
  event: null,
  byCommand: true,
};

const isShown = (event) =>
  event.marks !== null ||
  (choice.layers.has(event.layer) && (choice.transitions || event.kind !== "TRANSITION"));

function fieldsOf(frame) {
  const fields = [];
  for (let at = 0; at < frame.fields.length; at += 4) {
    const [name, text, firstByte, length] = frame.fields.slice(at, at + 4);
    fields.push({ name: strings[name], text: strings[text], firstByte, length });
  }
  return fields;
}

