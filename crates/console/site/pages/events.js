// The live feed of resource events.

import { pageSignal, stream } from "../api.js";
import { fill, h } from "../dom.js";
import { change, keyOf, moment } from "../format.js";
import { link, nameOf } from "../links.js";
import { badge, chip, empty, heading, problem, table } from "../widgets.js";
import { named, served } from "./line.js";
import { figure } from "./stock.js";

const KEPT = 200;
const LOOK_BACK = 25;
const [RETRY_MS, DRAW_MS] = [2000, 200];
const PASSING = [undefined, "unavailable", "resource_exhausted", "deadline_exceeded"];

function kind(event) {
  if (event.closes) return badge("Closed");
  if (event.allocation) return badge("Allocated", "warn");
  return event.status === "EVENT_STATUS_PLANNED" && badge("Planned");
}

const COLUMNS = {
  Time: (event) => moment(event.time),
  Event: (event) => [named(event), " ", kind(event)],
  "Stock line": (event) => link(event.resource, keyOf(event.resource)),
  For: served,
  "#Change": (event) => change(event),
  "#On hand": (event) => figure(event.onHand),
};

export function events(parameters) {
  const [page, state, fault] = [pageSignal(), h("span", { role: "status" }), h("div")];
  const none = empty("No recent events.", "They appear here as they are recorded. To record one:", "muster record LINE 20 UNIT");
  const list = table(COLUMNS, []);
  const body = list.querySelector("tbody");
  let [cursor, arrived, paused, connection] = ["", [], false, undefined];

  function draw() {
    body.prepend(...table(COLUMNS, arrived.toReversed()).querySelectorAll("tbody tr"));
    [...body.children].slice(KEPT).forEach((row) => row.remove());
    [arrived, none.hidden, list.hidden] = [[], body.children.length > 0, !body.children.length];
  }

  async function follow(signal) {
    while (!signal.aborted) {
      try {
        const start = cursor ? { cursor } : { fromNow: true, lookBackEntries: LOOK_BACK };
        for await (const message of stream("Resource/WatchResourceEvents", { ...start, resource: parameters.resource }, signal)) {
          if (!arrived.length) setTimeout(draw, DRAW_MS);
          [cursor, arrived] = [message.cursor ?? cursor, [...arrived, ...(message.events ?? [])].slice(-KEPT)];
          const now = message.caughtUp ? badge("Live", "good") : badge("Catching up", "warn");
          if (state.textContent !== now.textContent) fill(state, now);
        }
      } catch (error) {
        if (signal.aborted) return;
        if (!PASSING.includes(error.code)) return [fill(fault, problem(error)), fill(state, badge("Stopped", "bad"))];
      }
      fill(state, badge("Reconnecting", "warn"));
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }

  // A hidden tab gives its connection back, and later resumes from its cursor.
  function connect() {
    connection?.abort();
    connection = new AbortController();
    if (paused || document.hidden) fill(state, badge("Paused"));
    else follow(AbortSignal.any([page, connection.signal]));
  }

  const onclick = ({ target }) => {
    paused = !paused;
    target.textContent = paused ? "Resume" : "Pause";
    connect();
  };
  document.addEventListener("visibilitychange", connect, { signal: page });
  none.hidden = list.hidden = true;
  connect();
  return [
    heading("Events", `The latest ${KEPT} at most, in the order of recording, newest first.`),
    h("div.tools", h("button", { type: "button", onclick }, "Pause"), state,
      parameters.resource && chip("events", parameters, "resource", nameOf(parameters.resource))),
    fault, none, list,
  ];
}
