// With a map: the streets, and the course of each leg along them. `data.roads` is in metres.

// Colour and width, by rank. Browsers draw a line of up to one pixel far faster than a wider one.
const STREET_LOOKS = [
  ["#c3ccd3", 3],
  ["#cdd5db", 2],
  ["#d2dae0", 1],
  ["#e1e7eb", 0.8],
];

// Made once. Zooming and dragging only change its transform.
const streets =
  data.roads &&
  svg(
    "g",
    { id: "streets", fill: "none" },
    data.roads.streets
      .map((lines, rank) =>
        svg("path", {
          d: lines.map(([x, y, ...steps]) => `M${x} ${y}l${steps.join(" ")}`).join(""),
          stroke: STREET_LOOKS[rank][0],
          "stroke-width": STREET_LOOKS[rank][1],
          "vector-effect": "non-scaling-stroke",
        }),
      )
      .reverse(),
  );

function placedStreets(at, view) {
  const pixels = 0.001 / view.kmPerPixel;
  const origin = at({ x: 0, y: 0 });
  streets.setAttribute("transform", `translate(${origin}) scale(${pixels} ${-pixels})`);
  return streets;
}

const nodeOf = new Map(data.places.map((place, node) => [place, node]));

// The points of each leg of a route, in km. With no map, a leg is its two ends.
function courses(route) {
  route.courses ??= route.legs.map(({ place }, index) => {
    const from = index ? route.legs[index - 1].place : route.depot;
    const steps = data.roads?.legs[`${nodeOf.get(from)} ${nodeOf.get(place)}`];
    if (!steps?.length) return [from, place];
    const points = [];
    for (let step = 0, x = 0, y = 0; step < steps.length; step += 2)
      points.push({ x: (x += steps[step]) / 1000, y: (y += steps[step + 1]) / 1000 });
    return points;
  });
  return route.courses;
}
