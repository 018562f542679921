// The search of a site that is published as files. It reads what web/publishing/search_index.py writes.

const RESULTS_AT_ONCE = 20, FILES_AT_ONCE = 4;
const [form, outcome, list, more] = ["search", "outcome", "results", "more"].map((id) => document.getElementById(id));

async function read(name) {
  const answer = await fetch(`search-index/${name}.json`, { cache: "no-cache" });
  if (!answer.ok) throw new Error(`${answer.url} answers ${answer.status}`);
  return answer.json();
}

function wordsOf(text, folding) {
  const folded = [...text.normalize("NFC")].map((character) => {
    const code = character.codePointAt(0), range = folding.find(([first, last]) => first <= code && code <= last);
    return range ? range[2].replaceAll("*", character) : character;
  });
  return folded.join("").split(" ").filter(Boolean);
}

// The files with every word that begins so, and first those with the word itself.
function filesOf(word, groups) {
  const longer = groups.filter(([beginning]) => beginning.startsWith(word));
  const chosen = longer.length ? longer : groups.filter(([beginning]) => word.startsWith(beginning)).slice(-1);
  return chosen.flatMap(([beginning, count]) => {
    const bytes = [...new TextEncoder().encode(beginning)].map((byte) => byte.toString(16).padStart(2, "0"));
    return Array.from({ length: count }, (_, number) => `${bytes.join("")}-${number}`);
  });
}

// Lower is better, and null is no fit.
function rank([text, identifier, variant], words) {
  const own = text.split(" "), whole = words.join(" ");
  if (identifier === words.join("") && !variant) return 0;
  if (!words.every((word) => own.some((one) => one.startsWith(word)))) return null;
  const fits = [text === whole, text.startsWith(`${whole} `), words.every((word) => own.includes(word)), true];
  return 1 + 2 * fits.indexOf(true) + Boolean(variant);
}

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function result([, , variant, heading, page, , remark]) {
  return element(
    "li", {},
    element("p", { className: "lead" }, element("a", { href: page }, element("bdi", {}, heading))),
    variant && element("p", {}, "Matched the variant ", element("bdi", { className: "variant" }, variant)),
    element("p", { className: "quiet" }, remark),
  );
}

async function search(text, scheme) {
  const [folding, groups] = await Promise.all([read("folding"), read("groups")]);
  const words = wordsOf(text, folding);
  const ofRarestWord = words.map((word) => filesOf(word, groups)).sort((one, other) => one.length - other.length)[0];
  const ofIdentifier = words.length > 1 && /\d/.test(text) ? filesOf(words.join(""), groups).slice(0, 1) : [];
  const files = [...new Set([...ofIdentifier, ...(ofRarestWord ?? [])])];
  const found = new Map(), shown = new Set();

  async function showMore() {
    more.hidden = true;
    while (files.length && found.size < shown.size + RESULTS_AT_ONCE) {
      for (const entry of (await Promise.all(files.splice(0, FILES_AT_ONCE).map(read))).flat()) {
        const [, , , , page, itsScheme] = entry, place = rank(entry, words);
        const isBetter = place !== null && place < (found.get(page)?.place ?? Infinity);
        if (isBetter && (!scheme || scheme === itsScheme)) found.set(page, { page, place, entry });
      }
    }
    const waiting = [...found.values()].filter(({ page }) => !shown.has(page));
    waiting.sort((one, other) => one.place - other.place || one.entry[0].length - other.entry[0].length);
    for (const { page, entry } of waiting.slice(0, RESULTS_AT_ONCE)) {
      shown.add(page);
      list.append(result(entry));
    }
    const count = `${files.length ? "At least " : ""}${found.size.toLocaleString("en")} record${found.size === 1 ? "" : "s"}`;
    outcome.textContent = found.size ? count : `Nothing was found for “${text}”. Try fewer words.`;
    more.hidden = !files.length && shown.size === found.size;
  }

  more.addEventListener("click", () => showMore().catch(explain));
  await showMore();
}

function explain(error) {
  outcome.textContent = `The search index could not be read: ${error.message}`;
}

const asked = new URLSearchParams(location.search);
form.elements.q.value = asked.get("q") ?? "";
form.elements.scheme.value = asked.get("scheme") ?? "";
if (form.elements.q.value.trim()) {
  outcome.textContent = "Searching…";
  search(form.elements.q.value, form.elements.scheme.value).catch(explain);
}
