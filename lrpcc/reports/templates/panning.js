// Zooming and dragging the map, and pointing at its stops.

function stress(route) {
  for (const [other, group] of map.groups) {
    group.classList.toggle("faded", Boolean(route) && other !== route && !printing);
  }
}

function focusRoute(route) {
  map.focus = route;
  drawMap();
}

function moveMap(east, north, factor = 1) {
  const { x, y, kmPerPixel } = map.drawn;
  const zoomed = Math.min(Math.max(kmPerPixel * factor, 1e-6), 1e12);
  map.view = { x: x + east * kmPerPixel, y: y + north * kmPerPixel, kmPerPixel: zoomed };
  drawMap();
}

byId("zoom-in").addEventListener("click", () => moveMap(0, 0, 1 / 1.6));
byId("zoom-out").addEventListener("click", () => moveMap(0, 0, 1.6));
byId("zoom-fit").addEventListener("click", () => {
  map.view = null;
  focusRoute(null);
});
byId("map").addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[
    event.key
  ];
  if (!step) return;
  event.preventDefault();
  moveMap(...step);
});
byId("map").addEventListener("pointerdown", (event) => {
  map.drag = { from: pointer(event), moved: false };
  event.currentTarget.setPointerCapture(event.pointerId);
});
byId("map").addEventListener("pointermove", (event) => {
  const [x, y] = pointer(event);
  const [east, north] = map.drag ? [map.drag.from[0] - x, y - map.drag.from[1]] : [0, 0];
  if (Math.hypot(east, north) > 3) {
    map.drag = { from: [x, y], moved: true };
    moveMap(east, north);
  }
  const marks = [...map.marks, ...map.skipped];
  const mark = !map.drag && nearest(marks, event, 12);
  const here = mark ? marks.filter((other) => other.place.id === mark.place.id) : [];
  const text = ({ route, leg, place }) => (route ? stopText(route, leg) : skippedText(place));
  showTip(event, here.map(text).join("\n\n"));
});
byId("map").addEventListener("pointerup", (event) => {
  const route = nearest(map.marks, event, 12)?.route ?? null;
  if (map.drag && !map.drag.moved) {
    focusRoute(route);
    if (route) route.element.open = true;
  }
  map.drag = null;
});
byId("map").addEventListener("pointercancel", () => (map.drag = null));
byId("map").addEventListener("pointerleave", (event) => showTip(event, null));
