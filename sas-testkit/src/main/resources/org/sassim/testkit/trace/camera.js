// Moves and zooms a drawing within its panel, by pointer, wheel and keys.

/** `stage` is the SVG group that moves. An area is [left, top, right, bottom] in its coordinates. */
function cameraFor(panel, stage, onSteered) {
  const MARGIN = 8;
  const KEY_STEP = 60;
  const [SMALLEST, LARGEST_FIT, LARGEST] = [0.01, 1.15, 3];
  let [x, y, scale] = [0, 0, 1];

  function moveTo(newX, newY, newScale = scale) {
    [x, y, scale] = [newX, newY, newScale];
    stage.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  }

  function steer(...position) {
    moveTo(...position);
    onSteered();
  }

  function zoom(factor, [aroundX, aroundY] = [panel.clientWidth / 2, panel.clientHeight / 2]) {
    const bounded = clamp(scale * factor, SMALLEST, LARGEST) / scale;
    steer(aroundX - (aroundX - x) * bounded, aroundY - (aroundY - y) * bounded, scale * bounded);
  }

  const scaleToFit = ([left, top, right, bottom]) => clamp(
    Math.min((panel.clientWidth - 2 * MARGIN) / (right - left), (panel.clientHeight - 2 * MARGIN) / (bottom - top)), SMALLEST, LARGEST_FIT);

  /** Puts an area in the middle, as far as that shows no void beside the whole drawing. */
  function center(area, newScale, drawing = area) {
    const offset = (axis, room) => {
      const ends = [MARGIN - drawing[axis] * newScale, room - MARGIN - drawing[axis + 2] * newScale];
      return clamp((room - (area[axis] + area[axis + 2]) * newScale) / 2, Math.min(...ends), Math.max(...ends));
    };
    moveTo(offset(0, panel.clientWidth), offset(1, panel.clientHeight), newScale);
  }

  /** Moves as little as brings an area into view; its top left corner, if it is too large. */
  function reveal([left, top, right, bottom]) {
    moveTo(
      clamp(x, MARGIN - left * scale, panel.clientWidth - MARGIN - right * scale),
      clamp(y, MARGIN - top * scale, panel.clientHeight - MARGIN - bottom * scale));
  }

  let drag = null;
  panel.addEventListener("pointerdown", (pointer) => (drag = { x, y, fromX: pointer.clientX, fromY: pointer.clientY }));
  panel.addEventListener("pointermove", (pointer) => {
    if (!pointer.buttons) drag = null;
    if (!drag) return;
    const [dx, dy] = [pointer.clientX - drag.fromX, pointer.clientY - drag.fromY];
    // A captured pointer clicks nothing, so the capture waits until this is a drag.
    if (Math.hypot(dx, dy) > 3) panel.setPointerCapture(pointer.pointerId);
    if (panel.hasPointerCapture(pointer.pointerId)) steer(drag.x + dx, drag.y + dy);
  });
  panel.addEventListener("wheel", (wheel) => {
    wheel.preventDefault();
    const corner = panel.getBoundingClientRect();
    zoom(Math.exp((-wheel.deltaY * (wheel.deltaMode ? 20 : 1)) / 400), [wheel.clientX - corner.x, wheel.clientY - corner.y]);
  }, { passive: false });
  const pan = (dx, dy) => () => steer(x + dx * KEY_STEP, y + dy * KEY_STEP);
  panel.addEventListener("keydown", onKeys({
    ArrowLeft: pan(1, 0), ArrowRight: pan(-1, 0), ArrowUp: pan(0, 1), ArrowDown: pan(0, -1),
    "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5),
  }));

  return { zoom, scaleToFit, center, reveal };
}

