// SPDX-License-Identifier: Apache-2.0
// The last ten minutes of one zone. What was not seen is a gap in the line, never a zero or a bridge.

export const GAP_SECONDS = 4;
const SHOWN_SECONDS = 600;
const HEIGHT = 100;

export class Trend {
  #samples = [];

  constructor(holder) {
    this.holder = holder;
    // A canvas gets no colours from a high-contrast mode, but the text around it does.
    const colourOf = (selector) => () => getComputedStyle(holder.parentElement.querySelector(selector)).color;
    const look = { stroke: colourOf(".details"), font: "11px system-ui", grid: { stroke: "#8883", width: 1 }, ticks: { show: false } };
    const clock = (_, times) => times.map((time) => new Date(time * 1000).toLocaleTimeString("en-GB"));
    this.chart = new uPlot({
      width: holder.clientWidth, height: HEIGHT, legend: { show: false }, cursor: { show: false }, padding: [8, 24, 0, 0],
      scales: {
        x: { range: (_, first, last) => [Math.min(first, last - 10), last] },
        y: { range: (_, low, high) => [(low ?? 0) - 2, (high ?? 0) + 2] },
      },
      axes: [{ ...look, size: 20, space: 80, values: clock }, { ...look, size: 36, space: 22 }],
      series: [{}, { stroke: colourOf(".temperature"), width: 2, points: { show: false } },
        { stroke: colourOf(".setpoint"), dash: [5, 4], points: { show: false } }],
    }, [[], [], []], holder);
    this.resizer = new ResizeObserver(() => this.chart.setSize({ width: holder.clientWidth, height: HEIGHT }));
    this.resizer.observe(holder);
  }

  replace(times, { temperature, setpoint }) {
    this.#samples = times.map((time, at) => [time, temperature[at], setpoint[at]]);
  }

  // The image does not have setpoint 2.
  add(now, zone, withUnit) {
    this.#samples = this.#samples.filter(([time]) => time > now - SHOWN_SECONDS && time < now);
    this.#samples.push([now, zone.temperature ?? null, zone.secondSetpoint ? null : zone.setpoint ?? null]);
    const drawn = this.#samples.flatMap((sample, at) =>
      at > 0 && sample[0] - this.#samples[at - 1][0] > GAP_SECONDS ? [[sample[0] - 1, null, null], sample] : [sample]);
    this.chart.setData([0, 1, 2].map((series) => drawn.map((sample) => sample[series])));
    const known = drawn.map((sample) => sample[1]).filter((value) => value !== null);
    this.holder.ariaLabel = "The temperature in the last ten minutes: " + (known.length === 0 ? "no values"
      : `from ${withUnit(known[0])} to ${withUnit(known.at(-1))}, lowest ${Math.min(...known)}, highest ${Math.max(...known)}`);
  }

  destroy() {
    this.resizer.disconnect();
    this.chart.destroy();
  }
}
