const byId = (id) => document.getElementById(id);
// The page may stand below a proxy's prefix, and below /t/TOKEN/.
const [, prefix, inPath] = location.pathname.match(/^(.*?)(?:\/t\/([^/]+))?\/?$/);
const root = location.origin + prefix;
let token = (inPath ?? "").replace(/%[0-7][0-9a-f]/gi, decodeURIComponent); // a token is ASCII
let pairs = [];
let asking = new AbortController();

/** Strings among the children become text nodes, so nothing is ever read as HTML. */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Keeps a text's own direction from reordering what stands around it. */
const isolated = (text) => make("bdi", {}, text);
const pair = (source, target) => [isolated(source), " → ", isolated(target)];
const chosen = () => pairs[byId("pair").selectedIndex];

function say(message, failed = false) {
  byId("status").textContent = message;
  byId("status").className = failed ? "failed" : "";
}

async function call(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  if (token) headers.Authorization = `Bearer ${token}`;
  const request = { method: body ? "POST" : "GET", headers, body: JSON.stringify(body), signal };
  const reply = await fetch(`${root}/api/v1/${path}`, request).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  if (reply.ok) return reply.json();
  if (reply.status === 401) {
    byId("unlock").hidden = false;
    byId("token").select();
    byId("token").focus();
    throw new Error(token ? "The server did not accept that token." : "Give the token first.");
  }
  const refusal = await reply.json().catch(() => ({})); // a proxy's may not be JSON
  throw new Error(`The server refused: ${refusal.error ?? `status ${reply.status}`}`);
}

// Suggestions

function withDoubts({ target, doubts }) {
  const characters = Array.from(target); // spans count code points, and strings count UTF-16 units
  const between = (start, end) => characters.slice(start, end).join("");
  const pieces = [];
  let done = 0;
  for (const [start, end] of doubts) {
    pieces.push(between(done, start), make("mark", { title: "Probably needs an edit" }, between(start, end)));
    done = end;
  }
  return [...pieces, between(done)];
}

function difference({ word, stored, layer }) {
  if (word && stored) return [isolated(word), " for ", isolated(stored), layer && ` (same ${layer})`];
  return [isolated(word ?? stored), word ? " is new" : " is gone"];
}

function provenance(part) {
  const details = [
    part.slot && [`slot ${part.slot}`],
    part.stored_as && ["stored as ", isolated(part.stored_as)],
    part.reason && [isolated(part.reason)],
    ...part.units.map((id) => [`unit ${id}`]),
  ].filter(Boolean);
  const text = part.source && part.origin !== "example" ? pair(part.source, part.text) : [isolated(part.text)];
  return [...text, make("span", { className: "note" }, details.flatMap((detail) => [" · ", ...detail]))];
}

function traced(trace) {
  const changed = trace.words.filter((word) => word.layer !== "word");
  const lines = [
    ...trace.stages.map(({ stage, passed, reason }) => [`${stage} stage`, `${passed ? "passed" : "failed"}: ${reason}`]),
    trace.match !== null && ["match", String(trace.match)],
    trace.source_skeleton && ["skeleton", pair(trace.source_skeleton, trace.target_skeleton)],
    changed.length && ["differs", changed.flatMap((word, n) => [n && "; ", ...difference(word)])],
    ...trace.parts.map((part) => [part.origin.replace("_", " "), provenance(part)]),
    trace.sent && ["sent", isolated(trace.sent)],
    ...trace.units.map((unit) => [`unit ${unit.id}`, pair(unit.source, unit.target)]),
  ].filter(Boolean);
  return make("dl", {}, lines.flatMap(([label, value]) => [make("dt", {}, label), make("dd", {}, value)]));
}

function card(suggestion, index, lang) {
  const { kind, score, confidence, engine, direction, matched_source: matched } = suggestion;
  const notes = [
    confidence !== null && `confidence ${Math.round(confidence * 100)}%`,
    engine && `engine: ${engine}`,
    direction === "reverse" && "rests on a translation in the other direction",
    direction === "indirect" && "rests on translations of a third language",
    suggestion.competing && "the memory translates this source in several ways",
  ].filter(Boolean);
  return make("li", { className: kind },
    make("p", {},
      make("span", { className: "kind" }, `${kind} ${score}`), " ",
      make("span", { className: "note" }, notes.join(" · "))),
    make("p", { className: "target", dir: "auto", lang }, withDoubts(suggestion)),
    matched && kind !== "exact" && make("p", { className: "note" }, "From: ", isolated(matched)),
    suggestion.warnings.map(({ message }) => make("p", { className: "warning" }, "Warning: ", message)),
    make("details", { open: index === 0 }, make("summary", {}, "Trace"), traced(suggestion.trace)));
}

