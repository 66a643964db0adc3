// Shows the Markdown of RenderTask, which has five kinds of block and escapes all of the users' text.

import { h } from "./dom.js";

const plain = (text) => text.replace(/\\(.)/gs, "$1");

function block(text) {
  const [, number, step] = text.match(/^\*\*([\d.]+)\*\* (.*)/s) ?? [];
  if (number) {
    const node = h("p.step", h("b", number), h("span", plain(step)));
    node.style.setProperty("--depth", number.split(".").length - 1);
    return node;
  }
  if (text.startsWith("## ")) return h("h3", text.slice(3));
  if (text.startsWith("- ")) return h("ul", text.split(/^- /m).slice(1).map((fact) => h("li", plain(fact).trim())));
  const [, severity, advice] = text.replace(/^> /gm, "").match(/^(WARNING|CAUTION|NOTE): (.*)/s) ?? [];
  return severity ? h(`p.advice.${severity.toLowerCase()}`, h("b", severity), " ", plain(advice)) : h("p", plain(text));
}

/** The page has its own title and version, which are the first two blocks. */
export const instructions = (markdown) => h("article.instructions", markdown.trimEnd().split("\n\n").slice(2).map(block));
