// The stored data as plans and routes, and what is being shown.

const data = JSON.parse(byId("data").textContent);
const depots = data.places.filter((place) => !place.cargo);

data.fronts.forEach((front, index) => {
  Object.assign(front, { colour: colour(index), visible: true });
  for (const plan of front.plans) plan.front = front;
});

// `routes` are those of `plan`, unpacked. `price` and `limit` are null until they are typed.
const shown = { plan: null, routes: [], price: null, limit: null };

const visiblePlans = () =>
  data.fronts.filter((front) => front.visible).flatMap((front) => front.plans);
const named = (names, values) => Object.fromEntries(names.map((name, at) => [name, values[at]]));

const COST_PARTS = {
  vehicle_cost: "Vehicles",
  fuel_cost: "Fuel",
  carbon_cost: "Carbon",
  distance_cost: "Distance",
  time_cost: "Drivers' time",
};

function unpackRoute(stored, index) {
  const [depot, vehicle, stops, departure, sums, numbers] = data.routes[stored];
  const width = data.legFields.length;
  const legs = [...stops, depot].map((node, at) => ({
    place: data.places[node],
    ...named(data.legFields, numbers.slice(at * width, (at + 1) * width)),
  }));
  let leave = departure;
  for (const leg of legs) {
    leg.depart = leave;
    leg.start = leg.arrival_min + leg.wait_min;
    leg.leave = leave = leg.start + (leg.place.service ?? 0);
  }
  const totals = named(data.totalFields, sums);
  return {
    number: index + 1,
    colour: colour(index),
    depot: data.places[depot],
    vehicle: data.vehicles[vehicle],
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

function windowText({ earliest, latest }) {
  if (latest === null) return earliest ? `from ${clock(earliest)}` : "any time";
  return earliest ? `${clock(earliest)}–${clock(latest)}` : `by ${clock(latest)}`;
}

function stopText(route, leg) {
  const { place } = leg;
  return [
    place.name === place.id ? place.name : `${place.name} (${place.id})`,
    `Route ${route.number}, arrives ${clock(leg.arrival_min)}; window ${windowText(place)}`,
    `${place.cargo}: unload ${weight(place.delivery)} kg, load ${weight(place.pickup)} kg`,
  ].join("\n");
}
