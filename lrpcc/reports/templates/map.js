// The map: places and the routes between them.

// `view` is null while the whole plan is in sight. `focus` is a route that stands out.
const map = { view: null, drawn: null, focus: null, groups: new Map(), drag: null };
Object.assign(map, { marks: [], skipped: [] }); // the stops and the skipped orders in sight

const MOST_LABELS = 60;
const SHAPES = {
  general: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  chilled: (r) =>
    `m0 ${-1.35 * r}l${1.35 * r} ${1.35 * r}l${-1.35 * r} ${1.35 * r}l${-1.35 * r} ${-1.35 * r}z`,
  frozen: (r) => `m0 ${-1.45 * r}l${1.35 * r} ${2.4 * r}h${-2.7 * r}z`,
};

// The stops of a mixed order are drawn side by side, so that none hides another.
const shops = new Map();
for (const place of data.places.slice(depots.length))
  shops.set(place.id, [...(shops.get(place.id) ?? []), place]);
for (const stops of shops.values())
  stops.forEach((place, index) => (place.nudge = 2 * index - (stops.length - 1)));

// A road may swing out past every place.
const wholePlan = () =>
  data.roads ? [...data.places, ...shown.routes.flatMap(courses).flat()] : data.places;

function fittedView(places, { width, height }) {
  const [west, east] = extent(places.map((place) => place.x));
  const [south, north] = extent(places.map((place) => place.y));
  const kmPerPixel =
    Math.max((east - west) / (width - 70), (north - south) / (height - 70)) || 0.01;
  return { x: (west + east) / 2, y: (south + north) / 2, kmPerPixel };
}

function drawMap() {
  const size = canvas(byId("map"));
  const view = (map.drawn = (!printing && map.view) || fittedView(wholePlan(), size));
  const at = ({ x, y }) => [
    size.width / 2 + (x - view.x) / view.kmPerPixel,
    size.height / 2 - (y - view.y) / view.kmPerPixel,
  ];
  const inSight = ({ at: [x, y] }) => x > 0 && y > 0 && x < size.width && y < size.height;
  map.marks = shown.routes
    .flatMap((route) => route.stops.map((leg) => ({ route, leg, place: leg.place })))
    .map((mark) => ({ ...mark, at: at(mark.place) }))
    .filter(inSight);
  map.skipped = shown.skipped.map((place) => ({ place, at: at(place) })).filter(inSight);
  const radius = map.marks.length > 300 ? 2.2 : map.marks.length > MOST_LABELS ? 3.2 : 4.2;
  map.groups = new Map(shown.routes.map((route) => [route, routeShape(route, at, radius)]));
  const isOpen = (index) => shown.plan.depots.includes(index);
  refill(
    byId("map"),
    streets && placedStreets(at, view),
    [...map.groups.values()],
    map.skipped.map((mark) => skippedShape(mark.at)),
    depots.map((depot, index) => depotShape(at(depot), isOpen(index))),
    labels(
      depots.map((depot, index) => ({ place: depot, at: at(depot), bold: isOpen(index) })),
      size,
    ),
    data.mapKind !== "sketch" && scaleBar(view, size),
  );
  stress(map.focus);
}

function routeShape(route, at, radius) {
  const legs = courses(route).map((course) => course.map(at));
  const through = (points) => (points.length ? `M${points.join("L")}` : "");
  const marks = route.stops.map(
    ({ place }) => `M${at(place)}m${1.1 * radius * place.nudge} 0${SHAPES[place.cargo](radius)}`,
  );
  const line = {
    fill: "none",
    stroke: route.colour,
    "stroke-width": radius / 2.2,
    "stroke-linejoin": "round",
  };
  // Among many routes, the long legs from and to the depots would hide all the rest.
  const stems = shown.routes.length > 30 ? 0.15 : shown.routes.length > 12 ? 0.4 : 0.65;
  return svg(
    "g",
    { class: "route" },
    svg("path", { ...line, d: through(legs[0]) + through(legs.at(-1)), opacity: stems }),
    svg("path", { ...line, d: through(legs.slice(1, -1).flat()) }),
    radius > 3 && svg("path", { ...line, d: legs.map(arrow).join("") }),
    svg("path", {
      d: marks.join(""),
      fill: route.colour,
      stroke: "#fff",
      "stroke-width": radius / 2.5,
      "paint-order": "stroke",
    }),
    route.stops.filter(isLate).map((leg) => lateShape(at(leg.place))),
  );
}

