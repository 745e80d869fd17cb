// Finding a station by name or id, whatever the case, the accents, the order of the words
// or their abbreviation.
"use strict";

function setUpSearch(data, state) {
  const MOST_MATCHES = 8;
  const [input, list] = [byId("search"), byId("matches")];
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const SAME_WORDS = (
    "st street saint str strasse,ave av avenue,blvd boulevard bd,rd road,dr drive," +
    "pl place plaza plz,sq square,ln lane,ct court,ter terrace,pkwy parkway,hwy highway," +
    "pk park,ctr center centre,stn sta station,mt mount,ft fort,n north,s south,e east,w west,& and at"
  ).split(",").map((group) => group.split(" "));
  const sameAs = new Map(SAME_WORDS.flatMap((group) => group.map((word) => [word, group])));
  const wordsOf = (text) =>
    present(text.replace(/(\d)(st|nd|rd|th)\b/g, "$1").replace(/&/g, " & ").split(/[\s.,]+/));
  const shortForm = (words) => words.map((word) => sameAs.get(word)?.[0] ?? word).join(" ");
  const names = data.names.map((name) => {
    const words = wordsOf(folded(name));
    const spellings = [folded(name), ...words.flatMap((word) => sameAs.get(word) ?? [])];
    return { short: shortForm(words), spellings: spellings.join(" ") };
  });
  const ids = data.ids.map(folded);
  let matches = [];
  let active = 0;

  function find(query) {
    const words = wordsOf(query);
    const short = shortForm(words);
    const closeness = (row) =>
      (names[row].short === short || ids[row] === query ? 4 : 0) +
      (row < data.inside ? 2 : 0) +
      Number(names[row].short.startsWith(short));
    const holdsAll = (row) => words.every((word) => names[row].spellings.includes(word));
    return [...names.keys()]
      .filter((row) => ids[row].startsWith(query) || holdsAll(row))
      .sort((a, b) => closeness(b) - closeness(a) || names[a].short.length - names[b].short.length)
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
