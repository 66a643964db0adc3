// Addresses within the console, and links that show a record's name.

import { h } from "./dom.js";
import { collectionOf, keyOf } from "./format.js";
import { batchGet, collections } from "./records.js";

const OWN_PAGES = new Map(Object.entries({
  activity: "job",
  condition: "condition",
  managed_resource: "line",
  product_category: "categories",
  required_resource: "requirement",
  task_method: "task",
  task_method_version: "task",
  type_of_person: "type-of-person",
}));
const BATCH = 1000;

export function address(page, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return `#/${page}${query && "?"}${query}`;
}

export const hasOwnPage = (reference) => OWN_PAGES.has(collectionOf(reference));
const addressOf = (ref) => address(OWN_PAGES.get(collectionOf(ref)) ?? "record", { ref });

let waiting = new Map();

/** Names are a nicety: without the right to read them, keys stay. */
function lookUpNames() {
  const asked = waiting;
  waiting = new Map();
  for (const [service, references] of Map.groupBy(asked.keys(), (one) => collections.get(collectionOf(one)))) {
    for (let start = 0; start < references.length; start += BATCH) {
      const show = ({ reference, fields }) => fields.name && asked.get(reference)?.forEach((node) => (node.data = fields.name));
      batchGet(service, references.slice(start, start + BATCH)).then((records) => records.forEach(show), () => {});
    }
  }
}

/** Text that starts as a record's key and becomes its name. */
export function nameOf(reference) {
  const node = new Text(keyOf(reference));
  if (collections.get(collectionOf(reference))) {
    if (!waiting.size) setTimeout(lookUpNames);
    if (!waiting.has(reference)) waiting.set(reference, []);
    waiting.get(reference).push(node);
  }
  return node;
}

export const link = (reference, text) =>
  reference && h("a", { href: addressOf(reference), title: reference }, text ?? nameOf(reference));

export const recordLink = (ref, text = "Record and history") => h("a", { href: address("record", { ref }) }, text);
