// Paints a layer and the chosen station on the shapes that Folium made.
"use strict";

/** `markers` maps the row of each station that has a place to its dot. */
function createPainter(map, data, markers, districtFeatures) {
  const INK = "#1d2b36";
  const OUTSIDE = { fillOpacity: 0, color: "#7b8791", opacity: 0.8, weight: 0.8 };
  const overlay = L.layerGroup().addTo(map);
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const isPale = (colour) => parseInt(colour.slice(3, 5), 16) > 170; // Green is most of brightness.
  const place = (row) => markers.get(row).getLatLng();
  const raise = (rows) => rows.forEach((row) => markers.get(row).bringToFront());

  /** Sizes in pixels that suit how close together the stations appear at this zoom. */
  function markSizes({ large }) {
    const centre = map.getSize().divideBy(2);
    const [here, there] = [centre, centre.add([100, 0])].map((at) =>
      map.containerPointToLatLng(at),
    );
    const spacing = (100 * data.spacing) / here.distanceTo(there);
    return {
      largestDot: clamp(2 + (0.36 * spacing) / large, 5, 22),
      smallestDot: clamp(0.16 * spacing, 1.1, 3),
      widestArrow: clamp(2 + 0.3 * spacing, 4, 10),
    };
  }

  function paintDistricts(areas) {
    const style = { color: "#7b8791", weight: 0.7, opacity: 0.6, fillOpacity: 0.8 };
    districtFeatures.eachLayer((shape) => {
      const fillColor = areas?.colours[shape.feature.id];
      shape.setStyle({ ...style, fillColor, fill: Boolean(areas), interactive: Boolean(areas) });
    });
  }

  function coloursAt({ colours, hours, palette }, hour) {
    if (!hours || hour === null) return colours;
    return hours.map((letters) => palette[letters.charCodeAt(hour) - "a".charCodeAt(0)]);
  }

  function paintDots({ sizes, scale, hours }, colours, { largestDot, smallestDot }, stressed) {
    // Where the colour changes by the hour, even a quiet station's has to be seen.
    const least = smallestDot * Math.sqrt(scale) + (hours ? 1 : 0);
    for (const [row, marker] of markers) {
      if (row >= data.inside) {
        marker.setStyle({ ...OUTSIDE, radius: Math.min(smallestDot, 2) });
        continue;
      }
      const radius = Math.max(sizes[row] * scale * largestDot, least);
      const fillOpacity = stressed.size > 1 && !stressed.has(row) ? 0.65 : 0.95;
      const edge = isPale(colours[row])
        ? { color: INK, opacity: 0.5, weight: clamp(radius / 5, 0.2, 0.8) }
        : { color: "#fff", opacity: 0.9, weight: clamp((radius - 2) / 5, 0, 1) };
      marker.setStyle({ radius, fillColor: colours[row], fillOpacity, ...edge });
    }
  }

  function addArrow(origin, dest, { width, colour, opacity, text }) {
    const gap = markers.get(dest).getRadius() + 1;
    const outline = arrowOutline(map, place(origin), place(dest), width, gap);
    // Leaflet snaps corners to pixels; the thin edge keeps a narrow arrow from breaking up.
    const style = { color: colour, weight: 0.7, opacity, fillOpacity: opacity, smoothFactor: 0 };
    L.polygon(outline, { ...style, interactive: Boolean(text) })
      .bindTooltip(() => tooltip(`${data.names[origin]} → ${data.names[dest]}`, [text]), {
        sticky: true,
      })
      .addTo(overlay);
  }

  function paintArrows({ origins, dests, sizes, texts, colour }, { widestArrow }, strength) {
    for (const n of [...origins.keys()].sort((a, b) => sizes[a] - sizes[b])) {
      const opacity = strength * (0.45 + 0.4 * sizes[n]);
      addArrow(origins[n], dests[n], {
        width: sizes[n] * widestArrow,
        colour,
        opacity,
        text: texts[n],
      });
    }
  }

  function paintFlag(row) {
    const side = 2 * markers.get(row).getRadius() + 9;
    const icon = L.divIcon({
      className: "start",
      html: html("i", { class: "flag" }),
      iconSize: [side, side],
    });
    L.marker(place(row), { icon, interactive: false, keyboard: false }).addTo(overlay);
  }

  function paintChosen(station, routes) {
    for (const [row, trips] of routes) {
      addArrow(station, row, { width: (6 * trips) / routes[0][1], colour: INK, opacity: 0.85 });
    }
    const radius = markers.get(station).bringToFront().getRadius() + 3;
    const ring = { radius, color: INK, weight: 2.5, fill: false, interactive: false };
    L.circleMarker(place(station), ring).addTo(overlay);
  }

  /** Paint a scene and return the sizes used, for the legend. */
  return function paint({ layer, station, hour, routes, flagged, largestFirst }) {
    const sizes = markSizes(layer.dots);
    overlay.clearLayers();
    paintDistricts(layer.areas);
    const stressed = new Set([station, ...routes.map(([row]) => row)]);
    paintDots(layer.dots, coloursAt(layer.dots, hour), sizes, stressed);
    // With room, small dots go on top so that each can be clicked; in a crowd they go to the bottom.
    const crowded = sizes.smallestDot < 2;
    if (crowded) raise([...largestFirst].reverse());
    if (layer.arrows) paintArrows(layer.arrows, sizes, routes.length ? 0.3 : 1);
    if (!crowded) raise(largestFirst);
    flagged.forEach(paintFlag);
    if (markers.has(station)) paintChosen(station, routes);
    return sizes;
  };
}
