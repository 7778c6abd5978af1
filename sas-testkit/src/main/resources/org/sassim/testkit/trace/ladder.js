// A conversation as arrows between devices. What an expander passes on stays one arrow.

const ladder = (() => {
  const ROW = 22;
  const MARGIN = 42;
  const NARROWEST_COLUMN = 76;
  const MOST_ROWS = 400;
  const GAP = 500_000;
  const SHORTER = [
    [/, CDB .*/, ""],
    [/^Register - Host to Device FIS/, "Register H2D"],
    [/^Register - Device to Host FIS/, "Register D2H"],
    [/ FIS:/, ":"],
  ];
  const panel = byId("ladder");
  let drawnFor = null;
  let folding = true;

  /** Whole microseconds once the fraction no longer matters. */
  const formatOffset = (nanos) =>
    `+${nanos < 1_000_000 ? (nanos / 1000).toFixed(3) : formatCount(Math.floor(nanos / 1000))} µs`;

  /** The devices by their distance from the initiator, with the targets last. */
  function columnsOf(arrows, command) {
    const paths = [...new Map(arrows.map(({ stops }) => [stops.join(), stops])).values()];
    const names = [...new Set(paths.flat())];
    const kindOf = (name) => devices.get(name)?.kind;
    const first = names.find((name) => name === command?.initiator) ?? names.find((name) => kindOf(name) === "initiator") ??
      names.find((name) => kindOf(name) === "expander") ?? names[0];
    const order = new Set(names.length ? [first] : []);
    for (const name of order) {
      for (const stops of paths) stops.forEach((stop, at) => [stops[at - 1], stops[at + 1]].includes(name) && order.add(stop));
    }
    names.forEach((name) => order.add(name));
    const isTarget = (name) => name !== first && kindOf(name) !== "expander";
    return [...order].sort((a, b) => isTarget(a) - isTarget(b));
  }

  /** A long name takes two lines. */
  function drawHead(name, x, room) {
    const fits = Math.floor((room - 6) / 7);
    const whole = [...shortName(name, 2 * fits)];
    const dash = whole.findLastIndex((letter, at) => /[-_ ]/.test(letter) && at <= fits + 1 && whole.length - at <= fits + 1);
    const split = dash > 0 ? dash : fits;
    const lines = whole.length <= fits ? [whole] : [whole.slice(0, split), whole.slice(split)];
    return svg("g", {},
      svg("title", {}, name),
      svg("rect", { x: x - room / 2, y: 3, width: room, height: 28, rx: 5 }),
      svg("text", { "text-anchor": "middle", "font-weight": 600, "font-size": lines.length === 1 ? 11 : 10 },
        lines.map((line, at) => svg("tspan", { x, y: lines.length === 1 ? 21 : 15 + 12 * at }, line.join("")))));
  }

  const copiesOf = (row) => (row.copies > 1 ? ` ×${formatCount(row.copies)}` : "");

  /** What was sent, and what became of it. */
  function labelOf(row) {
    const [sent] = row.events;
    const isWordy = sent.frame && !/^(OPEN|IDENTIFY)$/.test(sent.label);
    const text = isWordy ? SHORTER.reduce((short, change) => short.replace(...change), sent.text) : sent.label;
    return [text.replace(/ \[[a-zA-Z ]+\]$/, "") + copiesOf(row), { lost: " (lost)", damaged: " (damaged)" }[row.arrow.fate] ?? ""];
  }

  function drawArrow(row, { xOf, columns, times, width, origin }) {
    const { arrow, start } = row;
    const { stops, fate, shown, damagedBefore } = arrow;
    const between = (stop) => (xOf(stops[stop - 1]) + xOf(stops[stop])) / 2;
    const tail = xOf(stops[0]);
    const head = fate === "lost" ? between(stops.length - 1) : xOf(stops.at(-1));
    const back = head > xOf(stops.at(-2)) ? -7 : 7;
    const line = ROW - 5;
    const cross = (x) => svg("path", { class: "cross", d: `M${x - 3},${line - 3} l6,6 m0,-6 l-6,6` });
    const [text, ending] = labelOf(row);
    const tooLong = firstWhere(text.length + 1, (length) => widthOf([shorten(text, length) + ending], "11px") > width - times);
    const label = shorten(text, tooLong - 1) + ending;
    const half = widthOf([label], "11px") / 2;
    const description = `${stops.join(" → ")}: ${text}${ending}`;
    return svg("svg", { class: `arrow ${fate}`, "aria-label": description, width, height: ROW, style: colored(fate === "delivered" ? shown.style : "fault") },
      svg("title", {}, shown.text),
      svg("rect", { width, height: ROW }),
      columns.map(xOf).map((x) => svg("line", { class: "lifeline", x1: x, x2: x, y1: 0, y2: ROW })),
      svg("text", { x: times - 4, y: line + 2, "text-anchor": "end", class: "small when" }, formatOffset(start - origin)),
      svg("line", { class: "shaft", x1: tail, x2: fate === "lost" ? head : head + back, y1: line, y2: line }),
      fate === "lost" ? cross(head) : svg("path", { d: `M${head},${line} l${back},-3.5 v7 z` }),
      stops.slice(1, -1).map((stop) => svg("circle", { cx: xOf(stop), cy: line, r: 2.3 })),
      damagedBefore > 0 && cross(between(damagedBefore)),
      svg("text", { x: clamp((tail + head) / 2, times + half, width - half), y: line - 5, "text-anchor": "middle", class: "label halo" }, label));
  }

  /** Which groups may talk, with the devices that the wiring of the moment puts in each. */
  function drawZones(event) {
    const members = new Map();
    for (const bundle of bundlesAt(event.start)) {
      const group = /^zone group (\d+)$/.exec(bundle.zones)?.[1];
      const ends = [bundle.from, bundle.to].filter((name) => devices.get(name)?.kind !== "expander");
      if (group) ends.forEach((name) => addTo(members, Number(group), name));
    }
    const groupText = (group) => {
      const names = [...new Set(members.get(group))];
      const some = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
      return some.length ? `${group} (${some.join(", ")})` : String(group);
    };
    return html("table", { class: "groups" },
      html("tr", {}, ["Zone violation", "group", "may talk to groups"].map((heading) => html("th", {}, heading))),
      data.zoneViolations[event.index].map(({ port, group, permitted }) =>
        html("tr", {}, [port, String(group), permitted.map(groupText).join(", ")].map((cell) => html("td", {}, cell)))));
  }

  const drawText = (kind, when, { times }, ...content) =>
    html("div", { class: kind, style: `grid-template-columns: ${times - 4}px 1fr` }, html("span", { class: "when" }, when), html("div", {}, content));

  function drawNote(row, sheet) {
    const { shown, start } = row;
    const command = commands.get(shown.command);
    const isEnd = command && notesOf(command).end === shown;
    const text = shown.dwords ? `${shown.place} receives what nobody sent: ${shown.text}${copiesOf(row)}`
      : !command ? (shown.text.includes(shown.place) ? "" : shown.place + ": ") + shown.text
      : isEnd ? `${command.text} ${command.state === "good" ? "ends" : "fails"}: ${command.outcome}`
      : (command.kind === "retry" ? "Retry: " : "") + command.text;
    const mood = shown.fault ? " fault" : isEnd ? " good" : "";
    return drawText("note" + mood, formatOffset(start - sheet.origin), sheet, data.zoneViolations[shown.index] ? drawZones(shown) : text);
  }

  function drawFold({ count, hidden, start, end }, sheet) {
    const reasons = new Set(hidden.filter((row) => row.arrow && (row.shown.style === "fault" || row.arrow.fate !== "delivered"))
      .map((row) => labelOf(row).join("").replace(/ tag \d+/, "")));
    return drawText("retries", formatOffset(start - sheet.origin), sheet,
      `${formatCount(count)} more tries in ${formatSpan(end - start)}`, reasons.size > 0 && ": " + [...reasons].slice(0, 3).join("; "));
  }

  function drawRow(row, before, sheet, isChosen) {
    const node = (row.arrow ? drawArrow : row.hidden ? drawFold : drawNote)(row, sheet);
    const unfold = () => {
      folding = false;
      draw(drawnFor, row.start);
    };
    fillIn(node, { ...asButton(row.hidden ? unfold : () => chooseEvent(row.shown)), tabindex: -1 }, []);
    node.classList.toggle("chosen", isChosen);
    const pause = before ? row.start - (before.end ?? before.start) : 0;
    return pause < GAP ? [node] : [drawText("gap", "⋮", sheet, `${formatSpan(pause)} pass`), node];
  }

  function sheetFor(rows, command) {
    const columns = columnsOf(rows.flatMap((row) => row.arrow ?? []), command);
    const origin = Math.min(rows[0].start, command?.start ?? Infinity);
    const times = Math.max(formatOffset(rows.at(-1).start - origin).length, 11) * 5.7 + 8;
    const steps = Math.max(1, columns.length - 1);
    const width = Math.max(panel.offsetWidth - 12, times + 2 * MARGIN + steps * NARROWEST_COLUMN);
    const pitch = (width - times - 2 * MARGIN) / steps;
    return { columns, origin, times, width, room: Math.min(pitch - 4, 2 * MARGIN - 4), xOf: (name) => times + MARGIN + columns.indexOf(name) * pitch };
  }

  /** Shows the row of the chosen event, or else that of a time. */
  function draw(conversation, time) {
    const command = conversation === told.events ? told.command : null;
    const isSame = drawnFor?.[0] === conversation[0] && drawnFor?.length === conversation.length;
    folding ||= !isSame;
    drawnFor = conversation;
    const all = rungs.of(conversation, command, folding);
    if (!all.length) {
      const why = command ? `Nothing of ${command.text} is on a wire in this trace.` : "Choose something on a wire to see its connection or command.";
      panel.replaceChildren(html("p", { class: "empty" }, why));
      return;
    }
    const chosen = all.findIndex((row) => row.events.includes(choice.event));
    const near = (moment) => Math.min(all.length - 1, firstWhere(all.length, (at) => all[at].start >= moment));
    const centre = time === undefined && chosen >= 0 ? chosen : near(time ?? choice.event?.start ?? 0);
    const first = Math.max(0, Math.min(centre - MOST_ROWS / 2, all.length - MOST_ROWS));
    const sheet = sheetFor(all, command);
    const rows = all.slice(first, first + MOST_ROWS).map((row, at) => drawRow(row, all[first + at - 1], sheet, first + at === chosen));
    const omitted = (count, where) => count > 0 ? [html("p", { class: "empty" }, `${formatCount(count)} ${where} rows are left out.`)] : [];
    const [scrollTop, hadFocus] = [isSame ? panel.scrollTop : 0, panel.contains(document.activeElement)];
    panel.replaceChildren(
      svg("svg", { class: "heads", width: sheet.width, height: sheet.columns.length ? 34 : 0 },
        sheet.columns.map((name) => drawHead(name, sheet.xOf(name), sheet.room))),
      ...omitted(first, "earlier"),
      html("div", { class: "rungs", style: `width: ${sheet.width}px` }, rows.flat()),
      ...omitted(all.length - first - rows.length, "later"));
    panel.scrollTop = scrollTop;
    const current = rows[centre - first].at(-1);
    current.setAttribute("tabindex", 0);
    reveal(current);
    if (hadFocus) current.focus({ preventScroll: true });
  }

  /** Scrolls a row into view below the heads, with some of what follows it. */
  function reveal(node) {
    const [box, view] = [node.getBoundingClientRect(), panel.getBoundingClientRect()];
    panel.scrollTop += Math.min(Math.max(0, box.bottom + 3 * ROW - view.bottom), box.top - view.top - 34);
  }

  /** The Tab key stops at one row, and the arrow keys go on from there. */
  const moveBy = (step) => (key) => {
    const rows = [...panel.querySelectorAll("[role=button]")];
    const next = rows[clamp(rows.indexOf(key.target) + step, 0, rows.length - 1)];
    rows.forEach((row) => row.setAttribute("tabindex", row === next ? 0 : -1));
    next?.focus({ preventScroll: true });
    if (next) reveal(next);
  };
  panel.addEventListener("keydown", onKeys({ ArrowDown: moveBy(1), ArrowUp: moveBy(-1), Home: moveBy(-Infinity), End: moveBy(Infinity) }));

  return { draw: (conversation) => draw(conversation) };
})();

