// A long list, a page at a time.

import { keepFresh, retryIfPassing } from "./api.js";
import { fill, h, refill } from "./dom.js";
import { problem, quiet } from "./widgets.js";

/** A filtered page may be short or empty and not be the last, so this asks until it is full. */
async function gather(source, pageToken, size, isWanted) {
  const members = [];
  do {
    const page = await source({ pageToken, pageSize: size - members.length });
    members.push(...page.members);
    pageToken = page.token;
  } while (pageToken && members.length < size && isWanted());
  return { members, next: pageToken };
}

/**
 * `source` takes a page's token and size. `show` takes its members. `none` stands for an empty list.
 * The `main` list of a page keeps its place in the browser's history.
 */
export function paged(source, show, none, { size = 50, fresh = false, main = false } = {}) {
  const [content, place] = [h("div", quiet("Loading…")), h("span.quiet", { "aria-live": "polite" })];
  // Disabled in name only, since a button that is really disabled drops the keyboard's focus.
  const button = (text, wanted) =>
    h("button", { type: "button", onclick: ({ target }) => target.ariaDisabled === "false" && turnTo(wanted()) }, text);
  const back = button("Previous", () => tokens.slice(0, -1));
  const forward = button("Next", () => [...tokens, next]);
  const pager = h("div.pager", { hidden: true }, back, place, forward);
  const box = h("div", { "aria-busy": "true" }, content, pager);
  let [tokens, next, shown, latest] = [(main && history.state?.tokens) || [""], "", undefined, 0];

  async function turnTo(wanted) {
    await load(wanted);
    if (main && box.isConnected) history.replaceState({ tokens }, "");
    if (box.getBoundingClientRect().top < 0) box.scrollIntoView();
  }

  async function load(wanted) {
    const turn = ++latest;
    try {
      const page = await gather(source, wanted.at(-1), size, () => turn === latest && box.isConnected);
      if (turn !== latest) return;
      [tokens, next] = [wanted, page.next];
      if (shown !== (shown = JSON.stringify(page.members))) {
        refill(content, page.members.length ? show(page.members) : tokens.length > 1 ? quiet("There are no more.") : none);
      }
      [back.ariaDisabled, forward.ariaDisabled] = [String(tokens.length === 1), String(!next)];
      [place.textContent, pager.hidden] = [`Page ${tokens.length}`, tokens.length === 1 && !next];
    } catch (error) {
      if (!fresh) retryIfPassing(error, () => turn === latest && load(wanted));
      if (shown && error.code === "unavailable") return;
      shown = undefined;
      fill(content, problem(error));
    }
    box.removeAttribute("aria-busy");
  }

  load(tokens);
  if (fresh) keepFresh(() => box.isConnected && load(tokens));
  return box;
}
