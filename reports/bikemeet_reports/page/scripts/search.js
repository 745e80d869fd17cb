// Finding a station by name or id, whatever the case, the accents or the order of the words.
"use strict";

function setUpSearch(data, state) {
  const MOST_MATCHES = 8;
  const [input, list] = [byId("search"), byId("matches")];
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const names = data.names.map(folded);
  const ids = data.ids.map(folded);
  let matches = [];
  let active = 0;

  function find(query) {
    const words = query.split(/\s+/);
    const closeness = (row) =>
      names[row] === query || ids[row] === query ? 2 : Number(names[row].startsWith(query));
    return [...names.keys()]
      .filter(
        (row) => ids[row].startsWith(query) || words.every((word) => names[row].includes(word)),
      )
      .sort((a, b) => closeness(b) - closeness(a) || names[a].length - names[b].length)
      .slice(0, MOST_MATCHES);
  }

  function show(open) {
    const options = matches.map((row, position) => {
      const attributes = {
        id: `match-${position}`,
        role: "option",
        "aria-selected": position === active,
      };
      return html("li", { ...attributes, click: () => pick(row) }, data.names[row]);
    });
    const nothing = html(
      "li",
      { role: "option", "aria-disabled": true, class: "hint" },
      "No such station",
    );
    list.replaceChildren(...(options.length ? options : [nothing]));
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
    input.setAttribute("aria-activedescendant", open && options.length ? `match-${active}` : "");
  }

  function search() {
    const query = folded(input.value.trim());
    matches = query ? find(query) : [];
    active = 0;
    show(query !== "");
  }

  function pick(row) {
    input.value = "";
    search();
    state.choose({ station: row }, "list");
  }

  input.addEventListener("input", search);
  input.addEventListener("focus", search);
  input.addEventListener("blur", () => show(false));
  list.addEventListener("mousedown", (event) => event.preventDefault()); // Blur would beat the click.
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!matches.length || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (!step) return pick(matches[active]);
    active = (active + step + matches.length) % matches.length;
    show(true);
  });
}
