// Any record, with its references in both directions and its history.

import { fill, h, joined } from "../dom.js";
import { amount, collectionOf, label, moment, word } from "../format.js";
import { address, hasOwnPage, link, nameOf, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { collections, get, recordPages, SERVICES } from "../records.js";
import { badge, heading, quiet, section, table } from "../widgets.js";
import { COLUMNS } from "./records.js";

const HEAD = ["key", "etag", "audit"];
const LISTED = 200;

const isReference = (text) => text.includes("/") && (collections.has(collectionOf(text)) || collectionOf(text) === "external");

function shown(value, name, entity) {
  if (Array.isArray(value)) {
    const list = h("div", value.slice(0, LISTED).map((member) => h("div", [shown(member, name, entity)])));
    const onclick = () => fill(list, value.map((member) => h("div", [shown(member, name, entity)])));
    if (value.length > LISTED) list.append(h("button", { type: "button", onclick }, `Show all ${value.length}`));
    return list;
  }
  if (typeof value === "object") {
    if ("value" in value && "unit" in value) return amount(value);
    return joined(Object.entries(value).map(([part, inner]) => [quiet(label(part), " "), shown(inner, name, entity)]), " · ");
  }
  if (entity.times.includes(name)) return h("time", { title: value }, moment(value));
  if (entity.enums.includes(name)) return word(value);
  const text = String(value);
  return entity.references.includes(name) && isReference(text) ? [recordLink(text, nameOf(text)), " ", quiet(text)] : text;
}

const ownFields = (fields) => Object.keys(fields).filter((name) => !HEAD.includes(name));

function referrers(reference) {
  const of = (service) =>
    paged(recordPages(service, "ListReferrers", { reference, showArchived: true }),
      (rows) => [h("h3", `In the ${service.toLowerCase()} service`), table(COLUMNS, rows)], "", { size: 10 });
  return section("Referred to by", h("div.referrers", SERVICES.map(of), h("p.none.quiet", "Nothing refers to it.")));
}

function difference({ entity, fields }, before) {
  if (!before) return "Created";
  const differs = (name) => JSON.stringify(fields[name]) !== JSON.stringify(before[name]);
  const value = (tag, one, name) => one !== undefined && [h(tag, [shown(one, name, entity)]), " "];
  const changes = ownFields({ ...before, ...fields }).filter(differs)
    .map((name) => h("div", quiet(label(name), " "), value("del", before[name], name), value("ins", fields[name], name)));
  if (fields.audit.archived !== before.audit.archived) changes.unshift(fields.audit.archived ? "Archived" : "Restored");
  return changes.length ? changes : "Revised";
}

function revisions({ service, reference }) {
  const source = recordPages(service, "ListRevisions", { reference });
  // The last of a page is compared with the first of the next.
  const withEarlier = async (paging) => {
    const { members, token } = await source(paging);
    const all = [...members, ...(token ? (await source({ pageToken: token, pageSize: 1 })).members : [])];
    return { members: members.map((one, place) => ({ ...one, before: all[place + 1]?.fields })), token };
  };
  const columns = {
    Revision: ({ fields }) => fields.audit.revision,
    When: ({ fields }) => moment(fields.audit.updateTime),
    By: ({ fields }) => fields.audit.caller,
    Change: (one) => difference(one, one.before),
  };
  return section("History", paged(withEarlier, (rows) => table(columns, rows), "", { size: 20 }));
}

export async function record({ ref = "", in: service }) {
  if (collectionOf(ref) === "external") return [heading(ref, "An object in another system."), referrers(ref)];
  const found = await get(ref, service);
  const { entity, fields, reference } = found;
  const stock = { resource_item: "item", location: "location" }[entity.collection];
  return [
    heading(fields.name ?? fields.key, label(entity.name), h("code", reference), fields.audit.archived && badge("Archived"),
      hasOwnPage(reference) && link(reference, "Its own page"),
      stock && h("a", { href: address("stock", { [stock]: reference }) }, "Stock")),
    fields.audit.archivedReferences && h("p", badge("Refers to archived records", "warn"), " ", fields.audit.archivedReferences.join(", ")),
    h("dl.fields.card", ownFields(fields).map((name) => [h("dt", label(name)), h("dd", [shown(fields[name], name, entity)])])),
    referrers(reference),
    revisions(found),
  ];
}
