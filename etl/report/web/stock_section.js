// The section about stock: the policies, the service that they achieve, and what more service would cost.

import { bar, html, section } from "./dom.js";
import { amount, brief, counted, decimalsFor, extent, fixed, namer, percent, signed, sum } from "./format.js";
import { dataTable, numberColumn, textColumn } from "./table.js";
import { shownUnits } from "./units.js";

const TRIAL_NAMES = new Map([
    ["daily", "Random days"],
    ["history", "Order lines"],
    ["backtest", "Back-test"],
]);

const MEASURE_NAMES = { service_level: "service level", fill_rate: "fill rate" };

/**
 * @param {number} share
 * @returns {string} with the decimals that tell it from 100%
 */
function servicePercent(share) {
    return percent(share, share > 0.999 && share < 1 ? 3 : 1);
}

/**
 * @param {string} warehouse
 * @param {string} product
 * @returns {string}
 */
function stockKey(warehouse, product) {
    return JSON.stringify([warehouse, product]);
}

/**
 * @param {Stock[]} stocks
 * @returns {string | null} the name of the measure that all their targets are in, if there is one
 */
function sharedMeasure(stocks) {
    return stocks.every((row) => row.measure === stocks[0].measure) ? MEASURE_NAMES[stocks[0].measure] : null;
}

/**
 * What each stock achieved in a trial, in the measure of its target.
 * @param {Play[]} plays
 * @param {string} trial
 * @returns {import("./table.js").Column<Stock>}
 */
function achievedColumn(plays, trial) {
    const found = new Map(plays.filter((play) => play[2] === trial).map((play) => [stockKey(play[0], play[1]), play]));
    /** @param {Stock} row */
    const playOf = (row) => found.get(stockKey(row.warehouse, row.product));
    /** @param {Stock} row */
    const achieved = (row) => {
        const play = playOf(row);
        return play ? play[row.measure === "fill_rate" ? 7 : 5] : null;
    };
    const column = numberColumn(TRIAL_NAMES.get(trial) || trial, achieved, servicePercent);
    /** @param {Stock} row */
    const show = (row) => {
        const play = playOf(row);
        if (!play || !play[3]) return column.show(row);
        const mark = play[3] === "beyond doubt" ? "short" : "short?";
        return html("span", { class: "tag", title: `Short: ${play[3]}` }, [`${mark} `, column.show(row)]);
    };
    return { ...column, show };
}

/**
 * @param {Report} report
 * @param {string[]} trials
 * @returns {HTMLElement}
 */
function policyTable({ stocks, plays, policies, sites, items }, trials) {
    const [siteName, itemName] = [namer(sites), namer(items)];
    const measure = sharedMeasure(stocks);
    /** @type {import("./table.js").Column<Stock>[]} */
    const columns = [
        textColumn("Warehouse", (row) => siteName(row.warehouse)),
        textColumn("Product", (row) => itemName(row.product)),
        textColumn("Class", (row) => row.abc_class),
        numberColumn("Reorder point", (row) => row.reorder_point, amount),
        numberColumn("Order quantity", (row) => row.order_quantity, amount),
    ];
    if (policies) columns.push(numberColumn("Review days", (row) => row.review_days, fixed));
    columns.push(
        numberColumn(
            "Lead days",
            (row) => row.lead_days,
            (days) => fixed(days, 1),
        ),
        numberColumn("Stock value", (row) => row.average_stock_value, amount),
    );
    if (!measure) columns.push(textColumn("Measure", (row) => MEASURE_NAMES[row.measure]));
    columns.push(
        numberColumn(measure ? `Target ${measure}` : "Target", (row) => row.target, servicePercent),
        numberColumn("Promised", (row) => row.promised, servicePercent),
        ...trials.map((trial) => achievedColumn(plays, trial)),
    );
    /** @param {Stock} row */
    const text = (row) => [row.warehouse, siteName(row.warehouse), row.product, itemName(row.product)].join(" ");
    const search = { hint: "Search warehouses and products", text };
    return html("div", { id: "policies" }, [dataTable(columns, stocks, { first: 15, search })]);
}

/**
 * @param {Report} report
 * @returns {string}
 */
function playedNote({ plays, is_simulated: isSimulated }) {
    if (plays.length === 0) return "To see what the stock achieves, run entrepot simulate and write the report again.";
    const notes = [
        "The fill rate is the share of units shipped at once, and the service level the share of deliveries that " +
            "find no customer waiting. Stocks are weighted by demand.",
    ];
    if (plays.some((play) => play[2] === "backtest")) {
        notes.push("The back-test plans other reorder points on the earlier lines, and plays the later ones.");
    } else if (!isSimulated && plays.some((play) => play[2] === "history")) {
        notes.push("The policies were planned on these order lines: entrepot simulate adds a back-test.");
    }
    if (plays.some((play) => play[3] === "may be chance")) notes.push("A \u201cshort?\u201d may be chance.");
    return notes.join(" ");
}

/**
 * @param {Report} report
 * @param {string[]} trials
 * @returns {HTMLElement}
 */
