// The timeline: an overview of the whole trace, an axis, and the rows of tracks.js.

const timeline = (() => {
  const GUTTER = Math.max(120, 30 + widthOf(data.devices.map((device) => `${shortName(device.name)} phy 00`), "11px"));
  const MOST_PHYS_AT_FIRST = 32;
  const KEY_STEP = 60;
  const OVERVIEW = 20;
  const TOP = OVERVIEW + 20;
  const SCROLLBAR = 8;
  const SHORTEST_VIEW = 50;
  const canvas = byId("timeline");
  const pen = canvas.getContext("2d");
  const everything = new Track(events);
  let [from, to] = whole;
  let [width, height, scroll] = [0, 0, 0];
  let rows = [];
  let [conversation, contentByLane] = [[], memoized(contentOf)];
  let colors = {};
  let drawPending = false;

  const plotWidth = () => Math.max(1, width - GUTTER - SCROLLBAR);
  const nanosPerPixel = () => (to - from) / plotWidth();
  const xOf = (time) => GUTTER + (time - from) / nanosPerPixel();
  const timeAt = (x) => from + (x - GUTTER) * nanosPerPixel();
  const overviewX = (time) => GUTTER + ((time - whole[0]) / (whole[1] - whole[0])) * plotWidth();
  const overviewTime = (x) => whole[0] + ((x - GUTTER) / plotWidth()) * (whole[1] - whole[0]);
  const rowsHeight = () => (rows.length ? rows.at(-1).top + rows.at(-1).height : 0);
  const yOf = (row) => TOP + row.top - scroll;

  function box(color, x, y, boxWidth, boxHeight) {
    pen.fillStyle = colors[color];
    pen.fillRect(x, y, boxWidth, boxHeight);
  }

  function write(color, text, x, y) {
    pen.fillStyle = colors[color];
    pen.fillText(text, x, y);
  }

  /** The left edge and the width of something on the screen; at least a hairline. */
  function pixelsOf(item) {
    const left = Math.max(xOf(item.start), GUTTER - 2);
    return [left, Math.max(1.5, Math.min(xOf(item.end), width + 2) - left - 0.5)];
  }

  function drawEvent(event, nextStart, y, [top, slotHeight]) {
    const [left, size] = pixelsOf(event);
    box(event.style, left, y + top, size, slotHeight);
    const roomAfter = Math.min(xOf(nextStart), width) - left - size;
    if (slotHeight < 10 || Math.max(size, roomAfter) < 20) return;
    const fits = (room) => [event.text, event.label, event.label.split(" ")[0]]
      .map((text) => text.replace(" (NORMAL)", ""))
      .find((text) => pen.measureText(text).width + 6 <= room);
    const inside = fits(size);
    const beside = !inside && fits(Math.min(roomAfter, 130));
    if (inside) write("on-color", inside, left + 3, y + top + 9.5);
    else if (beside) write(event.style, beside, left + size + 2, y + top + 9.5);
  }

  function drawFlag(x, y, rowHeight) {
    box("fault", x - 0.75, y, 1.5, rowHeight);
    pen.fill(new Path2D(`M${x - 5},${y} h10 l-5,7 z`));
  }

  function drawRow(row) {
    const y = yOf(row);
    const content = contentByLane(row.lane);
    const each = (track, visit) => track.forEachVisible(from, to, nanosPerPixel(), visit);
    const band = (color, margin) => (item) => {
      const [left, size] = pixelsOf(item);
      box(color, left - margin, y + 1, size + 2 * margin, row.height - 2);
    };
    each(content.held, band("held", 0));
    each(content.matches, (event) => outline(event, y, "match"));
    for (const { slot, track } of content.tracks) each(track, (event, next) => drawEvent(event, next, y, slot));
    each(content.faults, (event) => pixelsOf(event)[1] < 3 && drawEvent(event, event.end, y, slotOf(event)));
    each(content.marks, (item) => drawFlag(xOf(item.start), y, row.height));
    if (row.lane && choice.event?.lane === row.lane) outline(choice.event, y, "text");
  }

  function outline(event, y, color) {
    const [left, size] = pixelsOf(event);
    const [top, slotHeight] = slotOf(event);
    pen.strokeStyle = colors[color];
    pen.lineWidth = 2;
    pen.strokeRect(left - 1.5, y + top - 1.5, size + 3, slotHeight + 3);
  }

  function drawRowLabel(row, orphaned) {
    const y = yOf(row);
    box(row.isDevice ? "band" : "panel", 0, y, GUTTER, row.height - 1);
    pen.font = `${row.isDevice ? 600 : 400} 11px ${colors.sans}`;
    if (row.isDevice) return write("text", shortName(row.device), 8, y + 13);
    // A phy whose device's row has scrolled away says whose it is.
    const owner = row.lane.device === orphaned ? shortName(row.lane.device) + " " : "";
    write("text", owner + row.lane.name, owner ? 8 : 16, y + 13);
    pen.font = `10px ${colors.sans}`;
    const peer = peerOf({ lane: row.lane, start: choice.event?.start ?? whole[1] }).device;
    write("muted", peer === null ? "no cable" : "to " + shortName(peer), owner ? 8 : 16, y + 25);
    write("muted", "Tx", GUTTER - 18, y + 11);
    write("muted", "Rx", GUTTER - 18, y + 24);
  }

  /** Round times, about 120 pixels apart. */
  function axisTicks() {
    const wanted = Math.max(1, 120 * nanosPerPixel());
    const power = 10 ** Math.floor(Math.log10(wanted));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= wanted * 0.8);
    const [size, unit] = step >= 1e8 ? [1e9, "s"] : step >= 1e5 ? [1e6, "ms"] : [1e3, "µs"];
    const digits = clamp(Math.ceil(-Math.log10(step / size) - 1e-9), 0, 3);
    const first = Math.ceil(Math.max(0, from) / step);
    return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, index) => (first + index) * step)
      .map((time) => ({ x: Math.round(xOf(time)), label: `${withCommas((time / size).toFixed(digits))} ${unit}` }));
  }

  function drawOverview() {
    box("band", GUTTER, 0, width, OVERVIEW);
    for (let x = GUTTER, before = 0; x < GUTTER + plotWidth(); x += 2) {
      const until = everything.firstStartingFrom(overviewTime(x + 2));
      const bar = until === before ? 0 : Math.min(OVERVIEW - 3, 2 + 1.2 * Math.log2(until - before));
      box("state", x, OVERVIEW - bar, 1.5, bar);
      before = until;
    }
    const left = clamp(overviewX(from), GUTTER, width - SCROLLBAR - 3);
    const size = Math.max(3, Math.min(overviewX(to), width - SCROLLBAR) - left);
    pen.globalAlpha = size > 6 ? 0.2 : 1;
    box("accent", left, 0, size, OVERVIEW);
    pen.globalAlpha = 1;
    data.marks.forEach((mark) => drawFlag(overviewX(mark.time), 0, 7));
  }

  function drawHead(ticks) {
    box("panel", 0, 0, width, TOP);
    pen.font = `10px ${colors.sans}`;
    drawOverview();
    for (const tick of ticks) {
      box("line", tick.x, OVERVIEW + 6, 1, TOP - OVERVIEW - 6);
      write("muted", tick.label, tick.x + 4, TOP - 6);
    }
    write("muted", "all " + formatSpan(whole[1] - whole[0]), 8, 14);
    write("muted", "showing " + formatSpan(to - from), 8, TOP - 6);
    box("line", 0, TOP - 1, width, 1);
    box("line", GUTTER - 1, 0, 1, height);
  }

  function draw() {
    drawPending = false;
    scroll = clamp(scroll, 0, rowsHeight() - (height - TOP));
    const visible = rows.filter((row) => yOf(row) + row.height > TOP && yOf(row) < height);
    const ticks = axisTicks();
    box("panel", 0, 0, width, height);
    for (const row of visible) {
      if (row.isDevice) box("band", 0, yOf(row), width, row.height);
      box("line", 0, yOf(row) + row.height - 1, width, 1);
    }
    ticks.forEach((tick) => box("band", tick.x, TOP, 1, height));
    pen.font = `9px ${colors.sans}`;
    visible.forEach(drawRow);
    pen.globalAlpha = 0.5;
    if (choice.event) box("text", Math.round(xOf(choice.event.start)) - 1, TOP, 1, height);
    pen.globalAlpha = 1;
    visible.forEach((row) => drawRowLabel(row, visible[0].isDevice ? null : visible[0].lane.device));
    drawHead(ticks);
    const share = (height - TOP) / rowsHeight();
    if (share < 1) box("state", width - 6, TOP + scroll * share, 4, Math.max(12, (height - TOP) * share));
    canvas.setAttribute("aria-label", `Timeline from ${formatTime(from)} to ${formatTime(to)}`);
  }

  function redraw() {
    if (!drawPending) requestAnimationFrame(draw);
    drawPending = true;
  }

  function show(start, end) {
    const margin = (whole[1] - whole[0]) * 0.02 + SHORTEST_VIEW;
    const span = clamp(end - start, SHORTEST_VIEW, whole[1] - whole[0] + 2 * margin);
    from = clamp((start + end - span) / 2, whole[0] - margin, whole[1] + margin - span);
    to = from + span;
    redraw();
  }

  /** The chosen event stays in its place if it is in view, and otherwise the middle does. */
  const pivot = () => (choice.event?.start >= from && choice.event.start <= to ? choice.event.start : (from + to) / 2);

  function zoom(factor, around = pivot()) {
    const bounded = Math.max(factor, SHORTEST_VIEW / (to - from));
    show(around - (around - from) * bounded, around + (to - around) * bounded);
  }

  function fit([start, end]) {
    const margin = Math.max((end - start) * 0.04, 100);
    show(start - margin, end + margin);
  }

  function scrollToRow(isWanted) {
    const row = rows.find(isWanted);
    if (row) scroll = clamp(scroll, row.top + row.height - (height - TOP), row.top - (row.isDevice ? 0 : DEVICE_ROW.height));
    redraw();
  }

  /** Brings a moment of a lane into view, without zooming. */
  function reveal(lane, time) {
    if (time < from || time > to) show(time - (to - from) / 2, time + (to - from) / 2);
    scrollToRow((row) => row.lane === lane);
  }

  /** The mark or the event under the pointer. */
  function itemAt({ offsetX: x, offsetY: y }) {
    const row = x >= GUTTER && y >= TOP && rows.find((each) => y >= yOf(each) && y < yOf(each) + each.height);
    if (!row) return undefined;
    const at = (track) => track.at(timeAt(x), 4 * nanosPerPixel());
    const inRow = y - yOf(row);
    const { tracks, marks } = contentByLane(row.lane);
    const under = tracks.filter(({ slot: [top, size] }) => inRow >= top - 1 && inRow <= top + size + 1);
    return (inRow < 8 && at(marks)) || under.map(({ track }) => at(track)).find(Boolean) || at(marks);
  }

  function hover(pointer) {
    const item = pointer && itemAt(pointer);
    const tooltip = byId("tooltip");
    tooltip.hidden = !item;
    canvas.style.cursor = item ? "pointer" : "grab";
    if (!item) return;
    tooltip.textContent = item.mark?.text ?? item.text;
    tooltip.style.left = Math.min(pointer.clientX + 12, innerWidth - tooltip.offsetWidth - 8) + "px";
    tooltip.style.top = pointer.clientY + 16 + "px";
  }

  function listen() {
    let drag = null;
    const follow = (pointer) => {
      const [dx, dy] = [pointer.offsetX - drag.x, pointer.offsetY - drag.y];
      const span = to - from;
      drag.moved ||= Math.hypot(dx, dy) > 3;
      if (drag.y < OVERVIEW) {
        show(overviewTime(pointer.offsetX) - span / 2, overviewTime(pointer.offsetX) + span / 2);
      } else if (drag.x > width - SCROLLBAR) {
        scroll = drag.scroll + (dy * rowsHeight()) / (height - TOP);
        redraw();
      } else if (drag.moved) {
        scroll = drag.scroll - dy;
        show(drag.from - dx * nanosPerPixel(), drag.from - dx * nanosPerPixel() + span);
      }
    };
    canvas.addEventListener("pointerdown", (pointer) => {
      drag = { x: pointer.offsetX, y: pointer.offsetY, from, scroll, moved: false };
      canvas.setPointerCapture(pointer.pointerId);
      follow(pointer);
    });
    canvas.addEventListener("pointermove", (pointer) => (drag ? follow(pointer) : hover(pointer)));
    canvas.addEventListener("pointerleave", () => hover(null));
    canvas.addEventListener("pointerup", (pointer) => {
      const item = drag && !drag.moved && itemAt(pointer);
      drag = null;
      if (item?.mark) chooseMark(item.mark);
      else if (item) chooseEvent(item);
    });
    canvas.addEventListener("wheel", (wheel) => {
      wheel.preventDefault();
      const [dx, dy] = [wheel.deltaX, wheel.deltaY].map((delta) => delta * (wheel.deltaMode ? 20 : 1));
      if (wheel.shiftKey || wheel.offsetX < GUTTER) scroll += dy || dx;
      else if (Math.abs(dx) > Math.abs(dy)) show(from + dx * nanosPerPixel(), to + dx * nanosPerPixel());
      else zoom(Math.exp(dy / 250), timeAt(wheel.offsetX));
      redraw();
    }, { passive: false });
    const move = (dx, dy) => () => {
      scroll += dy * KEY_STEP;
      show(from + dx * KEY_STEP * nanosPerPixel(), to + dx * KEY_STEP * nanosPerPixel());
    };
    canvas.addEventListener("keydown", onKeys({ ArrowLeft: move(-1, 0), ArrowRight: move(1, 0), ArrowUp: move(0, -1), ArrowDown: move(0, 1) }));
    byId("lanes").addEventListener("change", () => follow(conversation));
  }

  /** Follows the size of the panel and the color scheme. */
  function adapt() {
    const style = getComputedStyle(canvas);
    const names = [...Object.keys(STYLES), ..."panel band line text muted accent on-color match held state sans".split(" ")];
    colors = Object.fromEntries(names.map((name) => [name, style.getPropertyValue("--" + name)]));
    [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    draw();
  }

  /** Starts afresh after a change of the filters. */
  function rebuild() {
    contentByLane = memoized(contentOf);
    chooseLanes();
  }

  function chooseLanes() {
    const ofLadder = byId("lanes").value === "ladder" && conversation.length;
    const lanes = new Set(byId("lanes").value === "all" ? data.lanes : ofLadder ? conversation.map((event) => event.lane) : lanesInUse);
    lanesInUse.forEach((lane) => lane.device === choice.device && lanes.add(lane));
    if (choice.event) lanes.add(choice.event.lane);
    rows = rowsOf(lanes);
    redraw();
  }

  function follow(newConversation) {
    conversation = newConversation;
    chooseLanes();
    scrollToRow((row) => row.lane === choice.event?.lane);
  }

  function start() {
    byId("lanes").value = [...lanesInUse].filter((lane) => lane.phy !== NONE).length > MOST_PHYS_AT_FIRST ? "ladder" : "used";
    listen();
    adapt();
    new ResizeObserver(adapt).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", adapt);
  }

  /** The middle of an event on the canvas. */
  function pointOf(event) {
    const [left, size] = pixelsOf(event);
    const [top, slotHeight] = slotOf(event);
    return [left + size / 2, yOf(rows.find((row) => row.lane === event.lane)) + top + slotHeight / 2];
  }

  const revealDevice = (name) => {
    chooseLanes();
    scroll = rows.find((row) => row.device === name)?.top ?? scroll;
    redraw();
  };

  return { start, rebuild, draw, redraw, zoom, fit, reveal, revealDevice, follow, pointOf };
})();

