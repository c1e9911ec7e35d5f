import { button, html, refill, section, svg } from "./dom.js";
import { counted, sum } from "./format.js";
import { decodeCountries, drawLand } from "./land.js";
import { listenForGestures, pointerAt } from "./map_gestures.js";
import { drawLabels, drawLanes, drawMark, placeMarks } from "./map_marks.js";
import { laneDetails, mapKey, siteDetails, warehouseList } from "./map_notes.js";
import { colourWarehouses, legOf, openWarehouses, sumTraffic } from "./traffic.js";
import { MAP_HEIGHT, MAP_WIDTH, View, homePoints, projectSites } from "./view.js";

/**
 * What stays the same from period to period, so that the eye sees only what changes.
 * @typedef {object} Backdrop
 * @property {ReturnType<typeof decodeCountries>} countries
 * @property {(Point | null)[]} points by site, projected
 * @property {Map<number, string>} colours by warehouse
 * @property {number[]} modeOrder busiest first
 * @property {View} view
 */

/**
 * @param {Report} report
 * @param {EncodedCountry[]} countries
 * @returns {Backdrop}
 */
function backdropOf(report, countries) {
    const points = projectSites(report.sites);
    const traffic = sumTraffic(report, () => true);
    const lanesByMode = report.modes.map((_, mode) => sum(traffic.lanes.map((lane) => Number(lane.mode === mode))));
    const everOpen = new Set(report.periods.flatMap((period) => period.open));
    const sites = report.sites.map((site) => ({ ...site, open: site.open || everOpen.has(site.code) }));
    return {
        countries: decodeCountries(countries),
        points,
        colours: colourWarehouses(openWarehouses(sites, traffic), points),
        modeOrder: [...report.modes.keys()].sort((a, b) => lanesByMode[b] - lanesByMode[a]),
        view: new View(
            homePoints(sites, points, traffic.customers),
            points.flatMap((point) => (point ? [point] : [])),
        ),
    };
}

class NetworkMap {
    /**
     * @param {Report} report
     * @param {Backdrop} backdrop
     */
    constructor(report, { countries, points, colours, modeOrder, view }) {
        this.report = report;
        this.countries = countries;
        const traffic = sumTraffic(report, () => true);
        /** @type {import("./map_marks.js").Scene} */
        this.scene = { sites: report.sites, points, traffic, colours, modeOrder, hiddenModes: new Set(), focus: null };
        this.view = view;
        /** @type {import("./map_marks.js").Mark[]} */
        this.marks = [];
        /** @type {Map<EventTarget | null, import("./traffic.js").Lane>} */
        this.lanes = new Map();
        this.drawIsDue = false;

        const label = "Map of the planned network";
        this.canvas = svg("svg", {
            viewBox: `0 0 ${MAP_WIDTH} ${MAP_HEIGHT}`,
            role: "img",
            "aria-label": label,
            tabindex: 0,
        });
        this.tip = html("div", { class: "tip", hidden: "" });
        this.list = html("div", { class: "warehouses" });
        listenForGestures(this.canvas, this.view, () => this.drawSoon());
        this.canvas.addEventListener("pointermove", (event) => this.showDetails(event));
        this.canvas.addEventListener("pointerleave", () => (this.tip.hidden = true));
        this.update();
    }

    draw() {
        const pixels = this.scene.points.map((point) => point && this.view.place(point));
        const land = drawLand(this.countries, this.view);
        const lanes = drawLanes(this.scene, pixels);
        this.lanes = lanes;
        this.marks = placeMarks(this.scene, pixels);
        const labels = drawLabels(this.scene, this.marks, land.names);
        refill(this.canvas, [
            svg("g", { class: "land" }, land.outlines),
            svg("g", { class: "labels" }, labels.countries),
            svg("g", { class: "lanes" }, [...lanes.keys()]),
            svg(
                "g",
                { class: "marks" },
                this.marks.map((mark) => drawMark(this.scene, mark)),
            ),
            svg("g", { class: "labels" }, labels.sites),
        ]);
    }

    /** Gestures come faster than a large map can be drawn. */
    drawSoon() {
        if (this.drawIsDue) return;
        this.drawIsDue = true;
        requestAnimationFrame(() => {
            this.drawIsDue = false;
            this.draw();
        });
    }

    update() {
        /** @param {number} warehouse */
        const pick = (warehouse) => {
            this.scene.focus = this.scene.focus === warehouse ? null : warehouse;
            this.update();
            /** @type {HTMLElement | null} */
            const picked = this.list.querySelector(`[data-site="${warehouse}"]`);
            if (picked) picked.focus();
        };
        refill(this.list, warehouseList(this.scene, pick));
        this.draw();
    }

