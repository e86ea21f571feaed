// Turns the names and the cited lines of a result into links.
import { namesIn } from "./notation.js";
import { element } from "./widgets.js";

const WITH_NAMES = ".statements span, .tree span, .tree:not(.aligned) small, td span";

/** A place is `file:line` or `file:line:column`, for one of these files. */
export function linkPlaces(elements, files) {
  const names = files.map((file) => file.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  const place = new RegExp(String.raw`(?<=^|[\s(])(${names}):(\d+)(?::(\d+))?`, "g");
  const link = ([text, file, line, column = ""]) => anchor(text, "place", { file, line, column });
  for (const each of elements) wrap(each, (text) => [...text.matchAll(place)], link);
}

export function linkNames(root, known) {
  const find = (text) => namesIn(text).filter((match) => known.has(match[0]) && !isStepNumber(match));
  for (const each of root.querySelectorAll(WITH_NAMES)) wrap(each, find, ([name]) => anchor(name, "name", { name }));
}

const isStepNumber = (match) => match.index === 0 && /^\d+\. /.test(match.input);

function anchor(text, className, data) {
  const made = element("a", { href: "#", className }, text);
  Object.assign(made.dataset, data);
  return made;
}

function wrap(parent, find, link) {
  for (const node of [...parent.childNodes].filter((child) => child instanceof Text)) {
    for (const match of find(node.data).reverse()) {
      const found = node.splitText(match.index);
      found.splitText(match[0].length);
      found.replaceWith(link(match));
    }
  }
}
