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
  commandList.reveal();
  topology.follow(conversation);
  timeline.follow(conversation);
}

function chooseEvent(event) {
  if (!event) return;
  choice.event = event;
  byId("notice").hidden = true;
  timeline.reveal(event.lane, event.start);
  eventList.reveal();
  showChosenFinding();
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
  showList();
  applyFilters();
  timeline.revealDevice(name);
  topology.follow(conversation);
}

function applyFilters() {
  timeline.rebuild();
  eventList.rebuild();
  commandList.rebuild();
}

/** A last word that is nowhere whole is still being typed, unless it ends in a digit: disk4 is not disk40. */
function search(query) {
  choice.search = searchFor(query);
  if (choice.search && /\p{L}[_-]?$/u.test(query) && !events.some(choice.search.matches)) choice.search = searchFor(query + "*");
  showList();
  applyFilters();
  details.draw(choice.event);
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
  byId("count").hidden = chosen !== "events";
  byId("command-count").hidden = chosen !== "commands";
  eventList.reveal();
}

/** The search and the chosen device narrow two lists, of which the open one stays. */
function showList() {
  if (byId("commands").hidden) showTab("events");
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
    "only-device": () => chooseDevice(null),
    "ladder-command": ladderOf(true),
    "ladder-connection": ladderOf(false),
  };
  const step = (by) => () => (byId("commands").hidden ? eventList : commandList).step(by, true);
  const keys = {
    Escape: () => enlarge(null),
    "+": clicks["zoom-in"], "=": clicks["zoom-in"], "-": clicks["zoom-out"], a: clicks["zoom-all"], z: zoomToSelection,
    "/": () => byId("search").select(),
  };
  const stepKeys = { ArrowDown: step(1), ArrowUp: step(-1) };
  Object.entries(clicks).forEach(([id, action]) => byId(id).addEventListener("click", action));
  byId("search").addEventListener("input", () => search(byId("search").value));
  byId("search").addEventListener("keydown", onKeys({ ...stepKeys, Enter: (key) => step(key.shiftKey ? -1 : 1)() }));
  addEventListener("keydown", (key) => {
    if (key.target.matches("input, select")) return;
    onKeys(keys)(key);
    if (key.target === document.body) onKeys(stepKeys)(key);
  });
  // From a panel's buttons, the arrow keys go on to the panel.
  for (const bar of document.querySelectorAll(".bar")) {
    const enter = () => bar.parentNode.querySelector(":is(.scroll, #topology, canvas):not([hidden], [hidden] *)").focus();
    bar.addEventListener("keydown", (key) => key.target.matches("button") && onKeys({ ArrowDown: enter, ArrowUp: enter })(key));
  }
  addEventListener("hashchange", () => goTo(location.hash));
  new ResizeObserver(() => ladder.draw(conversation)).observe(byId("ladder-panel"));
}

const eventAt = (fragment) => (/^#\d+$/.test(fragment) ? events[Number(fragment.slice(1))] : undefined);

/** Goes to the event that a fragment of the address names, whatever hid it, or says that there is none. */
function goTo(fragment) {
  const event = eventAt(fragment);
  if (event) {
    if (!choice.layers.has(event.layer)) byId("show-" + event.layer.toLowerCase()).click();
    if (!isShown(event)) byId("show-transitions").click();
    if (choice.device !== null && choice.device !== event.lane.device) chooseDevice(null);
    if (choice.search && !choice.search.matches(event)) search((byId("search").value = ""));
    showTab("events");
    chooseEvent(event);
    zoomToSelection();
  } else if (fragment) {
    byId("notice").hidden = false;
    byId("notice").textContent = `This trace has no event ${fragment}. ` +
      (events.length ? `Its events are #0 to #${events.length - 1}.` : "It is empty.");
  }
}

/** A host's command comes before its discovery, and that before what expanders do among themselves. */
function firstCommandFrame() {
  const frames = events.filter((event) => event.frame && event.command !== NONE);
  const atHosts = frames.filter((event) => devices.get(event.lane.device)?.kind === "initiator");
  const among = atHosts.length ? atHosts : frames;
  return among.find((event) => event.style === "command") ?? among[0] ?? events.find((event) => event.command !== NONE);
}

/** Opens at the event in the address, the first finding, a failed or the first command, or the whole trace. */
function openAtStart() {
  const fragment = location.hash;
  const named = eventAt(fragment) ?? data.marks.find((mark) => mark.event)?.event;
  details.draw(null);
  showConversation();
  timeline.fit(whole);
  if (!eventAt(fragment) && (commandList.chooseTrouble() || data.ofFailure)) showTab("commands");
  if (named || !choice.event) chooseEvent(named ?? firstCommandFrame());
  zoomToSelection();
  goTo(fragment);
  topology.fit();
}

choice.transitions = events.every((event) => event.kind === "TRANSITION");
drawHeader();
arrangePanels();
topology.start();
drawFindings();
drawReport();
listen();
timeline.start();
applyFilters();
openAtStart();
