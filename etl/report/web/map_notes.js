// The words around the map: hover details, the key and the list of warehouses.

import { bar, button, html, svg } from "./dom.js";
import { amount, capitalised, counted, percent, sum } from "./format.js";
import { INK, cross, dashOf, hubDot, siteShape } from "./map_marks.js";
import { legOf, openWarehouses } from "./traffic.js";
import { shownUnits, straightKm } from "./units.js";

/** @typedef {import("./map_marks.js").Scene} MapScene */

/**
 * @param {MapScene} scene
 * @param {string[]} modes
 * @param {number} site
 * @returns {string[]} a heading and lines
 */
export function siteDetails({ sites, traffic }, modes, site) {
    const { code, name, kind, open, lost, size, change } = sites[site];
    const volume = `${amount(traffic.volumes[site])} units a year`;
    const state = change ? `, ${change}` : open || kind === "customer" ? "" : ", not used";
    const ships = lost ? "Lost in this period, and still paid for" : `Ships ${volume}`;
    const served = traffic.customers[site].size;
    const sources = traffic.into[site].map(
        (lane) => `From ${sites[lane.origin].name} by ${modes[lane.mode]}: ${amount(lane.units)}`,
    );
    return [
        name,
        `${capitalised(kind)} ${code}${size ? `, size ${size}` : ""}${state}`,
        ...(kind === "customer" ? [`Receives ${volume}`] : open ? [ships] : []),
        ...(traffic.unserved[site] > 0 ? [`Goes without ${amount(traffic.unserved[site])} units a year`] : []),
        ...(served > 0 || (kind === "warehouse" && open) ? [`Serves ${counted(served, "customer")}`] : []),
        ...(traffic.fed[site].size > 0 ? [`Feeds ${counted(traffic.fed[site].size, "warehouse")}`] : []),
        ...sources.slice(0, 5),
        ...(sources.length > 5 ? [`and ${counted(sources.length - 5, "more lane")}`] : []),
    ];
}

/**
 * @param {Site[]} sites
 * @param {string[]} modes
 * @param {import("./traffic.js").Lane} lane
 * @returns {string[]} a heading and lines
 */
export function laneDetails(sites, modes, lane) {
    const { origin, destination, mode, units, tonnes } = lane;
    const leg = legOf(sites, lane);
    const by = leg === "transfer" || leg === "direct" ? `${capitalised(leg)}, by` : "By";
    const { weight, distance } = shownUnits;
    const load = tonnes > 0 ? [`${amount(weight.from(tonnes))} ${weight.name} a year`] : [];
    const [from, to] = [sites[origin].position, sites[destination].position];
    const length = from && to ? [`${amount(distance.from(straightKm(from, to)))} ${distance.name} apart`] : [];
    const route = `${sites[origin].name} \u2192 ${sites[destination].name}`;
    return [route, `${by} ${modes[mode]}`, `${amount(units)} units a year`, ...load, ...length];
}

/**
 * @param {SVGElement} shape drawn around the point 8, 8
 * @returns {SVGElement}
 */
function swatch(shape) {
    return svg("svg", { class: "marks", width: 16, height: 16, "aria-hidden": "true" }, [shape]);
}

/**
 * The key to hubs, transfers, direct deliveries and unserved demand, where the plan has them.
 * @param {MapScene} scene
 * @returns {HTMLElement[]}
 */
function rarerKeys({ sites, traffic, colours }) {
    const hub = traffic.fed.findIndex((fed) => fed.size > 0);
    /** @type {Point} */
    const at = [8, 8];
    const ring = siteShape("warehouse", at, 6.5, { class: "warehouse", fill: "#aab4be" });
    /** @type {[string, boolean, SVGElement][]} */
    const keys = [
        ["Hub", hub >= 0, svg("g", {}, [ring, hubDot(at, 6.5)])],
        [
            "Transfer, in its hub\u2019s colour",
            hub >= 0,
            svg("path", { d: "M0,12Q8,2 16,6", fill: "none", stroke: colours.get(hub) || INK, "stroke-width": 2.5 }),
        ],
        [
            "Direct delivery",
            traffic.lanes.some((lane) => legOf(sites, lane) === "direct"),
            svg("path", { d: "M0,12L16,4", stroke: INK, "stroke-width": 0.9 }),
        ],
        [
            "Demand unserved",
            traffic.unserved.some((units) => units > 0),
            siteShape("customer", at, 4, { class: "unserved", fill: "#fff" }),
        ],
    ];
    return keys.filter(([, shown]) => shown).map(([name, , shape]) => html("span", {}, [swatch(shape), name]));
}