// A leg that is long enough has an arrow on its longest straight.
function arrow(points) {
  const steps = points.slice(1).map(([x2, y2], index) => {
    const [x1, y1] = points[index];
    return { x1, y1, x2, y2, length: Math.hypot(x2 - x1, y2 - y1) };
  });
  if (sum(steps, (step) => step.length) < 40) return "";
  const { x1, y1, x2, y2, length } = least(steps, (step) => -step.length);
  const [dx, dy] = [(3.2 * (x2 - x1)) / length, (3.2 * (y2 - y1)) / length];
  const [x, y] = [x1 + 0.58 * (x2 - x1), y1 + 0.58 * (y2 - y1)];
  return `M${x - 1.5 * dx - dy} ${y - 1.5 * dy + dx}L${x} ${y}L${x - 1.5 * dx + dy} ${y - 1.5 * dy - dx}`;
}

function depotShape([x, y], open) {
  const look = open ? { fill: "var(--ink)", stroke: "#fff" } : { fill: "#fff", stroke: "#8795a1" };
  return svg("rect", {
    x: x - 6,
    y: y - 6,
    width: 12,
    height: 12,
    rx: 2,
    "stroke-width": 1.5,
    ...look,
  });
}

// Each name goes on the first side of its place that is free. With no free side it is left out.
function labels(depotMarks, size) {
  const few = map.marks.length <= MOST_LABELS;
  const stops = map.marks.filter((mark) => (map.focus ? mark.route === map.focus : few));
  const marks = [
    ...depotMarks.filter((mark) => mark.bold),
    ...depotMarks.filter((mark) => !mark.bold),
    ...map.skipped.slice(0, MOST_LABELS),
    ...stops.slice(0, MOST_LABELS),
  ];
  const taken = marks.map(({ at: [x, y] }) => [x - 5, y - 5, x + 5, y + 5]);
  const isFree = (box) =>
    box[0] > 0 &&
    box[1] > 0 &&
    box[2] < size.width &&
    box[3] < size.height &&
    taken.every(
      (other) => box[2] < other[0] || box[0] > other[2] || box[3] < other[1] || box[1] > other[3],
    );
  const done = new Set();
  return marks.map(({ place, at: [x, y], bold }) => {
    const shop = `${Boolean(place.cargo)} ${place.id}`;
    const text = place.name.length > 24 ? `${place.name.slice(0, 23)}…` : place.name;
    const width = text.length * (bold ? 7 : 5.8) + 2;
    const sides = [
      [x + 11, y - 6],
      [x - 11 - width, y - 6],
      [x - width / 2, y - 20],
      [x - width / 2, y + 8],
    ];
    const box =
      !done.has(shop) &&
      sides.map(([left, top]) => [left, top, left + width, top + 12]).find(isFree);
    if (!box) return null;
    done.add(shop);
    taken.push(box);
    const [anchor, from] =
      box[0] > x ? ["start", box[0]] : box[2] < x ? ["end", box[2]] : ["middle", x];
    return svg(
      "text",
      { class: bold ? "depot" : "", x: from, y: box[1] + 10, "text-anchor": anchor },
      text,
    );
  });
}

function scaleBar(view, { height }) {
  const km = roundStep(40 * view.kmPerPixel);
  const length = km / view.kmPerPixel;
  return [
    svg("path", { d: `M10 ${height - 14}v4h${length}v-4`, fill: "none", stroke: "var(--muted)" }),
    svg("text", { x: 16 + length, y: height - 9 }, `${Number(km.toPrecision(1))} km`),
  ];
}

function drawMapLegend() {
  const kinds = Object.keys(SHAPES).filter((kind) =>
    data.places.some((place) => place.cargo === kind),
  );
  const caveat =
    data.mapKind === "sketch"
      ? "A sketch from the road distances: the places have no coordinates."
      : (data.roads?.credit ?? "Lines are not roads.");
  refill(
    byId("map-legend"),
    key(depotShape([0, 0], true), "open depot"),
    depots.length > 1 && key(depotShape([0, 0], false), "closed"),
    kinds.map((kind) =>
      key(svg("path", { d: `M0 0${SHAPES[kind](4)}`, fill: "currentColor" }), kind),
    ),
    data.rules.includes("due") && key(lateShape([0, 0], 5.5), "late"),
    data.rules.includes("optional") && key(skippedShape([0, 0]), "skipped"),
    html("span", {}, caveat),
  );
}
