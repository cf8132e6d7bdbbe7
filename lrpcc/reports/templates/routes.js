// The timeline: a lane for each route, which unfolds into a lane for each stop.

const TICK_MINUTES = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440];
const day = { start: 0, end: 1, ticks: [], unfolded: false };

function drawRoutes() {
  const [first, last] = extent(shown.routes.flatMap((route) => [route.departure, route.back]));
  const margin = Math.max(0.04 * (last - first), 5);
  Object.assign(day, { start: first - margin, end: last + margin });
  const room = printing || innerWidth < 600 ? 5 : innerWidth < 1250 ? 7 : 11;
  const rough = (day.end - day.start) / (last > 1440 ? room / 1.5 : room);
  const step = TICK_MINUTES.find((minutes) => minutes >= rough) ?? 1440 * roundStep(rough / 1440);
  day.ticks = multiples(step, Math.max(day.start, 0), day.end);
  const hours = day.ticks.map((tick) =>
    html("span", { style: `left:${across(tick)}%` }, clock(tick)),
  );
  const head = lane("div", "head", "", html("div", { class: "hours" }, hours), [
    "Out–back",
    "Peak load, kg",
    "km",
    "Cost",
    "Damage",
  ]);
  refill(byId("routes"), head, shown.routes.map(routeDetails));
}

const across = (minutes) =>
  (100 * (Math.min(Math.max(minutes, day.start), day.end) - day.start)) / (day.end - day.start);

function lane(tag, kind, name, middle, numbers) {
  const cells = numbers.map((number) => html("div", {}, number));
  return html(
    tag,
    { class: `lane ${kind}` },
    html("div", { class: "name" }, name),
    middle,
    html("div", { class: "numbers" }, cells),
  );
}

const block = (from, to, top, height, narrowest = 0) =>
  `M${across(from)} ${top}h${Math.max(across(to) - across(from), narrowest)}v${height}H${across(from)}z`;

// `middle` is the height of the driving line; `windowAt` gives a window's top and height.
function timeline(route, legs, { height, middle, windowAt, shade }) {
  const stops = legs.filter((leg) => leg.place.cargo);
  const timed = stops.filter(({ place }) => place.earliest || place.latest !== null);
  const layer = (fill, blocks) => svg("path", { fill, d: blocks.join("") });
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
    layer(
      "#f3cf7a",
      stops.map((leg) => block(leg.arrival_min, leg.start, middle - 4, 8)),
    ),
    layer(
      route.colour,
      stops.map((leg) => block(leg.start, leg.leave, middle - 6, 12, 0.3)),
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

function load(route, kg, text) {
  const bar = meter(kg / route.vehicle.payload);
  bar.style.color = route.colour;
  return html("div", { class: "load" }, text, bar);
}

function routeDetails(route) {
  const peak = Math.max(...route.legs.map((leg) => leg.load_kg));
  const about = ` ${route.vehicle.id} · ${route.depot.name}`;
  const name = [
    html("i", { class: "dot", style: `color:${route.colour}` }),
    html("b", {}, `${route.number}`),
    about,
  ];
  const summary = lane("summary", "", name, timeline(route, route.legs, ROUTE_LANE), [
    `${clock(route.departure)}–${clock(route.back)}`,
    load(route, peak, `${weight(peak)} / ${weight(route.vehicle.payload)}`),
    brief(route.totals.km),
    fixed(route.cost, 2),
    fixed(route.damage, 3),
  ]);
  summary.title = `Route ${route.number}:${about}`;
  summary.addEventListener("pointerenter", () => stress(route));
  summary.addEventListener("pointerleave", () => stress(map.focus));
  summary.addEventListener("click", () => focusRoute(route.element.open ? null : route));
  const open = route.element?.open ?? day.unfolded;
  const details = html("details", open ? { open: "" } : {}, summary, open && stopLanes(route));
  details.addEventListener("toggle", () => {
    if (details.children.length === 1) filled(details, {}, stopLanes(route));
  });
  route.element = details;
  return details;
}

function stopLanes(route) {
  const head = lane("div", "stop head", "Stop, cargo and window; weights in kg", html("div"), [
    "Arrive–leave",
    "Arrives with",
    "Unload",
    "Load",
    "Damage",
  ]);
  const lanes = route.legs.map((leg, index) => {
    const { place } = leg;
    const name = place.cargo
      ? [
          `${index + 1}. ${place.name} `,
          html("span", { class: "muted" }, `${place.cargo}, ${windowText(place)}`),
        ]
      : `Back at ${place.name}`;
    return lane("div", "stop", name, timeline(route, [leg], STOP_LANE), [
      clock(leg.arrival_min) + (place.cargo ? `–${clock(leg.leave)}` : ""),
      load(route, leg.load_kg, weight(leg.load_kg)),
      place.delivery ? weight(place.delivery) : "",
      place.pickup ? weight(place.pickup) : "",
      fixed(leg.damage_kg, 3),
    ]);
  });
  return [head, ...lanes];
}

byId("unfold").addEventListener("click", (event) => {
  day.unfolded = !day.unfolded;
  event.currentTarget.textContent = day.unfolded ? "Hide the stops" : "Show all stops";
  for (const route of shown.routes) route.element.open = day.unfolded;
});
