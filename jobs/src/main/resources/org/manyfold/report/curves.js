// Charts of values against one axis.
"use strict";

/** The 95% interval of a row, if it has one. @type {(figure: Figure, row: number) => (number | null)[]} */
function interval(figure, row) {
  if (figure.low !== undefined && figure.high !== undefined) return [figure.columns[figure.low][row], figure.columns[figure.high][row]];
  const value = figure.columns[figure.value][row];
  const error = figure.error === undefined ? null : figure.columns[figure.error][row];
  const floor = figure.kind === "histogram" ? 0 : -Infinity;
  return error === null ? [null, null] : [Math.max(floor, value - 1.96 * error), value + 1.96 * error];
}

/** Bars, or a band of some opacity, from rows of position, low and high. @type {(name: string, colour: string, spans: number[][], band: number) => object} */
function errorSeries(name, colour, spans, band) {
  /** @type {(api: any, span: number[], end: number) => number[]} */
  const at = (api, span, end) => api.coord([span[0], span[end]]);
  /** @type {(parameters: any, api: any) => object} */
  const renderItem = (_, api) => {
    if (band) {
      const points = [...spans.map((span) => at(api, span, 1)), ...spans.map((span) => at(api, span, 2)).reverse()];
      return { type: "polygon", shape: { points }, style: { fill: colour, opacity: band } };
    }
    const strokes = spans.map((span) => {
      const [[x, low], [, high]] = [at(api, span, 1), at(api, span, 2)];
      return `M${x} ${low}V${high}M${x - 3} ${low}h6M${x - 3} ${high}h6`;
    });
    return { type: "path", shape: { pathData: strokes.join("") }, style: { stroke: colour, fill: "none", lineWidth: 1.2 } };
  };
  return { type: "custom", name, renderItem, data: spans.slice(0, 1), itemStyle: { color: colour }, silent: true, clip: true, z: 3 };
}

/** How the values of a curve are marked. @type {(figure: Figure, number: number, count: number) => object} */
function marks(figure, number, count) {
  switch (figure.kind) {
    case "curve":
      return { type: "line", symbol: SYMBOLS[number % SYMBOLS.length], symbolSize: count > 50 ? 5 : 7, showSymbol: count <= 200, showAllSymbol: true };
    case "scatter":
      return { type: "scatter", symbolSize: count > 1000 ? 4 : 7, progressive: 0 };
    case "dots":
      return { type: "scatter", symbolSize: 2.5, large: true, progressive: 0, silent: true };
    case "bars":
      return { type: "bar", barMaxWidth: 70 };
    default:
      return { type: "line", symbol: "circle", showSymbol: count < 3, lineStyle: { width: figure.kind === "phase" ? 0.8 : 1.5 } };
  }
}

/** @type {(figure: Figure, view: View) => object} */
function curveChart(figure, view) {
  const { columns, kind } = figure;
  const [xs, values] = [columns[view.x], columns[figure.value]];
  const edges = figure.edge === undefined ? xs : columns[figure.edge];
  const references = figure.reference === undefined ? null : columns[figure.reference];
  const xLabel = view.x === figure.x ? figure.xLabel : figure.names[view.x];
  const x = axis(xLabel, kind === "bars" ? "rank" : figure.scales[view.x], view.rows.flatMap((row) => [xs[row], edges[row]]), 32, true);
  const heights = view.rows.flatMap((row) => [values[row], references?.[row] ?? null, ...(view.log ? [] : interval(figure, row))]);
  const y = axis(figure.label, view.log ? "log" : "linear", kind === "bars" || kind === "histogram" ? [0, ...heights] : heights, 62, true);
  const curves = families(figure, view);
  const shade = figure.choices.find((choice) => choice !== view.x);
  /** @type {object[]} */
  const series = [];
  for (const { name, number, rows } of curves) {
    const colour = COLOURS[number % COLOURS.length];
    if (kind === "curve") rows.sort((a, b) => xs[a] - xs[b]);
    /** @type {(row: number) => (number | null)[]} */
    const places = (row) => (kind === "histogram" ? [xs[row], edges[row]] : [xs[row]]).map(x.place);
    const data = rows.flatMap((row) => places(row).map((at) => [at, y.place(values[row]), row, shade === undefined ? 0 : columns[shade][row]]));
    series.push({ name, data, itemStyle: { color: colour }, z: 4, ...marks(figure, number, rows.length), ...(kind === "bars" ? { z: 2 } : {}) });
    const spans = rows.flatMap((row) => {
      const [low, high] = interval(figure, row);
      // An interval that reaches below zero runs off the bottom of a logarithmic axis.
      return low === null || high === null || y.place(high) === null ? [] : places(row).map((at) => [at, y.place(low) ?? y.place(high * 1e-30), y.place(high)]);
    });
    const band = kind === "line" || kind === "histogram" || (kind === "curve" && rows.length > 60);
    if (spans.length > 0 && (band || rows.length <= 300)) series.push(errorSeries(name, kind === "bars" ? INK : kind === "scatter" ? "#b6bdc6" : colour, spans, band ? 0.25 / Math.sqrt(curves.length) : 0));
    if (references) {
      const exact = rows.map((row) => [x.place(xs[row]), y.place(references[row])]);
      series.push({ name: figure.names[figure.reference ?? 0], type: "line", data: exact, symbol: "none", itemStyle: { color: "#59626d" }, lineStyle: { type: "dashed", color: colour, width: 1.2 } });
    }
  }
  const legend = [...(curves.length > 1 ? curves.map((curve) => curve.name) : []), ...(references ? [{ name: figure.names[figure.reference ?? 0], icon: "path://M0 0h4v1h-4zM6 0h4v1h-4zM12 0h4v1h-4z" }] : [])];
  const chart = {
    ...frame(view),
    grid: { ...frame(view).grid, top: legend.length > 5 ? 80 : 56 },
    xAxis: x.option,
    yAxis: y.option,
    series,
    tooltip: tooltip(figure),
    legend: { data: legend, top: 26, left: 80, textStyle: { fontSize: 13 } },
  };
  if (shade === undefined) return chart;
  return { ...chart, grid: { ...frame(view).grid, right: 110 }, visualMap: { ...colourBar(...extent(columns[shade]), figure.names[shade]), dimension: 3, seriesIndex: 0 } };
}

