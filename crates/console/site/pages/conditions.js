// Conditions, with their evaluations and the evidence behind them.

import { h, joined } from "../dom.js";
import { keyOf, moment, typed, unit, word } from "../format.js";
import { address, link, nameOf, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { get, pagesOf, recordPages } from "../records.js";
import { badge, chip, empty, heading, noMatch, quiet, searchable, section, table, tabs } from "../widgets.js";

const CONDITIONS = {
  Condition: ({ reference, fields }) => link(reference, fields.name),
  Key: ({ fields }) => fields.key,
  Expression: ({ fields }) => (fields.expression ? h("code", fields.expression) : quiet("Judged by people")),
};

export function conditions(parameters) {
  const none = empty("There are no conditions yet.", "State one in words, or as an expression:",
    "muster condition low-oil 'pressure < 2 bar' --parameter pressure=bar");
  const results = (search) =>
    paged(recordPages("Condition", "List", { entity: "condition", search }), (rows) => table(CONDITIONS, rows), search ? noMatch() : none, { main: true });
  return [heading("Conditions", "Statements that are true, false or unknown."), searchable("conditions", parameters, "Search conditions", results)];
}

/** Neither green nor red: "the pressure is low" being true is no good news. */
const truth = (result) => badge(word(result), { LOGICAL_TRUE: "accent", LOGICAL_UNKNOWN: "warn" }[result]);

const EVIDENCE = { Evidence: (one) => one.name, Value: (one) => typed(one.value), Source: (one) => link(one.source) };
const CLAUSES = {
  Result: (clause) => truth(clause.result),
  Clause: (clause) => ["\u2003".repeat(Number(clause.depth)), h("code", clause.text)],
  Because: (clause) => clause.detail,
};

function evaluation(one, open) {
  const { evidence, explanation, subject, condition } = one;
  const values = (evidence ?? []).slice(0, 3).map(({ name, value }) => `${name} = ${typed(value)}`).join(", ");
  return h("details.card", { open },
    h("summary", truth(one.result), h("b", nameOf(subject)), h("span", moment(one.time)), quiet(values)),
    explanation && table(CLAUSES, explanation),
    evidence ? table(EVIDENCE, evidence) : h("p.quiet", "No evidence was given."),
    h("p.quiet", joined([
      one.description,
      `Revision ${one.conditionRevision} of the condition`,
      h("a", { href: address("condition", { ref: condition, subject }) }, "Only this subject"),
      recordLink(one.reference, "Record"),
    ], " · ")),
  );
}

export async function condition(parameters) {
  const { ref, subject, latest } = parameters;
  const { fields } = await get(ref);
  const declared = (one) => [h("code", one.name), " ", one.unit ? `in ${unit(one.unit)}` : word(one.valueType).toLowerCase()];
  const source = pagesOf("Condition/ListEvaluations", { condition: ref, subject, latestOnly: Boolean(latest) }, "evaluations");
  const none = empty("It has not been evaluated.", "Record a result, or give it values:", "muster evaluate CONDITION SUBJECT NAME=VALUE");
  return [
    heading(fields.name, `Condition ${keyOf(ref)}`, fields.description, recordLink(ref)),
    fields.expression && h("div.card", h("code.expression", fields.expression),
      h("p.quiet", joined([...(fields.parameters ?? []).map(declared), ...(fields.uses ?? []).map((used) => link(used))], " · "))),
    section("Evaluations",
      h("div.tools", tabs("condition", parameters, "latest", [["", "All"], ["1", "Latest of each subject"]]),
        subject && chip("condition", parameters, "subject", nameOf(subject))),
      paged(source, (all) => all.map((one, place) => evaluation(one, place === 0)), none, { size: 20, fresh: true })),
  ];
}
