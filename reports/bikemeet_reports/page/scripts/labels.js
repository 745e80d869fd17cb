// Names on the map: as many of the most important as fit without touching.
"use strict";

function createLabels(map) {
  const HEIGHT = 14;
  const LEADER = 7;
  const LONGEST = 40;
  const PIXELS_PER_LABEL = 45000;
  const FEW_STATIONS = 30;
  const MOST_TRIED = 100;
  // The first few are named whatever they cover; later ones only if they hide few pixels of dots.
  const ALWAYS = 6;
  const MOST_HIDDEN = 50;
  const group = L.layerGroup().addTo(map);
  const ruler = document.createElement("canvas").getContext("2d");
  const probe = map.getContainer().appendChild(html("span", { class: "map-label" }));
  ruler.font = getComputedStyle(probe).font;
  probe.remove();

  function shortened(name) {
    const letters = [...name];
    return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : name;
  }

  const square = ({ at, radius }) =>
    L.bounds(at.subtract([radius, radius]), at.add([radius, radius]));

  function overlap(a, b) {
    const shared = (axis) =>
      Math.max(Math.min(a.max[axis], b.max[axis]) - Math.max(a.min[axis], b.min[axis]), 0);
    return shared("x") * shared("y");
  }

  /** The boxes on each side of a dot that a name could take; a bare point has one, centred on it. */
  function placesAround({ at, radius }, width) {
    const gap = radius + LEADER;
    const corners = radius
      ? {
          right: [gap, -HEIGHT / 2],
          left: [-gap - width, -HEIGHT / 2],
          above: [-width / 2, -gap - HEIGHT + 2],
          below: [-width / 2, gap - 2],
        }
      : { centred: [-width / 2, -HEIGHT / 2] };
    return Object.entries(corners).map(([side, corner]) => ({
      side,
      box: L.bounds(at.add(corner), at.add(corner).add([width, HEIGHT])),
    }));
  }

  function add(dot, text, { side, box }) {
    const icon = L.divIcon({
      className: `map-label ${side}`,
      html: html("bdi", {}, text),
      iconSize: null,
      iconAnchor: dot.at.subtract(box.min),
    });
    L.marker(dot.place, { icon, interactive: false, keyboard: false }).addTo(group);
  }

  /** `dots` are `{name, place, radius, minor}`, the most important first; `frame` is the free map. */
  return function label(dots, frame) {
    const visible = dots
      .map((dot) => ({ ...dot, at: map.latLngToContainerPoint(dot.place) }))
      .filter(({ at }) => frame.contains(at));
    const squares = visible.map(square);
    const hiddenBy = (box) => squares.reduce((area, dot) => area + overlap(box, dot), 0);
    const { x, y } = frame.getSize();
    let room = visible.length <= FEW_STATIONS ? FEW_STATIONS : (x * y) / PIXELS_PER_LABEL;
    const taken = [];
    group.clearLayers();
    for (const [order, dot] of visible.slice(0, MOST_TRIED).entries()) {
      if (dot.minor && visible.length > FEW_STATIONS) continue;
      const text = shortened(dot.name);
      const [best] = placesAround(dot, ruler.measureText(text).width)
        .filter(({ box }) => frame.contains(box) && !taken.some((other) => other.overlaps(box)))
        .map(({ side, box }) => ({ side, box, hidden: hiddenBy(box) }))
        .sort((a, b) => a.hidden - b.hidden);
      if (!best || (order >= ALWAYS && best.hidden > MOST_HIDDEN)) continue;
      taken.push(L.bounds(best.box.min.subtract([6, 2]), best.box.max.add([6, 2])), squares[order]);
      add(dot, text, best);
      if (--room <= 0) break;
    }
  };
}
