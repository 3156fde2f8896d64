// What all charts share: colours, axes and the frame.
"use strict";

// Okabe and Ito's palette, and viridis. Both suit colour-blind readers.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];
const RAMP = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const SYMBOLS = ["circle", "rect", "triangle", "diamond"];
const INK = "#1c2127";

/** @type {(name: string, gap: number) => object} */
function axisStyle(name, gap) {
  return {
    name,
    nameLocation: "middle",
    nameGap: gap,
    nameTextStyle: { fontSize: 15, color: INK },
    axisLine: { show: true, onZero: false, lineStyle: { color: "#59626d" } },
    axisTick: { show: true, alignWithLabel: true },
    splitLine: { lineStyle: { color: "#eceef1" } },
  };
}

/**
 * An axis for some values. A logarithmic one is a linear axis of logarithms, as the library's own
 * fails below 1e-10; `place` gives the position of a value.
 * @type {(name: string, scale: string, values: (number | null)[], gap: number, tight?: boolean) =>
 *     {option: object, place: (value: number | null) => number | null}}
 */
function axis(name, scale, values, gap, tight = false) {
  const style = axisStyle(name, gap);
  const label = { fontSize: 13, color: INK, hideOverlap: true };
  if (scale === "rank") {
    const ranks = distinct(values);
    const data = ranks.map((value) => spell(value));
    return { option: { ...style, type: "category", data, axisLabel: label }, place: (value) => ranks.indexOf(value) };
  }
  if (scale === "log") {
    /** @type {(value: number | null) => number | null} */
    const place = (value) => (value !== null && value > 0 ? Math.log10(value) : null);
    const [low, high] = extent(values.map(place));
    const interval = Math.max(1, Math.ceil((Math.ceil(high) - Math.floor(low)) / 10));
    const min = Math.floor(low / interval + 1e-9) * interval;
    const max = Math.max(min + interval, Math.ceil(high / interval - 1e-9) * interval);
    const axisLabel = { ...label, formatter: (/** @type {number} */ power) => spell(10 ** power) };
    return { option: { ...style, type: "value", min, max, interval, axisLabel }, place };
  }
  const [low, high] = extent(values);
  const ends = tight && high > low ? roundEnds(low, high) : {};
  const axisLabel = { ...label, formatter: (/** @type {number} */ value) => spell(Math.abs(value) < 1e-12 * (high - low) ? 0 : value, 13) };
  return { option: { ...style, type: "value", scale: true, ...ends, axisLabel }, place: (value) => value };
}

/** The nearest round ends, with up to ten intervals between. @type {(low: number, high: number) => object} */
function roundEnds(low, high) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 10));
  const interval = unit * ([1, 2, 5].find((factor) => (high - low) / (factor * unit) <= 10) ?? 10);
  return { min: Math.floor(low / interval + 1e-9) * interval, max: Math.ceil(high / interval - 1e-9) * interval, interval };
}

/** @type {(view: View) => object} */
function frame(view) {
  return {
    animation: false,
    backgroundColor: "#fff",
    textStyle: { fontFamily: "sans-serif" },
    title: { text: view.selection, left: 80, top: 4, textStyle: { fontSize: 13, fontWeight: "normal", color: INK } },
    grid: { left: 84, right: 32, top: 56, bottom: 54 },
  };
}

/** @type {(low: number, high: number, name: string) => object} */
function colourBar(low, high, name) {
  return {
    type: "continuous",
    min: low,
    max: high > low ? high : low + 1,
    inRange: { color: RAMP },
    text: [`${name && `${name}: `}${spell(high, 3)}`, spell(low, 3)],
    textStyle: { fontSize: 13, color: INK },
    itemHeight: 190,
    hoverLink: false,
    right: 4,
    top: "middle",
  };
}
