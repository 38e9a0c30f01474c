// Making elements. Text only ever goes in as text, never as HTML.

export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export const button = (label, onclick, attributes = {}) =>
  make("button", { type: "button", onclick, ...attributes }, label);

// Shows a sentence in which ** marks bold. A screen reader repeats it only if it has changed.
export function say(element, text) {
  if (element.dataset.said === text) return;
  element.dataset.said = text;
  const parts = text.split("**").map((part, i) => (i % 2 ? make("strong", {}, part) : part));
  element.replaceChildren(...parts);
}

export const wantsStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
