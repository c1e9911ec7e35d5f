// Draws the network on the map. Shape gives a site's kind and dash a lane's mode, so that neither rests on colour.

import { svg } from "./dom.js";
import { extent } from "./format.js";
import { legOf } from "./traffic.js";
import { MAP_HEIGHT, MAP_WIDTH } from "./view.js";

/**
 * @typedef {object} Scene
 * @property {Site[]} sites
 * @property {(Point | null)[]} points by site, projected
 * @property {import("./traffic.js").Traffic} traffic
 * @property {Map<number, string>} colours by warehouse
 * @property {number[]} modeOrder busiest first
 * @property {Set<number>} hiddenModes
 * @property {number | null} focus the warehouse that is picked out
 */
/** @typedef {{site: number, at: Point, radius: number}} Mark */
/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */

const MODE_DASHES = ["none", "8 5", "1.5 4", "11 4 2 4", "4 3", "16 5", "8 3 2 3 2 3"];
export const INK = "#22313f";

/**
 * @param {Scene} scene
 * @param {number} mode
 * @returns {string}
 */
export function dashOf(scene, mode) {
    return MODE_DASHES[scene.modeOrder.indexOf(mode) % MODE_DASHES.length];
}

/**
 * @param {Site["kind"]} kind
 * @param {Point} at
 * @param {number} r
 * @param {Record<string, string | number>} attributes
 * @returns {SVGElement}
 */
export function siteShape(kind, [x, y], r, attributes) {
    if (kind === "plant")
        return svg("path", { d: `M${x - 0.85 * r},${y - 0.85 * r}h${1.7 * r}v${1.7 * r}h${-1.7 * r}Z`, ...attributes });
    if (kind === "supplier")
        return svg("path", { d: `M${x},${y - 1.2 * r}l${1.1 * r},${1.9 * r}h${-2.2 * r}Z`, ...attributes });
    return svg("circle", { cx: x.toFixed(1), cy: y.toFixed(1), r: r.toFixed(1), ...attributes });
}

/**
 * @param {Point} at
 * @returns {SVGElement} the mark of a site that closes
 */
export function cross([x, y]) {
    return svg("path", { class: "closes", d: `M${x - 5},${y - 5}l10,10m0,-10l-10,10` });
}

/**
 * @param {Point} at
 * @param {number} radius
 * @returns {SVGElement} the dot in a warehouse that feeds others
 */
export function hubDot(at, radius) {
    return siteShape("warehouse", at, 0.38 * radius, { class: "hub" });
}

/**
 * Sites in the order to draw them, sized by volume against the largest of their kind.
 * @param {Scene} scene
 * @param {(Point | null)[]} pixels by site
 * @returns {Mark[]}
 */
export function placeMarks({ sites, traffic }, pixels) {
    const crowded = sites.length > 600;
    const radii = { customer: crowded ? [1.2, 5] : [2, 7], supplier: [4, 6.5], plant: [4, 9], warehouse: [5.5, 15] };
    const marks = Object.entries(radii).flatMap(([kind, [least, most]]) => {
        const group = [...sites.keys()].filter((site) => sites[site].kind === kind);
        /** @param {number} site */
        const volumeOf = (site) => traffic.volumes[site] + traffic.unserved[site];
        const largest = extent(group.map(volumeOf))[1] || 1;
        return group.flatMap((site) => {
            const [at, volume] = [pixels[site], volumeOf(site)];
            const radius = Math.max(least, most * Math.sqrt(volume / largest));
            return at === null || (kind === "customer" && volume === 0) ? [] : [{ site, at, radius }];
        });
    });
    /** @param {Mark} mark */
    const layer = ({ site }) =>
        sites[site].kind === "customer" ? 1 : sites[site].open ? 3 : sites[site].change ? 2 : 0;
    return marks.sort((a, b) => layer(a) - layer(b) || b.radius - a.radius);
}

