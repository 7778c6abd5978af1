// The rows of a ladder: an arrow, a note, or a run of retries that is folded into one.

const rungs = (() => {
  /** The notes of a command that say more than its arrows do. */
  function tellingNotes(root) {
    const telling = new Set([notesOf(root).end]);
    for (const part of root.kind === "request" ? root.parts : []) {
      const { start, end } = notesOf(part);
      if (root.parts.length > 1) telling.add(start);
      if (part.state === "failed" && (part !== root.parts.at(-1) || root.state !== "failed")) telling.add(end);
    }
    return telling;
  }

  function rowsOf(conversation, command) {
    const telling = command && tellingNotes(command);
    const rows = [];
    const byArrow = new Map();
    for (const event of conversation) {
      if (byArrow.has(event.arrow)) {
        byArrow.get(event.arrow).events.push(event);
      } else if (event.arrow !== NONE) {
        const arrow = arrowAt(event.arrow);
        rows.push({ start: event.start, events: [event], shown: arrow.shown, arrow });
        byArrow.set(event.arrow, rows.at(-1));
      } else if (event.command === NONE || event.dwords || telling?.has(event)) {
        rows.push({ start: event.start, events: [event], shown: event });
      }
    }
    return withNoiseMerged(rows);
  }

  /** A broken link yields invalid dwords and ERRORs one by one. Each place needs only one row. */
  function withNoiseMerged(rows) {
    const firsts = new Map();
    return rows.filter((row) => {
      const isNoise = row.events.every((event) => event.dwords && /^(ERROR$|.* invalid dwords?$)/.test(event.label));
      const key = row.shown.place + (row.arrow?.stops ?? "");
      const first = isNoise && firsts.get(key);
      if (!isNoise) firsts.clear();
      else if (!first) firsts.set(key, Object.assign(row, { copies: 1 }));
      else Object.assign(first, { copies: first.copies + 1 }).events.push(...row.events);
      return !first;
    });
  }

  /**
   * Replaces each run of tries that only repeat earlier ones by one row. `tryOf` names the try of
   * a row, if it is part of one, and `likenessOf` what the rows of a try have in common with others.
   */
  function fold(rows, tryOf, likenessOf) {
    const tries = new Map();
    rows.forEach((row) => tryOf(row) !== undefined && addTo(tries, tryOf(row), row));
    const seen = new Set();
    const repeats = new Set();
    for (const [each, own] of tries) {
      const likeness = likenessOf(each, own);
      if (seen.has(likeness) && !own.some((row) => row.events.includes(choice.event))) repeats.add(each);
      seen.add(likeness);
    }
    const folded = [];
    for (let at = 0, to; at < rows.length; at = Math.max(to, at + 1)) {
      for (to = at; to < rows.length && repeats.has(tryOf(rows[to])); ) to++;
      const run = rows.slice(at, Math.max(to, at + 1));
      const count = new Set(run.map(tryOf)).size;
      if (count < 2) folded.push(...run);
      else folded.push({ start: run[0].start, end: run.at(-1).start, events: [], count, hidden: run });
    }
    return folded;
  }

  function foldCommands(rows, root) {
    const parts = root.kind === "request" ? root.parts : [];
    const partOf = (row) => {
      const part = commands.get(row.shown.command);
      if (part?.whole === root) return part;
      return part === root ? undefined : parts[firstWhere(parts.length, (at) => parts[at].start > row.start) - 1];
    };
    return fold(rows, partOf, (part) => (part === parts.at(-1) ? part : `${part.text} ${part.outcome}`));
  }

  function foldConnections(rows) {
    const connectionOf = (row) => (emptyConnections.has(row.shown?.connection) ? row.shown.connection : undefined);
    const likenessOf = (connection, own) => own.map((row) => `${row.shown.label} ${row.arrow?.stops} ${row.arrow?.fate}`).join();
    return fold(rows, connectionOf, likenessOf);
  }

  function of(conversation, command, folding) {
    const rows = rowsOf(conversation, command);
    return folding && command ? foldConnections(foldCommands(rows, command)) : rows;
  }

  return { of };
})();

