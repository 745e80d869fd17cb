// Station names on the map: as many of the most important as fit without touching.
"use strict";

function createLabels(map, names) {
  const [HEIGHT, LONGEST, PIXELS_PER_LABEL, FEW_STATIONS] = [14, 32, 30000, 40];
  const group = L.layerGroup().addTo(map);
  const ruler = document.createElement("canvas").getContext("2d");
  const probe = map.getContainer().appendChild(html("span", { class: "map-label" }));
  ruler.font = getComputedStyle(probe).font;
  probe.remove();

  function shortened(name) {
    const letters = [...name];
    return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : name;
  }

  const square = ({ at, radius }) => L.bounds(at.subtract([radius, radius]), at.add([radius, radius]));

  /** Boxes to the right of a dot, to its left, above it and below it. */
  function placesAround({ at, radius }, width) {
    const gap = radius + 3;
    const corners = [[gap, -HEIGHT / 2], [-gap - width, -HEIGHT / 2], [-width / 2, -gap - HEIGHT], [-width / 2, gap]];
    return corners.map((corner) => L.bounds(at.add(corner), at.add(corner).add([width, HEIGHT])));
  }

  /** `dots` are `{row, place, radius}`, the most important first; `frame` is the free part of the map. */
  return function label(dots, frame) {
    const visible = dots
      .map((dot) => ({ ...dot, at: map.latLngToContainerPoint(dot.place) }))
      .filter(({ at }) => frame.contains(at));
    const { x, y } = frame.getSize();
    const wanted = visible.length <= FEW_STATIONS ? visible : visible.slice(0, (x * y) / PIXELS_PER_LABEL);
    const taken = wanted.map(square);
    const others = visible.slice(wanted.length);
    const hiddenInk = (box) =>
      others.reduce((ink, dot) => ink + (box.overlaps(square(dot)) ? dot.radius ** 2 : 0), 0);
    group.clearLayers();
    for (const dot of wanted) {
      const text = shortened(names[dot.row]);
      const [box] = placesAround(dot, ruler.measureText(text).width)
        .filter((place) => frame.contains(place) && !taken.some((other) => other.overlaps(place)))
        .sort((a, b) => hiddenInk(a) - hiddenInk(b));
      if (!box) continue;
      taken.push(L.bounds(box.min.subtract([6, 2]), box.max.add([6, 2])));
      const icon = L.divIcon({
        className: "map-label",
        html: html("bdi", {}, text),
        iconSize: null,
        iconAnchor: dot.at.subtract(box.min),
      });
      L.marker(dot.place, { icon, interactive: false, keyboard: false }).addTo(group);
    }
  };
}
