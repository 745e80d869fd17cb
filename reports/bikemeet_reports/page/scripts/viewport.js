// Which part of the city the map shows, on screen and on paper.
"use strict";

/** `places` maps the row of each station that has a place to that place. */
function createViewport(map, data, places) {
  const CLOSEST_FIT = 16;
  const MARGIN = 26;
  const chooser = byId("view");

  /** The part of the map, in pixels, that the tools and the panel leave free. */
  function frame() {
    const box = map.getContainer().getBoundingClientRect();
    const panel = byId("panel").getBoundingClientRect();
    const tools = chooser.parentElement.getBoundingClientRect();
    const hidden = panel.width && panel.top < box.bottom - 1 ? panel.width : 0;
    return L.bounds([0, tools.bottom - box.top + 4], [box.width - hidden, box.height]);
  }

  const covered = () => map.getSize().x - frame().max.x;

  function fit(bounds) {
    const paddingTopLeft = [MARGIN, frame().min.y + MARGIN / 2];
    map.fitBounds(bounds, {
      paddingTopLeft,
      paddingBottomRight: [MARGIN + covered(), MARGIN],
      maxZoom: CLOSEST_FIT,
      animate: false,
    });
  }

  function showView(index) {
    fit(data.views[index]);
    chooser.value = index;
  }

  /** Run `resize`, then show the same ground as before. */
  function keepingGround(resize) {
    const [view, bounds] = [chooser.value, map.getBounds()];
    resize();
    map.invalidateSize({ animate: false });
    if (view) showView(view);
    else map.fitBounds(bounds, { animate: false });
  }

  let restore = null;
  addEventListener("beforeprint", () => {
    const [view, centre, zoom] = [chooser.value, map.getCenter(), map.getZoom()];
    restore = () => (view ? showView(view) : map.setView(centre, zoom, { animate: false }));
    keepingGround(() => document.body.classList.add("printing"));
  });
  addEventListener("afterprint", () => {
    keepingGround(() => document.body.classList.remove("printing"));
    restore?.();
  });
  // The wheel scrolls the page until the reader turns to the map.
  map.on("focus", () => map.scrollWheelZoom.enable());
  map.on("blur", () => map.scrollWheelZoom.disable());
  map.on("dragstart zoomstart", () => (chooser.value = ""));
  chooser.addEventListener("change", () => showView(chooser.value));
  map.setMaxZoom(18);
  showView(0);

  return {
    frame,
    watch: (listener) => map.on("moveend", listener),
    holds: (row) => places.has(row) && map.getBounds().contains(places.get(row)),
    /** Show a station with those of its destinations that are near. */
    focusOn(row, destinations) {
      const centre = places.get(row);
      const near = destinations
        .map((other) => places.get(other))
        .filter((place) => centre.distanceTo(place) < 15 * data.spacing);
      fit(
        L.latLngBounds([centre, ...near])
          .pad(0.1)
          .extend(centre.toBounds(5 * data.spacing)),
      );
      chooser.value = "";
    },
    /** Bring a station out from under the panel. */
    uncover(row) {
      map.panInside(places.get(row), { paddingBottomRight: [covered() + 3 * MARGIN, 0] });
    },
  };
}