/**
 * The shapes that are on the map, and a switch for each mode.
 * @param {MapScene} scene
 * @param {string[]} modes
 * @param {() => void} redraw
 * @returns {HTMLElement}
 */
export function mapKey(scene, modes, redraw) {
    /** @type {Point} */
    const at = [8, 8];
    /** @type {[string, (site: Site) => boolean, SVGElement][]} */
    const shapes = [
        [
            "Warehouse",
            (site) => site.open && site.kind === "warehouse",
            siteShape("warehouse", at, 6.5, { class: "warehouse", fill: "#aab4be" }),
        ],
        ["Plant", (site) => site.open && site.kind === "plant", siteShape("plant", at, 7, { fill: INK })],
        [
            "Supplier",
            (site) => site.open && site.kind === "supplier",
            siteShape("supplier", [8, 9], 6, { class: "supplier" }),
        ],
        ["Customer", (site) => site.kind === "customer", siteShape("customer", at, 3, { fill: "#7b8794" })],
        ["Lost", (site) => site.open && site.lost === true, siteShape("warehouse", at, 6, { class: "lost" })],
        ["Closes", (site) => site.change === "closes", cross(at)],
        [
            "Not used",
            (site) => site.kind !== "customer" && !site.open && !site.change,
            siteShape("warehouse", at, 4.5, { class: "unused" }),
        ],
    ];
    const kinds = shapes
        .filter(([, test]) => scene.sites.some(test))
        .map(([name, , shape]) => html("span", {}, [swatch(shape), name]));
    const switches = scene.modeOrder.map((mode) => {
        const box = html("input", { type: "checkbox", checked: "" });
        box.addEventListener("change", () => {
            if (box.checked) scene.hiddenModes.delete(mode);
            else scene.hiddenModes.add(mode);
            redraw();
        });
        const line = svg("path", {
            d: "M0,4H30",
            stroke: INK,
            "stroke-width": 2,
            "stroke-dasharray": dashOf(scene, mode),
        });
        return html("label", {}, [box, svg("svg", { width: 30, height: 8 }, [line]), modes[mode]]);
    });
    return html("div", { class: "keys" }, [...kinds, ...rarerKeys(scene), ...switches]);
}

/**
 * The open warehouses with their share of the volume. A click picks one out on the map.
 * @param {MapScene} scene
 * @param {(warehouse: number) => void} pick
 * @returns {HTMLElement[]}
 */
export function warehouseList({ sites, traffic, colours, focus }, pick) {
    const warehouses = openWarehouses(sites, traffic).filter((site) => traffic.volumes[site] > 0 || site === focus);
    const total = sum(warehouses.map((site) => traffic.volumes[site])) || 1;
    return warehouses.map((site) => {
        const volume = traffic.volumes[site];
        const isNew = sites[site].change === "opens" ? html("span", { class: "tag new" }, ["new"]) : null;
        const facts = [
            `${percent(volume / total, 0)} of units`,
            counted(traffic.customers[site].size, "customer"),
            traffic.fed[site].size > 0 ? `hub\u00a0for\u00a0${traffic.fed[site].size}` : null,
            sites[site].size,
        ];
        const label = [
            html("b", {}, [sites[site].name, isNew]),
            html("small", {}, [facts.filter(Boolean).join(" \u00b7 ")]),
            bar(volume / (traffic.volumes[warehouses[0]] || 1)),
        ];
        const attributes = {
            "aria-pressed": String(site === focus),
            style: `--bar: ${colours.get(site)}`,
            "data-site": site,
        };
        return button(label, () => pick(site), attributes);
    });
}
