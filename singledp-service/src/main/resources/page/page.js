"use strict";

const POLL_MS = 1000;
const STALE_MS = 3500;
const HISTORY_SECONDS = 600;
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
let pastsDrawn = Promise.resolve();

function stamp(template, parent) {
  return parent.appendChild(document.getElementById(template).content.firstElementChild.cloneNode(true));
}

function setText(parent, selector, text) {
  parent.querySelector(selector).textContent = text;
}

function createZone(parent, history) {
  const element = stamp("zone", parent);
  const holder = element.querySelector(".chart");
  const look = { stroke: "#5b6675", font: "11px system-ui", grid: { stroke: "#eceff3", width: 1 }, ticks: { show: false } };
  const clock = (_, times) => times.map((time) => new Date(time * 1000).toLocaleTimeString("en-GB"));
  const chart = new uPlot({
    width: holder.clientWidth, height: CHART_HEIGHT, legend: { show: false }, cursor: { show: false },
    padding: [8, 24, 0, 0],
    scales: {
      x: { range: (_, first, last) => [Math.min(first, last - 10), last] },
      y: { range: (_, low, high) => [(low ?? 0) - 2, (high ?? 0) + 2] },
    },
    axes: [{ ...look, size: 20, space: 80, values: clock }, { ...look, size: 36, space: 22 }],
    series: [{}, { stroke: "#1c2430", width: 2, points: { show: false } },
      { stroke: "#2563eb", dash: [5, 4], points: { show: false } }],
  }, history, holder);
  new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height: CHART_HEIGHT })).observe(holder);
  return { element, chart, history };
}

// A missing value is a gap in the line, never a zero.
function record(view, zone) {
  const now = Date.now() / 1000;
  const times = view.history[0];
  // Everything goes if the browser's clock was set back, as the chart needs its times in order.
  const kept = times.at(-1) > now ? -1 : times.findIndex((time) => time > now - HISTORY_SECONDS);
  const outdated = kept < 0 ? times.length : kept;
  [now, zone?.temperature ?? null, zone?.setpoint ?? null].forEach((value, series) => {
    view.history[series].splice(0, outdated);
    view.history[series].push(value);
  });
  view.chart.setData(view.history);
}

function showZone({ element }, zone) {
  const states = Object.keys(STATES).filter((key) => zone[key]).map((key) => STATES[key]);
  const details = Object.keys(DETAILS).filter((key) => key in zone).map((key) => `${DETAILS[key]} ${zone[key]}`);
  const power = "on" in zone ? [zone.on ? "on" : "off"] : [];
  setText(element, "h3", `Zone ${zone.zone}` + (zone.name ? `: ${zone.name}` : ""));
  setText(element, ".state", [...power, ...(zone.remote === false ? ["local"] : []), ...states].join(" · "));
  setText(element, ".temperature", "temperature" in zone ? `${zone.temperature}°` : "no value");
  setText(element, ".setpoint", "setpoint" in zone ? `setpoint ${zone.setpoint}°` : "");
  setText(element, ".alarms", alarmsOfZone(zone).join(", "));
  setText(element, ".details", details.join(" · "));
  element.classList.toggle("alarmed", alarmsOfZone(zone).length > 0);
}

function stationOf(status) {
  return `${status.model.toUpperCase()} at ${status.address}`;
}

function alarmsOfZone(zone) {
  return [...zone.alarms ?? [], ...(zone.undefinedAlarmBits ? ["an alarm that the manual does not name"] : [])];
}

function alarmsOf(status) {
  const zones = status.image?.zones ?? [];
  return zones.filter((zone) => alarmsOfZone(zone).length > 0)
    .map((zone) => (zones.length > 1 ? `${zone.name ?? `zone ${zone.zone}`}: ` : "") + alarmsOfZone(zone).join(", "));
}

function troubleOf(status) {
  const title = status.name ?? stationOf(status);
  if (status.image?.quality !== "good") {
    return [status.image ? `${title} is offline: ${status.image.reason}` : `${title} is starting`];
  }
  return alarmsOf(status).length > 0 ? [`${title} has an alarm: ${alarmsOf(status).join("; ")}`] : [];
}

