// SPDX-License-Identifier: Apache-2.0
// Polls the service, and keeps the document in step with it. What has not changed stays untouched, so that it can be
// selected and is not read out again.
import * as wording from "./wording.js";
import { GAP_SECONDS, Trend } from "./trend.js";

const POLL_MS = 1000;
const STALE_MS = 3500;

export const views = new Map();
let overview = null;
let heardAt = null;
let hasFailed = false;
let hasStopped = false;

function stamp(template) {
  return document.getElementById(template).content.firstElementChild.cloneNode(true);
}

function setText(parent, selector, text) {
  const element = parent.querySelector(selector);
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

function setChildren(parent, children) {
  [...parent.children].filter((child) => !children.includes(child)).forEach((child) => child.remove());
  children.forEach((child, at) => {
    if (parent.children[at] !== child) {
      parent.insertBefore(child, parent.children[at] ?? null);
    }
  });
}

function createItem({ text = "", tone = "", links = [] }) {
  const item = Object.assign(document.createElement("li"), { textContent: text, className: tone });
  for (const link of links) {
    const anchor = Object.assign(document.createElement("a"), { textContent: link.text, href: `#${encodeURIComponent(link.key)}` });
    anchor.addEventListener("click", () => views.get(link.key)?.element.setAttribute("open", ""));
    item.append(anchor, " ");
  }
  return item;
}

function setItems(selector, items) {
  const list = document.querySelector(selector);
  const unused = [...list.children];
  setChildren(list, items.map((item) => {
    const content = JSON.stringify(item);
    const at = unused.findIndex((element) => element.content === content);
    return at >= 0 ? unused.splice(at, 1)[0] : Object.assign(createItem(item), { content });
  }));
}

async function fetchJson(path) {
  const answer = await fetch(path, { signal: AbortSignal.timeout(STALE_MS) });
  if (!answer.ok) {
    throw new Error(`${path} has the status ${answer.status}`);
  }
  return answer.json();
}

function createView(key) {
  const view = { key, element: Object.assign(stamp("controller"), { id: key }), zones: [], drawnAt: 0, lacksPast: true };
  view.element.open = location.hash === `#${encodeURIComponent(key)}` || overview.controllers.length === 1;
  view.element.addEventListener("toggle", () => showZones(view));
  return view;
}

function setZoneCount(view, count) {
  view.zones.splice(count).forEach(({ element, trend }) => {
    trend.destroy();
    element.remove();
  });
  while (view.zones.length < count) {
    const element = view.element.querySelector(".zones").appendChild(stamp("zone"));
    view.zones.push({ element, trend: new Trend(element.querySelector(".chart")) });
    view.lacksPast = true;
  }
}

async function fetchPast(view) {
  view.isFetching = true;
  try {
    const { agesMillis, zones } = await fetchJson(`history.json?controller=${encodeURIComponent(view.key)}`);
    const now = Date.now();
    setZoneCount(view, view.element.open ? Math.max(view.zones.length, wording.zonesOf(view.unit).length ? 0 : zones.length) : 0);
    zones.forEach((past, at) => view.zones[at]?.trend.replace(agesMillis.map((age) => (now - age) / 1000), past));
    view.lacksPast = false;
    showZones(view);
  } catch (failure) {
    console.warn(failure);
  }
  view.isFetching = false;
}

// An offline controller has no zones, and keeps the trends that it had.
function showZones(view) {
  const { unit, element } = view;
  const zones = wording.zonesOf(unit);
  const now = Date.now() / 1000;
  const isCurrent = Date.now() - heardAt < STALE_MS;
  setZoneCount(view, element.open ? zones.length || view.zones.length : 0);
  view.lacksPast ||= !element.open || Math.abs(now - view.drawnAt) > GAP_SECONDS;
  view.drawnAt = now;
  view.zones.forEach((shown, at) => {
    const zone = zones[at] ?? { zone: at + 1 };
    const texts = wording.zoneTexts(unit, zone, overview.alarmWords);
    Object.entries(texts).forEach(([selector, text]) => setText(shown.element, selector, text));
    shown.element.classList.toggle("alarmed", texts[".alarms"] !== "");
    shown.trend.add(now, isCurrent ? zone : {}, (value) => wording.measure(unit, "temperature", value));
  });
  if (element.open && view.lacksPast && !view.isFetching) {
    fetchPast(view);
  }
}

function showController(unit) {
  const key = wording.keyOf(unit);
  const view = Object.assign(views.get(key) ?? createView(key), { unit });
  const { badge, tone } = wording.conditionOf(unit);
  views.set(key, view);
  setText(view.element, ".name", unit.title);
  setText(view.element, ".badge", badge);
  view.element.querySelector(".badge").className = `badge ${tone}`;
  setText(view.element, ".brief", wording.brief(unit));
  setText(view.element, ".reason", unit.image?.reason ?? "");
  setText(view.element, ".counters", wording.counters(unit));
  return view;
}

function show() {
  wording.addTitles(overview.controllers);
  setItems("#counts", wording.counts(overview));
  setItems("#troubles", wording.troubles(overview));
  setItems("#destinations", wording.destinationItems(overview));
  setItems("#events", wording.eventItems(overview));
  const present = overview.controllers.map(showController);
  setChildren(document.getElementById("controllers"), present.map(({ element }) => element));
  for (const view of views.values()) {
    if (present.includes(view)) {
      showZones(view);
    } else {
      setZoneCount(view, 0);
      views.delete(view.key);
    }
  }
}

function showHeader() {
  const isStale = !hasStopped && (heardAt === null ? hasFailed : Date.now() - heardAt > STALE_MS);
  if (overview === null && !isStale && !hasStopped) {
    return;
  }
  const last = heardAt === null ? "" : ` since ${wording.clock(heardAt)}`;
  const headline = hasStopped ? `The service was stopped; no values${last}`
    : isStale ? `No answer from the service${last}` : wording.headline(overview);
  document.body.classList.toggle("stale", isStale);
  document.body.classList.toggle("stopped", hasStopped);
  setText(document, "#headline", headline);
  setText(document, "title", `${headline} – singledp`);
  setText(document, "#freshness", isStale || hasStopped ? "" : `Live, ${wording.clock(heardAt)}`);
}

async function poll() {
  try {
    const answer = await fetchJson("overview.json");
    hasStopped = answer.state === "stopping";
    if (!hasStopped) {
      overview = answer;
      heardAt = Date.now();
      show();
    }
  } catch (failure) {
    console.warn(failure);
    hasFailed = true;
  }
  showHeader();
  setTimeout(poll, POLL_MS);
}

const header = document.querySelector("header");
new ResizeObserver(() => document.documentElement.style.setProperty("--header", `${header.offsetHeight}px`)).observe(header);
setInterval(showHeader, POLL_MS);
poll();
