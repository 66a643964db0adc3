// All markup is made here, from nodes. Text is only ever appended as text.

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function build(element, classes, children) {
  element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

/** `h("a.quiet", {href}, "text")`. Children that are empty or false are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".").filter(Boolean);
  return build(document.createElement(tag), classes, children);
}

export function svg(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, children);
}

export const fill = (element, ...children) => element.replaceChildren(...present(children));

/** Like `fill`, and a link that had the focus keeps it. */
export function refill(element, ...children) {
  const links = () => [...element.querySelectorAll("a, summary")];
  const place = links().indexOf(document.activeElement);
  fill(element, children);
  links()[place]?.focus({ preventScroll: true });
}

export const joined = (parts, separator) =>
  parts.filter(Boolean).flatMap((part, place) => (place ? [separator, part] : [part]));
