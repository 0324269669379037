"use strict";

const POLL_MS = 1000;
const STALE_MS = 3500;
const HISTORY_POINTS = 600;
const CHART_HEIGHT = 100;
const STATES = {
  secondSetpoint: "setpoint 2", autotuning: "tuning", coolDown: "cooling down", evacuating: "evacuating",
  ramping: "ramping", leakStop: "leak stop", setpointRejected: "setpoint rejected",
};
const DETAILS = {
  output: "output %", returnTemperature: "return", filmTemperature: "film", flow: "flow", pressure: "pressure",
  power: "power",
};
const COUNTERS = {
  retries: "retries", timeouts: "timeouts", damagedTelegrams: "damaged", reconnects: "reconnects",
  droppedImages: "dropped", eepromWrites: "EEPROM writes",
};

const controllers = new Map();
let heardAt = null;

function stamp(template, parent) {
  return parent.appendChild(document.getElementById(template).content.firstElementChild.cloneNode(true));
}

function setText(parent, selector, text) {
  parent.querySelector(selector).textContent = text;
}

function createZone(parent) {
  const element = stamp("zone", parent);
  const holder = element.querySelector(".chart");
  const look = { stroke: "#5b6675", font: "11px system-ui", grid: { stroke: "#eceff3", width: 1 }, ticks: { show: false } };
  const clock = (_, times) => times.map((time) => new Date(time * 1000).toLocaleTimeString("en-GB"));
  const history = [[], [], []];
  const chart = new uPlot({
    width: holder.clientWidth, height: CHART_HEIGHT, legend: { show: false }, cursor: { show: false },
    padding: [8, 24, 0, 0],
    scales: {
      x: { range: (_, first, last) => [Math.min(first, last - 10), last] },
      y: { range: (_, low, high) => [(low ?? 0) - 2, (high ?? 0) + 2] },
    },
    axes: [{ ...look, size: 20, space: 80, values: clock }, { ...look, size: 36, space: 22 }],
    series: [{}, { stroke: "#c2410c", width: 2, points: { show: false } },
      { stroke: "#2563eb", dash: [5, 4], points: { show: false } }],
  }, history, holder);
  new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height: CHART_HEIGHT })).observe(holder);
  return { element, chart, history };
}

// A missing value is a gap in the line, never a zero.
function record(view, zone) {
  [Date.now() / 1000, zone?.temperature ?? null, zone?.setpoint ?? null].forEach((value, series) => {
    view.history[series].push(value);
    view.history[series].splice(0, view.history[series].length - HISTORY_POINTS);
  });
  view.chart.setData(view.history);
}

function showZone({ element }, zone) {
  const states = Object.keys(STATES).filter((key) => zone[key]).map((key) => STATES[key]);
  const details = Object.keys(DETAILS).filter((key) => key in zone).map((key) => `${DETAILS[key]} ${zone[key]}`);
  const power = "on" in zone ? [zone.on ? "on" : "off"] : [];
  setText(element, "h3", `Zone ${zone.zone}`);
  setText(element, ".state", [...power, ...(zone.remote === false ? ["local"] : []), ...states].join(" · "));
  setText(element, ".temperature", "temperature" in zone ? `${zone.temperature}°` : "no value");
  setText(element, ".setpoint", "setpoint" in zone ? `setpoint ${zone.setpoint}°` : "");
  setText(element, ".alarms", zone.alarms?.join(", ") ?? "");
  setText(element, ".details", details.join(" · "));
  element.classList.toggle("alarmed", zone.alarms?.length > 0);
}

function showController({ element, zones }, status) {
  const shown = status.image?.zones ?? [];
  const counters = Object.keys(COUNTERS).map((key) => `${status[key]} ${COUNTERS[key]}`);
  setText(element, "h2", `${status.model.toUpperCase()} at ${status.address}`);
  setText(element, ".port", status.port);
  setText(element, ".quality", status.image?.quality ?? "starting");
  setText(element, ".reason", status.image?.reason ?? "");
  setText(element, ".counters", [`cycle ${(status.cycleMicros / 1000).toFixed(1)} ms`, ...counters].join(" · "));
  element.classList.toggle("offline", status.image?.quality !== "good");
  element.classList.toggle("multizone", Math.max(shown.length, zones.length) > 1);
  shown.forEach((zone, index) => showZone(zones[index] ??= createZone(element.querySelector(".zones")), zone));
  zones.forEach((view, index) => record(view, shown[index]));
}

function show(statuses) {
  const gone = new Set(controllers.keys());
  for (const status of statuses) {
    const key = `${status.port} ${status.address} ${status.model}`;
    gone.delete(key);
    if (!controllers.has(key)) {
      controllers.set(key, { element: stamp("controller", document.querySelector("main")), zones: [] });
    }
    showController(controllers.get(key), status);
  }
  for (const key of gone) {
    controllers.get(key).zones.forEach((view) => view.chart.destroy());
    controllers.get(key).element.remove();
    controllers.delete(key);
  }
}

function showFreshness() {
  if (heardAt === null) {
    return;
  }
  const stale = Date.now() - heardAt > STALE_MS;
  const time = new Date(heardAt).toLocaleTimeString("en-GB");
  document.body.classList.toggle("stale", stale);
  setText(document, "#freshness", stale ? `Stale: no answer from the gateway since ${time}`
    : controllers.size ? `Live, ${time}` : "Live, but no route uses a controller");
}

async function poll() {
  try {
    const response = await fetch("status.json", { signal: AbortSignal.timeout(STALE_MS) });
    show(await response.json());
    heardAt = Date.now();
  } catch (failure) {
    console.warn(failure);
    controllers.forEach(({ zones }) => zones.forEach((view) => record(view, null)));
  }
  showFreshness();
  setTimeout(poll, POLL_MS);
}

setInterval(showFreshness, POLL_MS);
poll();
