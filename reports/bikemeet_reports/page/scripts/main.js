// Joins the parts of the page. The panel goes first, so that the map knows how much of it is covered.
"use strict";

{
  const data = JSON.parse(byId("page-data").textContent);
  const state = createState(data);
  setUpPanel(data, state);
  if (data.layers.length) setUpClock(state);
  const viewport = data.layers.length
    ? setUpMap(data, state, { map: leafletMap, stationFeatures, districtFeatures })
    : null;
  setUpSearch(data, state);
  setUpTable(data, state, viewport);
  state.start();
  addEventListener("beforeprint", () => {
    for (const details of document.querySelectorAll("details")) details.open = true;
  });
  document.body.classList.add("ready");
}
