// Long names, shortened so that no two of them read alike.

const allNames = [...new Set([...devices.keys(), ...data.lanes.map((lane) => lane.device)])];
const shortNamesByLength = new Map();

/** Cuts a name's longest words and keeps its numbers, as in "enc…21-sl…29". It may remain too long. */
function abbreviated(name, length) {
  const words = [...name.matchAll(/(\p{L}{3,})([-_ ]?)|./gsu)].map(([text, letters = ""]) => ({ text, kept: [...letters] }));
  const written = () => words.map((word) => word.text).join("");
  while ([...written()].length > length) {
    const longest = words.reduce((one, other) => (other.kept.length > one.kept.length ? other : one));
    if (longest.kept.length <= 1) break;
    longest.kept.pop();
    longest.text = longest.kept.join("") + "…";
  }
  return written();
}

/** The ways to write a name in so many characters: abbreviated, by its ends, and around each other part. */
function cutsOf(name, length) {
  const letters = [...name];
  if (letters.length <= length) return [name];
  const part = (from, to) => letters.slice(from, to).join("");
  const ends = (head) => part(0, head) + "…" + part(letters.length - (length - 1 - head));
  const inner = (from) => "…" + part(from, from + length - 2) + "…";
  return [
    ...[abbreviated(name, length)].filter((cut) => [...cut].length <= length),
    ends(Math.floor((length - 1) / 2)), ends(0), ends(length - 1),
    ...Array.from({ length: letters.length - length }, (_, from) => inner(from + 1)),
  ];
}

/** Gives names that read alike their next cut, until none do. The last resort is the whole name. */
function shortenAll(length) {
  const cuts = new Map(allNames.map((name) => [name, cutsOf(name, length)]));
  const shortOf = (name) => cuts.get(name)[0] ?? name;
  for (let changed = true; changed;) {
    const owners = new Map();
    allNames.forEach((name) => addTo(owners, shortOf(name), name));
    const alike = [...owners.values()].filter((names) => names.length > 1).flat();
    changed = alike.map((name) => cuts.get(name).shift()).some(Boolean);
  }
  return new Map(allNames.map((name) => [name, shortOf(name)]));
}

/** A device's name in so many characters, or in more where fewer cannot tell it from another. */
function shortName(name, length = 20) {
  if (!shortNamesByLength.has(length)) shortNamesByLength.set(length, shortenAll(Math.max(4, length)));
  return shortNamesByLength.get(length).get(name) ?? name;
}

const ruler = document.createElement("canvas").getContext("2d");
const SANS = getComputedStyle(document.body).fontFamily;

/** The pixels that the widest of some texts takes, in a font such as "600 12px". */
function widthOf(texts, font) {
  ruler.font = `${font} ${SANS}`;
  return Math.ceil(texts.reduce((widest, text) => Math.max(widest, ruler.measureText(text).width), 0));
}

