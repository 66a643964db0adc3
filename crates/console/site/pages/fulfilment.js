// How far a requirement is met.

import { call } from "../api.js";
import { h } from "../dom.js";
import { amount, isZero, keyOf, moment, word } from "../format.js";
import { link, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { get, pagesOf } from "../records.js";
import { badge, empty, figures, heading, later, section, table } from "../widgets.js";

export const fulfilmentOf = (requiredResource) => call("Task/GetFulfilment", { requiredResource, pageSize: 1 });

export function progress({ required, issued, allocated }) {
  if (isZero(required)) return "";
  const part = (name, quantity) => {
    const node = h(`span.${name}`);
    node.style.width = `${Math.min(100, (100 * Number(quantity?.value ?? 0)) / Number(required.value))}%`;
    return node;
  };
  const words = `${amount(issued)} issued and ${amount(allocated)} allocated, of ${amount(required)}`;
  return h("div.bar", { role: "img", "aria-label": words, title: words }, part("issued", issued), part("held", allocated));
}

const summary = (met, { archived }) => [
  figures(
    ["Required", amount(met.required) || "As required"],
    ["Issued", amount(met.issued) || "0"],
    ["Allocated", amount(met.allocated) || "0"],
    !isZero(met.incoming) && ["Incoming", amount(met.incoming)],
    met.uncovered && !archived && ["Uncovered", amount(met.uncovered), isZero(met.uncovered) ? "" : "warn"],
  ),
  progress(met),
];

const EVENTS = {
  Time: (event) => moment(event.time),
  "Counts as": (event) => recordLink(event.event, word(event.contribution)),
  "Stock line": (event) => link(event.resource),
  "#Quantity": (event) => amount(event.quantity),
};

export async function requirement({ ref }) {
  const { fields } = await get(ref);
  const none = empty("Nothing is held or issued for it yet.", "Hold stock for it:", "muster allocate REQUIREMENT");
  return [
    heading(fields.name, `Requirement ${keyOf(ref)}`, link(fields.resourceItem ?? fields.item), fields.audit.archived && badge("No longer needed"), recordLink(ref)),
    later(() => fulfilmentOf(ref), (met) => summary(met, fields.audit), { fresh: true }),
    section("Events", paged(pagesOf("Task/GetFulfilment", { requiredResource: ref }, "events"), (events) => table(EVENTS, events), none, { fresh: true })),
  ];
}
