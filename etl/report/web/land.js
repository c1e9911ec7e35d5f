import { svg } from "./dom.js";
import { extent } from "./format.js";
import { MAP_HEIGHT, MAP_WIDTH, mercator } from "./view.js";

/** @typedef {{points: Point[], left: number, right: number, top: number, bottom: number}} Ring */
/** @typedef {{name: string, rings: Ring[], middle: Point, area: number}} Country */

const STEP_DIGITS = new Map(
    [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"].map((letter, value) => [letter, value]),
);

/**
 * @param {string} text as outlines/convert.js writes it
 * @returns {Ring}
 */
function decodeRing(text) {
    /** @type {Point[]} */
    const points = [];
    const hundredths = [0, 0];
    let [axis, step, shift] = [0, 0, 0];
    for (const letter of text) {
        const digit = STEP_DIGITS.get(letter) || 0;
        step += (digit & 31) << shift;
        shift += 5;
        if (digit >= 32) continue;
        hundredths[axis] += step & 1 ? -(step + 1) / 2 : step / 2;
        if (axis === 1) points.push(mercator(hundredths[0] / 100, hundredths[1] / 100));
        axis = 1 - axis;
        step = shift = 0;
    }
    const [left, right] = extent(points.map((point) => point[0]));
    const [top, bottom] = extent(points.map((point) => point[1]));
    return { points, left, right, top, bottom };
}

/**
 * @param {Ring} ring
 * @returns {{middle: Point, area: number}}
 */
function centroid({ points }) {
    let [twiceArea, x, y] = [0, 0, 0];
    points.forEach((a, index) => {
        const b = points[(index + 1) % points.length];
        const cross = a[0] * b[1] - b[0] * a[1];
        twiceArea += cross;
        x += (a[0] + b[0]) * cross;
        y += (a[1] + b[1]) * cross;
    });
    return { middle: [x / (3 * twiceArea), y / (3 * twiceArea)], area: Math.abs(twiceArea) / 2 };
}

/**
 * @param {EncodedCountry[]} encoded
 * @returns {Country[]}
 */
export function decodeCountries(encoded) {
    return encoded.map(([name, ...texts]) => {
        const rings = texts.map(decodeRing);
        return { name, rings, ...rings.map(centroid).reduce((a, b) => (b.area > a.area ? b : a)) };
    });
}

/**
 * A ring's path if it is in view, without the points that are too close together to see.
 * @param {Ring} ring
 * @param {number} turn degrees to add, as the world repeats to the east and west
 * @param {import("./view.js").View} view
 * @returns {string}
 */
function ringPath(ring, turn, view) {
    const [left, top] = view.place([ring.left + turn, ring.top]);
    const [right, bottom] = view.place([ring.right + turn, ring.bottom]);
    if (right < 0 || left > MAP_WIDTH || bottom < 0 || top > MAP_HEIGHT) return "";
    let path = "";
    let [lastX, lastY] = [Infinity, Infinity];
    for (const point of ring.points) {
        const [x, y] = view.place([point[0] + turn, point[1]]);
        if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
        path += `${path ? "L" : "M"}${x.toFixed(1)},${y.toFixed(1)}`;
        lastX = x;
        lastY = y;
    }
    return `${path}Z`;
}

/**
 * @param {Country[]} countries
 * @param {import("./view.js").View} view
 * @returns {{outlines: SVGElement[], names: {name: string, at: Point}[]}} the names of those with room for one
 */
export function drawLand(countries, view) {
    const turns = [-360, 0, 360].map((turn) => turn + 360 * Math.round(view.x / 360));
    const outlines = countries.flatMap(({ name, rings }) => {
        const d = turns.flatMap((turn) => rings.map((ring) => ringPath(ring, turn, view))).join("");
        return d ? [svg("path", { d, "data-country": name })] : [];
    });
    const names = countries
        .filter(({ name, area }) => Math.sqrt(area) * view.scale > 30 + 5 * name.length)
        .flatMap(({ name, middle }) => turns.map((turn) => ({ name, at: view.place([middle[0] + turn, middle[1]]) })));
    return { outlines, names };
}
