// Elements, numbers and scales. Text only ever enters the page as a text node.

const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}
const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

function refill(element, ...children) {
  element.replaceChildren();
  filled(element, {}, children);
}

const colour = (index) => `var(--series-${index % 10})`;
const sum = (things, value) => things.reduce((total, thing) => total + value(thing), 0);
const least = (things, value) =>
  things.reduce((best, thing) => (value(thing) < value(best) ? thing : best), things[0]);
const extent = (values) => [least(values, (value) => value), least(values, (value) => -value)];

const formats = [];
function fixed(value, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  formats[decimals] ??= new Intl.NumberFormat("en", digits);
  return formats[decimals].format(value + 0);
}
const brief = (value) =>
  fixed(value, value >= 100 || value === 0 ? 0 : value >= 10 ? 1 : value >= 0.1 ? 2 : 4);
const weight = (kg) => fixed(kg, Number.isInteger(kg) || kg >= 100 ? 0 : 1);
const amount = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
const counted = (count, noun) => `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;
const percent = (share) => `${fixed(100 * share, share < 0.001 ? 2 : 1)}%`;

function clock(minutes) {
  const whole = Math.round(minutes);
  const days = whole > 1440 ? Math.floor(whole / 1440) : 0;
  const pair = (number) => String(number).padStart(2, "0");
  const time = `${pair(Math.floor(whole / 60) - 24 * days)}:${pair(whole % 60)}`;
  return days ? `${time} +${days}d` : time;
}

function duration(minutes) {
  const whole = Math.round(minutes);
  return whole < 60 ? `${whole} min` : `${fixed(Math.floor(whole / 60))} h ${whole % 60} min`;
}

function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10, 20].find((factor) => power * factor >= rough);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
}

// A linear map from values, with a margin, to pixels; `ticks` are about `spacing` pixels apart.
function scale(values, start, end, spacing) {
  const [lowest, highest] = extent(values);
  const margin = 0.06 * (highest - lowest > 1e-6 ? highest - lowest : highest || 1);
  const [low, high] = [lowest - margin, highest + margin];
  const step = roundStep(((high - low) * spacing) / Math.abs(end - start));
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const at = (value) => start + ((value - low) / (high - low)) * (end - start);
  const ticks = multiples(step, Math.max(low, 0), high);
  return { low, high, at, ticks: ticks.map((tick) => [at(tick), fixed(tick, decimals)]) };
}

// Drawings are made at their size in pixels, so that text is as large on paper as on a screen.
const PRINT_SIZE = { width: 330, height: 300 };
let printing = false;
function canvas(element) {
  const box = printing ? PRINT_SIZE : element.getBoundingClientRect();
  const [width, height] = [Math.max(box.width, 200), Math.max(box.height, 200)];
  element.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { width, height };
}

function pointer(event) {
  const box = event.currentTarget.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

// The mark `{at: [x, y]}` nearest to the pointer, if it is within `reach` pixels.
function nearest(marks, event, reach = Infinity) {
  const [x, y] = pointer(event);
  const distance = (mark) => Math.hypot(mark.at[0] - x, mark.at[1] - y);
  const mark = least(marks, distance);
  return mark && distance(mark) <= reach ? mark : null;
}

function showTip(event, text) {
  const tip = byId("tip");
  tip.hidden = !text;
  tip.textContent = text || "";
  const left = Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20);
  Object.assign(tip.style, { left: `${left}px`, top: `${event.clientY + 16}px` });
}

const key = (mark, text) =>
  html("span", {}, svg("svg", { width: 14, height: 14, viewBox: "-7 -7 14 14" }, mark), text);

const meter = (share) =>
  html(
    "div",
    { class: "meter" },
    html("div", { style: `width:${Math.min(100, 100 * share) || 0}%` }),
  );
