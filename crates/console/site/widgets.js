// The parts that pages are made of.

import { keepFresh, retryIfPassing } from "./api.js";
import { fill, h, joined, refill } from "./dom.js";
import { address } from "./links.js";

const TYPING_MS = 250;
const ADVICE = {
  permission_denied: "Ask whoever runs Muster for that role, or sign in with another token.",
  unavailable: "It will be tried again.",
  not_found: "Check the spelling, or search under Records.",
};

export function heading(title, ...details) {
  document.title = `${title} · Muster`;
  return h("div.heading", h("h1", title), details.some(Boolean) && h("p", joined(details, " · ")));
}

export const section = (title, ...content) => h("section", h("h2", title), content);
export const quiet = (...text) => h("span.quiet", text);

/** `tone` is good, bad, warn, accent or plain. */
export const badge = (text, tone = "plain") => h(`span.badge.${tone}`, text);

export const empty = (what, advice, command) =>
  h("div.empty", h("strong", what), advice && h("p", advice), command && h("code", command));

export function problem(error) {
  if (error.name === "AbortError") return "";
  return h("div.problem", { role: "alert" }, h("strong", "This cannot be shown: ", error.message, "."), " ", ADVICE[error.code]);
}

/** A part of a page that loads by itself, so that one refusal does not hide the rest. */
export function later(load, show, { fresh = false } = {}) {
  const box = h("div", { "aria-busy": "true" }, quiet("Loading…"));
  let shown;
  async function update() {
    try {
      const loaded = await load();
      if (shown !== (shown = JSON.stringify(loaded))) refill(box, show(loaded));
    } catch (error) {
      if (!fresh) retryIfPassing(error, update);
      if (shown && error.code === "unavailable") return;
      shown = undefined;
      fill(box, problem(error));
    }
    box.removeAttribute("aria-busy");
  }
  update();
  if (fresh) keepFresh(update);
  return box;
}

/** `columns` maps each heading to its cell. A heading that starts with `#` is of numbers. */
export function table(columns, rows) {
  const kind = (name) => (name.startsWith("#") ? "number" : "");
  const head = Object.keys(columns).map((name) => h(`th.${kind(name)}`, { scope: "col" }, name.replace("#", "")));
  const cells = (row) => Object.entries(columns).map(([name, cell]) => h(`td.${kind(name)}`, [cell(row)]));
  return h("div.scroll", h("table", h("thead", h("tr", head)), h("tbody", rows.map((row) => h("tr", cells(row))))));
}

export const figures = (...all) =>
  h("dl.figures", all.filter(Boolean).map(([name, value, tone = ""]) => h(`div.${tone}`, h("dt", name), h("dd", value))));

/** Links that set one parameter of the present page. The first is what its absence means. */
export function tabs(page, parameters, name, choices) {
  const tab = ([value, text]) => {
    const current = (parameters[name] ?? "") === value;
    return h("a", { href: address(page, { ...parameters, [name]: value }), "aria-current": current && "true" }, text);
  };
  return h("div.tabs", choices.map(tab));
}

export const chip = (page, parameters, name, ...text) =>
  parameters[name] &&
  h("a.chip", { href: address(page, { ...parameters, [name]: "" }), title: "Remove this filter" }, text, " ✕");

/** A search box over `results(search)`. The address follows it, so that Back returns to the same list and page. */
export function searchable(page, parameters, hint, results, ...tools) {
  const box = h("div", results(parameters.search ?? ""));
  let timer;
  const search = () => {
    if (!box.isConnected) return;
    history.replaceState(null, "", address(page, { ...parameters, search: input.value }));
    fill(box, results(input.value));
  };
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_MS);
  };
  const input = h("input", { type: "search", value: parameters.search, placeholder: hint, "aria-label": hint, maxlength: 200, oninput });
  return [h("div.tools", input, tools), box];
}

export const noMatch = () => empty("Nothing matches.", "Try fewer or shorter words, or remove a filter.");
