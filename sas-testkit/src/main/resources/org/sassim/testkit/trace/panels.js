// The sizes of the panels: the dividers between them, and the button that gives one the whole page.

function makeDivider(before, after, across) {
  const SMALLEST = 120;
  const KEY_STEP = 24;
  const [size, client] = across ? ["width", "clientX"] : ["height", "clientY"];
  const sizeOf = (panel) => panel.getBoundingClientRect()[size];
  const growthOf = (panel) => Number(getComputedStyle(panel).flexGrow);
  let grip = null;

  function resize(pixels) {
    const [room, growth] = [sizeOf(before) + sizeOf(after), growthOf(before) + growthOf(after)];
    const share = clamp(pixels, SMALLEST, room - SMALLEST) / room;
    [before.style.flexGrow, after.style.flexGrow] = [growth * share, growth * (1 - share)];
    divider.setAttribute("aria-valuenow", Math.round(100 * share));
  }

  const nudge = (pixels) => () => resize(sizeOf(before) + pixels);
  const divider = html("div", {
    class: "divider", role: "separator", tabindex: 0, "aria-label": "Resize the panels",
    "aria-orientation": across ? "vertical" : "horizontal",
    "aria-valuenow": Math.round((100 * growthOf(before)) / (growthOf(before) + growthOf(after))),
    pointerdown: (pointer) => {
      grip = pointer[client] - sizeOf(before);
      divider.setPointerCapture(pointer.pointerId);
    },
    pointermove: (pointer) => grip !== null && resize(pointer[client] - grip),
    lostpointercapture: () => (grip = null),
    keydown: onKeys({ [across ? "ArrowLeft" : "ArrowUp"]: nudge(-KEY_STEP), [across ? "ArrowRight" : "ArrowDown"]: nudge(KEY_STEP) }),
  });
  after.before(divider);
}

/** Gives a panel the whole page, or with null gives each its place again. */
function enlarge(chosen) {
  document.querySelector("main").classList.toggle("one-panel", chosen !== null);
  for (const panel of document.querySelectorAll("section")) {
    panel.classList.toggle("enlarged", panel === chosen);
    press(panel.querySelector(".enlarge"), panel === chosen);
  }
}

function arrangePanels() {
  for (const box of document.querySelectorAll("main, .panels")) {
    [...box.children].forEach((panel, at, all) => at > 0 && makeDivider(all[at - 1], panel, box.matches(".panels")));
  }
  for (const panel of document.querySelectorAll("section")) {
    panel.querySelector(".bar").append(html("button", {
      class: "enlarge", "aria-pressed": false, "aria-label": "Fill the page", title: "Fill the page; Esc goes back",
      click: () => enlarge(panel.matches(".enlarged") ? null : panel),
    }, svg("svg", { width: 10, height: 10 }, svg("path", { d: "M6,.5 h3.5 v3.5 M9.5,.5 L6,4 M4,9.5 h-3.5 v-3.5 M.5,9.5 L4,6" }))));
  }
}