// A list that has not changed stays untouched, so that its text can be selected and is read out only once.
function setItems(selector, items) {
  const list = document.querySelector(selector);
  if (list.dataset.items !== JSON.stringify(items)) {
    list.dataset.items = JSON.stringify(items);
    list.replaceChildren(...items.map(({ text, bad }) =>
      Object.assign(document.createElement("li"), { textContent: text, className: bad ? "bad" : "" })));
  }
}

function showOverview(statuses) {
  const destinations = statuses[0]?.destinations ?? [];
  const troubles = [
    ...(statuses.length === 0 ? ["No route uses a controller"] : statuses.flatMap(troubleOf)),
    ...destinations.filter(({ reason }) => reason).map(({ name, reason }) => `${name}: ${reason}`),
  ];
  setItems("#troubles", troubles.length > 0 ? troubles.map((text) => ({ text, bad: true }))
    : [{ text: "All controllers are online, and none shows an alarm" }]);
  setItems("#destinations", destinations.map(({ name, state, waiting, lost }) =>
    ({ text: `${name}: ${state} · ${waiting} waiting${lost > 0 ? ` · ${lost} lost` : ""}`, bad: state !== "ok" })));
}

function showController({ element, zones, histories }, status) {
  const shown = status.image?.zones ?? [];
  const counters = Object.keys(COUNTERS).map((key) => `${status[key]} ${COUNTERS[key]}`);
  const station = stationOf(status);
  const inAlarm = alarmsOf(status).length > 0;
  setText(element, "h2", status.name ?? station);
  setText(element, ".port", status.name ? `${station} · ${status.port}` : status.port);
  setText(element, ".quality", inAlarm ? "alarm" : status.image?.quality ?? "starting");
  element.classList.toggle("in-alarm", inAlarm);
  setText(element, ".reason", status.image?.reason ?? "");
  setText(element, ".counters", [`cycle ${(status.cycleMicros / 1000).toFixed(1)} ms`, ...counters].join(" · "));
  element.classList.toggle("offline", status.image?.quality !== "good");
  element.classList.toggle("multizone", Math.max(shown.length, zones.length) > 1);
  shown.forEach((zone, index) => {
    zones[index] ??= createZone(element.querySelector(".zones"), histories[index] ??= [[], [], []]);
    showZone(zones[index], zone);
  });
  zones.forEach((view, index) => record(view, shown[index]));
}

async function fetchJson(path) {
  return (await fetch(path, { signal: AbortSignal.timeout(STALE_MS) })).json();
}

// One controller after the other, so that a large plant does not hold up the live values.
async function drawPast(key, controller) {
  try {
    const { agesMillis, zones } = await fetchJson(`history.json?controller=${encodeURIComponent(key)}`);
    const now = Date.now();
    const times = agesMillis.map((age) => (now - age) / 1000);
    zones.forEach(({ temperature, setpoint }, index) => {
      const history = controller.histories[index] ??= [[], [], []];
      const older = times.filter((time) => time < (history[0][0] ?? Infinity)).length;
      [times, temperature, setpoint].forEach((values, series) => history[series].unshift(...values.slice(0, older)));
      controller.zones[index]?.chart.setData(history);
    });
  } catch (failure) {
    console.warn(failure);
  }
}

function show(statuses) {
  showOverview(statuses);
  const gone = new Set(controllers.keys());
  for (const status of statuses) {
    const key = `${status.port} ${status.address} ${status.model}`;
    gone.delete(key);
    if (!controllers.has(key)) {
      const controller = { element: stamp("controller", document.querySelector("main")), zones: [], histories: [] };
      controllers.set(key, controller);
      pastsDrawn = pastsDrawn.then(() => drawPast(key, controller));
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
    : `Live, ${time}`);
}

async function poll() {
  try {
    show(await fetchJson("status.json"));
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