/**
 * @param {Scene} scene
 * @param {number} site
 * @returns {boolean} whether another warehouse is picked out, which has nothing to do with this site
 */
function isFaded({ focus, traffic }, site) {
    if (focus === null || focus === site) return false;
    if (traffic.customers[focus].has(site) || traffic.fed[focus].has(site)) return false;
    return !traffic.into[focus].some((lane) => lane.origin === site);
}

/**
 * @param {Scene} scene
 * @param {Mark} mark
 * @returns {SVGElement}
 */
export function drawMark(scene, { site, at, radius }) {
    const { kind, open, lost, change } = scene.sites[site];
    if (change === "closes") return cross(at);
    const faded = isFaded(scene, site) ? " faded" : "";
    if (kind === "customer") {
        const [largest] = scene.traffic.into[site];
        const fill = largest ? scene.colours.get(largest.origin) || INK : "#fff";
        const style = scene.traffic.unserved[site] > 0 ? "unserved" : "customer";
        return siteShape(kind, at, radius, { class: `${style}${faded}`, fill });
    }
    if (!open) return siteShape(kind, at, 4.5, { class: `unused${faded}` });
    if (lost) return siteShape(kind, at, 6.5, { class: `lost${faded}` });
    const shape = siteShape(kind, at, radius, { class: `${kind}${faded}`, fill: scene.colours.get(site) || INK });
    return scene.traffic.fed[site].size > 0 ? svg("g", {}, [shape, hubDot(at, radius)]) : shape;
}

/**
 * @param {Scene} scene
 * @param {import("./traffic.js").Lane} lane
 * @param {number} across the pixels from its origin to its destination
 * @returns {number} the world's width, signed as `across`, if the short way leads over the map's edge; else 0
 */
function pixelsRoundTheWorld({ points }, lane, across) {
    const [from, to] = [points[lane.origin], points[lane.destination]];
    const degrees = from && to ? Math.abs(to[0] - from[0]) : 0;
    return degrees > 180 ? (across * 360) / degrees : 0;
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} bow
 * @param {number} turn pixels; unless it is 0, the lane leaves the map on one side and comes back on the other
 * @returns {string}
 */
function lanePath(from, to, bow, turn) {
    if (turn !== 0)
        return lanePath(from, [to[0] - turn, to[1]], bow, 0) + lanePath([from[0] + turn, from[1]], to, bow, 0);
    const middle = [(from[0] + to[0]) / 2 - bow * (to[1] - from[1]), (from[1] + to[1]) / 2 + bow * (to[0] - from[0])];
    return bow === 0 ? `M${from}L${to}` : `M${from}Q${middle} ${to}`;
}

/**
 * Deliveries are thin straight lines in their warehouse's colour, or in ink if they are direct. Other lanes are as wide
 * as their load, and bowed so that two modes between the same sites both show. A transfer has its hub's colour.
 * @param {Scene} scene
 * @param {(Point | null)[]} pixels by site
 * @returns {Map<SVGElement, import("./traffic.js").Lane>}
 */
export function drawLanes(scene, pixels) {
    const lanes = scene.traffic.lanes.filter((lane) => !scene.hiddenModes.has(lane.mode));
    const deliveries = lanes.filter((lane) => scene.sites[lane.destination].kind === "customer");
    const trunks = lanes.filter((lane) => scene.sites[lane.destination].kind !== "customer");
    const weighed = trunks.every((lane) => lane.tonnes > 0);
    /** @param {import("./traffic.js").Lane} lane */
    const load = (lane) => (weighed ? lane.tonnes : lane.units);
    const largest = extent(trunks.map(load))[1];
    const drawn = new Map();
    [...deliveries, ...trunks].forEach((lane, index) => {
        const [from, to] = [pixels[lane.origin], pixels[lane.destination]];
        if (from === null || to === null) return;
        const trunk = index >= deliveries.length;
        const bow = trunk ? 0.08 + 0.06 * (scene.modeOrder.indexOf(lane.mode) % 4) : 0;
        const faded = scene.focus !== null && scene.focus !== lane.origin && scene.focus !== lane.destination;
        const path = svg("path", {
            class: `${trunk ? "trunk" : "delivery"} ${legOf(scene.sites, lane)}${faded ? " faded" : ""}`,
            d: lanePath(from, to, bow, pixelsRoundTheWorld(scene, lane, to[0] - from[0])),
            stroke: scene.colours.get(lane.origin) || INK,
            "stroke-width": trunk ? 0.6 + 2.8 * Math.sqrt(load(lane) / largest) : deliveries.length > 500 ? 0.5 : 0.9,
            "stroke-dasharray": dashOf(scene, lane.mode),
        });
        drawn.set(path, lane);
    });
    return drawn;
}

