// Curved arrows between stations. They bend to their right, so the two ways of a route stay apart.
"use strict";

/** The outline of an arrow `width` pixels wide that stops `gap` pixels short of `to`. */
function arrowOutline(map, from, to, width, gap) {
  const [STEPS, BEND] = [12, 0.16];
  const [start, end] = [map.project(from), map.project(to)];
  const chord = end.subtract(start);
  const length = Math.max(start.distanceTo(end), 1);
  const control = start.add(end).divideBy(2).add(L.point(-chord.y, chord.x).multiplyBy(BEND));
  const between = (a, b, t) => a.multiplyBy(1 - t).add(b.multiplyBy(t));

  /** The point `offset` pixels to the right of the curve, a share `t` along it. */
  function beside(t, offset) {
    const [behind, ahead] = [between(start, control, t), between(control, end, t)];
    const normal = L.point(behind.y - ahead.y, ahead.x - behind.x);
    const scale = offset / (behind.distanceTo(ahead) || 1);
    return map.unproject(between(behind, ahead, t).add(normal.multiplyBy(scale)));
  }

  const tip = 1 - Math.min(gap / length, 0.2);
  const head = Math.min(4 + 1.5 * width, 0.45 * length);
  const neck = tip - head / length;
  const side = (sign) => [
    ...Array.from({ length: STEPS + 1 }, (_, step) =>
      beside((neck * step) / STEPS, (sign * width * (0.5 + (0.5 * step) / STEPS)) / 2),
    ),
    beside(neck, sign * (width / 2 + head / 4)),
  ];
  return [...side(1), beside(tip, 0), ...side(-1).reverse()];
}
