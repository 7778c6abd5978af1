// The list of requests, and of commands that belong to none, with their outcomes and latencies.

const commandList = (() => {
  const panel = html("div", { id: "command-rows", class: "scroll", tabindex: 0, "aria-label": "Commands" });
  const only = toggle(html("button", { id: "only-trouble", "aria-pressed": false }, "Only failed and slow"), () => {});
  const all = rowsOfCommands();

  /** A driver that does not name its requests still shows its retries: they repeat a failure. */
  function rowsOfCommands() {
    const rows = [];
    const latest = new Map();
    const roots = [...commands.values()].filter((command) => !command.whole);
    for (const command of roots.sort((a, b) => a.start - b.start)) {
      const key = JSON.stringify([command.initiator, command.target, command.text]);
      const before = latest.get(key);
      if (command.kind !== "request" && before?.command.kind === "command" && before.command.state === "failed" && before.command.end <= command.start) {
        Object.assign(before, { command, tries: before.tries + 1 });
        before.members.push(command);
      } else {
        const retries = command.parts.filter((part) => part.kind === "retry" && part.text === command.parts.at(-1).text);
        rows.push({ start: command.start, command, members: [command], tries: 1 + retries.length });
        latest.set(key, rows.at(-1));
      }
    }
    return rows;
  }

  const standsOut = ({ command }) => command.state !== "good" || command.slow;

  /** The end of a failure is what the reader wants first, and the start of anything else. */
  function choose(command) {
    tell(command);
    choice.byCommand = true;
    const frames = told.events.filter((event) => event.frame && event.command !== NONE);
    const last = notesOf(command).end ?? frames.at(-1);
    chooseEvent((command.state === "failed" ? last : frames[0]) ?? told.events[0]);
    zoomToSelection();
  }

  function rowFor(row) {
    const { command, tries } = row;
    const classes = ["command", command.state, command.slow && "slow"].filter(Boolean);
    const route = `${command.initiator} → ${command.target}`;
    const outcome = (tries > 1 ? `${formatCount(tries)} tries · ` : "") + command.outcome;
    return html("div", { class: classes.join(" "), title: `${command.text}\n${route}\n${outcome}` },
      html("span", { class: "time" }, formatMicros(row.start)),
      html("span", { class: "what" }, html("strong", {}, command.text)),
      html("span", { class: "latency" }, command.state === "open" ? "" : (command.slow ? "slow · " : "") + formatSpan(command.end - row.start)),
      html("span", { class: "ending" },
        html("span", { class: "route" }, `${shortName(command.initiator)} → ${shortName(command.target)}`), " · ",
        html("span", { class: "outcome" }, outcome)));
  }

  const list = rowList(panel, {
    rowFor,
    choose: (row) => choose(row.command),
    positionOfChosen: (rows) => rows.findIndex((row) => row.members.includes(told.command)),
    height: 36,
  });

  /** Lists the commands of the chosen device that have an event which the search finds. */
  function rebuild() {
    const isWanted = (event) => (choice.device === null || event.lane.device === choice.device) && (choice.search?.matches(event) ?? true);
    const hasWanted = (command) => command.events.some(isWanted) || command.parts.some(hasWanted) ||
      (!choice.search && command.target === choice.device);
    const isNarrowed = choice.search || choice.device !== null;
    const listed = all.filter((row) => (!isPressed(only) || standsOut(row)) && (!isNarrowed || row.members.some(hasWanted)));
    byId("command-count").textContent = listed.length < all.length ? `${formatCount(listed.length)} of ${formatCount(all.length)}` : "";
    list.show(listed, isNarrowed ? "No command matches. The Events tab has what belongs to none." : "There is no such command in this trace.");
  }

  function drawSummary() {
    const counts = { failed: (each) => each.state === "failed", slow: (each) => each.slow, "without an end": (each) => each.state === "open" };
    const figures = Object.entries(counts).map(([name, holds]) => [all.filter((row) => holds(row.command)).length, name]);
    const summary = [[all.length, "in all"], ...figures.filter(([count]) => count)].map(([count, name]) => `${formatCount(count)} ${name}`);
    byId("commands-tab").classList.toggle("alarm", figures[0][0] > 0);
    return html("div", { class: "summary" }, html("span", { class: "hint" }, summary.join(" · ")), only);
  }

  /** Chooses the last request that went wrong, and says whether there is one. */
  function chooseTrouble() {
    const requests = all.filter(({ command }) => command.kind === "request");
    const candidates = requests.length ? requests : all;
    const trouble = candidates.findLast(({ command }) => command.state === "failed") ??
      (data.ofFailure ? candidates.findLast(standsOut) ?? candidates.at(-1) : undefined);
    if (trouble) choose(trouble.command);
    return Boolean(trouble);
  }

  panel.style.setProperty("--time-width", formatMicros(whole[1]).length * 7 + "px");
  byId("commands").append(drawSummary(), panel);
  new ResizeObserver(list.reveal).observe(panel);
  return { ...list, rebuild, chooseTrouble };
})();

