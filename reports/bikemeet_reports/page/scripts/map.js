// Paints the chosen layer and station on the map that Folium built.
"use strict";

function setUpMap(data, state, { map, stationFeatures, districtFeatures }) {
  const INK = "#1d2b36";
  const card = byId("map");
  const markers = new Map(stationFeatures.getLayers().map((marker) => [marker.feature.id, marker]));
  const places = new Map([...markers].map(([row, marker]) => [row, marker.getLatLng()]));
  const viewport = createViewport(map, data, places);
  const label = createLabels(map, data.names);
  const overlay = L.layerGroup().addTo(map);
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const tip = (title, lines) => html("div", {}, html("b", {}, title), lines.map((line) => html("div", {}, line)));

  /** Sizes in pixels that suit how close together the stations appear at this zoom. */
  function markSizes() {
    const centre = map.getSize().divideBy(2);
    const [here, there] = [centre, centre.add([100, 0])].map((at) => map.containerPointToLatLng(at));
    const spacing = (100 * data.spacing) / here.distanceTo(there);
    return {
      largestDot: clamp(3 + 0.6 * spacing, 6, 17),
      smallestDot: clamp(0.2 * spacing, 1.2, 3.5),
      widestArrow: clamp(2 + 0.3 * spacing, 4, 10),
    };
  }

  /** The chosen station's destinations that can be drawn, as `[row, trips]`. */
  function destinations() {
    if (!places.has(state.station)) return [];
    return (data.destinations?.[state.station] ?? []).filter(([row]) => row !== state.station && places.has(row));
  }

  const largestFirst = () => [...markers.keys()].sort((a, b) => state.layer.dots.sizes[b] - state.layer.dots.sizes[a]);

  function paintDistricts(areas) {
    districtFeatures.eachLayer((shape) => {
      const fill = { fill: Boolean(areas), fillColor: areas?.colours[shape.feature.id], fillOpacity: 0.75 };
      shape.setStyle({ color: "#7b8791", weight: 0.7, opacity: 0.6, interactive: Boolean(areas), ...fill });
    });
  }

  function addArrow(origin, dest, width, style, text) {
    const outline = arrowOutline(map, places.get(origin), places.get(dest), width, markers.get(dest).getRadius() + 1);
    const title = `${data.names[origin]} → ${data.names[dest]}`;
    return L.polygon(outline, { stroke: false, smoothFactor: 0, ...style })
      .bindTooltip(() => tip(title, [text]), { sticky: true })
      .addTo(overlay);
  }

  function paintArrows({ origins, dests, sizes, texts, colour }, { widestArrow }) {
    const opacity = destinations().length ? 0.3 : 1;
    for (const n of [...origins.keys()].sort((a, b) => sizes[a] - sizes[b])) {
      const style = { fillColor: colour, fillOpacity: opacity * (0.45 + 0.4 * sizes[n]) };
      addArrow(origins[n], dests[n], Math.max(0.9, sizes[n] * widestArrow), style, texts[n]);
    }
  }

  function paintDots({ colours, sizes, scale }, { largestDot, smallestDot }) {
    const linked = new Set([state.station, ...destinations().map(([row]) => row)]);
    for (const [row, marker] of markers) {
      const radius = Math.max(sizes[row] * scale * largestDot, smallestDot * Math.sqrt(scale));
      const opacity = linked.size > 1 && !linked.has(row) ? 0.65 : 0.95;
      const edge = { color: INK, weight: clamp(radius / 8, 0.5, 0.8), opacity: 0.5 * opacity };
      marker.setStyle({ radius, fillColor: colours[row], fillOpacity: opacity, ...edge });
    }
  }

  /** Small dots go on top of large ones so that each can be clicked, unless they are a crowd. */
  function stackDots({ smallestDot }) {
    const order = smallestDot < 2.5 ? largestFirst().reverse() : largestFirst();
    order.forEach((row) => markers.get(row).bringToFront());
  }

  function paintChosen() {
    const routes = destinations();
    for (const [row, trips] of routes) {
      const style = { fillColor: INK, fillOpacity: 0.85, interactive: false };
      addArrow(state.station, row, Math.max(1.2, (6 * trips) / routes[0][1]), style, "");
    }
    const marker = markers.get(state.station).setStyle({ fillOpacity: 1 }).bringToFront();
    const ring = { radius: marker.getRadius() + 3, color: INK, weight: 2.5, fill: false, interactive: false };
    L.circleMarker(marker.getLatLng(), ring).addTo(overlay);
  }

  const flaggedRows = () => state.layer.flagged.map((id) => data.ids.indexOf(id)).filter((row) => places.has(row));

  function paintFlag(row) {
    const icon = L.divIcon({ className: "start", html: html("i", { class: "flag" }), iconSize: [13, 13] });
    L.marker(places.get(row), { icon, interactive: false, keyboard: false }).addTo(overlay);
  }

  function paintLabels() {
    const first = [state.station, ...destinations().map(([row]) => row), ...flaggedRows()];
    const rows = [...new Set([...first, ...largestFirst()])].filter((row) => places.has(row));
    label(rows.map((row) => ({ row, place: places.get(row), radius: markers.get(row).getRadius() })), viewport.frame());
  }

  function paint() {
    const sizes = markSizes();
    card.style.setProperty("--dot-radius", `${sizes.largestDot}px`);
    card.style.setProperty("--arrow-width", `${sizes.widestArrow}px`);
    overlay.clearLayers();
    paintDistricts(state.layer.areas);
    paintDots(state.layer.dots, sizes);
    if (state.layer.arrows) paintArrows(state.layer.arrows, sizes);
    stackDots(sizes);
    flaggedRows().forEach(paintFlag);
    if (places.has(state.station)) paintChosen();
  }

  function showLayerControls() {
    for (const tab of card.querySelectorAll(".tabs input")) tab.checked = tab.value === state.layer.key;
    for (const legend of card.querySelectorAll(".legend")) {
      legend.classList.toggle("current", legend.dataset.layer === state.layer.key);
    }
  }

  function stationTip({ feature: { id: row } }) {
    const fields = data.fields.filter(({ key, texts }) => state.layer.tooltip.includes(key) && texts[row]);
    return tip(data.names[row], fields.map((field) => `${field.label}: ${withUnit(field, row)}`));
  }

  function districtTip({ feature: { id: row } }) {
    return tip(data.districts[row], [state.layer.areas.texts[row]]);
  }

  stationFeatures.bindTooltip(stationTip, { direction: "top", offset: [0, -6] });
  districtFeatures.bindTooltip(districtTip, { sticky: true });
  stationFeatures.on("click", ({ propagatedFrom }) => state.choose({ station: propagatedFrom.feature.id }, "map"));
  map.on("click", () => state.choose({ station: null }, "map"));
  map.on("zoomend", paint).on("moveend", paintLabels);
  map.attributionControl.setPrefix("Leaflet");
  map.getContainer().ariaLabel = "Map of the stations. Arrow keys move it; plus and minus zoom.";
  card.querySelector(".tabs").addEventListener("change", ({ target }) => {
    state.choose({ layer: data.layers.find(({ key }) => key === target.value) }, "tabs");
  });
  state.watch((cause) => {
    showLayerControls();
    if (state.station !== null && (cause === "list" || cause === "address")) {
      card.querySelector(".map-frame").scrollIntoView({ block: "nearest" });
      if (places.has(state.station)) viewport.focusOn(state.station, destinations().map(([row]) => row));
    } else if (cause === "map" && state.station !== null) {
      viewport.uncover(state.station);
    }
    paint();
    paintLabels();
  });
  return viewport;
}
