// A station's chance of being empty and of being full through the day, beside what was measured.
"use strict";

/** `forecast` and `seen` are `[empty, full]` in per cent by hour, -1 if unknown. Either may be null. */
function outageChart(forecast, seen) {
  const [WIDTH, LEFT, TOP, BOTTOM] = [276, 30, 22, 96];
  const STATES = ["empty", "full"];
  const slot = (WIDTH - LEFT) / 24;
  const highest = Math.max(...[forecast ?? [], seen ?? []].flat(2));
  // A fixed ladder of scales, so that a rare outage does not look like a common one.
  const top = [20, 40, 60, 80, 100].find((limit) => limit >= highest);
  const x = (hour) => LEFT + (hour + 0.5) * slot;
  const y = (share) => BOTTOM - (share / top) * (BOTTOM - TOP);

  function curve(shares, state, kind) {
    const steps = shares.map((share, hour) =>
      share < 0 ? "" : `${shares[hour - 1] >= 0 ? "L" : "M"}${x(hour)} ${y(share)}`,
    );
    return svg("path", { class: `${state} ${kind}`, d: steps.join("") });
  }

  function hourBand(hour) {
    const lines = [
      forecast && curveText("Forecast", forecast, hour),
      seen && curveText("Measured", seen, hour),
    ];
    const place = { x: LEFT + hour * slot, y: TOP, width: slot, height: BOTTOM - TOP };
    const title = svg("title", {}, [hourSpan(hour), ...present(lines)].join("\n"));
    return svg("rect", { class: "band", "data-hour": hour, ...place }, title);
  }

  const level = (share) => [
    svg("line", { x1: LEFT, x2: WIDTH, y1: y(share), y2: y(share) }),
    svg("text", { x: LEFT - 4, y: y(share) + 3.5, "text-anchor": "end" }, `${share}%`),
  ];
  const key = (left, text, style) => [
    svg("path", { class: style, d: `M${left} 7h14` }),
    svg("text", { x: left + 17, y: 10.5 }, text),
  ];
  const peaks = (forecast ?? seen).map((shares, n) => {
    const peak = Math.max(...shares, 0);
    return `${STATES[n]} ${peak ? `at most ${peak}%, at ${clock(shares.indexOf(peak))}` : "never"}`;
  });
  const summary = peaks.join("; ");

  return svg(
    "svg",
    { class: "hours curves", viewBox: `0 0 ${WIDTH} 112`, role: "img", "aria-label": summary },
    [0, top / 2, top].flatMap(level),
    [...Array(24).keys()].map(hourBand),
    seen?.map((shares, n) => curve(shares, STATES[n], "seen")),
    forecast?.map((shares, n) => curve(shares, STATES[n], "forecast")),
    key(LEFT, "Empty", "empty"),
    key(LEFT + 58, "Full", "full"),
    seen && key(LEFT + 104, "Forecast", "plain"),
    seen && key(LEFT + 174, "Measured", "plain seen"),
    hourTicks(LEFT, slot),
  );
}

/** Word one hour of a pair of curves, leaving out what is unknown. */
function curveText(label, [empty, full], hour) {
  const known = present([
    empty[hour] >= 0 && `empty ${empty[hour]}%`,
    full[hour] >= 0 && `full ${full[hour]}%`,
  ]);
  return known.length ? `${label}: ${known.join(", ")}` : "";
}
