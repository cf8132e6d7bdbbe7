// The stored data as plans and routes, and what is being shown.

const data = JSON.parse(byId("data").textContent);
const depots = data.places.filter((place) => !place.cargo);

data.fronts.forEach((front, index) => {
  Object.assign(front, { colour: colour(index), visible: true });
  for (const plan of front.plans) plan.front = front;
});

// `routes` and `skipped` are those of `plan`, unpacked. `price` and `limit` are null until they are typed.
const shown = { plan: null, routes: [], skipped: [], price: null, limit: null };

const visiblePlans = () =>
  data.fronts.filter((front) => front.visible).flatMap((front) => front.plans);
const named = (names, values) => Object.fromEntries(names.map((name, at) => [name, values[at]]));

const COST_PARTS = {
  vehicle_cost: "Vehicles",
  fuel_cost: "Fuel",
  carbon_cost: "Carbon",
  distance_cost: "Distance",
  time_cost: "Drivers' time",
  late_cost: "Lateness",
};

// A plan lists its routes truck by truck.
function unpackRoutes(plan) {
  let truck = 0;
  return plan.routes.map((stored, index) => {
    const route = unpackRoute(stored);
    if (route.trip === 1) truck += 1;
    const number = plan.numbers?.[index] ?? index + 1;
    const name = data.hasTrips ? `Truck ${truck}, trip ${route.trip}` : `Route ${number}`;
    return Object.assign(route, { number, truck, name, colour: colour(truck - 1) });
  });
}

function unpackRoute(stored) {
  const [depot, vehicle, stops, departure, sums, numbers, trip = 1, stay = [0, 0, 0], text] =
    data.routes[stored];
  const width = data.legFields.length + data.loadUnits.length;
  const legs = [...stops, depot].map((node, at) => {
    const figures = numbers.slice(at * width, (at + 1) * width);
    const loads = figures.slice(data.legFields.length);
    return { place: data.places[node], break_min: 0, ...named(data.legFields, figures), loads };
  });
  let leave = departure;
  for (const leg of legs) {
    leg.depart = leave + leg.break_min;
    leg.start = leg.arrival_min + leg.wait_min;
    leg.leave = leave = leg.start + (leg.place.service ?? 0);
  }
  const totals = named(data.totalFields, sums);
  const [rest, reload, wait] = stay;
  const loaded = departure - wait;
  return {
    trip,
    text,
    depot: data.places[depot],
    vehicle: data.vehicles[vehicle],
    // At the depot before it: back from the last trip, rested, and loaded.
    stay: { from: loaded - reload - rest, rested: loaded - reload, loaded, rest, wait },
    departure,
    back: leave,
    legs,
    stops: legs.slice(0, -1),
    totals,
    cost: sum(Object.keys(COST_PARTS), (part) => totals[part]),
    damage: totals.closed_door_damage_kg + totals.open_door_damage_kg,
  };
}

const total = (field, routes = shown.routes) => sum(routes, (route) => route.totals[field]);
const trucksOf = (routes) => routes.filter((route) => route.trip === 1).length;
const isLate = (leg) => leg.late_min > 1e-6;
const minutesLate = (leg) => `${fixed(Math.max(1, Math.round(leg.late_min)))} min`;
const called = (place) => (place.name === place.id ? place.name : `${place.name} (${place.id})`);

// Of the loads beyond kg, those for which the route's truck has a capacity.
const loadsOn = (route) =>
  data.loadUnits
    .map((unit, index) => ({ unit, index, capacity: route.vehicle.capacities[index] }))
    .filter(({ capacity }) => capacity !== null);

function windowText({ earliest, latest }) {
  if (latest === null) return earliest ? `from ${clock(earliest)}` : "any time";
  return earliest ? `${clock(earliest)}–${clock(latest)}` : `by ${clock(latest)}`;
}

function stopText(route, leg) {
  const { place } = leg;
  const late = isLate(leg) ? `, ${minutesLate(leg)} late` : "";
  return [
    called(place),
    `${route.name}, arrives ${clock(leg.arrival_min)}${late}; window ${windowText(place)}`,
    `${place.cargo}: unload ${weight(place.delivery)} kg, load ${weight(place.pickup)} kg`,
    ...(place.terms ? [place.terms] : []),
  ].join("\n");
}