function achievedService(report, trials) {
    const weights = new Map(report.stocks.map((row) => [stockKey(row.warehouse, row.product), row.mean_per_day || 0]));
    /** @param {string} trial */
    const playsOf = (trial) => report.plays.filter((play) => play[2] === trial);
    /** @param {Play} play */
    const weight = (play) => (play[5] === null ? 0 : weights.get(stockKey(play[0], play[1])) || 0);
    /**
     * @param {string} title
     * @param {4 | 5 | 6 | 7} figure
     */
    const meanColumn = (title, figure) => {
        /** @param {string} trial */
        const mean = (trial) => {
            const whole = sum(playsOf(trial).map(weight));
            return whole > 0 ? sum(playsOf(trial).map((play) => weight(play) * (play[figure] || 0))) / whole : null;
        };
        return numberColumn(title, mean, servicePercent);
    };
    /** @type {import("./table.js").Column<string>[]} */
    const columns = [
        textColumn("Played on", (trial) => TRIAL_NAMES.get(trial) || trial),
        meanColumn("Service level", 5),
        meanColumn("Promised", 4),
        meanColumn("Fill rate", 7),
        meanColumn("Promised", 6),
        {
            title: "Short",
            show: (trial) =>
                `${fixed(playsOf(trial).filter((play) => play[3]).length)} of ${fixed(playsOf(trial).length)}`,
            style: "number",
        },
    ];
    return html("div", { id: "achieved" }, [
        html("h3", {}, ["Promised and achieved"]),
        html("p", { class: "summary" }, [playedNote(report)]),
        trials.length > 0 ? dataTable(columns, trials) : null,
    ]);
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
function serviceCosts({ policies, stocks }) {
    if (!policies || policies.service_costs.length === 0) return null;
    const rows = policies.service_costs.map((row, at, all) => ({
        ...row,
        step: at === 0 ? null : (row.cost - all[at - 1].cost) / (100 * (row.target - all[at - 1].target)),
    }));
    const dearest = extent(rows.map((row) => row.step || 0))[1];
    /** @param {number} value */
    const money = (value) => fixed(value, decimalsFor(policies.cost / 10));
    /** @type {import("./table.js").Column<(typeof rows)[0]>[]} */
    const columns = [
        numberColumn("Target", (row) => row.target, percent),
        numberColumn("Cost a year", (row) => row.cost, money),
        numberColumn(
            "For a point",
            (row) => row.step,
            (value) => signed(money(value)),
        ),
        { title: "", show: (row) => (row.step && dearest > 0 ? bar(row.step / dearest) : null), style: "bars" },
    ];
    const { sampled_stocks: sample } = policies;
    const sampled = sample < stocks.length ? ` It is estimated from ${counted(sample, "stock")}.` : "";
    const measure = sharedMeasure(stocks) || "target";
    const note = `What the policies would cost if every stock had this ${measure}, at the same sites.`;
    return html("div", { id: "service-costs" }, [
        html("h3", {}, ["What each further point costs"]),
        html("p", { class: "summary" }, [note + sampled]),
        dataTable(columns, rows),
    ]);
}

/**
 * @param {Report} report
 * @returns {string}
 */
function stockSummary({ stocks, policies }) {
    const value = sum(stocks.map((row) => row.average_stock_value || 0));
    const worth = value > 0 ? ` The warehouses hold stock worth ${brief(value)} on average.` : "";
    if (!policies) {
        return `These are the model\u2019s figures, not fit for an ERP: plan again to get policies.${worth}`;
    }
    const cost =
        policies.cost > 0
            ? ` Policies cost ${brief(policies.cost)} a year; the plan counts ${brief(policies.modelled_cost)}.`
            : "";
    const { name, from } = shownUnits.space;
    const [taken, counts] = [policies.space_m3, policies.modelled_space_m3].map((m3) => brief(from(m3)));
    const space = policies.space_m3 > 0 ? ` They take ${taken} ${name}; the plan counts ${counts}.` : "";
    return (
        "At each review, if stock on hand and on order, less what customers wait for, is at or under the reorder " +
        `point, order the order quantity as many times as it takes to pass it.${worth}${cost}${space}`
    );
}

/**
 * @param {Report} report
 * @returns {string} which period's policies these are, and which to load, where there are several
 */
function periodToLoad({ shown_period: shown, periods }) {
    // The report opens on the period to load, whose details are the report's own.
    const toLoad = periods.find((period) => period.details === null);
    if (!shown || !toLoad) return "";
    const which = toLoad.period === shown ? "They were the ones" : `Those of ${toLoad.period} were the ones`;
    return `These are the policies of ${shown}. ${which} to load when this report was written. `;
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function inventorySection(report) {
    if (report.stocks.length === 0) return null;
    const trials = [...TRIAL_NAMES.keys()].filter((trial) => report.plays.some((play) => play[2] === trial));
    const summary = periodToLoad(report) + stockSummary(report);
    return section("inventory", report.policies ? "Stock policies" : "Inventory plan", summary, [
        policyTable(report, trials),
        html("div", { class: "pair" }, [achievedService(report, trials), serviceCosts(report)]),
    ]);
}