/**
 * Takes the first of some places for a label that is on the map and covers nothing taken.
 * @param {Box[]} taken
 * @param {Point[]} middles
 * @param {number} width
 * @returns {Point | undefined}
 */
function claimPlace(taken, middles, width) {
    for (const [x, y] of middles) {
        /** @type {Box} */
        const box = [x - width / 2, y - 7, x + width / 2, y + 7];
        if (box[0] < 2 || box[1] < 2 || box[2] > MAP_WIDTH - 2 || box[3] > MAP_HEIGHT - 2) continue;
        if (taken.some((other) => box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3]))
            continue;
        taken.push(box);
        return [x, y];
    }
    return undefined;
}

/**
 * Names for as many sites as have room, warehouses first, and then for countries.
 * @param {Scene} scene
 * @param {Mark[]} marks
 * @param {{name: string, at: Point}[]} countries
 * @returns {{sites: SVGElement[], countries: SVGElement[]}}
 */
export function drawLabels({ sites }, marks, countries) {
    const named = marks.filter(({ site }) => sites[site].open || sites[site].change);
    /** @type {Box[]} */
    const taken = named.map(({ at: [x, y], radius: r }) => [x - 0.8 * r, y - 0.8 * r, x + 0.8 * r, y + 0.8 * r]);
    /** @param {Mark} mark */
    const rank = ({ site }) =>
        ["warehouse", "plant", "supplier"].indexOf(sites[site].kind) + (sites[site].open ? 0 : 0.5);
    /** @type {(text: string, style: string, middles: Point[], width: number) => SVGElement[]} */
    const label = (text, style, middles, width) => {
        const at = claimPlace(taken, middles, width);
        return at ? [svg("text", { class: style, x: at[0], y: at[1] + 4 }, [text])] : [];
    };
    const siteLabels = named
        .sort((a, b) => rank(a) - rank(b))
        .flatMap(({ site, at: [x, y], radius }) => {
            // The shape already says what "Venlo warehouse" is.
            const letters = [...sites[site].name.replace(new RegExp(` ${sites[site].kind}$`), "")];
            const text = letters.length > 28 ? `${letters.slice(0, 27).join("")}\u2026` : letters.join("");
            const major = sites[site].kind === "warehouse" && sites[site].open;
            const width = (major ? 6.7 : 5.5) * text.replace(/[\u2e80-\uffef]/g, "mm").length;
            const [dx, dy] = [radius + 4 + width / 2, radius + 9];
            /** @type {Point[]} */
            const middles = [
                [x + dx, y],
                [x - dx, y],
                [x, y - dy],
                [x, y + dy],
                [x + dx - 6, y + dy],
                [x - dx + 6, y - dy],
            ];
            return label(text, major ? "major" : "minor", middles, width);
        });
    // A country's name is background, and gives way to customers too.
    for (const { at } of marks) taken.push([at[0], at[1], at[0], at[1]]);
    return {
        sites: siteLabels,
        countries: countries.flatMap(({ name, at }) => label(name, "country", [at], 8.5 * name.length)),
    };
}
