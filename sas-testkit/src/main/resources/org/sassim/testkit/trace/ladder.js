// A conversation as arrows between devices. What an expander passes on stays one arrow.

const ladder = (() => {
  const ROW = 22;
  const TIMES = 58;
  const NARROWEST_COLUMN = 110;
  const MOST_ARROWS = 400;
  const LOOK_BACK = 40;
  const LONGEST_FORWARDING = 2000;
  const panel = byId("ladder");
  let drawnFor = null;

  /** What an event has in common with the same dwords on the next link. */
  function likenessOf(event) {
    const isRewritten = event.label === "OPEN" || event.fault;
    return isRewritten ? `${event.label} ${event.fault} ${event.connection}` : event.text;
  }

  /** Finds the arrow that has reached an expander and goes on with this event. */
  function continuedBy(event, arrows, [tail, head]) {
    return arrows.slice(-LOOK_BACK).find(({ last, stops }) =>
      stops.at(-1) === tail && !stops.includes(head) && devices.get(tail)?.kind === "expander" &&
      event.dwords && likenessOf(last) === likenessOf(event) &&
      (event.frame || event.start - last.start < LONGEST_FORWARDING));
  }

  /** Adds an arrival to the arrow that its transmitter drew, and says whether there is one. */
  function addArrival(event, arrows) {
    const { device, peerDevice } = event.lane;
    const arrow = arrows.slice(-LOOK_BACK).findLast(({ first, stops }) =>
      first.label === event.label && stops.includes(peerDevice) && stops.indexOf(device) === stops.indexOf(peerDevice) + 1);
    if (!arrow) return false;
    arrow.events.push(event);
    if (event.fault && !arrow.last.fault) Object.assign(arrow, { last: event, damagedBefore: device });
    return true;
  }

  function arrowsOf(conversation) {
    const arrows = [];
    for (const event of conversation) {
      const ends = [event.lane.device, event.lane.peerDevice ?? "(no cable)"];
      const received = event.kind === "RECEIVED";
      if (received && addArrival(event, arrows)) continue;
      const hop = received ? ends.reverse() : ends;
      const arrow = continuedBy(event, arrows, hop) ?? { first: event, stops: [hop[0]], events: [] };
      if (arrow.first === event) arrows.push(arrow);
      arrow.last = event;
      arrow.stops.push(hop[1]);
      arrow.events.push(event);
    }
    return arrows;
  }

  /** The devices in the order of the pathway, with the initiator's end at the left. */
  function columnsOf(arrows) {
    const names = [...new Set(arrows.flatMap((arrow) => arrow.stops))];
    const depth = (name) => devices.get(name)?.column ?? Infinity;
    return depth(names[0]) > depth(names.at(-1)) ? names.reverse() : names;
  }

  function drawArrow(arrow, y, xOf, lifelines, start, width) {
    const event = arrow.first;
    const [tail, head] = [xOf(arrow.stops[0]), xOf(arrow.stops.at(-1))];
    const back = head > tail ? -7 : 7;
    const text = event.frame && !/^(OPEN|IDENTIFY)$/.test(event.label) ? event.text.replace(/, CDB .*/, "") : event.label;
    const hit = arrow.stops.indexOf(arrow.damagedBefore);
    const line = y + ROW - 5;
    return svg("g", { class: arrow.events.includes(choice.event) ? "arrow chosen" : "arrow", style: colored(arrow.last.style), click: () => chooseEvent(event) },
      svg("title", {}, event.text),
      svg("rect", { y, width, height: ROW }),
      lifelines.map((x) => svg("line", { class: "lifeline", x1: x, x2: x, y1: y, y2: y + ROW })),
      svg("text", { x: TIMES - 4, y: line + 2, "text-anchor": "end", class: "small" }, "+" + ((event.start - start) / 1000).toFixed(3)),
      svg("line", { x1: tail, x2: head + back, y1: line, y2: line }),
      svg("path", { d: `M${head},${line} l${back},-3.5 v7 z` }),
      arrow.stops.slice(1, -1).map((stop) => svg("circle", { cx: xOf(stop), cy: line, r: 2.3 })),
      hit > 0 && svg("path", { class: "cross", d: `M${(xOf(arrow.stops[hit - 1]) + xOf(arrow.stops[hit])) / 2 - 3},${line - 3} l6,6 m0,-6 l-6,6` }),
      svg("text", { x: (tail + head) / 2, y: line - 5, "text-anchor": "middle", class: "label halo" },
        shorten(text, Math.floor((Math.abs(head - tail) + 30) / 6))));
  }

  function draw(conversation) {
    const all = arrowsOf(conversation);
    if (!all.length) {
      panel.replaceChildren(html("p", { class: "empty" }, "Choose something on a wire to see its connection or command."));
      return;
    }
    const chosen = Math.max(0, all.findIndex((arrow) => arrow.events.includes(choice.event)));
    const first = clamp(chosen - MOST_ARROWS / 2, 0, all.length - MOST_ARROWS);
    const arrows = all.slice(first, first + MOST_ARROWS);
    const columns = columnsOf(all);
    const width = Math.max(panel.offsetWidth - 12, TIMES + 76 + (columns.length - 1) * NARROWEST_COLUMN);
    const xOf = (name) => TIMES + 36 + (columns.indexOf(name) * (width - TIMES - 76)) / Math.max(1, columns.length - 1);
    const omitted = (count, where) => count > 0 ? [html("p", { class: "empty" }, `${formatCount(count)} ${where} arrows are left out.`)] : [];
    const scrollTop = drawnFor === conversation[0] ? panel.scrollTop : 0;
    drawnFor = conversation[0];
    panel.replaceChildren(
      svg("svg", { class: "heads", width, height: 30 },
        svg("text", { x: TIMES - 4, y: 20, "text-anchor": "end", class: "small" }, "µs"),
        columns.map((name) => svg("g", {},
          svg("title", {}, name),
          svg("rect", { x: xOf(name) - 35, y: 6, width: 70, height: 21, rx: 5 }),
          svg("text", { x: xOf(name), y: 21, "text-anchor": "middle", "font-weight": 600 }, shortName(name, 9))))),
      ...omitted(first, "earlier"),
      svg("svg", { width, height: arrows.length * ROW + 8 },
        arrows.map((arrow, index) => drawArrow(arrow, index * ROW, xOf, columns.map(xOf), all[0].first.start, width))),
      ...omitted(all.length - first - arrows.length, "later"));
    const y = (chosen - first) * ROW;
    panel.scrollTop = clamp(scrollTop, y + 5 * ROW - panel.clientHeight, y);
  }

  return { draw };
})();

