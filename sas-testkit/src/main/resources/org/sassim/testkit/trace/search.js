// The search. An event must meet every term of a query, in its place, its text or a field.

const WORD_START = String.raw`(?<![\p{L}\p{N}]|\d\.(?=\d))`;
const WORD_END = String.raw`(?![\p{L}\p{N}]|(?<=\d)\.\d)`;

function memoized(compute) {
  const known = new Map();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key);
  };
}

/** The pattern for whole words in a row. A star stands for the rest of a word. */
function patternOf(phrase) {
  const body = phrase.trim().replace(/[\\^$.+?()[\]{}|/]/g, "\\$&")
    .replace(/\*+/g, String.raw`[\p{L}\p{N}_]*`).replace(/:?\s+/g, String.raw`:?\s+`);
  return (/^\s*[\p{L}\p{N}]/u.test(phrase) ? WORD_START : "") + body + (/[\p{L}\p{N}]\s*$/u.test(phrase) ? WORD_END : "");
}

const regexOf = (phrase) => new RegExp(patternOf(phrase), "iu");

/** The value of 42, 2Ah or 0x2A at the start of a text, or else null. */
function numberIn(text) {
  const [, suffixed, plain] = /^(?:([\da-f]+)h|(0x[\da-f]+|\d+))(?= |$)/i.exec(text) ?? [];
  return suffixed ? BigInt("0x" + suffixed) : plain ? BigInt(plain) : null;
}

// A term may have `holds(event)`, `inText(text)` and `inField(name, text)`. The last two return what they found.

function phraseTerm(phrase) {
  const regex = regexOf(phrase);
  const inText = (text) => regex.exec(text)?.[0];
  return { phrase, inText, inField: (name, text) => inText(`${name}: ${text}`) };
}

/** Traces have colons of their own, as in SL_CC0:Idle, so the term also matches as it is written. */
function fieldTerm(name, value, written) {
  if (name.toLowerCase() === "at") return { holds: (event) => event.lane.device.toLowerCase() === value.toLowerCase() };
  if (name.toLowerCase() === "is") return { holds: (event) => STYLES[event.style]?.toLowerCase() === value.toLowerCase() };
  const [names, values, number] = [regexOf(name.replaceAll("_", " ")), regexOf(value), numberIn(value)];
  const hasValue = (text) => values.test(text) || (number !== null && numberIn(text) === number);
  const pair = phraseTerm(`${name} ${value}`);
  const literal = phraseTerm(written);
  return {
    phrase: `${name} ${value}`,
    inText: (text) => pair.inText(text) ?? literal.inText(text),
    inField: (field, text) => (names.test(field) && hasValue(text) ? `${field}: ${text}` : undefined),
  };
}

/** Whether the trace puts numbers after a word, as it does after "tag" and "phy". */
const takesNumber = memoized((word) => {
  const regex = new RegExp(patternOf(word) + String.raw` \d`, "iu");
  return strings.some((text) => regex.test(text));
});

function termsOf(query) {
  const TOKEN = /(-(?=[\p{L}\p{N}"]))?(?:("[^"]+"|[^\s":=]+)[:=])?("[^"]*"?|[^\s"]+)/gu;
  const unquoted = (text) => text.replaceAll('"', "").trim();
  const tokens = [];
  for (const [written, minus, name, value] of query.matchAll(TOKEN)) {
    const before = tokens.at(-1);
    if (/^\d+$/.test(written) && before && !before.name && /^\p{L}+$/u.test(before.value) && takesNumber(before.value)) {
      before.value += " " + written;
    } else if (unquoted(value)) {
      tokens.push({ minus, name, value });
    }
  }
  return tokens.map(({ minus, name, value }) => ({
    ...(name ? fieldTerm(unquoted(name), unquoted(value), unquoted(`${name}:${value}`)) : phraseTerm(unquoted(value))),
    excludes: Boolean(minus),
  }));
}

/** The test of a term. Events share their texts and frames, so each of those is looked at once. */
function testOf({ holds, inText, inField }) {
  if (holds) return holds;
  const textHas = memoized(inText);
  const fieldHas = memoized((key) => inField(strings[Math.floor(key / strings.length)], strings[key % strings.length]));
  const frameHas = memoized(({ fields }) =>
    fields.some((name, at) => at % 4 === 0 && fieldHas(name * strings.length + fields[at + 1])));
  return (event) => Boolean(textHas(event.place) || textHas(event.text) || (event.frame && frameHas(event.frame)));
}

/** What a query finds, or null if it asks for nothing. */
function searchFor(query) {
  const terms = termsOf(query);
  if (!terms.length) return null;
  const tests = terms.map(testOf);
  const wanted = terms.filter((term) => term.phrase && !term.excludes);
  const highlights = new RegExp(`(${wanted.map((term) => patternOf(term.phrase)).join("|") || "(?!)"})`, "iu");
  return {
    matches: (event) => terms.every((term, at) => tests[at](event) !== term.excludes),
    /** What the terms find in a field. With an event, only those that its place and text do not explain. */
    foundIn: (field, event) => wanted
      .filter((term) => !event || !(term.inText(event.place) || term.inText(event.text)))
      .map((term) => term.inField(field.name, field.text)).find(Boolean),
    highlighted: (text) => text.split(highlights).map((part, at) => (at % 2 ? html("mark", {}, part) : part)),
  };
}

/** A text's nodes, with what the present search finds in it marked. */
const highlighted = (text) => choice.search?.highlighted(text) ?? [text];

