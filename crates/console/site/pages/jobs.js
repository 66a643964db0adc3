// Jobs, with their readiness and fulfilment.

import { call } from "../api.js";
import { h } from "../dom.js";
import { amount, collectionOf, isZero, keyOf, moment, word } from "../format.js";
import { address, link, nameOf, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { adding, batchGet, get, recordPages } from "../records.js";
import { badge, empty, heading, later, noMatch, quiet, searchable, section, table } from "../widgets.js";
import { fulfilmentOf, progress } from "./fulfilment.js";

const READY = ["Not ready", "Not known", "Ready"];
const ORDER = ["LOGICAL_FALSE", "LOGICAL_UNKNOWN", "LOGICAL_TRUE"];

const verdict = (result, words) => badge(words[ORDER.indexOf(result)], ["bad", "warn", "good"][ORDER.indexOf(result)]);
const worstFirst = ({ lines = [] }) => lines.toSorted((a, b) => ORDER.indexOf(a.result) - ORDER.indexOf(b.result));
const readinessOf = (task) => call("Task/CheckReadiness", { task });
const hasTask = (job) => collectionOf(job.chosenMethod).startsWith("task_method");

/** One job's refusal is shown in its own row. */
async function withReadiness(job) {
  const asked = hasTask(job.fields) && !job.fields.cancelled && readinessOf(job.reference).catch(({ message }) => ({ refusal: message }));
  return { ...job, readiness: await asked };
}

const reason = (line) => line?.reason.replace(/(?<=(until|at) )\d{4}-\d\d-\d\dT[\d:.]+Z(?=$| \()/, moment);

const JOBS = {
  Job: ({ reference, fields }) => [link(reference, fields.key), h("div.quiet", fields.name)],
  "Subject and place": ({ fields }) => [link(fields.subject), h("div", [link(fields.location)])],
  Due: ({ fields }) => moment(fields.time),
  Readiness: ({ fields, readiness }) => (fields.cancelled ? badge("Cancelled") : readiness.result && verdict(readiness.result, READY)),
  Because: ({ readiness }) => quiet(readiness.refusal ?? (readiness.result !== "LOGICAL_TRUE" && reason(worstFirst(readiness)[0]))),
};

export function jobs(parameters) {
  const none = empty("There are no jobs yet.", "Plan one on a released task:", "muster job WO-1 TASK --location LOCATION");
  const results = (search) =>
    paged(adding(withReadiness, recordPages("Task", "List", { entity: "activity", search })), (rows) => table(JOBS, rows),
      search ? noMatch() : none, { size: 20, fresh: true, main: true });
  return [heading("Jobs", "Whether each can be done, where and when it is due."), searchable("jobs", parameters, "Search jobs", results)];
}

function reasons(readiness, location) {
  const about = ({ kind, reference }) =>
    kind === "READINESS_KIND_STOCK" && reference
      ? h("a", { href: address("stock", { item: reference, location }) }, "Stock")
      : link(reference, word(kind)) || word(kind);
  const columns = { Result: (line) => verdict(line.result, ["No", "Not known", "Yes"]), About: about, Reason: reason };
  return [h("p.verdict", verdict(readiness.result, READY)), readiness.lines ? table(columns, worstFirst(readiness)) : quiet("It needs nothing.")];
}

const requirementsOf = (item, showArchived) => async (paging) => {
  const request = { entity: "required_resource_assignment", filter: { item }, showArchived };
  const { members, token } = await recordPages("Task", "List", request)(paging);
  const requirements = await batchGet("Task", members.map(({ fields }) => fields.assignedResource));
  const met = async (one) => ({ ...one, met: collectionOf(one.fields.item ?? "") === "type_of_person" ? {} : await fulfilmentOf(one.reference) });
  return { members: await Promise.all(requirements.map(met)), token };
};

/** A need that was given no name is called by its item's key, and the item's name says more. */
function needed({ name, resourceItem, item = resourceItem }) {
  return item && name === keyOf(item) ? nameOf(item) : name;
}

const REQUIREMENTS = {
  Requirement: ({ reference, fields }) => link(reference, needed(fields)),
  "#Required": ({ fields }) => amount(fields.requiredQuantity) || "As required",
  "#Issued": ({ met }) => amount(met.issued),
  "#Allocated": ({ met }) => amount(met.allocated),
  "#Uncovered": ({ met, fields }) => !fields.audit.archived && h(isZero(met.uncovered) ? "span.quiet" : "b", amount(met.uncovered)),
  Progress: ({ met }) => progress(met),
};

export async function job({ ref }) {
  const { fields } = await get(ref);
  return [
    heading(`${fields.key}: ${fields.name}`, link(fields.chosenMethod, keyOf(fields.chosenMethod)), link(fields.subject), link(fields.location),
      fields.time && `Due ${moment(fields.time)}`, fields.cancelled && badge("Cancelled"), recordLink(ref)),
    hasTask(fields) && !fields.cancelled && section("Readiness", later(() => readinessOf(ref), (readiness) => reasons(readiness, fields.location), { fresh: true })),
    section("Fulfilment",
      paged(requirementsOf(ref, fields.cancelled), (rows) => table(REQUIREMENTS, rows), quiet("It has no requirements."), { fresh: true })),
  ];
}
