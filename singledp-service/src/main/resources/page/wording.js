// SPDX-License-Identifier: Apache-2.0
// What the page says about the service's overview. Nothing here touches the document.

const STATES = {
  autotuning: "tuning", coolDown: "cooling down", evacuating: "evacuating", ramping: "ramping", leakStop: "leak stop",
};
const DETAILS = {
  output: "output", returnTemperature: "return", filmTemperature: "film", flow: "flow", pressure: "pressure", power: "power",
};
const COUNTERS = {
  retries: "retries", timeouts: "timeouts", damagedTelegrams: "damaged", reconnects: "reconnects",
  droppedImages: "dropped", eepromWrites: "EEPROM writes",
};

// The worst first. A controller is in the first that applies.
const CONDITIONS = [
  { badge: "alarm", count: "in alarm", tone: "bad", applies: (unit) => zonesOf(unit).some((zone) => alarmsOf(zone).length > 0) },
  { badge: "offline", count: "offline", tone: "away", applies: (unit) => unit.image?.quality === "offline" },
  { badge: "setpoint rejected", count: "with a rejected setpoint", tone: "warn", applies: rejectsSetpoint },
  { badge: "starting", count: "starting", tone: "neutral", applies: (unit) => !unit.image },
  { badge: "alarms not visible", count: "with alarms not visible", tone: "neutral", applies: hidesAlarms },
  { badge: "no alarm", count: "without alarm", tone: "good", applies: () => true },
];

export const keyOf = (unit) => `${unit.port} ${unit.address} ${unit.model}`;
export const zonesOf = (unit) => unit.image?.zones ?? [];
export const conditionOf = (unit) => CONDITIONS.find(({ applies }) => applies(unit));
const alarmsOf = (zone) => [...zone.alarms ?? [], ...(zone.undefinedAlarmBits ? ["undefined"] : [])];
const stationOf = (unit) => `${unit.model.toUpperCase()} at ${unit.address}`;

function rejectsSetpoint(unit) {
  return zonesOf(unit).some((zone) => zone.setpointRejected);
}

function hidesAlarms(unit) {
  return zonesOf(unit).some((zone) => !zone.alarms);
}

export function clock(millis) {
  const time = new Date(millis);
  const day = time.toDateString() === new Date().toDateString() ? ""
    : time.toLocaleDateString("en-GB", { day: "numeric", month: "short" }) + " ";
  return day + time.toLocaleTimeString("en-GB");
}

const since = (onset) => onset ? ` since ${onset.found ? "before " : ""}${clock(onset.millis)}` : "";

export function measure(unit, field, value) {
  return unit.units[field] ? `${value} ${unit.units[field]}` : `${value}`;
}

// Gives each controller a title that no other has.
export function addTitles(units) {
  const plain = (unit) => unit.name ?? stationOf(unit);
  for (const unit of units) {
    const isShared = units.some((other) => other !== unit && plain(other) === plain(unit));
    unit.title = plain(unit) + (!isShared ? "" : `${unit.name ? ` at ${unit.address}` : ""} on ${unit.port}`);
  }
}

export function counts({ controllers }) {
  return CONDITIONS.map((condition) => [condition, controllers.filter((unit) => conditionOf(unit) === condition).length])
    .filter(([, number]) => number > 0)
    .map(([{ count, tone }, number]) => ({ text: `${number} ${count}`, tone }));
}

export function headline(overview) {
  if (overview.state === "standby") {
    return "Standby: another service has the controllers";
  }
  const failing = overview.destinations.filter(({ state }) => state === "failing").length;
  return [...counts(overview).map(({ text }) => text), ...(failing > 0 ? [`${failing} destination(s) failing`] : [])]
    .join(" · ") || "No controller is running";
}

function alarmLine(unit, words) {
  const zones = zonesOf(unit);
  const names = [...new Set(zones.flatMap(alarmsOf))];
  return names.map((name) => {
    const having = zones.filter((zone) => alarmsOf(zone).includes(name));
    const first = having.map((zone) => unit.since[`${zone.zone} ${name}`]).filter(Boolean).sort((a, b) => a.millis - b.millis)[0];
    const where = zones.length > 1 ? ` in ${having.map((zone) => zone.name ?? `zone ${zone.zone}`).join(", ")}` : "";
    return (words[name] ?? name) + where + since(first);
  }).join("; ");
}

