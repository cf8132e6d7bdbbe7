// Choosing the plan to show: by a click, a key, a button, a price or a limit.

const DAMAGE_TOLERANCE = 1e-6;
const RULES = {
  cheapest: (plans) => plans[0],
  knee: (plans) => plans.find((plan) => plan.knee),
  freshest: (plans) => least(plans, (plan) => plan.damage),
};
const boxes = [...byId("fronts").querySelectorAll("input")];

function show(plan, advice = comparison(plan)) {
  const skipped = (plan.skipped ?? []).map((node) => data.places[node]);
  Object.assign(shown, { plan, routes: unpackRoutes(plan), skipped });
  map.focus = null;
  byId("advice").textContent = advice;
  for (const [name, rule] of Object.entries(RULES)) {
    byId(name).setAttribute("aria-pressed", rule(plan.front.plans) === plan);
  }
  for (const draw of [drawHeadline, drawMissedOrders, drawMap, drawRoutes, drawParts]) draw();
  if (frontChart.frame) markShownPlan();
}

// A choice by hand overrules the price and the limit.
function choose(plan) {
  for (const input of ["price", "limit"]) [shown[input], byId(input).value] = [null, ""];
  show(plan);
}

function comparison(plan) {
  const cheapest = plan.front.plans[0];
  const [extra, saved] = [plan.cost - cheapest.cost, cheapest.damage - plan.damage];
  if (plan.front.plans.length === 1) return "The only plan of its front.";
  if (plan === cheapest) return "The cheapest plan of its front.";
  if (saved <= 0) return `Plan ${cheapest.number} costs less and spoils no more.`;
  const dearer = cheapest.cost ? ` (${percent(extra / cheapest.cost)})` : "";
  return (
    `Against the cheapest plan, it costs ${brief(extra)} more${dearer} and spoils ${brief(saved)} kg ` +
    `less (${percent(saved / cheapest.damage)}): ${brief(extra / saved)} for each kg saved.`
  );
}

function followPreferences() {
  const inputs = [byId("price"), byId("limit")];
  [shown.price, shown.limit] = inputs.map((input) =>
    input.valueAsNumber >= 0 ? input.valueAsNumber : null,
  );
  const { price, limit } = shown;
  if (inputs.some((input) => !input.validity.valid))
    return show(shown.plan, "Type a number from 0.");
  if (price === null && limit === null) return show(shown.plan);
  const byDamage = visiblePlans().sort((one, other) => one.damage - other.damage);
  const allowed = byDamage.filter(
    (plan) => limit === null || plan.damage <= limit + DAMAGE_TOLERANCE,
  );
  if (!allowed.length)
    return show(byDamage[0], `No plan here spoils at most ${limit} kg. This is the freshest.`);
  const priced = (plan) => plan.cost + (price ?? 0) * plan.damage;
  const best = least(allowed, priced);
  const within = limit === null ? "" : ` that spoils at most ${limit} kg`;
  if (price === null) return show(best, `The cheapest plan here${within}.`);
  return show(
    best,
    `At ${price} a kg, this is the best plan here${within}: ${fixed(priced(best), 2)} with its spoiled goods.`,
  );
}

function step(places) {
  const { plans } = shown.plan.front;
  choose(plans[Math.min(Math.max(plans.indexOf(shown.plan) + places, 0), plans.length - 1)]);
}

// The plan nearest in damage on the next front in sight.
function switchFront(places) {
  const fronts = data.fronts.filter((front) => front.visible && front.plans.length);
  const next = fronts.at((fronts.indexOf(shown.plan.front) + places) % fronts.length);
  choose(least(next.plans, (plan) => Math.abs(plan.damage - shown.plan.damage)));
}

function toggleFront(box, front) {
  front.visible = box.checked;
  if (!visiblePlans().length) front.visible = box.checked = true;
  if (shown.price !== null || shown.limit !== null) followPreferences();
  if (!shown.plan.front.visible) switchFront(1);
  drawFront();
}

function redraw() {
  for (const draw of [drawFront, drawMap, drawRoutes]) draw();
}

const KEYS = {
  ArrowLeft: () => step(-1),
  ArrowRight: () => step(1),
  PageUp: () => step(-10),
  PageDown: () => step(10),
  Home: () => step(-Infinity),
  End: () => step(Infinity),
  ArrowUp: () => (data.fronts.length > 1 ? switchFront(-1) : step(-1)),
  ArrowDown: () => (data.fronts.length > 1 ? switchFront(1) : step(1)),
};
byId("front").addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || event.altKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
byId("front").addEventListener("click", (event) => choose(nearest(frontChart.marks, event).plan));
for (const [name, rule] of Object.entries(RULES)) {
  byId(name).addEventListener("click", () => choose(rule(shown.plan.front.plans)));
}
byId("cheaper").addEventListener("click", () => step(-1));
byId("fresher").addEventListener("click", () => step(1));
byId("preferences").addEventListener("input", followPreferences);
boxes.forEach((box, index) =>
  box.addEventListener("change", () => toggleFront(box, data.fronts[index])),
);
addEventListener("resize", redraw);
for (const moment of ["beforeprint", "afterprint"]) {
  addEventListener(moment, () => {
    printing = moment === "beforeprint";
    redraw();
  });
}

drawMapLegend();
drawFrontLegend(visiblePlans()); // first, since the map takes its height from this card
show(RULES.knee(visiblePlans()));
drawFront();
