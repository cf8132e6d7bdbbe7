// A lane for each route, which unfolds into a lane for each stop, break and reloading.

function drawRoutes() {
  if (!shown.routes.length) return refill(byId("routes"), html("p", {}, "No truck goes out."));
  scaleDay();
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
  return refill(byId("routes"), head, shown.routes.map(routeDetails));
}

function lane(tag, kind, name, middle, numbers, remark = []) {
  const cells = numbers.map((number) => html("div", {}, number));
  return html(
    tag,
    { class: `lane ${kind}` },
    html("div", { class: "name" }, name),
    middle,
    html("div", { class: "numbers" }, cells),
    remark.length > 0 && html("div", { class: "remark" }, remark),
  );
}

function load(route, carried, text, capacity = route.vehicle.payload) {
  const bar = meter(carried / capacity);
  bar.style.color = route.colour;
  return html("div", { class: "load" }, text, bar);
}

function routeDetails(route) {
  const peak = Math.max(...route.legs.map((leg) => leg.load_kg));
  const peaks = loadsOn(route).map(({ unit, index, capacity }) => {
    const most = Math.max(...route.legs.map((leg) => leg.loads[index]));
    return load(route, most, `${amount(most)} / ${amount(capacity)} ${unit}`, capacity);
  });
  const about = ` ${route.vehicle.id} · ${route.depot.name}`;
  const name = [
    html("i", { class: "dot", style: `color:${route.colour}` }),
    html("b", {}, data.hasTrips ? route.name : `${route.number}`),
    route.stops.some(isLate) && html("span", { class: "overdue" }, " late"),
    about,
  ];
  const figures = [
    `${clock(route.departure)}–${clock(route.back)}`,
    load(route, peak, `${weight(peak)} / ${weight(route.vehicle.payload)}`),
    brief(route.totals.km),
    fixed(route.cost, 2),
    fixed(route.damage, 3),
  ];
  const line = timeline(route, route.legs, ROUTE_LANE, route.stay);
  const summary = lane("summary", "", name, line, figures, peaks);
  summary.title = `Route ${route.number}:${about}`;
  summary.addEventListener("pointerenter", () => stress(route));
  summary.addEventListener("pointerleave", () => stress(map.focus));
  summary.addEventListener("click", () => focusRoute(route.element.open ? null : route));
  const open = route.element?.open ?? day.unfolded;
  const details = html("details", open ? { open: "" } : {}, summary, open && stopLanes(route));
  if (route.trip > 1) details.classList.add("same-truck");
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
  const text = route.text && html("p", { class: "remark" }, route.text);
  const lanes = route.legs.flatMap((leg, index) => [
    leg.break_min > 0 && pauseLane(route, "Break", leg.depart - leg.break_min, leg.depart),
    stopLane(route, leg, index),
  ]);
  const { from, rested, loaded, rest } = route.stay;
  const atDepot = [
    rest > 0 && pauseLane(route, "Break at the depot", from, rested),
    route.trip > 1 && pauseLane(route, "Reloading", rested, loaded, route.stay),
  ];
  return [text, head, ...atDepot, ...lanes];
}

// With no `stay` it is a break. The lane of a reloading shows the whole stay at the depot.
function pauseLane(route, name, from, to, stay = { from, rested: to }) {
  const wait = stay.wait >= 0.5 ? `, then ${duration(stay.wait)} of waiting` : "";
  const words = [`${name} `, html("span", { class: "muted" }, duration(to - from) + wait)];
  const line = timeline(route, [], STOP_LANE, stay);
  return lane("div", "stop pause", words, line, [`${clock(from)}–${clock(to)}`]);
}

function stopLane(route, leg, index) {
  const { place } = leg;
  const name = place.cargo
    ? [
        `${index + 1}. ${place.name} `,
        html("span", { class: "muted" }, `${place.cargo}, ${windowText(place)}`),
        isLate(leg) && html("span", { class: "overdue" }, ` ${minutesLate(leg)} late`),
      ]
    : `Back at ${place.name}`;
  const figures = [
    clock(leg.arrival_min) + (place.cargo ? `–${clock(leg.leave)}` : ""),
    load(route, leg.load_kg, weight(leg.load_kg)),
    place.delivery ? weight(place.delivery) : "",
    place.pickup ? weight(place.pickup) : "",
    fixed(leg.damage_kg, 3),
  ];
  const line = timeline(route, [leg], STOP_LANE);
  return lane("div", "stop", name, line, figures, stopRemark(route, leg));
}

// What the rules say of the order, and the loads beyond kg that change here.
function stopRemark(route, leg) {
  const { place } = leg;
  const loads = loadsOn(route).flatMap(({ unit, index, capacity }) => {
    const [off, on] = place.loads?.[index] ?? [leg.loads[index], 0];
    const moves = [off && `unload ${amount(off)}`, on && `load ${amount(on)}`].filter(Boolean);
    const aboard = `arrives with ${amount(leg.loads[index])} of ${amount(capacity)} ${unit}`;
    return moves.length ? [[aboard, ...moves].join(", ")] : [];
  });
  const aboard =
    place.mostAboard != null && `served after ${fixed(leg.start - route.departure)} min aboard`;
  const text = [place.terms, aboard, ...loads].filter(Boolean).join("; ");
  return text ? [text] : [];
}

byId("unfold").addEventListener("click", (event) => {
  day.unfolded = !day.unfolded;
  event.currentTarget.textContent = day.unfolded ? "Hide the stops" : "Show all stops";
  for (const route of shown.routes) route.element.open = day.unfolded;
});
