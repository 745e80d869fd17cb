// A station's average day: departures above the line and arrivals below it, on one scale.
"use strict";

function hoursChart([departures, arrivals]) {
  const [WIDTH, LEFT, MIDDLE, REACH] = [276, 30, 52, 42];
  const slot = (WIDTH - LEFT) / 24;
  const peak = Math.max(...departures, ...arrivals, 0.1);
  const peakText = grouped(Number(peak.toPrecision(2)));
  const busiest = (counts) => clock(counts.indexOf(Math.max(...counts)));

  const bars = (counts, name, upward) =>
    counts.map((count, hour) => {
      const height = (count / peak) * REACH;
      const place = { x: LEFT + hour * slot, y: upward ? MIDDLE - height : MIDDLE + 1 };
      const title = svg("title", {}, `${clock(hour)}: ${count} ${name}`);
      return svg("rect", { class: name, ...place, width: slot - 1.5, height }, title);
    });
  const level = (y, text) => [
    svg("line", { x1: LEFT, x2: WIDTH, y1: y, y2: y }),
    svg("text", { x: LEFT - 4, y: y + 3.5, "text-anchor": "end" }, text),
  ];
  const summary = `Departures peak at ${busiest(departures)} and arrivals at ${busiest(arrivals)}.`;

  return svg(
    "svg",
    { class: "hours", viewBox: `0 0 ${WIDTH} 112`, role: "img", "aria-label": summary },
    level(MIDDLE - REACH, peakText),
    level(MIDDLE + 0.5, "0"),
    level(MIDDLE + REACH + 1, peakText),
    bars(departures, "departures", true),
    bars(arrivals, "arrivals", false),
    svg("text", { class: "departures", x: LEFT + 1, y: MIDDLE - REACH + 12 }, "Departures"),
    svg("text", { class: "arrivals", x: LEFT + 1, y: MIDDLE + REACH - 4 }, "Arrivals"),
    hourTicks(LEFT, slot),
  );
}

const hourTicks = (left, slot) =>
  [0, 6, 12, 18].map((hour) => svg("text", { x: left + hour * slot, y: 109 }, clock(hour)));
