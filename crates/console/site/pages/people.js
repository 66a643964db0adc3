// Types of person.

import { call } from "../api.js";
import { h } from "../dom.js";
import { amount, keyOf, label, typed } from "../format.js";
import { link, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { pagesOf, recordPages } from "../records.js";
import { empty, heading, noMatch, quiet, searchable, section, table } from "../widgets.js";

const TYPES = {
  Type: ({ reference, fields }) => link(reference, fields.name),
  Key: ({ fields }) => fields.key,
  Description: ({ fields }) => fields.description,
};
const ROLES = { Role: ({ role }) => role, For: ({ subject }) => link(subject) };

export function people(parameters) {
  const none = empty("There are no types of person yet.", "Describe one in YAML:", "muster type-of-person put fitter.yaml");
  const results = (search) =>
    paged(recordPages("Personnel", "List", { entity: "type_of_person", search }), (rows) => table(TYPES, rows), search ? noMatch() : none, { main: true });
  return [heading("Types of person", "Kinds of worker. Muster keeps no individuals."), searchable("people", parameters, "Search types of person", results)];
}

function limits({ value, minimum, maximum }) {
  if (value) return typed(value);
  if (minimum && maximum) return `From ${typed(minimum)} to ${typed(maximum)}`;
  return minimum ? `At least ${typed(minimum)}` : maximum ? `At most ${typed(maximum)}` : "Any value";
}

function definition({ key, name, description, qualifications = [], experience = [], properties = [] }, place) {
  const rows = [
    ...qualifications.map((one) => ["Qualification", link(one), "Valid on the day"]),
    ...experience.map((one) => ["Experience", link(one.experience), one.amount ? `At least ${amount(one.amount)}` : "Any amount"]),
    ...properties.map((one) => ["Property", label(one.name), limits(one)]),
  ];
  return section([place ? "Or all of these" : "All of these", name !== key && `: ${name}`],
    description && h("p", description),
    rows.length ? table({ Kind: (row) => row[0], Needs: (row) => row[1], Limit: (row) => row[2] }, rows) : quiet("It demands nothing."));
}

export async function typeOfPerson({ ref }) {
  const { document: type } = await call("Personnel/GetTypeOfPerson", { typeOfPerson: ref });
  return [
    heading(type.name, `Type of person ${keyOf(ref)}`, type.description, recordLink(ref)),
    type.definitions?.map(definition) ?? empty("It has no definition, so nobody is of this type.", "Add one:", "muster type-of-person put FILE"),
    section("Roles", paged(pagesOf("Personnel/ListRoles", { typeOfPerson: ref }, "roles"), (rows) => table(ROLES, rows), quiet("It has no roles."))),
  ];
}
