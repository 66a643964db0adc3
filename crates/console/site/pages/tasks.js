// Tasks: instructions, flowchart, needs, and the difference between two versions.

import { call } from "../api.js";
import { h } from "../dom.js";
import { amount, collectionOf, keyOf, moment, word } from "../format.js";
import { instructions } from "../instructions.js";
import { address, link, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { get, recordPages } from "../records.js";
import { badge, empty, heading, later, noMatch, quiet, searchable, table, tabs } from "../widgets.js";

const VIEWS = [["", "Instructions"], ["flowchart", "Flowchart"], ["needs", "Needs"], ["versions", "Versions"]];

const state = ({ state }) => badge(word(state), { VERSION_STATE_RELEASED: "good", VERSION_STATE_DRAFT: "warn" }[state]);
const versionsOf = (task) => recordPages("Task", "List", { entity: "task_method_version", filter: { of_task_method: task } });

const TASKS = {
  Task: ({ reference, fields }) => link(reference, fields.name),
  Key: ({ fields }) => fields.key,
  Release: ({ fields }) => (fields.currentVersion ? link(fields.currentVersion, keyOf(fields.currentVersion)) : badge("Draft", "warn")),
};

export function tasks(parameters) {
  const none = empty("There are no tasks yet.", "Write one as YAML, or import an S1000D procedure.", "muster task put oil-change.yaml --release");
  const results = (search) =>
    paged(recordPages("Task", "List", { entity: "task_method", search }), (rows) => table(TASKS, rows), search ? noMatch() : none, { main: true });
  return [heading("Tasks", "What is to be done, step by step."), searchable("tasks", parameters, "Search tasks", results)];
}

/** As an image, in which nothing can run. */
const flowchart = ({ svg }) =>
  h("div.card.scroll", { tabindex: 0 },
    h("img.flowchart", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "A flowchart of the instructions" }));

const NEEDS = {
  Item: (need) => link(need.item) || need.name,
  "#Least": (need) => amount(need.least),
  "#Most": (need) => (need.unbounded ? "No limit" : amount(need.most)),
  Note: (need) => [need.reused && badge("Reused"), " ", need.asRequired && badge("As required")],
};

const DIFFERENCES = {
  Change: ({ added }) => (added ? badge("Added", "good") : badge("Removed", "bad")),
  Step: ({ step }) => step,
  Line: ({ added, text }) => h(added ? "ins" : "del", text),
};

function versions(shown, from) {
  const compare = ({ reference }) =>
    reference === shown.reference
      ? quiet("Shown")
      : h("a", { href: address("task", { ref: shown.reference, view: "versions", from: reference }) }, "Compare");
  const columns = {
    Version: ({ reference, fields }) => link(reference, fields.key),
    State: ({ fields }) => state(fields),
    Released: ({ fields }) => moment(fields.releaseTime),
    Difference: compare,
  };
  const show = ({ differences }) => (differences ? table(DIFFERENCES, differences) : quiet("They do not differ."));
  return [
    paged(versionsOf(shown.fields.ofTaskMethod), (rows) => table(columns, rows)),
    from && h("section", h("h2", `From ${keyOf(from)} to ${shown.fields.key}`),
      later(() => call("Task/CompareTasks", { oldTask: from, newTask: shown.reference }), show)),
  ];
}

/** A task stands for its release, or failing that for a draft. */
async function versionOf(reference) {
  const found = await get(reference);
  if (collectionOf(reference) !== "task_method") return found;
  if (found.fields.currentVersion) return get(found.fields.currentVersion);
  return (await versionsOf(reference)({})).members.at(-1) ?? found;
}

export async function task(parameters) {
  const version = await versionOf(parameters.ref);
  const { reference, fields } = version;
  if (!fields.state) {
    return [heading(fields.name, recordLink(reference)), empty("This task has no version yet.", "Write one:", "muster task put FILE")];
  }
  const render = (show) => later(() => call("Task/RenderTask", { task: reference }), show);
  const views = new Map(Object.entries({
    flowchart: () => render(flowchart),
    needs: () => later(() => call("Task/RollUpTask", { task: reference }), ({ needs }) => (needs ? table(NEEDS, needs) : quiet("It needs nothing."))),
    versions: () => versions(version, parameters.from),
  }));
  return [
    heading(fields.name, [fields.key, " ", state(fields)], recordLink(reference)),
    tabs("task", parameters, "view", VIEWS),
    views.get(parameters.view)?.() ?? render(({ markdown }) => h("div.card", instructions(markdown))),
  ];
}
