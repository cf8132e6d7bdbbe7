// The trade-off: a point for each plan.

const frontChart = { marks: [], x: null, y: null, frame: null, overlay: svg("g") };

function drawFront() {
  const { width, height } = canvas(byId("front"));
  const plans = visiblePlans();
  const costs = plans.flatMap((plan) => [plan.cost, Math.max(0, plan.bound ?? plan.cost)]);
  const bottom = height - 40;
  const y = scale(
    plans.map((plan) => plan.damage),
    bottom,
    6,
    44,
  );
  const left = 28 + 7 * Math.max(...y.ticks.map(([, text]) => text.length), 1);
  const x = scale(costs, left, width - 14, 72);
  const marks = plans.map((plan) => ({ plan, at: [x.at(plan.cost), y.at(plan.damage)] }));
  const frame = { left, bottom, right: width - 14, top: 6 };
  Object.assign(frontChart, { x, y, marks, frame });
  const fronts = data.fronts.filter((front) => front.visible && front.plans.length);
  refill(byId("front"), axes(), fronts.map(frontShape), frontChart.overlay);
  drawFrontLegend(plans);
  markShownPlan();
}

function axes() {
  const { x, y, frame } = frontChart;
  const text = (attributes, words) =>
    svg("text", { "text-anchor": "middle", ...attributes }, words);
  const lines = [
    ...x.ticks.map(([at]) => `M${at} ${frame.top}V${frame.bottom}`),
    ...y.ticks.map(([at]) => `M${frame.left} ${at}H${frame.right}`),
  ];
  const upright = `translate(12 ${frame.bottom / 2}) rotate(-90)`;
  return [
    svg("path", { class: "grid", d: lines.join("") }),
    svg("path", {
      d: `M${frame.left} ${frame.top}V${frame.bottom}H${frame.right}`,
      fill: "none",
      stroke: "#b9c4cd",
    }),
    ...x.ticks.map(([at, words]) => text({ x: at, y: frame.bottom + 16 }, words)),
    ...y.ticks.map(([at, words]) =>
      text({ x: frame.left - 6, y: at + 4, "text-anchor": "end" }, words),
    ),
    text({ class: "axis", x: (frame.left + frame.right) / 2, y: frame.bottom + 34 }, "Cost"),
    text({ class: "axis", transform: upright }, "Damage: spoiled goods, kg"),
  ];
}

const planDot = (proven, [cx, cy], r) =>
  svg("circle", {
    cx,
    cy,
    r,
    fill: proven ? "currentColor" : "#fff",
    stroke: "currentColor",
    "stroke-width": 1.2,
  });
const boundLines = (d) =>
  svg("path", { d, fill: "none", stroke: "currentColor", "stroke-width": 2, opacity: 0.35 });

function frontShape(front) {
  const marks = frontChart.marks.filter((mark) => mark.plan.front === front);
  const radius = marks.length > 300 ? 2 : marks.length > 60 ? 2.8 : 4;
  // Steps, not slopes: nothing between two plans can be had.
  let lowest = -Infinity;
  const steps = marks.map(({ at: [x, y] }, index) => {
    lowest = Math.max(lowest, y);
    return index ? `H${x}V${lowest}` : `M${x} ${y}`;
  });
  const bounds = marks
    .filter(({ plan }) => plan.bound !== null && !plan.proven)
    .map(({ plan, at }) => `M${at}H${frontChart.x.at(Math.max(0, plan.bound))}v-2v4`);
  return svg(
    "g",
    { class: "front", style: `color:${front.colour}` },
    boundLines(bounds.join("")),
    svg("path", { d: steps.join(""), fill: "none", stroke: "currentColor", opacity: 0.35 }),
    marks.map(({ plan, at }) => planDot(plan.proven, at, radius)),
  );
}

function drawFrontLegend(plans) {
  const open = plans.filter((plan) => !plan.proven);
  refill(
    byId("front-legend"),
    open.length < plans.length && key(planDot(true, [0, 0], 4), "proven"),
    open.length > 0 && key(planDot(false, [0, 0], 4), "not proven"),
    open.some((plan) => plan.bound !== null) &&
      key(boundLines("M7 0H-6v-3v6"), "lower bound on its cost"),
    html("span", { class: "on-screen" }, "Click a point, or use the arrow keys."),
  );
}

function markShownPlan() {
  const { plan } = shown;
  const { x, y, frame } = frontChart;
  const [cx, cy] = [x.at(plan.cost), y.at(plan.damage)];
  const toLeft = cx > frame.right - 80;
  const label = {
    x: cx + (toLeft ? -10 : 12),
    y: Math.max(cy - 11, 14),
    "text-anchor": toLeft ? "end" : "start",
  };
  refill(
    frontChart.overlay,
    shown.limit !== null && limitShade(),
    shown.price !== null && priceLine(),
    svg("circle", { cx, cy, r: 8, fill: "#fff", stroke: "var(--ink)", "stroke-width": 2 }),
    svg("g", { style: `color:${plan.front.colour}` }, planDot(plan.proven, [cx, cy], 4)),
    svg("text", { class: "callout", ...label }, `Plan ${plan.number}`),
  );
  const position = { "aria-valuemin": 1, "aria-valuemax": plan.front.plans.length };
  filled(
    byId("front"),
    {
      ...position,
      "aria-valuenow": plan.front.plans.indexOf(plan) + 1,
      "aria-valuetext": planText(plan),
    },
    [],
  );
}

function limitShade() {
  const { y, frame } = frontChart;
  const height = Math.max(0, Math.min(y.at(shown.limit), frame.bottom) - frame.top);
  return svg("rect", {
    x: frame.left,
    y: frame.top,
    width: frame.right - frame.left,
    height,
    fill: "#8795a1",
    opacity: 0.16,
  });
}

// All points on this line are as good as the plan shown, at the price typed.
function priceLine() {
  const { x, y } = frontChart;
  const { plan, price } = shown;
  const top = Math.min(y.high, plan.damage + (plan.cost - x.low) / price);
  const bottom = Math.max(y.low, plan.damage - (x.high - plan.cost) / price);
  const end = (damage) => [x.at(plan.cost + price * (plan.damage - damage)), y.at(damage)];
  return svg("path", {
    d: `M${end(top)}L${end(bottom)}`,
    stroke: "var(--ink)",
    "stroke-dasharray": "5 4",
    opacity: 0.6,
  });
}

function planText(plan) {
  const owner = data.fronts.length > 1 ? ` of ${plan.front.label}` : "";
  return `Plan ${plan.number}${owner}\ncost ${fixed(plan.cost, 2)}, damage ${fixed(plan.damage, 3)} kg`;
}

byId("front").addEventListener("pointermove", (event) =>
  showTip(event, planText(nearest(frontChart.marks, event).plan)),
);
byId("front").addEventListener("pointerleave", (event) => showTip(event, null));
