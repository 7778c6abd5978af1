// What the reader's choices do to the panels.

let conversation = [];

function showConversation() {
  conversation = conversationOf(choice.event);
  const hasCommand = Boolean(choice.event) && commandOf(choice.event) !== NONE;
  const hasConnection = Boolean(choice.event) && choice.event.connection !== NONE;
  const byCommand = hasCommand && (choice.byCommand || !hasConnection);
  byId("ladder-command").disabled = !hasCommand;
  byId("ladder-connection").disabled = !hasConnection;
  press(byId("ladder-command"), byCommand);
  press(byId("ladder-connection"), hasConnection && !byCommand);
  ladder.draw(conversation);
  topology.highlight(conversation);
}

function chooseEvent(event) {
  if (!event) return;
  choice.event = event;
  if (!timeline.hasLane(event.lane)) applyFilters();
  timeline.reveal(event.lane, event.start);
  eventList.reveal();
  details.draw(event);
  showConversation();
  history.replaceState(null, "", "#" + event.index);
}

function chooseMark(mark) {
  if (mark.event) chooseEvent(mark.event);
  else details.drawLoneMark(mark);
  timeline.reveal(mark.lane, mark.time);
}

function chooseDevice(name) {
  choice.device = choice.device === name ? null : name;
  showTab("events");
  applyFilters();
  timeline.revealDevice(name);
  topology.highlight(conversation);
}

function applyFilters() {
  const matches = choice.query.trim() ? matcherFor(choice.query) : null;
  timeline.rebuild(matches);
  eventList.rebuild(matches);
}

function zoomToSelection() {
  const event = choice.event;
  if (event) timeline.fit(extentOf(conversation.includes(event) ? conversation : [event]));
}

function showTab(chosen) {
  for (const name of ["commands", "events", "findings", "report"]) {
    byId(name).hidden = name !== chosen;
    press(byId(name + "-tab"), name === chosen);
  }
  eventList.reveal();
}

function toggle(button, apply) {
  button.addEventListener("click", () => {
    press(button, !isPressed(button));
    apply(isPressed(button));
    applyFilters();
  });
  return button;
}

function drawHeader() {
  document.title = `${data.title} · sas-sim`;
  byId("title").textContent = data.title;
  byId("summary").textContent = [
    `${formatCount(data.devices.length)} devices`,
    `${formatCount(events.length)} events` + (data.dropped ? ` after ${formatCount(data.dropped)} that were dropped` : ""),
    `seed ${data.seed}`,
  ].join(" · ");
  const filter = (name, pressed, apply) =>
    toggle(html("button", { id: "show-" + name.toLowerCase(), "aria-pressed": pressed }, name), apply);
  const layers = ["Phy", "Link", "Port", "Transport", "Application"].filter((name) => choice.layers.has(name.toUpperCase()));
  byId("filters").append(
    ...layers.map((name) => filter(name, true, (on) => choice.layers[on ? "add" : "delete"](name.toUpperCase()))),
    filter("Transitions", choice.transitions, (on) => (choice.transitions = on)));
  byId("legend").append(...Object.entries(STYLES).map(([style, name]) =>
    html("span", {}, html("span", { class: "swatch", style: colored(style) }), name)));
}

function listen() {
  const ladderOf = (byCommand) => () => {
    choice.byCommand = byCommand;
    showConversation();
  };
  const clicks = {
    "zoom-in": () => timeline.zoom(0.5),
    "zoom-out": () => timeline.zoom(2),
    "zoom-all": () => timeline.fit(whole),
    "zoom-selection": zoomToSelection,
    "commands-tab": () => showTab("commands"),
    "events-tab": () => showTab("events"),
    "findings-tab": () => showTab("findings"),
    "report-tab": () => showTab("report"),
    "ladder-command": ladderOf(true),
    "ladder-connection": ladderOf(false),
  };
  const step = (by) => () => eventList.step(by, true);
  const keys = {
    "+": clicks["zoom-in"], "=": clicks["zoom-in"], "-": clicks["zoom-out"], a: clicks["zoom-all"], z: zoomToSelection,
    ArrowDown: step(1), ArrowUp: step(-1), "/": () => byId("search").select(),
  };
  const searchKeys = { Enter: step(1), ArrowDown: step(1), ArrowUp: step(-1) };
  Object.entries(clicks).forEach(([id, action]) => byId(id).addEventListener("click", action));
  toggle(byId("empty-phys"), () => {});
  byId("search").addEventListener("input", () => {
    choice.query = byId("search").value;
    showTab("events");
    applyFilters();
  });
  addEventListener("keydown", (key) => {
    const action = (key.target === byId("search") ? searchKeys : keys)[key.key];
    if (!action || key.defaultPrevented || key.ctrlKey || key.metaKey || key.altKey) return;
    key.preventDefault();
    action();
  });
  addEventListener("resize", () => ladder.draw(conversation));
}

/** Opens at the event in the address, the first finding, the first command, or the whole trace. */
function openAtStart() {
  const named = /^#\d+$/.test(location.hash) ? events[Number(location.hash.slice(1))] : undefined;
  const first = named ?? data.marks[0]?.event ??
    events.find((event) => event.style === "command") ?? events.find((event) => event.command !== NONE);
  details.draw(null);
  showConversation();
  timeline.fit(whole);
  chooseEvent(first);
  zoomToSelection();
}

choice.transitions = events.every((event) => event.kind === "TRANSITION");
drawHeader();
topology.draw();
drawFindings();
drawReport();
listen();
timeline.start();
applyFilters();
openAtStart();
