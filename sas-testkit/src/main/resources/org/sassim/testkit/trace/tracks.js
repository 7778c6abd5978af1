// The rows of the timeline. Drawing one costs a binary search for each pixel, however much it holds.

/** Things with a start and an end, sorted by their start. One may lie inside another. */
class Track {
  constructor(items) {
    this.items = items;
    // For each item, the one that ends last among it and those before it.
    this.longest = [];
    for (const item of items) {
      const before = this.longest.at(-1);
      this.longest.push(before && before.end > item.end ? before : item);
    }
  }

  firstEndingFrom(time) {
    return firstWhere(this.items.length, (index) => this.longest[index].end >= time);
  }

  firstStartingFrom(time) {
    return firstWhere(this.items.length, (index) => this.items[index].start >= time);
  }

  /** Visits what can be told apart at a resolution, each with the time up to which there is room. */
  forEachVisible(from, to, resolution, visit) {
    const items = this.items;
    for (let index = this.firstEndingFrom(from); index < items.length && items[index].start <= to;) {
      const item = items[index];
      const next = Math.max(index + 1, this.firstStartingFrom(Math.max(item.start + resolution, from)));
      const nextStart = items[next]?.start ?? Infinity;
      const longest = this.longest[next - 1];
      if (longest !== item && longest.index > item.index) visit(longest, longest.end);
      // One of a crowd gets no room after it, since its name would seem to stand for them all.
      const isAlone = longest === item && next === index + 1 && !(items[index - 1]?.start > item.start - 2 * resolution);
      if (item.end >= from) visit(item, isAlone ? nextStart : item.end);
      index = next;
    }
  }

  /** The shortest item at a time, give or take a tolerance. */
  at(time, tolerance) {
    const cost = (item) => Math.max(item.start - time, time - item.end, 0) + Math.min(item.end - item.start, 9 * tolerance) / 8;
    const after = this.firstStartingFrom(time);
    return [this.items[after - 1], this.items[after], this.longest[after - 1]]
      .filter((item) => item && item.start - tolerance <= time && time <= item.end + tolerance)
      .sort((a, b) => cost(a) - cost(b))[0];
  }
}

const PHY_ROW = { height: 33, TRANSMITTED: [2, 12], RECEIVED: [15, 12], other: [28, 4] };
const DEVICE_ROW = { height: 19, other: [5, 9] };

/** The top and the height of an event within the row of its lane. */
function slotOf(event) {
  if (event.lane.phy === NONE) return DEVICE_ROW.other;
  return (event.dwords || event.layer === "PHY") && PHY_ROW[event.kind] || PHY_ROW.other;
}

/** The times for which connections held a lane. */
function connectionsOf(lane) {
  const spans = [];
  for (const event of lane.events.filter((each) => each.connection !== NONE)) {
    const last = spans.at(-1);
    if (last?.connection === event.connection) last.end = Math.max(last.end, event.end);
    else spans.push({ index: event.index, start: event.start, end: event.end, connection: event.connection });
  }
  return spans;
}

/** What the row of a lane draws. */
function contentOf(lane) {
  const shown = lane?.events.filter(isShown) ?? [];
  const bySlot = new Map();
  shown.forEach((event) => addTo(bySlot, slotOf(event), event));
  return {
    tracks: [...bySlot].map(([slot, items]) => ({ slot, track: new Track(items) })),
    held: new Track(lane ? connectionsOf(lane) : []),
    // Tracks of their own, so that no neighbor in the same pixel hides them.
    faults: new Track(shown.filter((event) => event.style === "fault")),
    matches: new Track(choice.search ? shown.filter(choice.search.matches) : []),
    marks: new Track(data.marks.filter((mark) => mark.lane === lane)
      .map((mark, index) => ({ index, start: mark.time, end: mark.time, mark }))),
  };
}

const lanesInUse = new Set([
  ...data.lanes.filter((lane) => lane.peerDevice !== null || lane.phy === NONE || lane.events.some((event) => event.dwords)),
  ...data.marks.map((mark) => mark.lane),
]);

/** A row for each device that has one of some lanes, and under it one for each such logical phy. */
function rowsOf(lanes) {
  const lanesByDevice = new Map(data.devices.map((device) => [device.name, []]));
  lanes.forEach((lane) => addTo(lanesByDevice, lane.device, lane));
  const rows = [];
  const add = (device, lane) => {
    const isDevice = !lane || lane.phy === NONE;
    const top = rows.length ? rows.at(-1).top + rows.at(-1).height : 0;
    rows.push({ device, lane, isDevice, top, height: (isDevice ? DEVICE_ROW : PHY_ROW).height });
  };
  for (const [device, own] of lanesByDevice) {
    own.sort((a, b) => a.phy - b.phy || a.link - b.link);
    if (own.length && own[0].phy !== NONE) add(device, null);
    own.forEach((lane) => add(device, lane));
  }
  return rows;
}

