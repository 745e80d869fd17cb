// Building elements. Strings always become text nodes, so a name can never act as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const present = (children) => children.flat().filter(Boolean);
const grouped = (number) => number.toLocaleString("en");

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== null) node.setAttribute(name, value);
  }
  node.append(...present(children));
  return node;
}

/** An attribute that is a function becomes a listener; null attributes and empty children go. */
function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function tooltip(title, lines) {
  return html(
    "div",
    {},
    html("b", {}, title),
    lines.map((line) => html("div", {}, line)),
  );
}

/** A station's value with its unit, or "" where it has none. */
function withUnit(field, row) {
  const text = field.texts[row];
  const unit = /^[+-]?1$/.test(text) ? field.unit.replace(/^(\w+)s\b/, "$1") : field.unit;
  return unit && /\d/.test(text) ? `${text} ${unit}` : text;
}

const clock = (hour) => `${String(hour).padStart(2, "0")}:00`;
const hourSpan = (hour) => `${clock(hour)}-${clock(hour + 1)}`;
