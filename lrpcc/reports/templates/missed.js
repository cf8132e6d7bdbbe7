// The orders that a plan skips or reaches late.

const MISSED = "#b3261e";

const skippedText = (place) =>
  `Skipped: ${called(place)}, ${weight(place.delivery)} kg ${place.cargo}, ` +
  `which costs ${fixed(place.skipCost, 2)}.`;

const lateText = (route, leg) =>
  `Late: ${called(leg.place)}, ${leg.place.cargo}, on ${route.name.toLowerCase()} at ` +
  `${clock(leg.arrival_min)}: ${minutesLate(leg)} after it is due, ` +
  `which costs ${fixed(leg.late_min * leg.place.latePrice, 2)}.`;

function drawMissedOrders() {
  const late = shown.routes.flatMap((route) =>
    route.stops.filter(isLate).map((leg) => lateText(route, leg)),
  );
  const counts = [
    shown.skipped.length > 0 && `${counted(shown.skipped.length, "order")} skipped`,
    late.length > 0 && `${counted(late.length, "order")} late`,
  ].filter(Boolean);
  const texts = [...shown.skipped.map(skippedText), ...late];
  byId("missed").hidden = byId("plan-missed").hidden = !texts.length;
  byId("plan-missed").textContent = counts.join(", ");
  refill(
    byId("missed"),
    html("h2", {}, counts.join(", ")),
    html(
      "ul",
      {},
      texts.map((text) => html("li", {}, text)),
    ),
  );
}

const missedLook = { fill: "none", stroke: MISSED, "stroke-width": 2 };
const skippedShape = ([x, y]) =>
  svg("path", { class: "skipped", d: `M${x - 5} ${y - 5}l10 10m0 -10l-10 10`, ...missedLook });
const lateShape = ([cx, cy], r = 10) => svg("circle", { class: "late", cx, cy, r, ...missedLook });
