// The day as a line: its scale, and what a truck does along it.

const TICK_MINUTES = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440];
const day = { start: 0, end: 1, ticks: [], unfolded: false };

function scaleDay() {
  const [first, last] = extent(shown.routes.flatMap((route) => [route.departure, route.back]));
  const margin = Math.max(0.04 * (last - first), 5);
  Object.assign(day, { start: first - margin, end: last + margin });
  const room = printing || innerWidth < 600 ? 5 : innerWidth < 1250 ? 7 : 11;
  const rough = (day.end - day.start) / (last > 1440 ? room / 1.5 : room);
  const step = TICK_MINUTES.find((minutes) => minutes >= rough) ?? 1440 * roundStep(rough / 1440);
  day.ticks = multiples(step, Math.max(day.start, 0), day.end);
}

const across = (minutes) =>
  (100 * (Math.min(Math.max(minutes, day.start), day.end) - day.start)) / (day.end - day.start);

const block = (from, to, top, height, narrowest = 0) =>
  `M${across(from)} ${top}h${Math.max(across(to) - across(from), narrowest)}v${height}H${across(from)}z`;

// `middle` is the height of the driving line; `windowAt` gives a window's top and height.
// `stay` is the time at the depot before the route, if that is to be drawn.
function timeline(route, legs, { height, middle, windowAt, shade }, stay = null) {
  const stops = legs.filter((leg) => leg.place.cargo);
  const timed = stops.filter(({ place }) => place.earliest || place.latest !== null);
  const layer = (fill, blocks) => blocks.length > 0 && svg("path", { fill, d: blocks.join("") });
  const isWhole = legs === route.legs; // unfolded, a break has a lane of its own
  const rests = isWhole ? legs.map((leg) => [leg.depart - leg.break_min, leg.depart]) : [];
  const waits = stops.map((leg) => [leg.arrival_min, leg.start]);
  const bars = (spans) =>
    spans.filter((span) => span?.[1] > span?.[0]).map((span) => block(...span, middle - 4, 8));
  const dues = stops.filter((leg) => isLate(leg) || (!isWhole && leg.place.due != null));
  return svg(
    "svg",
    { viewBox: `0 0 100 ${height}`, preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("path", {
      class: "grid",
      d: day.ticks.map((tick) => `M${across(tick)} 0V${height}`).join(""),
    }),
    layer(
      shade,
      timed.map(({ place }, index) =>
        block(place.earliest, place.latest ?? day.end, ...windowAt(index, timed.length), 0.3),
      ),
    ),
    layer(
      route.colour,
      legs.map((leg) => block(leg.depart, leg.arrival_min, middle - 1.5, 3)),
    ),
    layer("#f3cf7a", bars([...waits, stay && [stay.loaded, route.departure]])),
    layer("#8fd3a9", bars([...rests, stay && [stay.from, stay.rested]])),
    layer("#55636f", bars([stay && [stay.rested, stay.loaded]])),
    layer(
      route.colour,
      stops.map((leg) => block(leg.start, leg.leave, middle - 6, 12, 0.3)),
    ),
    layer(
      MISSED,
      dues.map((leg) => block(leg.place.due, leg.arrival_min, middle - 10, 4, 0.3)),
    ),
  );
}

// Folded, a route's windows are thin lines under it, first stop on top.
const ROUTE_LANE = {
  height: 34,
  middle: 11,
  shade: "#c2ced7",
  windowAt: (index, count) => [19 + index * Math.min(3, 13 / count), Math.min(2, 10 / count)],
};
const STOP_LANE = { height: 22, middle: 11, shade: "#dde4ea", windowAt: () => [2, 18] };
