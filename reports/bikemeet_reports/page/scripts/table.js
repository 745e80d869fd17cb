// The sortable table of stations. Only one page of rows exists at a time, which keeps it quick.
"use strict";

/** `viewport` is null on a page without a map. */
function setUpTable(data, state, viewport) {
  const PAGE = 15;
  const table = byId("station-table");
  const nameColumn = { label: "Station", texts: data.names };
  const fields = data.fields.filter(({ inTable }) => inTable);
  const alphabet = new Intl.Collator("en", { numeric: true });
  const view = { column: fields[0] ?? nameColumn, sign: 1, page: 0, showAll: false };
  const alignment = (column) => (column.ranks ? "number" : null);
  let rows = [];

  function compare(a, b) {
    const { texts, ranks } = view.column;
    const outside = (a >= data.inside) - (b >= data.inside);
    if (outside) return outside;
    if (!texts[a] || !texts[b]) return !texts[a] - !texts[b]; // Blanks go last either way.
    return view.sign * (ranks ? ranks[a] - ranks[b] : alphabet.compare(texts[a], texts[b]));
  }

  function arrange() {
    const all = [...data.ids.keys()];
    rows = (byId("in-view")?.checked ? all.filter(viewport.holds) : all).sort(compare);
    change({ page: 0 });
  }

  function sortBy(column) {
    view.sign = column === view.column ? -view.sign : 1;
    view.column = column;
    arrange();
  }

  function heading(column) {
    const label = [html("span", {}, column.label), column.unit && html("small", {}, column.unit)];
    const button = html("button", { type: "button", click: () => sortBy(column) }, label);
    return html("th", { scope: "col", class: alignment(column) }, button);
  }

  function line(row) {
    const name = html("button", { type: "button", class: "link" }, data.names[row]);
    const caution = row >= data.inside ? "outside" : data.fewTrips?.[row] && "few trips";
    const rough = caution && html("span", { class: "rough" }, caution);
    return html(
      "tr",
      { "data-row": row, click: () => state.choose({ station: row }, "list") },
      html("th", { scope: "row" }, name, rough),
      fields.map((field) => html("td", { class: alignment(field) }, field.texts[row] || "–")),
    );
  }

  function markChosen() {
    for (const tr of table.tBodies[0].rows) {
      tr.ariaCurrent = Number(tr.dataset.row) === state.station ? "true" : null;
    }
  }

  function change(changes) {
    Object.assign(view, changes);
    const first = view.showAll ? 0 : view.page * PAGE;
    const last = view.showAll ? rows.length : Math.min(first + PAGE, rows.length);
    table.tBodies[0].replaceChildren(...rows.slice(first, last).map(line));
    markChosen();
    const order = view.sign > 0 ? "ascending" : "descending";
    for (const [column, th] of headings) th.ariaSort = column === view.column ? order : null;
    const strays = rows.filter((row) => row >= data.inside).length;
    const outside = strays ? `, with ${grouped(strays)} outside the system` : "";
    byId("table-range").textContent = rows.length
      ? `Stations ${grouped(first + 1)} to ${grouped(last)} of ${grouped(rows.length)}${outside}`
      : "No station is in view";
    byId("table-previous").disabled = first === 0;
    byId("table-next").disabled = last === rows.length;
    byId("table-all").ariaPressed = view.showAll;
  }

  const headings = new Map([nameColumn, ...fields].map((column) => [column, heading(column)]));
  table.tHead.append(html("tr", {}, [...headings.values()]));
  byId("table-previous").addEventListener("click", () => change({ page: view.page - 1 }));
  byId("table-next").addEventListener("click", () => change({ page: view.page + 1 }));
  byId("table-all").addEventListener("click", () => change({ showAll: !view.showAll }));
  byId("in-view")?.addEventListener("change", arrange);
  viewport?.watch(() => byId("in-view").checked && arrange());
  state.watch((cause) => {
    if (cause === "clock") return;
    const page = Math.floor(rows.indexOf(state.station) / PAGE);
    if (page >= 0 && page !== view.page && !view.showAll) change({ page });
    else markChosen();
  });
  arrange();
}
