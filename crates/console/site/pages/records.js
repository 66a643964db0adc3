// Finding any record.

import { h } from "../dom.js";
import { keyOf, label, moment } from "../format.js";
import { address } from "../links.js";
import { paged } from "../paged.js";
import { collections, homes, recordPages, SERVICES } from "../records.js";
import { badge, empty, heading, noMatch, searchable, table } from "../widgets.js";

export const COLUMNS = {
  Key: ({ reference, service, entity, fields }) => [
    h("a", { href: address("record", { ref: reference, in: !entity.service && service }) }, keyOf(reference)),
    " ",
    fields.audit.archived && badge("Archived"),
  ],
  Name: ({ fields }) => fields.name,
  Entity: ({ entity }) => label(entity.name),
  Changed: ({ fields }) => moment(fields.audit.updateTime),
};

export function records(parameters) {
  const { of = "Catalog/resource_item" } = parameters;
  const [service, entity] = of.split("/");
  const option = (value) => h("option", { value, selected: value === of }, label(keyOf(value)));
  const kept = (one) => [...collections.keys()].filter((name) => homes(name).includes(one)).sort().map((name) => option(`${one}/${name}`));
  const choice = h("select", { name: "of", "aria-label": "Kind of record" }, SERVICES.map((one) => h("optgroup", { label: one }, kept(one))));
  const typed = h("input", { placeholder: "collection/key", "aria-label": "Reference", required: true });
  const form = (target, ...fields) =>
    h("form.tools", { onsubmit: (event) => [event.preventDefault(), (location.hash = target())] }, fields);
  const none = empty("There are no records of this kind yet.", "Choose another kind, or create one:", "muster call SERVICE/Commit JSON");
  const results = (search) =>
    paged(recordPages(service, "List", { entity, search, showArchived: true }), (rows) => table(COLUMNS, rows), search ? noMatch() : none, { main: true });
  return [
    heading("Records", "Everything that Muster keeps, with its references and history."),
    h("div.tools",
      form(() => address("records", { of: choice.value }), choice, h("button", "List")),
      form(() => address("record", { ref: typed.value.trim() }), typed, h("button", "Open"))),
    searchable("records", parameters, "Search by name or key", results),
  ];
}