    /** @param {PointerEvent} event */
    showDetails(event) {
        const [x, y] = pointerAt(this.canvas, event);
        // The last one found is the one drawn on top.
        const mark = this.marks.filter(({ at, radius }) => Math.hypot(at[0] - x, at[1] - y) <= radius + 2).pop();
        const lane = this.lanes.get(event.target);
        const { sites, modes } = this.report;
        const lines = mark ? siteDetails(this.scene, modes, mark.site) : lane ? laneDetails(sites, modes, lane) : [];
        this.tip.hidden = lines.length === 0 || event.buttons !== 0;
        refill(
            this.tip,
            lines.map((line, index) => html(index === 0 ? "b" : "div", {}, [line])),
        );
        const [across, down] = [x / MAP_WIDTH, y / MAP_HEIGHT];
        this.tip.style.cssText = [
            across < 0.55 ? `left: calc(${100 * across}% + 14px)` : `right: calc(${100 * (1 - across)}% + 14px)`,
            down < 0.6 ? `top: ${100 * down}%` : `bottom: ${100 * (1 - down)}%`,
        ].join(";");
    }

    /** @returns {HTMLElement} */
    productFilter() {
        const { items, flows } = this.report;
        const moving = new Set(flows.map((flow) => flow[3]));
        /** @param {Item["kind"]} kind */
        const options = (kind) =>
            items.flatMap((item, value) =>
                item.kind === kind && moving.has(value) ? [html("option", { value }, [item.name])] : [],
            );
        const materials = options("material");
        const select = html("select", { "aria-label": "Product to show" }, [
            html("option", { value: "" }, ["All products"]),
            ...options("product"),
            materials.length > 0 ? html("optgroup", { label: "Materials" }, materials) : null,
        ]);
        select.addEventListener("change", () => {
            this.scene.traffic = sumTraffic(
                this.report,
                (item) => select.value === "" || item === Number(select.value),
            );
            this.update();
        });
        return select;
    }

    /** @returns {HTMLElement} */
    zoomButtons() {
        /** @type {[string, string, () => void][]} */
        const actions = [
            ["+", "Zoom in", () => this.view.zoom(1.6)],
            ["\u2212", "Zoom out", () => this.view.zoom(1 / 1.6)],
            ["Fit", "Show the customers", () => this.view.reset()],
        ];
        if (this.view.whole.scale < this.view.home.scale)
            actions.push(["All", "Show the whole network", () => this.view.showAll()]);
        return html(
            "div",
            { class: "zoom" },
            actions.map(([text, title, action]) => {
                const act = () => {
                    action();
                    this.draw();
                };
                return button([text], act, { title, "aria-label": title });
            }),
        );
    }
}

/**
 * @param {Report} report
 * @param {Backdrop} backdrop
 * @returns {HTMLElement}
 */
function mapSection(report, backdrop) {
    const map = new NetworkMap(report, backdrop);
    const unplaced = report.sites.filter((site) => !site.position && (site.open || site.kind === "customer")).length;
    const missing = unplaced > 0 ? ` Not shown, for lack of coordinates: ${counted(unplaced, "site")}.` : "";
    const isDirect = map.scene.traffic.lanes.some((lane) => legOf(report.sites, lane) === "direct");
    const dark = isDirect ? ", or is dark if most comes direct" : "";
    const colours = `the colour of the warehouse that sends it most${dark}`;
    const summary = `Each customer has ${colours}. Size shows volume.${missing}`;
    const credit = html("div", { class: "credit" }, ["Outlines: Natural Earth"]);
    return section("map", "The network", summary, [
        html("div", { class: "map" }, [
            html("div", { class: "canvas" }, [map.canvas, map.zoomButtons(), credit, map.tip]),
            html("aside", {}, [map.productFilter(), map.list]),
        ]),
        mapKey(map.scene, report.modes, () => map.draw()),
    ]);
}

/**
 * @param {Report} report
 * @param {EncodedCountry[]} countries
 * @returns {(period: Report) => HTMLElement | null} makes a period's map, or nothing if no site has coordinates
 */
export function mapMaker(report, countries) {
    if (!report.has_plan || !report.sites.some((site) => site.position)) return () => null;
    const backdrop = backdropOf(report, countries);
    return (period) => mapSection(period, backdrop);
}
