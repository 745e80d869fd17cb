// The panel of the chosen station.
"use strict";

function setUpPanel(data, state) {
  const panel = byId("panel");
  let opener = null;

  function fact(field, row) {
    const span = field.spans?.[row];
    const values = [
      html("dd", {}, withUnit(field, row)),
      span && html("dd", { class: "span" }, span),
    ];
    return html("div", {}, html("dt", {}, field.label), values);
  }

  function destination([row, trips, share]) {
    const name = row === state.station ? "Back to this station" : data.names[row];
    const click = () => state.choose({ station: row }, "list");
    return html(
      "li",
      {},
      html("button", { type: "button", class: "link", click }, name),
      html("span", { class: "figure" }, `${grouped(trips)} · ${share}`),
    );
  }

  function content(row) {
    const [name, id] = [data.names[row], data.ids[row]];
    const facts = data.fields.filter(({ texts }) => texts[row]).map((field) => fact(field, row));
    const destinations = data.destinations?.[row].map(destination) ?? [];
    const [chances, seen, hours] = [data.chances?.[row], data.seen?.[row], data.hours?.[row]];
    return present([
      html("h2", { id: "panel-name" }, html("bdi", {}, name)),
      data.cautions?.[row] && html("p", { class: "notice" }, data.cautions[row]),
      data.advice?.[row]?.map((sentence) => html("p", {}, sentence)),
      (chances || seen) && [
        html("h3", {}, seen ? "Chance of an outage, by the hour" : "Forecast chance of an outage"),
        outageChart(chances, seen),
      ],
      hours && [html("h3", {}, "An average day, in trips an hour"), hoursChart(hours)],
      html("dl", { class: "facts" }, facts),
      destinations.length > 0 && [
        html("h3", {}, "Main destinations, in trips"),
        html("ol", { class: "destinations" }, destinations),
      ],
      id !== name && html("p", { class: "hint" }, `Station id ${id}`),
    ]);
  }

  function close() {
    state.choose({ station: null }, "map");
    if (opener?.isConnected) opener.focus();
  }

  function markHour() {
    const hour = state.layer?.dots.hours ? state.hour : null;
    for (const band of panel.querySelectorAll(".band")) {
      band.classList.toggle("current", Number(band.dataset.hour) === hour);
    }
  }

  state.watch((cause) => {
    panel.hidden = state.station === null;
    if (panel.hidden || cause === "tabs" || cause === "clock") return;
    if (!panel.contains(document.activeElement)) opener = document.activeElement;
    byId("panel-content").replaceChildren(...content(state.station));
    panel.scrollTop = 0;
    if (cause !== "map") panel.focus({ preventScroll: true });
  });
  state.watch(markHour);
  byId("panel-close").addEventListener("click", close);
  addEventListener("keydown", ({ key }) => key === "Escape" && !panel.hidden && close());
}
