// The words around the map: hover details, the key and the list of warehouses.

import { bar, button, html, svg } from "./dom.js";
import { amount, capitalised, counted, percent, sum } from "./format.js";
import { INK, cross, dashOf, siteShape } from "./map_marks.js";
import { openWarehouses } from "./traffic.js";

/** @typedef {import("./map_marks.js").Scene} MapScene */

/**
 * @param {MapScene} scene
 * @param {string[]} modes
 * @param {number} site
 * @returns {string[]} a heading and lines
 */
export function siteDetails({ sites, traffic }, modes, site) {
    const { code, name, kind, open, change } = sites[site];
    const volume = `${amount(traffic.volumes[site])} units a year`;
    const state = change ? `, ${change}` : open || kind === "customer" ? "" : ", not used";
    const sources = traffic.into[site].map(
        (lane) => `From ${sites[lane.origin].name} by ${modes[lane.mode]}: ${amount(lane.units)}`,
    );
    return [
        name,
        `${capitalised(kind)} ${code}${state}`,
        ...(kind === "customer" ? [`Receives ${volume}`] : open ? [`Ships ${volume}`] : []),
        ...(kind === "warehouse" && open ? [`Serves ${counted(traffic.customers[site].size, "customer")}`] : []),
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
export function laneDetails(sites, modes, { origin, destination, mode, units, tonnes }) {
    const weight = tonnes > 0 ? [`${amount(tonnes)} tonnes a year`] : [];
    const route = `${sites[origin].name} \u2192 ${sites[destination].name}`;
    return [route, `By ${modes[mode]}`, `${amount(units)} units a year`, ...weight];
}

/**
 * @param {SVGElement} shape drawn around the point 8, 8
 * @returns {SVGElement}
 */
function swatch(shape) {
    return svg("svg", { class: "marks", width: 16, height: 16, "aria-hidden": "true" }, [shape]);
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
    return html("div", { class: "keys" }, [...kinds, ...switches]);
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
        const label = [
            html("b", {}, [sites[site].name, isNew]),
            html("small", {}, [
                `${percent(volume / total, 0)} of units \u00b7 ${counted(traffic.customers[site].size, "customer")}`,
            ]),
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
