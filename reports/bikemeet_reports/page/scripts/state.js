// The chosen layer, station and hour, kept in the address so that a view can be linked to.
"use strict";

function createState(data) {
  const listeners = [];
  const state = {
    layer: data.layers[0],
    /** The row of the chosen station, or null. */
    station: null,
    /** The hour of the day that a layer with hours shows, or null for the whole day. */
    hour: null,
    /** `listener(cause)` follows each change by "map", "tabs", "clock", "address" or "list". */
    watch: (listener) => listeners.push(listener),
    choose(changes, cause) {
      Object.assign(state, changes);
      writeAddress();
      listeners.forEach((listener) => listener(cause));
    },
    followAddress() {
      const address = new URLSearchParams(location.hash.slice(1));
      if (!address.has("layer") && !address.has("station")) return false;
      const row = data.ids.indexOf(address.get("station"));
      const layer = data.layers.find(({ key }) => key === address.get("layer")) ?? state.layer;
      const hour = /^(1?\d|2[0-3])$/.test(address.get("hour")) ? Number(address.get("hour")) : null;
      state.choose({ layer, station: row < 0 ? null : row, hour }, "address");
      return true;
    },
  };

  function writeAddress() {
    const address = new URLSearchParams();
    if (state.layer) address.set("layer", state.layer.key);
    if (state.station !== null) address.set("station", data.ids[state.station]);
    if (state.hour !== null && state.layer?.dots.hours) address.set("hour", state.hour);
    history.replaceState(null, "", `#${address}`);
  }

  state.start = () => state.followAddress() || listeners.forEach((listener) => listener("tabs"));
  // A link to a section has scrolled by now; the address goes back to naming the view.
  addEventListener("hashchange", () => state.followAddress() || writeAddress());
  return state;
}
