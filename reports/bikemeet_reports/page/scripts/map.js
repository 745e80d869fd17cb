// Ties the map, its tabs and its legends to the chosen layer and station.
"use strict";

function setUpMap(data, state, { map, stationFeatures, districtFeatures }) {
  const card = byId("map");
  const markers = new Map(stationFeatures.getLayers().map((marker) => [marker.feature.id, marker]));
  const places = new Map([...markers].map(([row, marker]) => [row, marker.getLatLng()]));
  const viewport = createViewport(map, data, places);
  const paint = createPainter(map, data, markers, districtFeatures);
  const label = createLabels(map);

  /** What there is to draw. `routes` are the chosen station's destinations, as `[row, trips]`. */
  function scene() {
    const { layer, station, hour } = state;
    const size = (row) => layer.dots.sizes[row] ?? -1;
    const destinations = (places.has(station) && data.destinations?.[station]) || [];
    return {
      layer,
      station,
      hour,
      routes: destinations.filter(([row]) => row !== station && places.has(row)),
      flagged: layer.flagged.map((id) => data.ids.indexOf(id)).filter((row) => places.has(row)),
      largestFirst: [...places.keys()].sort((a, b) => size(b) - size(a)),
    };
  }

  function showMarks() {
    const { largestDot, widestArrow } = paint(scene());
    card.style.setProperty("--dot-radius", `${largestDot}px`);
    card.style.setProperty("--arrow-width", `${widestArrow}px`);
  }

  function showLabels() {
    const { layer, station, routes, flagged, largestFirst } = scene();
    const chosen = [station, ...routes.map(([row]) => row), ...flagged];
    const others = layer.areas ? [] : largestFirst.filter((row) => row < data.inside);
    const stations = [...new Set([...chosen, ...others])]
      .filter((row) => places.has(row))
      .map((row) => ({
        name: data.names[row],
        place: places.get(row),
        radius: markers.get(row).getRadius(),
        minor: !layer.dots.sizes[row] && !chosen.includes(row),
      }));
    const districts = (layer.areas ? districtFeatures.getLayers() : [])
      .sort((a, b) => layer.areas.sizes[b.feature.id] - layer.areas.sizes[a.feature.id])
      .map((shape) => ({
        name: data.districts[shape.feature.id],
        place: shape.getBounds().getCenter(),
        radius: 0,
      }));
    label([...stations, ...districts], viewport.frame());
  }

  function showControls() {
    for (const tab of card.querySelectorAll(".tabs input"))
      tab.checked = tab.value === state.layer.key;
    for (const legend of card.querySelectorAll(".legend")) {
      legend.classList.toggle("current", legend.dataset.layer === state.layer.key);
    }
  }

  function revealStation(cause) {
    if (cause === "map") {
      viewport.uncover(state.station);
    } else {
      card.querySelector(".map-frame").scrollIntoView({ block: "nearest" });
      if (places.has(state.station))
        viewport.focusOn(
          state.station,
          scene().routes.map(([row]) => row),
        );
    }
    byId("panel-name").scrollIntoView({ block: "nearest" });
  }

  /** Small dots are hard to hit, above all with a finger, so a near miss counts. */
  function stationNear(point) {
    let [nearest, reach] = [null, 12];
    for (const [row, place] of places) {
      const distance = map.latLngToContainerPoint(place).distanceTo(point);
      if (distance < reach) [nearest, reach] = [row, distance];
    }
    return nearest;
  }

  function stationTooltip({ feature: { id: row } }) {
    const fields = data.fields.filter(
      ({ key, texts }) => state.layer.tooltip.includes(key) && texts[row],
    );
    const curves = state.hour !== null && data[state.layer.curves]?.[row];
    return tooltip(data.names[row], present([
      row >= data.inside && "Outside the system",
      curves && curveText(hourSpan(state.hour), curves, state.hour),
      fields.map((field) => `${field.label}: ${withUnit(field, row)}`),
    ]));
  }

  function districtTooltip({ feature: { id: row } }) {
    return tooltip(data.districts[row], [state.layer.areas?.texts[row]]);
  }

  stationFeatures.bindTooltip(stationTooltip, { direction: "top", offset: [0, -6] });
  districtFeatures.bindTooltip(districtTooltip, { sticky: true });
  stationFeatures.on("click", ({ propagatedFrom }) =>
    state.choose({ station: propagatedFrom.feature.id }, "map"),
  );
  map.on("click", ({ containerPoint }) =>
    state.choose({ station: stationNear(containerPoint) }, "map"),
  );
  map.on("zoomend", showMarks).on("moveend", showLabels);
  map.attributionControl.setPrefix("Leaflet");
  map.getContainer().setAttribute("role", "application");
  map.getContainer().ariaLabel = "Map of the stations. Arrow keys move it; plus and minus zoom.";
  card.querySelector(".tabs").addEventListener("change", ({ target }) => {
    state.choose({ layer: data.layers.find(({ key }) => key === target.value) }, "tabs");
  });
  state.watch((cause) => {
    if (cause === "clock") return showMarks();
    showControls();
    if (state.station !== null && cause !== "tabs") revealStation(cause);
    showMarks();
    showLabels();
  });
  return viewport;
}