async function suggest() {
  asking.abort(); // a slow answer must not replace a later one
  const { signal } = (asking = new AbortController());
  const { source, target } = chosen();
  byId("suggestions").replaceChildren();
  say("Looking…");
  try {
    const { suggestions, stages } = await call("suggest", { text: byId("text").value, source, target }, signal);
    byId("suggestions").replaceChildren(...suggestions.map((each, index) => card(each, index, target)));
    const count = suggestions.length;
    const doubts = suggestions.some((each) => each.doubts.length) ? " Marked words probably need an edit." : "";
    if (count) say(`${count} suggestion${count > 1 ? "s" : ""}.${doubts}`);
    else say(["No suggestion.", ...stages.map(({ stage, reason }) => `${stage}: ${reason}.`)].join(" "));
  } catch (error) {
    if (!signal.aborted) say(error.message, true);
  }
}

// Tools

/** Each tool, its setting, and its address with the given text in the token's place. */
function tools(secret) {
  const base = secret ? `${root}/t/${secret}` : root;
  const host = `${location.hostname}:${location.port || 80}`;
  const bare = !secret && !prefix && location.protocol === "http:"; // a host and port can say no more
  const action = "TranslateJson?input=TEXT&srcLangCode=SOURCE&trgLangCode=TARGET";
  return [
    ["Weblate", "tmserver, with scores", `${base}/tmserver`],
    ["Weblate and others", "LibreTranslate", `${base}/`],
    ["OmegaT", "Apertium, custom server", base],
    ["Virtaal", "amaGama", `${base}/tmserver/`],
    ["Trados", "OPUS-CAT, host and port", bare && host],
    ["memoQ", "OPUS-CAT, port on the same machine", bare && (location.port || "80")],
    ["Wordfast", "Custom MT, with its variables for TEXT, SOURCE and TARGET", `${base}/MtRestService/${action}`],
    ["Your own program", "JSON API", `${base}/api/v1`],
  ];
}

const breakable = (address) => address.split(/(?=[/?&])/).flatMap((piece) => [make("wbr", {}), piece]);

async function copy(text, tool) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Plain HTTP from another machine has only the older way.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    if (!copied) return `The browser would not copy. The address is ${text}`;
  }
  return `Copied the address for ${tool}${token ? ", with the token in it" : ""}.`;
}

/** The token is copied but not shown, for screens get shared. */
function showTools(locked = false) {
  const real = tools(encodeURIComponent(token));
  byId("tools").replaceChildren(...tools((token || locked) && "TOKEN").map(([tool, setting, shown], n) => {
    const onclick = async () => (byId("copied").textContent = await copy(real[n][2], tool));
    const button = { type: "button", ariaLabel: `Copy the address for ${tool}`, disabled: locked, onclick };
    return make("tr", {},
      make("th", { scope: "row" }, tool),
      make("td", {}, setting),
      make("td", {}, shown ? make("code", {}, breakable(shown)) : "Needs a server on its own machine, with no token"),
      make("td", {}, shown && make("button", button, "Copy")));
  }));
}

async function start() {
  try {
    pairs = await call("languages");
    byId("pair").replaceChildren(...pairs.map(({ source, target }) => new Option(`${source} → ${target}`)));
    byId("unlock").hidden = true;
    byId("text").focus();
    say(pairs.length ? "" : "The memory is empty. Fill it with mmtm import, and load this page again.");
  } catch (error) {
    say(error.message, true);
  }
  showTools(!byId("unlock").hidden);
}

byId("unlock").onsubmit = (event) => {
  event.preventDefault();
  token = byId("token").value.trim();
  start();
};
byId("ask").onsubmit = (event) => {
  event.preventDefault();
  suggest();
};
byId("text").onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  byId("ask").requestSubmit();
};
start();
