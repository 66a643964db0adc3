// The trees of categories, locations and classes.

import { call } from "../api.js";
import { h, joined } from "../dom.js";
import { keyOf } from "../format.js";
import { address, link, recordLink } from "../links.js";
import { paged } from "../paged.js";
import { get, pagesOf, recordPages } from "../records.js";
import { empty, heading, later, noMatch, quiet, searchable, section, table, tabs } from "../widgets.js";
import { BALANCES } from "./stock.js";

const TREES = [["", "Product categories"], ["location", "Locations"], ["class", "Classes"]];
/** A few siblings start open, so that a small tree is seen whole and a large one loads little. */
const [OPEN_SIBLINGS, OPEN_LEVELS] = [5, 2];

const childrenOf = (reference) => pagesOf("Catalog/ListDescendants", { reference, directOnly: true }, "descendants");

function tree(source, none, depth = 0) {
  return paged(source, (members) => h("ul.tree", members.map((one) => branch(one, depth, members.length <= OPEN_SIBLINGS))), none);
}

function branch({ reference, name }, depth, isOneOfFew) {
  const below = h("div");
  const toggle = h("button.toggle", { type: "button", "aria-expanded": "false", "aria-label": `Under ${name}`, onclick: flip });
  function flip() {
    if (!below.firstChild) below.append(tree(childrenOf(reference), h("span.leaf"), depth + 1));
    below.hidden = toggle.ariaExpanded === "true";
    toggle.ariaExpanded = String(!below.hidden);
  }
  if (isOneOfFew && depth < OPEN_LEVELS) flip();
  return h("li", toggle, link(reference, name), " ", quiet(keyOf(reference)), below);
}

async function category(ref) {
  const [{ fields }, { ancestors = [] }] = await Promise.all([get(ref), call("Catalog/ListAncestors", { reference: ref })]);
  const above = ancestors.toSorted((a, b) => b.distance - a.distance).map((one) => link(one.reference, one.name));
  const products = { Product: (one) => link(one.reference, one.name), Key: (one) => keyOf(one.reference) };
  const totals = (answer) =>
    answer.totals ? table({ "Stock lines": (total) => total.lineCount, ...BALANCES }, answer.totals) : quiet("None of it is stocked.");
  return [
    heading(fields.name, above.length > 0 && ["Under ", joined(above, ", ")], fields.description,
      h("a", { href: address("stock", { category: ref }) }, "Its stock lines"), recordLink(ref)),
    section("Subcategories", h("div.card", tree(childrenOf(ref), quiet("There are none.")))),
    section("Products", paged(pagesOf("Catalog/ListCategoryProducts", { category: ref }, "products"), (rows) => table(products, rows), quiet("There are none."))),
    section("Stock", later(() => call("Resource/GetCategoryStock", { category: ref }), totals)),
  ];
}

export function categories(parameters) {
  if (parameters.ref) return category(parameters.ref);
  const collection = parameters.tree ?? "product_category";
  const none = empty("There are none yet.", "Create them with CatalogService/Commit, or import them from a STEP file:", "muster import assembly.stp");
  const found = { Name: ({ reference, fields }) => link(reference, fields.name), Key: ({ fields }) => fields.key };
  const results = (search) =>
    search
      ? paged(recordPages("Catalog", "List", { entity: collection, search }), (rows) => table(found, rows), noMatch())
      : h("div.card", tree(pagesOf("Catalog/ListRoots", { collection }, "roots"), none));
  return [heading("Categories"), tabs("categories", parameters, "tree", TREES), searchable("categories", parameters, "Search by name or key", results)];
}
