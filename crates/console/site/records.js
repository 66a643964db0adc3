// Reading records of any service.

import { call, Refusal } from "./api.js";
import { collectionOf } from "./format.js";
import { entities } from "./model.js";

export const SERVICES = ["Catalog", "Resource", "Task", "Condition", "Personnel"];
export const collections = new Map(Object.values(entities).map((entity) => [entity.collection, entity.service]));

/** The services that may keep a collection. */
export function homes(collection) {
  if (!collections.has(collection)) return [];
  return collections.get(collection) ? [collections.get(collection)] : SERVICES;
}

/** A record out of its `oneof`. */
export function unwrap(record, service) {
  const [[name, fields]] = Object.entries(record);
  const entity = entities[name];
  return { entity, fields, service, reference: `${entity.collection}/${fields.key}` };
}

export async function batchGet(service, references) {
  const { records = [] } = await call(`${service}/BatchGet`, { references });
  return records.map((record) => unwrap(record, service));
}

export async function get(reference, service) {
  if (!collections.has(collectionOf(reference))) {
    throw new Refusal({ code: "not_found", message: `"${reference}" is not a reference such as location/hangar-2` });
  }
  const asked = service ? [service] : homes(collectionOf(reference));
  const answers = await Promise.allSettled(asked.map((one) => batchGet(one, [reference])));
  const [found] = answers.flatMap((answer) => answer.value ?? []);
  if (found) return found;
  const missing = { code: "not_found", message: `${reference} does not exist` };
  throw answers.find((answer) => answer.reason)?.reason ?? new Refusal(missing);
}

/** A source for `paged`: one repeated field of an RPC's answer. */
export const pagesOf = (method, request, field) => async (paging) => {
  const answer = await call(method, { ...request, ...paging });
  return { members: answer[field] ?? [], token: answer.nextPageToken };
};

export const recordPages = (service, method, request) => async (paging) => {
  const { members, token } = await pagesOf(`${service}/${method}`, request, "records")(paging);
  return { members: members.map((record) => unwrap(record, service)), token };
};

/** A source whose members each go through a further call. */
export const adding = (more, source) => async (paging) => {
  const { members, token } = await source(paging);
  return { members: await Promise.all(members.map(more)), token };
};
