// Makes countries.json out of countries-50m.json of the npm package world-atlas. README.md here gives the command.
// Each country is [name, ring, ring...]. A ring is a text of steps in hundredths of a degree, which web/land.js reads.

/** @typedef {[number, number]} Point longitude and latitude */
/** @typedef {{type: string, arcs: any[], properties: {name: string}}} Geometry */
/**
 * @typedef {object} Topology
 * @property {{scale: Point, translate: Point}} transform
 * @property {Point[][]} arcs
 * @property {{countries: {geometries: Geometry[]}}} objects
 */

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/**
 * @param {Topology} topology
 * @param {number} index of an arc; its complement for the arc reversed
 * @returns {Point[]}
 */
function arcPoints(topology, index) {
    const { scale, translate } = topology.transform;
    let [x, y] = [0, 0];
    const points = topology.arcs[index < 0 ? ~index : index].map(([dx, dy]) => {
        [x, y] = [x + dx, y + dy];
        return /** @type {Point} */ ([x * scale[0] + translate[0], y * scale[1] + translate[1]]);
    });
    return index < 0 ? points.reverse() : points;
}

/**
 * Lets longitudes run on past 180 degrees, so that no ring jumps across the map.
 * @param {Point[]} ring
 * @returns {Point[]}
 */
function unwrap(ring) {
    let last = ring[0][0];
    const points = ring.map(([longitude, latitude]) => {
        last = longitude + 360 * Math.round((last - longitude) / 360);
        return /** @type {Point} */ ([last, latitude]);
    });
    const circlesThePole = Math.abs(last - ring[0][0]) > 180;
    return circlesThePole ? [...points, [last, -90], [ring[0][0], -90]] : points;
}

/**
 * Five bits to a letter, lowest first, with 32 added while more follow. The lowest bit is the sign.
 * @param {number} step
 * @returns {string}
 */
function encodeStep(step) {
    let rest = step < 0 ? -2 * step - 1 : 2 * step;
    let text = "";
    for (; rest >= 32; rest >>= 5) text += DIGITS[32 + (rest & 31)];
    return text + DIGITS[rest];
}

/**
 * @param {Point[]} ring
 * @returns {string}
 */
function encodeRing(ring) {
    let [x, y] = [0, 0];
    let text = "";
    for (const point of ring) {
        const [nextX, nextY] = point.map((degrees) => Math.round(degrees * 100));
        if (nextX !== x || nextY !== y) text += encodeStep(nextX - x) + encodeStep(nextY - y);
        [x, y] = [nextX, nextY];
    }
    return text;
}

/** @type {Topology} */
const topology = JSON.parse(require("fs").readFileSync(0, "utf8"));
const countries = topology.objects.countries.geometries.map((geometry) => {
    /** @type {number[][]} */
    const rings = geometry.type === "Polygon" ? geometry.arcs : geometry.arcs.flat();
    const outlines = rings
        .map((arcs) => unwrap(arcs.flatMap((index) => arcPoints(topology, index))))
        .filter((ring) => ring.some(([, latitude]) => latitude > -89));
    return JSON.stringify([geometry.properties.name, ...outlines.map(encodeRing)]);
});
console.log(`[\n${countries.join(",\n")}\n]`);
