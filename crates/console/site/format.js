// Values in words. Quantities stay decimal strings: only drawings turn them into numbers.

const SYMBOLS = {
  EA: "ea", H87: "pcs", DZN: "doz", PR: "pair", LTR: "L", MLT: "mL", MTQ: "m³", KGM: "kg", GRM: "g", MGM: "mg",
  TNE: "t", MTR: "m", CMT: "cm", MMT: "mm", KMT: "km", MTK: "m²", SEC: "s", MIN: "min", HUR: "h", DAY: "d",
  ANN: "y", BAR: "bar", KPA: "kPa", CEL: "°C",
};

export const keyOf = (reference) => reference.slice(reference.indexOf("/") + 1);
export const collectionOf = (reference) => reference.split("/", 1)[0];

export function number(text) {
  const [whole, fraction] = text.replace("-", "−").split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") + (fraction ? `.${fraction}` : "");
}

export const unit = (code) => SYMBOLS[code] ?? keyOf(code);
export const amount = (quantity) => (quantity ? `${number(quantity.value)}\u00a0${unit(quantity.unit)}` : "");
export const isZero = (quantity) => !quantity || quantity.value === "0";
export const isNegative = (quantity) => Boolean(quantity?.value.startsWith("-"));
export const signed = (quantity) => (isNegative(quantity) || isZero(quantity) ? "" : "+") + amount(quantity);

export function change(event, quantity = event.quantity) {
  const sign = event.direction === "DIRECTION_DECREASE" && !isZero(quantity) ? "-" : "";
  return quantity && signed({ ...quantity, value: sign + quantity.value });
}

export const day = (time) => new Date(time).toLocaleDateString(undefined, { dateStyle: "medium" });
export const moment = (time) =>
  time ? new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "";

export const typed = (value = {}) =>
  amount(value.quantity) || moment(value.time) || String(value.number ?? value.text ?? value.boolean ?? "");

/** `Resource item` for `resource_item` or `resourceItem`. */
export function label(name) {
  const text = name.replace(/([a-z])([A-Z])/g, "$1 $2").replaceAll("_", " ").toLowerCase();
  return text[0].toUpperCase() + text.slice(1);
}

/** `Released` for `VERSION_STATE_RELEASED`. */
export const word = (constant) => label(constant.replace(/^(\w+?_(STATE|STATUS|TYPE|KIND)|[A-Z]+)_/, ""));
