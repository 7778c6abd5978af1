// Where the topology puts things: devices in columns, by their distance from an initiator.

const graph = (() => {
  const ROW = 44;
  const GAP = 76;
  const MOST_DEVICES_UNFOLDED = 9;
  const MOST_EXPANDERS_UNFOLDED = 4;
  const FEWEST_IN_FOLD = 3;
  const isExpander = (device) => device.kind === "expander";

  /**
   * Gives each device a column and a parent, breadth first from all initiators at once. Every
   * link that there ever was counts, so devices stay in their places as time goes by.
   */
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
        if (device.column > 0 && !isExpander(device)) continue;
        for (const next of neighbors.get(device.name) ?? []) {
          if (next.children) continue;
          device.children.push(Object.assign(next, { column: device.column + 1, parent: device, children: [] }));
          queue.push(next);
        }
      }
    };
    grow(data.devices.filter((device) => device.kind === "initiator"));
    data.devices.filter(isExpander).forEach((device) => grow([device]));
    data.devices.forEach((device) => grow([device]));
    return roots;
  }

  const roots = growTrees();
  const foldsDisks = data.devices.length > MOST_DEVICES_UNFOLDED;
  const foldsExpanders = foldsDisks && data.devices.filter(isExpander).length > MOST_EXPANDERS_UNFOLDED;
  const withAllBelow = (node) => [node, ...node.children.flatMap(withAllBelow)];
  const counted = (count, noun) => count > 0 && `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

  function foldOf(key, members, column) {
    const ends = members.filter((device) => !isExpander(device));
    const [title, subtitle] = [
      counted(members.length - ends.length, "expander"),
      counted(ends.length, ends.every((device) => device.kind.endsWith("disk")) ? "disk" : "device"),
      "folded",
    ].filter(Boolean);
    return { key, members, column, title, subtitle, isFold: true, children: [] };
  }

  /** The boxes for one parent's children: one each, but a fold for its expanders and one for its disks. */
  function boxesOf(siblings, parentName, wanted, unfolded) {
    const boxOf = (device) => ({
      key: "device " + device.name, members: [device], column: device.column, title: shortName(device.name), subtitle: device.kind,
      children: boxesOf(device.children, device.name, wanted, unfolded),
    });
    const group = (kind, folds, belongs) => {
      const key = `${kind} of ${parentName}`;
      const own = siblings.filter((device) => device.kind !== "initiator" && belongs(device));
      const others = own.filter((device) => !wanted.has(device));
      if (!folds || unfolded.has(key) || others.length < FEWEST_IN_FOLD) return own.map((device) => ({ ...boxOf(device), group: key }));
      return [...own.filter((device) => wanted.has(device)).map(boxOf), foldOf(key, others.flatMap(withAllBelow), own[0].column)];
    };
    return [
      ...siblings.filter((device) => device.kind === "initiator").map(boxOf),
      ...group("expanders", foldsExpanders, isExpander),
      ...group("disks", foldsDisks, (device) => !isExpander(device)),
    ];
  }

  /**
   * Puts a parent in the middle of its children, or level with its only expander. So a cascade is
   * a straight line, and disks with two paths lie between two such lines.
   */
  function placeInRows(trees) {
    const nextFree = [];
    const put = (box, row) => {
      Object.assign(box, { row, y: row * ROW });
      nextFree[box.column] = row + 1;
    };
    const place = (box) => {
      const free = nextFree[box.column] ?? 0;
      box.children.forEach(place);
      const expanders = box.children.filter((child) => isExpander(child.members[0]));
      const level = expanders.length === 1 ? expanders : box.children;
      put(box, level.length ? (level[0].row + level.at(-1).row) / 2 : free);
      const shift = free - box.row;
      if (shift > 0) withAllBelow(box).forEach((each) => put(each, each.row + shift));
    };
    trees.forEach(place);
    return trees.flatMap(withAllBelow);
  }

  /** Makes each column as wide as its names need. */
  function placeInColumns(boxes) {
    const columns = [];
    boxes.forEach((box) => (columns[box.column] ??= []).push(box));
    let x = 0;
    for (const column of columns) {
      const width = 14 + Math.max(
        widthOf(column.map((box) => box.title), "600 12px"), widthOf(column.map((box) => box.subtitle), "10px"));
      column.forEach((box) => Object.assign(box, { x, width }));
      x += width + GAP;
    }
  }

  /** The boxes, each with `x`, its middle `y` and `width`. No fold hides a named device or the way to it. */
  function layOut(names, unfolded) {
    const wanted = new Set();
    for (const name of names) for (let device = devices.get(name); device; device = device.parent) wanted.add(device);
    const boxes = placeInRows(boxesOf(roots, "", wanted, unfolded));
    placeInColumns(boxes);
    return boxes;
  }

  return { layOut };
})();

