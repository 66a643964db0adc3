// Stock by item and location.

import { call } from "../api.js";
import { h, joined } from "../dom.js";
import { amount, day, isNegative, isZero, keyOf } from "../format.js";
import { address, link, nameOf } from "../links.js";
import { paged } from "../paged.js";
import { adding, pagesOf } from "../records.js";
import { badge, chip, empty, figures, heading, later, noMatch, searchable, table } from "../widgets.js";

const FEW_LOCATIONS = 6;

export const figure = (quantity) => h(isNegative(quantity) ? "span.bad" : isZero(quantity) ? "span.quiet" : "span", amount(quantity));

export const BALANCES = {
  "#On hand": (row) => figure(row.onHand),
  "#Allocated": (row) => figure(row.allocated),
  "#Available": (row) => h("b", figure(row.available)),
};

const batch = ({ lot, serialNumber, expireTime }) =>
  joined([lot && `Lot ${lot}`, serialNumber && `No. ${serialNumber}`, expireTime && `expires ${day(expireTime)}`], ", ");

function outlook({ short, expired, firstShortfall }) {
  if (!isZero(short)) return badge(`Short by ${amount(short)}`, "bad");
  if (firstShortfall) return badge(`Short on ${day(firstShortfall.time)}`, "bad");
  return !isZero(expired) && badge("Expired", "warn");
}

async function withShortfall(line) {
  const { firstShortfall } = await call("Resource/GetProjection", { resource: line.resource, pageSize: 1 });
  // One that is due now would have a new time at each refresh.
  return { ...line, firstShortfall: firstShortfall && { time: new Date(firstShortfall.time).toDateString() } };
}

/** An item's total, and its subtotals, which may be many. */
function totals({ item, location }) {
  const show = ({ locations = [], onHand, allocated, available }) => {
    const parents = new Map(locations.map((row) => [row.location, row.parent]));
    const depth = (place) => (parents.has(place) ? 1 + depth(parents.get(place)) : 0);
    const name = (row) => ["\u2003".repeat(depth(row.parent)), nameOf(row.location)];
    return onHand && [
      figures(["On hand", amount(onHand)], ["Allocated", amount(allocated)], ["Available", amount(available)]),
      h("details.card", { open: locations.length <= FEW_LOCATIONS }, h("summary", "By location"), table({ Location: name, ...BALANCES }, locations)),
    ];
  };
  return later(() => call("Resource/GetAvailability", { item, location }), show, { fresh: true });
}

export function stock(parameters) {
  const { item, location, category } = parameters;
  const narrowed = (name, reference) =>
    reference && h("a", { href: address("stock", { item, location, category, [name]: reference }), title: `Only ${reference}` }, nameOf(reference));
  const columns = {
    "Stock line": (line) => [link(line.resource, keyOf(line.resource)), h("div.quiet", batch(line))],
    Item: (line) => narrowed("item", line.item),
    Location: (line) => narrowed("location", line.location),
    ...BALANCES,
    Outlook: outlook,
  };
  const none = empty("There is no stock yet.",
    "Import a table with the columns time, item, location, quantity and unit. Its items, locations and stock lines are made for you.",
    "muster import movements.csv");
  const results = (search) =>
    paged(adding(withShortfall, pagesOf("Resource/ListStock", { item, location, category, search }, "lines")), (lines) => table(columns, lines),
      search || item || location || category ? noMatch() : none, { size: 30, fresh: true, main: true });
  const filters = ["item", "location", "category"].map((name) => parameters[name] && chip("stock", parameters, name, nameOf(parameters[name])));
  return [
    heading("Stock", "Choose a line for its chart, or an item or a location to see only that."),
    item && totals(parameters),
    searchable("stock", parameters, "Search items, locations and lots", results, filters),
  ];
}
