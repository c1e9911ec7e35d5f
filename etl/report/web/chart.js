import { html, svg } from "./dom.js";
import { extent, fixed, magnitude } from "./format.js";

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {"plan" | "bound" | "service"} style the first two differ in dash as well as colour
 * @property {{x: number, y: number, tip: string}[]} points in the order of x
 */
/** @typedef {{ticks: {at: number, label: string}[], place: (value: number) => number}} Axis */

const PLOT = { width: 520, height: 260, left: 62, right: 14, top: 10, bottom: 44 };

/**
 * Round ticks that cover some values, placed between two positions.
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 * @param {number} leastStep
 * @returns {Axis}
 */
function roundAxis(values, from, to, leastStep = 0) {
    const [least, most] = extent(values);
    const span = most - least > 1e-6 * Math.abs(most) ? most - least : Math.abs(most) / 50 || 1;
    const power = 10 ** Math.floor(Math.log10(span / 5));
    const step = Math.max(leastStep, power * ([1, 2, 5].find((factor) => span / (factor * power) <= 6) || 10));
    const first = Math.floor(least / step + 1e-9);
    const count = Math.max(1, Math.ceil(most / step - 1e-9) - first);
    const [size, suffix] = magnitude(Math.max(-least, most));
    const decimals = Math.max(0, Math.min(12, -Math.floor(Math.log10(step / size) + 1e-9)));
    /** @param {number} value */
    const place = (value) => from + ((value / step - first) / count) * (to - from);
    const ticks = Array.from({ length: count + 1 }, (_, index) => (first + index) * step);
    return { ticks: ticks.map((tick) => ({ at: place(tick), label: fixed(tick / size, decimals) + suffix })), place };
}

/**
 * @param {Series} series
 * @param {Axis} x
 * @param {Axis} y
 * @param {boolean} stepped
 * @returns {SVGElement}
 */
function seriesMarks({ points, style }, x, y, stepped) {
    const path = points.map((point, index) => {
        const [across, down] = [x.place(point.x), y.place(point.y)];
        return index === 0 ? `M${across},${down}` : stepped ? `H${across}V${down}` : `L${across},${down}`;
    });
    const radius = points.length > 40 ? 1.5 : 3.5;
    const dots = points.map((point) =>
        svg("circle", { cx: x.place(point.x), cy: y.place(point.y), r: radius }, [svg("title", {}, [point.tip])]),
    );
    return svg("g", { class: `series ${style}` }, [svg("path", { d: path.join("") }), ...dots]);
}

/**
 * Yearly cost, or service, against something else.
 * @param {Series[]} series
 * @param {string} xTitle
 * @param {boolean} stepped whether a value holds until the next one
 * @param {string} yTitle
 * @returns {HTMLElement}
 */
export function costChart(series, xTitle, stepped, yTitle = "Yearly cost") {
    const points = series.flatMap((one) => one.points);
    const [right, bottom] = [PLOT.width - PLOT.right, PLOT.height - PLOT.bottom];
    const xs = points.map((point) => point.x);
    const x = roundAxis(stepped ? [0, ...xs] : xs, PLOT.left, right, xs.every(Number.isInteger) ? 1 : 0);
    const y = roundAxis(
        points.map((point) => point.y),
        bottom,
        PLOT.top,
    );
    const label = `${yTitle} against ${xTitle}`;
    const plot = svg("svg", { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": label }, [
        ...y.ticks.map(({ at }) => svg("path", { class: "grid", d: `M${PLOT.left},${at}H${right}` })),
        ...y.ticks.map((tick) => svg("text", { x: PLOT.left - 8, y: tick.at + 4, "text-anchor": "end" }, [tick.label])),
        ...x.ticks.map((tick) => svg("text", { x: tick.at, y: bottom + 18, "text-anchor": "middle" }, [tick.label])),
        svg("text", { x: (PLOT.left + right) / 2, y: PLOT.height - 4, "text-anchor": "middle" }, [xTitle]),
        ...[...series].reverse().map((one) => seriesMarks(one, x, y, stepped)),
    ]);
    const keys = series.map(({ name, style }) => {
        const line = svg("svg", { class: `series ${style}`, width: 26, height: 8 }, [svg("path", { d: "M0,4H26" })]);
        return html("span", {}, [line, name]);
    });
    return html("figure", { class: "chart" }, [html("figcaption", { class: "keys" }, keys), plot]);
}