/** Quantiles in time: a shade between each and its counterpart, and the median in bold. @type {(figure: Figure, view: View) => object} */
function fanChart(figure, view) {
  const [xs, values, levels] = [view.x, figure.value, figure.family ?? 0].map((column) => figure.columns[column]);
  const x = axis(figure.xLabel, "linear", view.rows.map((row) => xs[row]), 32, true);
  const y = axis(figure.label, view.log ? "log" : "linear", view.rows.map((row) => values[row]), 62, true);
  const curves = families(figure, view).map(({ rows }) => {
    const level = levels[rows[0]];
    return { level, name: level === 0.5 ? "median" : `${spell(100 * level)}%`, data: rows.map((row) => [x.place(xs[row]), y.place(values[row]), row]) };
  });
  const colour = COLOURS[0];
  const lines = curves.map(({ level, name, data }) => ({
    name,
    data,
    type: "line",
    symbol: "circle",
    showSymbol: data.length < 3,
    itemStyle: { color: colour },
    lineStyle: { width: level === 0.5 ? 2.2 : 0.7 },
    endLabel: { show: true, formatter: () => name, color: INK },
    labelLayout: { moveOverlap: "shiftY" },
    z: 4,
  }));
  const shades = curves.slice(0, curves.length >> 1).map((lower, i, all) => {
    const upper = curves[curves.length - 1 - i];
    // A quantile at or below zero runs off the bottom of a logarithmic axis.
    const spans = upper.data.flatMap(([at, high, row], n) => (high === null ? [] : [[at, lower.data[n][1] ?? y.place(values[row] * 1e-30), high]]));
    return errorSeries(`${lower.name} to ${upper.name}`, colour, spans, 0.25 / Math.sqrt(all.length));
  });
  /** @type {(hits: any[]) => string} */
  const formatter = (hits) => {
    const rows = hits.filter((hit) => hit.seriesType === "line").map((hit) => [hit.seriesName, hit.value[2]]).reverse();
    return [...rows.slice(0, 1).map(([, row]) => describe(figure, view.x, xs[row])), ...rows.map(([name, row]) => `${name}: ${spell(values[row], 8)}`)].join("\n");
  };
  return { ...frame(view), grid: { ...frame(view).grid, right: 70 }, xAxis: x.option, yAxis: y.option, series: [...lines, ...shades], tooltip: { ...tooltip(figure), trigger: "axis", formatter } };
}

/** Drawn as text, so that names never pass through HTML. @type {(figure: Figure) => object} */
function tooltip(figure) {
  /** @type {(row: number | undefined) => string} */
  const text = (row) => (row === undefined ? "" : figure.names.map((name, i) => `${name}: ${spell(figure.columns[i][row], 8)}`).join("\n"));
  const byAxis = figure.kind === "line" || figure.kind === "histogram";
  return {
    trigger: byAxis ? "axis" : "item",
    renderMode: "richText",
    confine: true,
    formatter: (/** @type {any} */ hit) => text((byAxis ? hit.find((/** @type {any} */ each) => each.seriesType === "line") : hit)?.value[2]),
  };
}
