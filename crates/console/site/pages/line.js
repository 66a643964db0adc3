// One stock line: its figures, its chart, its plans and its history.

import { call } from "../api.js";
import { levelChart } from "../chart.js";
import { h, joined } from "../dom.js";
import { amount, change, day, isNegative, isZero, keyOf, moment, signed } from "../format.js";
import { address, link, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { adding, get, pagesOf } from "../records.js";
import { badge, empty, figures, heading, later, quiet, section, table, tabs } from "../widgets.js";
import { figure } from "./stock.js";

const DAY_MS = 86_400_000;
const [LATEST, MOST] = [200, 1000];

/** With its key, unless Muster made that up: it is the document number that people reconcile by. */
export const named = ({ key, name }) => [recordLink(`resource_event/${key}`, name), !/^(row-|[\da-f-]{36})/.test(key) && [" ", quiet(key)]];

export const served = (event) => joined((event.requirements ?? []).map(({ requirement }) => link(requirement, keyOf(requirement))), ", ");

async function levels(resource, days) {
  const offset = (sign) => (days ? new Date(Date.now() + sign * days * DAY_MS).toISOString() : undefined);
  const [history, projection, opening] = await Promise.all([
    call("Resource/ListHistory", { resource, newestFirst: true, startTime: offset(-1), pageSize: days ? MOST : LATEST }),
    call("Resource/GetProjection", { resource, endTime: offset(1), pageSize: MOST }),
    days && call("Resource/GetAvailability", { resource, time: offset(-1) }),
  ]);
  const entries = (history.entries ?? []).toReversed();
  return { entries, opening: !history.nextPageToken && opening?.onHand, projection, isCut: history.nextPageToken };
}

function chart({ entries, opening, projection: { onHand, steps = [], nextPageToken }, isCut }, days, onlyPast) {
  if (!entries.length && !steps.length && !days) return empty("Nothing has happened on this line yet.", "Record a receipt:", "muster record LINE 20 UNIT");
  const past = entries.map(({ event, balance }) => ({ at: Date.parse(event.time), level: balance, name: event.name }));
  const now = Math.max(Date.now(), past.at(-1)?.at ?? 0);
  if (opening) past.unshift({ at: Math.min(now - days * DAY_MS, past[0]?.at ?? now), level: opening, name: "Opening" });
  const future = steps.map((step) => ({ at: Math.max(now, Date.parse(step.time)), level: step.projected, name: step.name }));
  return [
    onlyPast && past.length ? levelChart(past, [], "Last event") : levelChart([...past, { at: now, level: onHand, name: "On hand" }], future, "Now"),
    isCut && h("p.quiet", `The chart has the latest ${entries.length} events.`),
    nextPageToken && h("p.quiet", `The chart has the first ${steps.length} plans.`),
  ];
}

function summary([stock, { projected, firstShortfall }]) {
  return figures(
    ["On hand", amount(stock.onHand)],
    ["Allocated", amount(stock.allocated)],
    ["Available", amount(stock.available), isNegative(stock.available) ? "bad" : ""],
    !isZero(stock.expired) && ["Expired", amount(stock.expired), "warn"],
    ["After all plans", amount(projected), isNegative(projected) ? "bad" : ""],
    firstShortfall && [`Short on ${day(firstShortfall.time)}`, amount(firstShortfall.quantity), "bad"],
  );
}

const withPlan = async (step) => ({ ...step, plan: (await get(step.event)).fields });

const PLANS = {
  Due: (step) => [moment(step.time), " ", step.overdue && !step.allocation && badge("Overdue", "warn")],
  Plan: (step) => named(step.plan),
  For: (step) => served(step.plan),
  "#Change": (step) => signed(step.change),
  "#Projected": (step) => figure(step.projected),
};

const HISTORY = {
  Time: ({ event }) => moment(event.time),
  Event: ({ event }) => named(event),
  For: ({ event }) => served(event),
  "#Change": ({ event }) => change(event),
  "#Balance": ({ balance }) => figure(balance),
};

export async function line(parameters) {
  const { ref: resource } = parameters;
  const days = Number(parameters.span) || undefined;
  const { fields } = await get(resource);
  const fresh = { fresh: true, size: 20 };
  const present = () =>
    Promise.all([call("Resource/GetAvailability", { resource }), call("Resource/GetProjection", { resource, pageSize: 1 })]);
  return [
    heading(fields.name, link(fields.item), link(fields.location), fields.lot && `Lot ${fields.lot}`,
      h("a", { href: address("events", { resource }) }, "Live events"), recordLink(resource)),
    later(present, summary, fresh),
    h("section.card",
      tabs("line", parameters, "span", [["", "Latest events"], ["past", "Up to the last event"], ["30", "± 30 days"], ["365", "± 1 year"]]),
      later(() => levels(resource, days), (loaded) => chart(loaded, days, parameters.span === "past"), fresh)),
    section("Open plans",
      paged(adding(withPlan, pagesOf("Resource/GetProjection", { resource }, "steps")), (steps) => table(PLANS, steps), quiet("Nothing is planned or held."), fresh)),
    section("History",
      paged(pagesOf("Resource/ListHistory", { resource, newestFirst: true }, "entries"), (entries) => table(HISTORY, entries), quiet("There are no events yet."), fresh)),
  ];
}