export function troubles({ controllers, destinations, alarmWords, journalProblem }) {
  const link = (unit, more = "") => ({ key: keyOf(unit), text: unit.title + more });
  const group = (units, text, tone) => units.length > 0 ? [{ text, tone, links: units.map((unit) => link(unit)) }] : [];
  const offline = controllers.filter((unit) => unit.image?.quality === "offline");
  return [
    ...controllers.filter((unit) => conditionOf(unit).badge === "alarm")
      .map((unit) => ({ tone: "bad", links: [link(unit, `: ${alarmLine(unit, alarmWords)}`)] })),
    ...[...new Set(offline.map((unit) => unit.image.reason))].map((reason) => ({
      tone: "away", text: `Offline (${reason}): `,
      links: offline.filter((unit) => unit.image.reason === reason).map((unit) => link(unit, since(unit.since.offline))),
    })),
    ...group(controllers.filter(rejectsSetpoint), "The controller rejects its setpoint: ", "warn"),
    ...group(controllers.filter(hidesAlarms), "Alarms cannot be seen with module=parameter: ", "neutral"),
    ...destinations.filter(({ reason }) => reason).map(({ name, reason }) => ({ tone: "away", text: `${name}: ${reason}` })),
    ...(journalProblem ? [{ tone: "away", text: `The journal ${journalProblem}` }] : []),
  ];
}

export function destinationItems({ destinations }) {
  return destinations.map(({ name, state, waiting, lost }) => ({
    text: `${name}: ${state} · ${waiting} waiting${lost > 0 ? ` · ${lost} lost` : ""}`,
    tone: state === "ok" ? "good" : state === "starting" ? "neutral" : "away",
  }));
}

export function eventItems({ events, controllers }) {
  return events.map((event) => {
    const unit = controllers.find(({ port, address }) => port === event.port && address === event.address);
    const zone = event.zone > 0 && (!unit || zonesOf(unit).length !== 1) ? `, zone ${event.zone}` : "";
    return { text: `${clock(event.millis)} ${unit?.title ?? event.controller}${zone}: ${event.text}` };
  });
}

function setpointOf(unit, zone) {
  const first = "setpoint" in zone ? measure(unit, "setpoint", zone.setpoint) : "unknown";
  return zone.secondSetpoint ? "on setpoint 2" : `setpoint ${first}`;
}

const temperatureOf = (unit, zone) => "temperature" in zone ? measure(unit, "temperature", zone.temperature) : "no value";
const switchOf = (zone) => [...("on" in zone ? [zone.on ? "on" : "off"] : []), ...(zone.remote === false ? ["local"] : [])];

export function brief(unit) {
  const zones = zonesOf(unit);
  if (zones.length <= 1) {
    return zones.flatMap((zone) => [temperatureOf(unit, zone), setpointOf(unit, zone), ...switchOf(zone)]).join(" · ");
  }
  const known = zones.filter((zone) => "temperature" in zone).map((zone) => zone.temperature);
  const some = (applies, word) => zones.some(applies) ? [`${zones.filter(applies).length} ${word}`] : [];
  return [
    `${zones.length} zones`,
    ...(known.length > 0 ? [`${Math.min(...known)} to ${measure(unit, "temperature", Math.max(...known))}`] : []),
    ...some((zone) => zone.on === false, "off"), ...some((zone) => zone.secondSetpoint, "on setpoint 2"),
    ...some((zone) => zone.remote === false, "local"),
  ].join(" · ");
}

export function counters(unit) {
  return [`${stationOf(unit)} on ${unit.port}`, `cycle ${(unit.cycleMicros / 1000).toFixed(1)} ms`,
    ...Object.keys(COUNTERS).map((key) => `${unit[key]} ${COUNTERS[key]}`)].join(" · ");
}

// By the selector of the element that shows each.
export function zoneTexts(unit, zone, words) {
  const details = Object.keys(DETAILS).filter((key) => key in zone).map((key) => `${DETAILS[key]} ${measure(unit, key, zone[key])}`);
  const unused = zone.secondSetpoint && "setpoint" in zone ? [`setpoint 1 is ${measure(unit, "setpoint", zone.setpoint)}`] : [];
  return {
    "h3": `Zone ${zone.zone}${zone.name ? `: ${zone.name}` : ""}`,
    ".state": [...switchOf(zone), ...Object.keys(STATES).filter((key) => zone[key]).map((key) => STATES[key])].join(" · "),
    ".temperature": temperatureOf(unit, zone),
    ".setpoint": unit.image?.quality === "good" ? setpointOf(unit, zone) : "",
    ".alarms": [...alarmsOf(zone).map((name) => words[name] ?? name), ...(zone.setpointRejected ? ["setpoint rejected"] : [])].join(", "),
    ".details": [...unused, ...details].join(" · "),
  };
}
