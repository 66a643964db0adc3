// A stock line's level over time: a solid line up to now, and a dashed one after.

import { h, svg } from "./dom.js";
import { amount, day, moment, number, unit } from "./format.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [1000, 280, 64, 984, 24, 250];
const DAY_MS = 86_400_000;
const MAX_DOTS = 120;

/** Round values that cover a range. */
function ticks(low, high) {
  const rough = (high - low || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const [first, last] = [Math.floor(low / step), Math.max(Math.ceil(high / step), 1)];
  return Array.from({ length: last - first + 1 }, (_, place) => Number(((first + place) * step).toPrecision(12)));
}

/** Events at one instant count by their net, so only the last level of each is drawn. */
const settled = (points) => points.filter((point, place) => point.at !== points[place + 1]?.at);

/** `past` and `future` are lists of `{at, level, name}` in order of time, and `divide` names the end of `past`. */
export function levelChart(past, future, divide) {
  const now = past.at(-1);
  const [before, after] = [settled(past), settled([now, ...future])];
  const all = [...before, ...after];
  const value = (point) => Number(point.level.value);
  const start = Math.min(all[0].at, now.at - DAY_MS);
  const end = all.at(-1).at + (all.at(-1).at - start) * 0.06;
  const levels = ticks(Math.min(0, ...all.map(value)), Math.max(0, ...all.map(value)));
  const x = (at) => LEFT + ((at - start) / (end - start)) * (RIGHT - LEFT);
  const y = (level) => BOTTOM - ((level - levels[0]) / (levels.at(-1) - levels[0])) * (BOTTOM - TOP);
  const steps = (points, from) =>
    `M${x(points[0].at)} ${y(value(from))}${points.map((point) => `H${x(point.at)}V${y(value(point))}`).join("")}`;

  const short = all.flatMap((point, place) => {
    const width = Math.max(x(all[place + 1]?.at ?? end) - x(point.at), 2);
    return value(point) < 0 ? svg("rect.shortfall", { x: x(point.at), y: y(0), width, height: y(value(point)) - y(0) }) : [];
  });
  const first = after.find((point) => value(point) < 0);
  const warning = first && `Short by ${amount(first.level).slice(1)} on ${day(first.at)}`;
  // Before the first shortfall the space under zero is free, if there is enough of it.
  const beside = (point) =>
    x(point.at) > WIDTH * 0.35
      ? { x: x(point.at) - 10, y: Math.max(y(value(point)) + 4, y(0) + 15), "text-anchor": "end" }
      : { x: x(point.at) + 8, y: y(0) - 8 };
  const dot = (point) =>
    svg(value(point) < 0 ? "circle.bad" : "circle", { cx: x(point.at), cy: y(value(point)), r: 3.5 },
      svg("title", `${point.name}, ${moment(point.at)}: ${amount(point.level)}`));
  const summary = `Stock level. ${divide}: ${amount(now.level)}, and ${amount(all.at(-1).level)} after the plans. ${warning ?? ""}`;

  const drawing = svg("svg.chart", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": summary },
    levels.map((level) => [
      svg(level ? "path.grid" : "path.zero", { d: `M${LEFT} ${y(level)}H${RIGHT}` }),
      svg("text", { x: LEFT - 8, y: y(level) + 4, "text-anchor": "end" }, number(String(level))),
    ]),
    svg("text", { x: LEFT - 8, y: 12, "text-anchor": "end" }, unit(now.level.unit)),
    ["start", "middle", "middle", "middle", "end"].map((side, place) => {
      const at = start + ((end - start) * place) / 4;
      return svg("text", { x: x(at), y: HEIGHT - 8, "text-anchor": side }, end - start < 5 * DAY_MS ? moment(at) : day(at));
    }),
    svg("path.area", { d: `${steps(before, before[0])}V${y(0)}H${x(before[0].at)}Z` }),
    short,
    svg("path.now", { d: `M${x(now.at)} ${TOP - 6}V${BOTTOM}` }),
    svg("text", { x: x(now.at), y: 12, "text-anchor": "middle" }, divide),
    svg("path.past", { d: steps(before, before[0]) }),
    svg("path.projected", { d: `${steps(after, now)}H${RIGHT}` }),
    all.length <= MAX_DOTS && all.map(dot),
    first && svg("text.bad", beside(first), warning),
  );
  const legend = [h("span.past", "On hand"), h("span.projected", "Projected"), h("span.shortfall", "Shortfall")];
  return h("figure", drawing, h("figcaption", legend));
}
