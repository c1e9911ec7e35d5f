// The sections about the plan itself: its costs, its limits and what it leaves unserved.

import { bar, html, section } from "./dom.js";
import {
    amount,
    brief,
    capitalised,
    counted,
    decimalsFor,
    extent,
    fixed,
    namer,
    percent,
    signed,
    sum,
} from "./format.js";
import { aboutPeriod } from "./period_switch.js";
import { dataTable, numberColumn, textColumn } from "./table.js";
import { shownUnits } from "./units.js";

const COMPONENT_NAMES = new Map([
    ["site_fixed", "Running the sites"],
    ["lane_fixed", "Lane contracts"],
    ["in_transit_stock", "Stock in transit"],
    ["stocking_fixed", "Stocking set-up"],
    ["unserved", "Demand left unserved"],
    ["one_off", "Opening and closing sites"],
]);

const LIMIT_NAMES = new Map([
    ["site", "throughput"],
    ["storage", "storage"],
    ["source", "supply"],
    ["lane", "lane"],
    ["site_count", "number of sites"],
    ["site_minimum", "least throughput"],
    ["site_group", "sites in a group"],
    ["coverage", "delivery in time"],
    ["co2", "CO\u2082"],
]);

/**
 * @param {Cost} row
 * @returns {string}
 */
function componentName(row) {
    return COMPONENT_NAMES.get(row.component) || capitalised(row.component.replace(/_/g, " "));
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function costSection(report) {
    const rows = report.costs.filter((row) => row.cost > 0 || row.before).sort((a, b) => b.cost - a.cost);
    if (rows.length === 0) return null;
    const cost = sum(rows.map((row) => row.cost));
    const compared = rows.some((row) => row.before !== null);
    const total = { component: "total", cost, before: sum(rows.map((row) => row.before || 0)) };
    const largest = extent(rows.map((row) => Math.max(row.cost, row.before || 0)))[1];
    /** @param {number} value */
    const money = (value) => fixed(value, decimalsFor(cost / 10));
    /** @param {Cost} row */
    const bars = (row) =>
        html("div", {}, [bar(row.cost / largest), compared ? bar((row.before || 0) / largest, "before") : null]);

    /** @type {import("./table.js").Column<Cost>[]} */
    const columns = [
        textColumn("Component", componentName),
        { title: "", show: (row) => (row === total ? null : bars(row)), style: "bars" },
        numberColumn("This plan", (row) => row.cost, money),
        numberColumn("Share", (row) => (cost > 0 ? row.cost / cost : null), percent),
    ];
    if (compared) {
        columns.push(numberColumn(capitalised(report.before_label || ""), (row) => row.before || 0, money));
        columns.push(
            numberColumn(
                "Change",
                (row) => row.cost - (row.before || 0),
                (value) => signed(money(value)),
            ),
        );
    }
    const share = percent(cost > 0 ? rows[0].cost / cost : 0, 0);
    const key = compared ? ` Grey bars show ${report.before_label}.` : "";
    const weighted = report.periods.length > 1 ? " Each period counts by its weight." : "";
    const summary = `${componentName(rows[0])} is the largest cost, at ${share} of the year\u2019s total.${key}`;
    return section("costs", "Where the money goes", summary + weighted, [dataTable(columns, rows, { total })]);
}

/**
 * @param {CapacityUse} row
 * @returns {string}
 */
function amountInUse({ limit_kind: kind, used, capacity, unit, is_minimum: isMinimum }) {
    const shown = kind === "storage" ? shownUnits.space : kind === "lane" ? shownUnits.weight : null;
    const [part, whole] = [used, capacity].map((value) => amount(shown ? shown.from(value) : value));
    const name = shown ? unit.replace(/^(tonnes|cubic metres)/, shown.name) : unit;
    return `${part}${isMinimum ? ", for at least" : " of"} ${whole} ${name}`;
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function capacitySection(report) {
    if (!report.has_plan) return null;
    const rows = report.capacity;
    if (rows.length === 0) {
        return section("capacity", "Capacity use", aboutPeriod(report, "Nothing that the plan uses has a limit."), []);
    }
    const [siteName, itemName] = [namer(report.sites), namer(report.items)];
    /** @param {CapacityUse} row */
    const subject = (row) => {
        if (row.site === null) return row.subject;
        if (row.destination !== null) return `${siteName(row.site)} \u2192 ${siteName(row.destination)} by ${row.mode}`;
        return row.item === null ? siteName(row.site) : `${siteName(row.site)}: ${itemName(row.item)}`;
    };
    /** @param {CapacityUse} row */
    const gauge = (row) => (row.is_minimum ? null : bar(row.use_share || 0, row.is_binding ? "gauge full" : "gauge"));
    /** @type {import("./table.js").Column<CapacityUse>[]} */
    const columns = [
        textColumn("Where", subject),
        textColumn("Limit on", (row) => LIMIT_NAMES.get(row.limit_kind) || row.limit_kind),
        { title: "", show: gauge, style: "bars" },
        numberColumn("In use", (row) => (row.is_minimum ? null : row.use_share), percent),
        { title: "", show: (row) => (row.is_binding ? html("span", { class: "tag" }, ["at its limit"]) : null) },
        { title: "Amount", show: amountInUse, style: "number" },
    ];
    const full = rows.filter((row) => row.is_binding).length;
    const summary =
        full === 0
            ? `The plan reaches none of its limits.${rows[0].is_minimum ? "" : ` The fullest is ${subject(rows[0])}.`}`
            : `The plan reaches ${fixed(full)} of ${counted(rows.length, "limit")}. Easing them may cut the cost.`;
    return section("capacity", "Capacity use", aboutPeriod(report, summary), [dataTable(columns, rows, { first: 10 })]);
}

/**
 * @param {Report} report
 * @returns {HTMLElement}
 */
export function unservedSection(report) {
    const { unserved, sites, items } = report;
    if (unserved.length === 0) {
        return section("unserved", "Demand left unserved", aboutPeriod(report, "All demand is served."), []);
    }
    const [siteName, itemName] = [namer(sites), namer(items)];
    /** @type {import("./table.js").Column<Unserved>[]} */
    const columns = [
        textColumn("Customer", (row) => siteName(row.customer)),
        textColumn("Product", (row) => itemName(row.product)),
        numberColumn("Units a year", (row) => row.units_per_year, amount),
        numberColumn("Cost a year", (row) => row.cost_per_year, amount),
    ];
    const customers = counted(new Set(unserved.map((row) => row.customer)).size, "customer");
    const cost = brief(sum(unserved.map((row) => row.cost_per_year)));
    const sentence = `The plan leaves demand unserved at ${customers}, at a cost of ${cost} a year.`;
    const summary = aboutPeriod(report, sentence);
    return section("unserved", "Demand left unserved", summary, [dataTable(columns, unserved, { first: 8 })]);
}
