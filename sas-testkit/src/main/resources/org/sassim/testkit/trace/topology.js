// The devices, and the links between them as they were at the chosen event.

const topology = (() => {
  const HEIGHT = 32;
  const LEGIBLE = 0.6;
  const COMFORTABLE = 0.85;
  const KIND_STYLES = { initiator: "command", expander: "connection" };
  const panel = byId("topology");
  const stage = svg("g");
  const unfolded = new Set();
  // "whole" keeps all in view, "path" also keeps it legible, and "steered" keeps the reader's zoom.
  let framing = "whole";
  let [boxes, boxByName, conversation] = [[], new Map(), []];
  const camera = cameraFor(panel, stage, () => (framing = "steered"));

  const moment = () => choice.event?.start ?? Infinity;
  const pairOf = (one, other) => JSON.stringify([one, other].sort());
  const endsOf = (event) => [event.lane.device, peerOf(event).device];
  const boxesNamed = (names) => names.map((name) => boxByName.get(name)).filter(Boolean);

  const areaOf = (some) => some.reduce(
    ([left, top, right, bottom], box) => [
      Math.min(left, box.x - 2), Math.min(top, box.y - HEIGHT / 2 - 4),
      Math.max(right, box.x + box.width + (box.arcs ? 72 : 5)), Math.max(bottom, box.y + HEIGHT / 2 + 4)],
    [Infinity, Infinity, -Infinity, -Infinity]);

  /** The lines to draw: between two boxes, one for the bundles that are up and one for the others. */
  function linesOf(bundles) {
    const lines = new Map();
    for (const bundle of bundles) {
      const [left, right] = boxesNamed([bundle.from, bundle.to]).sort((a, b) => a.column - b.column || a.y - b.y);
      if (left === right && left.isFold) continue;
      const key = JSON.stringify([left.key, right.key, bundle.up]);
      if (!lines.has(key)) lines.set(key, { left, right, up: bundle.up, bundles: [] });
      lines.get(key).bundles.push(bundle);
    }
    for (const line of [...lines.values()].sort((a, b) => a.left.y - b.left.y)) {
      (line.left.leaving ??= []).push(line);
      (line.right.arriving ??= []).push(line);
      line.right.arcs ||= line.left.column === line.right.column;
    }
    return [...lines.values()];
  }

  function labelsOf({ left, right, bundles, up }) {
    const distinct = (member) => [...new Set(bundles.map((bundle) => bundle[member]))];
    const [states, zones] = [distinct("state"), distinct("zones")];
    const state = states.length > 1 ? (up ? "mixed rates" : "down") : states[0].replace(" multiplexed", " mux");
    const width = bundles.reduce((sum, bundle) => sum + bundle.width, 0);
    // The links into a fold are no wide port.
    const isWide = up && !left.isFold && !right.isFold;
    return {
      width,
      state: isWide ? `${state} ×${width}` : up || width === 1 ? state : `${width} ${state}`,
      zones: zones.length > 1 ? `${zones.length} zones` : zones[0].replaceAll(" group", ""),
    };
  }

  /** The nth line that ends at a box meets it a little off the middle. The label goes to the end that has room. */
  function drawLine(line, crossed) {
    const { left, right, bundles } = line;
    const { width, state, zones } = labelsOf(line);
    const [nth, of] = [right.arriving.indexOf(line), right.arriving.length];
    const sameColumn = left.column === right.column;
    const [x1, x2] = [left.x + left.width, sameColumn ? right.x + right.width : right.x];
    const y2 = right.y + (nth - (of - 1) / 2) * Math.min(20, HEIGHT / of + 3);
    const bend = x1 + 20;
    const atLeft = !sameColumn && of > 1 && left.leaving.length === 1;
    const path = sameColumn ? `M${x1},${left.y} C${bend},${left.y} ${bend},${y2} ${x2},${y2}`
      : atLeft ? `M${x1},${left.y} H${x2 - 20} C${x2 - 4},${left.y} ${x2 - 12},${y2} ${x2},${y2}`
      : `M${x1},${left.y} C${x1 + 12},${left.y} ${x1 + 4},${y2} ${bend},${y2} H${x2}`;
    const label = sameColumn || atLeft ? { x: atLeft ? x1 + 3 : bend - 2 } : { x: x2 - 3, "text-anchor": "end" };
    const y = atLeft ? left.y : y2;
    const hasRoom = atLeft || of <= 2;
    const used = bundles.some((bundle) => crossed.has(pairOf(bundle.from, bundle.to)));
    const described = bundles.slice(0, 12).map((bundle) =>
      [`${bundle.from} phy ${bundle.fromPhys} to ${bundle.to} phy ${bundle.toPhys}`, bundle.state, bundle.zones].filter(Boolean).join(", "));
    return svg("g", { class: !line.up ? "bundle down" : used ? "bundle used" : "bundle" },
      svg("title", {}, described.join("\n") + (bundles.length > described.length ? "\n…" : "")),
      svg("path", { d: path, "stroke-width": Math.min(1 + (width - 1) * 0.6, 3) }),
      hasRoom && svg("text", { ...label, y: y - 5, class: "small halo" }, state),
      zones && (atLeft || nth === of - 1) && svg("text", { ...label, y: y + 12, class: "small halo zones" }, zones));
  }

  function drawBox(box, bundles) {
    const [device] = box.members;
    const middle = { x: box.x + box.width / 2, "text-anchor": "middle" };
    const frame = (shift) => svg("rect", { x: box.x + shift, y: box.y - HEIGHT / 2 + shift, width: box.width, height: HEIGHT, rx: 6 });
    const down = box.isFold ? bundles.filter((bundle) =>
      !bundle.up && boxesNamed([bundle.from, bundle.to]).includes(box)).length : 0;
    const classes = [
      box.isFold ? "fold" : "device",
      !box.leaving && !box.arriving && "detached",
      !box.isFold && device.name === choice.device && "chosen",
      !box.isFold && device.name === choice.event?.lane.device && "here",
    ];
    const described = box.isFold
      ? `${device.name} to ${box.members.at(-1).name}\nClick to unfold`
      : `${device.name}\n${device.kind} ${device.address}, ${device.phys} phy${device.phys === 1 ? "" : "s"}\nClick to list only its events and commands`;
    return (box.element = svg("g", {
      class: classes.filter(Boolean).join(" "), style: colored(KIND_STYLES[device.kind] ?? "data"),
      ...asButton(() => (box.isFold ? unfold(box.key) : chooseDevice(device.name))),
    },
    svg("title", {}, described),
    box.isFold && frame(3), frame(0),
    svg("text", { ...middle, y: box.y - 2, class: "name" }, box.title),
    svg("text", { ...middle, y: box.y + 11, class: down ? "small alarm" : "small" }, down ? `${down} down` : box.subtitle)));
  }

  const focusedBox = () => boxes.find((box) => box.element === document.activeElement);

  function draw() {
    const focused = focusedBox();
    const pairs = [choice.event, ...conversation].filter(Boolean).map(endsOf);
    const crossed = new Set(conversation.filter((event) => event.dwords).map((event) => pairOf(...endsOf(event))));
    const bundles = bundlesAt(moment());
    boxes = graph.layOut(new Set([choice.device, told.command?.target, ...pairs.flat()]), unfolded);
    boxByName = new Map(boxes.flatMap((box) => box.members.map((device) => [device.name, box])));
    const lines = linesOf(bundles).map((line) => drawLine(line, crossed));
    stage.replaceChildren();
    // Lines share their first stretch, where the ones that matter must lie on top.
    fillIn(stage, {}, [lines.sort((a, b) => a.classList.length - b.classList.length), boxes.map((box) => drawBox(box, bundles))]);
    boxes.find((box) => box.key === focused?.key)?.element.focus({ preventScroll: true });
    byId("moment").textContent = choice.event ? "at " + formatTime(moment()) : "";
    byId("topology-fold").hidden = !unfolded.size;
  }

  /** Shows the whole domain if that can be read, or else the chosen event's way, or else its own link. */
  function frame() {
    if (!boxes.length) return;
    const own = choice.event ? boxesNamed(endsOf(choice.event)) : [];
    const way = [...own, ...boxesNamed([...new Set(conversation.map((event) => event.lane.device))])];
    if (framing !== "steered") {
      const legible = [boxes, way].find((some) => camera.scaleToFit(areaOf(some)) >= LEGIBLE);
      const shown = framing === "whole" || !own.length ? boxes : legible;
      if (shown) camera.center(areaOf(shown), camera.scaleToFit(areaOf(shown)));
      else camera.center(areaOf(own), COMFORTABLE, areaOf(boxes));
    }
    if (own.length) [own, own.slice(0, 1)].forEach((some) => camera.reveal(areaOf(some)));
  }

  function unfold(key) {
    unfolded.add(key);
    draw();
    const opened = boxes.filter((box) => box.group === key);
    framing = camera.scaleToFit(areaOf(boxes)) >= LEGIBLE ? "path" : "steered";
    if (framing === "path") frame();
    else camera.center(areaOf(opened), COMFORTABLE, areaOf(boxes));
    opened[0].element.focus({ preventScroll: true });
  }

  function fit() {
    framing = "whole";
    frame();
  }

  /** Follows the chosen event, and shows the links that its conversation crosses. */
  function follow(newConversation) {
    conversation = newConversation;
    if (framing === "whole") framing = "path";
    draw();
    frame();
  }

  function start() {
    const clicks = {
      "topology-in": () => camera.zoom(1.5),
      "topology-out": () => camera.zoom(1 / 1.5),
      "topology-fit": fit,
      "topology-fold": () => {
        unfolded.clear();
        draw();
        fit();
        panel.focus();
      },
    };
    Object.entries(clicks).forEach(([id, action]) => byId(id).addEventListener("click", action));
    panel.append(svg("svg", {}, stage));
    panel.addEventListener("keydown", onKeys({ a: fit }));
    panel.addEventListener("focusin", () => focusedBox() && camera.reveal(areaOf([focusedBox()])));
    new ResizeObserver(frame).observe(panel);
  }

  return { start, follow, fit };
})();

