// The devices in columns, by their distance from an initiator, and the links between them.

const topology = (() => {
  const BOX = { width: 76, height: 34 };
  const COLUMN = 158;
  const ROW = 46;
  const MARGIN = 10;
  const KIND_STYLES = { initiator: "command", expander: "connection" };
  const boxes = new Map();
  const links = [];

  /** Gives each device a column and a parent, breadth first from all initiators at once. */
  function growTrees() {
    const neighbors = new Map();
    for (const bundle of data.bundles) {
      addTo(neighbors, bundle.from, devices.get(bundle.to));
      addTo(neighbors, bundle.to, devices.get(bundle.from));
    }
    const roots = [];
    const grow = (seeds) => {
      const queue = seeds.filter((device) => !device.children);
      queue.forEach((device) => roots.push(Object.assign(device, { column: 0, children: [] })));
      for (const device of queue) {
        // Only an expander leads any further.
        if (device.column > 0 && device.kind !== "expander") continue;
        for (const next of neighbors.get(device.name) ?? []) {
          if (next.children) continue;
          device.children.push(Object.assign(next, { column: device.column + 1, children: [] }));
          queue.push(next);
        }
      }
    };
    grow(data.devices.filter((device) => device.kind === "initiator"));
    data.devices.filter((device) => device.kind === "expander").forEach((device) => grow([device]));
    data.devices.forEach((device) => grow([device]));
    return roots;
  }

  /** Gives leaves a row each, and puts a parent in the middle of its children. */
  function layOut() {
    const nextFree = [];
    let rows = 0;
    const place = (device) => {
      device.children.forEach(place);
      const own = device.children.map((child) => child.row);
      const isSpareRoot = device.column === 0 && !own.length;
      const wanted = own.length ? (own[0] + own.at(-1)) / 2 : isSpareRoot ? 0 : rows++;
      device.row = Math.max(wanted, nextFree[device.column] ?? 0);
      nextFree[device.column] = device.row + 1;
      device.x = MARGIN + device.column * COLUMN;
      device.y = MARGIN + 8 + device.row * ROW + BOX.height / 2;
    };
    growTrees().forEach(place);
    return {
      width: 2 * MARGIN + Math.max(0, nextFree.length - 1) * COLUMN + BOX.width + 20,
      height: 2 * MARGIN + 4 + Math.max(0, ...nextFree) * ROW,
    };
  }

  /**
   * The nth bundle that ends at a device meets it a little off the middle. The label goes to the
   * end that the bundle has to itself.
   */
  function drawBundle(bundle, left, right, nth, of) {
    const sameColumn = left.column === right.column;
    const [x1, x2] = [left.x + BOX.width, sameColumn ? right.x + BOX.width : right.x];
    const y2 = right.y + (nth - (of - 1) / 2) * Math.min(22, BOX.height / of + 5);
    const bend = x1 + 24;
    const atLeft = !sameColumn && of > 1 && left.rightwards === 1;
    const path = sameColumn ? `M${x1},${left.y} C${bend},${left.y} ${bend},${y2} ${x2},${y2}`
      : atLeft ? `M${x1},${left.y} H${x2 - 24} C${x2 - 4},${left.y} ${x2 - 14},${y2} ${x2},${y2}`
      : `M${x1},${left.y} C${x1 + 14},${left.y} ${x1 + 4},${y2} ${bend},${y2} H${x2}`;
    const label = sameColumn || atLeft ? { x: atLeft ? x1 + 3 : bend, "text-anchor": "start" } : { x: x2 - 3, "text-anchor": "end" };
    const y = atLeft ? left.y : y2;
    const below = of > 1 && !atLeft && bundle.zones ? null : y + 12;
    const group = svg("g", { class: bundle.up ? "bundle" : "bundle down" },
      svg("title", {}, `${bundle.from} phy ${bundle.fromPhys} to ${bundle.to} phy ${bundle.toPhys}\n` +
        `x${bundle.width}, ${bundle.state}\n${bundle.zones}`),
      svg("path", { d: path, "stroke-width": Math.min(1 + (bundle.width - 1) * 0.8, 4) }),
      svg("text", { ...label, y: y - 5, class: "small halo" },
        `${bundle.state.replace(" multiplexed", " mux")} ×${bundle.width}`,
        below === null && svg("tspan", { class: "zones" }, " " + bundle.zones.replaceAll("zone group ", "z"))),
      below !== null && bundle.zones && svg("text", { ...label, y: below, class: "small halo zones" }, bundle.zones.replaceAll(" group", "")));
    links.push({ bundle, group });
    return group;
  }

  function drawBundles() {
    const byRightEnd = new Map();
    for (const bundle of data.bundles) {
      const [left, right] = [devices.get(bundle.from), devices.get(bundle.to)].sort((a, b) => a.column - b.column);
      left.rightwards = (left.rightwards ?? 0) + 1;
      addTo(byRightEnd, right, { bundle, left });
    }
    return [...byRightEnd].flatMap(([right, ends]) =>
      ends.sort((a, b) => a.left.y - b.left.y)
        .map(({ bundle, left }, nth) => drawBundle(bundle, left, right, nth, ends.length)));
  }

  function drawDevice(device) {
    const middle = { x: device.x + BOX.width / 2, "text-anchor": "middle" };
    const group = svg("g", { class: "device", style: colored(KIND_STYLES[device.kind] ?? "data"), click: () => chooseDevice(device.name) },
      svg("title", {}, `${device.name}\n${device.kind} ${device.address}, ${device.phys} phys`),
      svg("rect", { x: device.x, y: device.y - BOX.height / 2, ...BOX, rx: 6 }),
      svg("text", { ...middle, y: device.y - 2, class: "name" }, shorten(device.name, 10)),
      svg("text", { ...middle, y: device.y + 11, class: "small" }, device.kind));
    boxes.set(device.name, group);
    return group;
  }

  function draw() {
    const panel = byId("topology");
    const size = layOut();
    // A little smaller is better than scrolling; much smaller cannot be read.
    const scale = clamp(Math.min(panel.clientWidth / size.width, panel.clientHeight / size.height), 0.75, 1.2);
    panel.replaceChildren(svg("svg",
      { width: Math.floor(size.width * scale), height: Math.floor(size.height * scale), viewBox: `0 0 ${size.width} ${size.height}` },
      drawBundles(), data.devices.map(drawDevice)));
  }

  /** Shows the chosen device, and the links that a conversation crosses. */
  function highlight(conversation) {
    const pair = (one, other) => JSON.stringify([one, other].sort());
    const crossed = new Set([...new Set(conversation.map((event) => event.lane))].map((lane) => pair(lane.device, lane.peerDevice)));
    boxes.forEach((box, name) => box.classList.toggle("chosen", name === choice.device));
    links.forEach(({ bundle, group }) => group.classList.toggle("used", bundle.up && crossed.has(pair(bundle.from, bundle.to))));
  }

  return { draw, highlight };
})();

