// Arrows, connections and commands, as ViewerStory wrote them, and which events a ladder shows.

const FATES = ["delivered", "damaged", "lost"];

/** A transmission from its source to its end. `event.arrow` is its place in one flat array. */
function arrowAt(at) {
  const [fate, damagedBefore, shown, count] = data.arrows.slice(at, at + 4);
  const stops = data.arrows.slice(at + 4, at + 4 + count).map((stop) => strings[stop]);
  return { fate: FATES[fate], damagedBefore, shown: events[shown], stops };
}

/** By number: requests, their commands, and the commands that a bridge sends for those. */
const commands = new Map();
for (const [number, whole, ...rest] of data.commands) {
  const [kind, text, initiator, target, state, outcome] = rest.slice(0, 6).map((each) => strings[each]);
  const [start, latency, slow, nexus, ...shared] = rest.slice(6);
  const command = {
    number, kind, text, initiator, target, state, outcome, start, latency, nexus, slow: slow === 1,
    end: state === "open" ? Infinity : start + latency,
    whole, parts: [], events: shared.map((index) => events[index]),
  };
  commands.set(number, command);
}
for (const command of commands.values()) (command.whole = commands.get(command.whole))?.parts.push(command);
for (const command of commands.values()) {
  command.root = command.whole?.whole ?? command.whole ?? command;
  command.parts.sort((a, b) => a.start - b.start);
}

const connections = new Map();
for (const event of events) {
  if (event.connection !== NONE) addTo(connections, event.connection, event);
  commands.get(event.command)?.events.push(event);
}

/** The connections that carried no frame, such as rejected ones: their nexus, and the reverse. */
const emptyConnections = new Map();
const emptyConnectionsByNexus = new Map();
for (let at = 0; at < data.emptyConnections.length; at += 2) {
  const [connection, nexus] = data.emptyConnections.slice(at, at + 2);
  emptyConnections.set(connection, nexus);
  addTo(emptyConnectionsByNexus, nexus, connections.get(connection));
}

const byIndex = (a, b) => a.index - b.index;
const withParts = (command) => [command, ...command.parts.flatMap(withParts)];
const isDuring = (command, event) => command.start <= event.start && event.start <= command.end;

/** The notes of a command's start and end. A trace of the wire alone has neither. */
function notesOf(command) {
  const notes = command.events.filter((event) => event.layer === "APPLICATION");
  const end = notes.findLast((note) => note.start === command.end);
  return { start: notes.find((note) => note !== end && note.start === command.start), end };
}

/** A command's frames and notes, with what opened, refused or spoiled its connections. */
function eventsOfCommand(root) {
  const found = new Set();
  const isTelling = (event) => event.command === NONE &&
    (event.style === "fault" || /^(OPEN|CLOSE)/.test(event.label) || data.arrows[event.arrow] > 0);
  for (const command of withParts(root)) {
    const own = command.events.filter((event) => event.layer !== "TRANSPORT");
    own.forEach((event) => found.add(event));
    const frames = (event) => event.label.startsWith("OPEN") || (command.state === "good" && event.label.startsWith("CLOSE"));
    for (const connection of new Set(own.map((event) => event.connection))) {
      for (const event of connections.get(connection) ?? []) {
        if (isTelling(event) && (isDuring(command, event) || frames(event))) found.add(event);
      }
    }
    const empty = emptyConnectionsByNexus.get(command.nexus) ?? [];
    for (let at = firstWhere(empty.length, (each) => empty[each][0].start >= command.start); empty[at]?.[0].start <= command.end; at++) {
      empty[at].filter(isTelling).forEach((event) => found.add(event));
    }
  }
  const involved = new Set([root.initiator, root.target]);
  found.forEach((event) => involved.add(event.lane.device).add(peerOf(event).device));
  for (const fault of data.faults.map((index) => events[index])) {
    if (isDuring(root, fault) && involved.has(fault.lane.device)) found.add(fault);
  }
  return [...found].sort(byIndex);
}

/** The request or lone command that the ladder shows, which it keeps while the reader stays in it. */
const told = { command: null, events: [], members: new Set() };

function tell(command) {
  if (told.command === command) return;
  const own = command ? eventsOfCommand(command) : [];
  Object.assign(told, { command, events: own, members: new Set(own) });
}

/** The number of the request or lone command that an event is part of, or was for. */
function commandOf(event) {
  if (told.members.has(event)) return told.command.number;
  if (event.command !== NONE) return commands.get(event.command).root.number;
  if (emptyConnections.has(event.connection)) {
    const [open] = connections.get(event.connection);
    const nexus = emptyConnections.get(event.connection);
    return [...commands.values()].find((command) => command.nexus === nexus && isDuring(command, open))?.root.number ?? NONE;
  }
  const carried = new Set((connections.get(event.connection) ?? []).map((each) => commands.get(each.command)?.root));
  carried.delete(undefined);
  return carried.size === 1 ? [...carried][0].number : NONE;
}

/** What the ladder shows of an event: its command, its connection, or its neighbors on the link. */
function conversationOf(event) {
  const command = event && commands.get(commandOf(event));
  tell(command ?? null);
  if (command && (choice.byCommand || event.connection === NONE)) return told.events;
  if (!event) return [];
  if (event.connection !== NONE) return connections.get(event.connection);
  const onLink = event.lane.events
    .concat(data.lanes[peerOf(event).lane]?.events ?? [])
    .filter((each) => each.dwords || (each.lane.phy !== NONE && each.layer === "PHY" && each.kind !== "TRANSITION"))
    .sort(byIndex);
  const at = firstWhere(onLink.length, (index) => onLink[index].index >= event.index);
  return onLink.slice(Math.max(0, at - 20), at + 20);
}

