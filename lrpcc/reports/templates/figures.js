// The plan in figures: the headline, and the parts of its cost, damage, fuel and time.

function drawHeadline() {
  const { plan } = shown;
  const { front } = plan;
  const count = Math.max(...front.plans.map((other) => other.number));
  const owner = data.fronts.length > 1 ? ` in ${front.label}` : "";
  byId("plan-title").textContent = `Plan ${plan.number} of ${fixed(count)}${owner}`;
  byId("plan-standing").textContent = standing(plan);
  const figures = [
    ["Cost", fixed(plan.cost, plan.cost < 1e5 ? 2 : 0)],
    ["Damage, kg", fixed(plan.damage, plan.damage < 100 ? 3 : 2)],
    data.hasTrips
      ? ["Trucks / trips", `${fixed(trucksOf(shown.routes))} / ${fixed(plan.routes.length)}`]
      : ["Routes", fixed(plan.routes.length)],
    ["Distance, km", brief(total("km"))],
    ["Fuel, litres", brief(total("litres"))],
    ["CO₂, kg", brief(total("co2_kg"))],
  ];
  refill(
    byId("plan-figures"),
    figures.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
  const file = /^[\w.-]+\.\w+$/.test(front.label) ? front.label : "FRONT";
  byId("command").textContent = `lrpcc export INSTANCE ${file} --pick ${plan.number} -o plan.xlsx`;
}

function standing(plan) {
  if (plan.proven) return "Proven: no plan with at most this damage is cheaper.";
  if (plan.bound === null) return "Feasible; not proven to be the cheapest for its damage.";
  // Rounded the safe way, so that the sentence stays true.
  const [bound, gap] = [Math.floor(100 * plan.bound) / 100, Math.ceil(1e4 * plan.gap - 1e-9) / 100];
  return `Bounded: no plan with at most this damage costs under ${fixed(bound, 2)} (gap ${fixed(gap, 2)}%).`;
}

const part = (name, text, share) =>
  html("div", { class: "part" }, html("span", {}, name), html("span", {}, text), meter(share));

const card = (title, sumText, parts) =>
  html(
    "section",
    { class: "card" },
    html("h2", {}, html("span", {}, title), html("span", {}, sumText)),
    parts,
  );

function shares(title, parts, format, whole = sum(parts, ([, value]) => value)) {
  const rows = parts
    .filter(([, value]) => value > 0)
    .map(([name, value]) => part(name, format(value), value / whole));
  return card(title, format(whole), rows);
}

function byVehicle(field) {
  return data.vehicles.map((vehicle) => {
    const routes = shown.routes.filter((route) => route.vehicle === vehicle);
    return [
      `${trucksOf(routes)} × ${vehicle.id}, ${brief(total("km", routes))} km`,
      total(field, routes),
    ];
  });
}

function depotCard() {
  const uses = shown.plan.depots.map((index) => {
    const routes = shown.routes.filter((route) => route.depot === depots[index]);
    const [out, back] = [0, -1].map((leg) => sum(routes, (route) => route.legs.at(leg).load_kg));
    return { depot: depots[index], out, back };
  });
  const rows = uses.map(({ depot, out, back }) => {
    const limit = depot.capacity === null ? "no limit" : `limit ${weight(depot.capacity)}`;
    return part(
      depot.name,
      `${weight(out)} kg out, ${weight(back)} in; ${limit}`,
      depot.capacity ? Math.max(out, back) / depot.capacity : 0,
    );
  });
  return card("Open depots", `${uses.length} of ${depots.length}`, rows);
}

function drawParts() {
  const totals = (names) => Object.entries(names).map(([field, name]) => [name, total(field)]);
  const damage = {
    closed_door_damage_kg: "On board, over time",
    open_door_damage_kg: "Through open doors",
  };
  const time = {
    drive_min: "Driving",
    wait_min: "Waiting",
    service_min: "Service",
    reload_min: "Reloading",
    break_min: "Breaks",
  };
  const skips = (value = 0) => ["Skipped orders", value];
  refill(
    byId("parts"),
    shares(
      "Cost",
      [["Depot fees", shown.plan.fees], ...totals(COST_PARTS), skips(shown.plan.skipCost)],
      (cost) => fixed(cost, 2),
      shown.plan.cost,
    ),
    shares(
      "Damage",
      [...totals(damage), skips(shown.plan.skipDamage)],
      (kg) => `${fixed(kg, 3)} kg`,
      shown.plan.damage,
    ),
    shares("Time", totals(time), duration),
    shares("Fuel", byVehicle("litres"), (litres) => `${fixed(litres, 1)} litres`),
    shares("CO₂", byVehicle("co2_kg"), (kg) => `${fixed(kg, 1)} kg`),
    depotCard(),
  );
}
