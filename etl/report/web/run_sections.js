// The sections about other runs, and about how this one went.

import { costChart } from "./chart.js";
import { bar, html, section } from "./dom.js";
import { amount, brief, capitalised, counted, extent, fixed, namer, percent, signed, sum } from "./format.js";
import { aboutPeriod } from "./period_switch.js";
import { dataTable, numberColumn, textColumn } from "./table.js";
import { shownUnits } from "./units.js";

const PROBLEM_HEADINGS = {
    error: "Error",
    doubt: "May affect the plan",
    warning: "Warning",
    baseline: "Today\u2019s network breaks a rule",
};

/**
 * @param {Report} report
 * @returns {HTMLElement}
 */
export function changeSection(report) {
    const { moves, stock_changes: stocks, sites, items } = report;
    const [siteName, itemName] = [namer(sites), namer(items)];
    /** @type {import("./table.js").Column<Move>[]} */
    const moveColumns = [
        textColumn("Served from", (row) => siteName(row.from_warehouse)),
        textColumn("Now from", (row) => siteName(row.to_warehouse)),
        numberColumn("Customers", (row) => row.customers, fixed),
        numberColumn("Units a year", (row) => row.units_per_year, amount),
    ];
    /** @type {import("./table.js").Column<StockChange>[]} */
    const stockColumns = [
        textColumn("Warehouse", (row) => siteName(row.warehouse)),
        textColumn("Product", (row) => itemName(row.product)),
        textColumn("Stock", (row) => row.change),
        numberColumn(
            "Value",
            (row) => row.stock_value_change,
            (value) => signed(amount(value)),
        ),
    ];
    const moved =
        moves.length === 0
            ? "No customer moves to another site"
            : `${amount(sum(moves.map((row) => row.units_per_year)))} units a year move to another site`;
    const restocked = stocks.length > 0 ? `, and the plan changes ${counted(stocks.length, "stock")}` : "";
    return section("changes", "What changes", aboutPeriod(report, `${moved}${restocked}.`), [
        html("div", { class: "pair" }, [
            moves.length > 0 ? dataTable(moveColumns, moves, { first: 8 }) : null,
            stocks.length > 0 ? dataTable(stockColumns, stocks, { first: 8 }) : null,
        ]),
    ]);
}

/**
 * Columns for CO2 and unserved demand, where any plan has some.
 * @template {Scenario | SweepPoint} Row
 * @param {Row[]} rows
 * @returns {import("./table.js").Column<Row>[]}
 */
function effectColumns(rows) {
    /** @type {[string, (row: Row) => number | null][]} */
    const effects = [
        ["CO\u2082 tonnes", (row) => row.co2_tonnes],
        ["Units unserved", (row) => row.unserved_units],
    ];
    return effects.filter(([, value]) => rows.some(value)).map(([title, value]) => numberColumn(title, value, amount));
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function scenarioSection({ scenarios, without_plan: withoutPlan, run_id: runId }) {
    if (scenarios.length === 0 || scenarios.length + withoutPlan.length < 2) return null;
    const dearest = extent(scenarios.map((row) => row.total_cost))[1];
    /** @type {import("./table.js").Column<Scenario>[]} */
    const columns = [
        textColumn("Scenario", (row) => row.scenario),
        numberColumn("Run", (row) => row.run_id, String),
        { title: "", show: (row) => bar(row.total_cost / dearest, row.run_id === runId ? "" : "other"), style: "bars" },
        numberColumn("Yearly cost", (row) => row.total_cost, amount),
        numberColumn(
            "Against base",
            (row) => row.cost_change,
            (value) => signed(amount(value)),
        ),
        numberColumn(
            "%",
            (row) => row.cost_change_share,
            (share) => signed(percent(share)),
        ),
        numberColumn("Warehouses", (row) => row.open_warehouses, fixed),
        numberColumn("Plants", (row) => row.open_plants, fixed),
        ...effectColumns(scenarios),
        numberColumn(
            "Proven within",
            (row) => row.gap,
            (gap) => percent(Math.ceil(gap * 1e4) / 1e4, 2),
        ),
    ];
    if (scenarios.some((row) => row.note)) columns.push(textColumn("Note", (row) => capitalised(row.note || "")));
    const failures = withoutPlan.map((row) => `${row.scenario} (run ${row.run_id}, ${row.status.replace("_", " ")})`);
    const unplanned = failures.length > 0 ? ` The newest run has no plan for ${failures.join(", ")}.` : "";
    const summary = `The newest plan of each scenario. A difference within what is proven may be chance.${unplanned}`;
    return section("scenarios", "Scenarios", summary, [dataTable(columns, scenarios, { first: 20 })]);
}

/**
 * The plan's cost and the proven bound, for the rows that have them.
 * @template Row
 * @param {Row[]} rows
 * @param {(row: Row) => {x: number, cost: number | null, bound: number | null, where: string}} read
 * @returns {import("./chart.js").Series[]}
 */
function costAndBound(rows, read) {
    /** @param {"cost" | "bound"} field */
    const points = (field) =>
        rows.map(read).flatMap((row) => {
            const y = row[field];
            return y === null ? [] : [{ x: row.x, y, tip: `${row.where}: ${amount(y)}` }];
        });
    return [
        { name: "Cost of the best plan", style: "plan", points: points("cost") },
        { name: "No plan can cost less", style: "bound", points: points("bound") },
    ];
}

/**
 * @param {SweepPoint[]} points
 * @returns {string}
 */
function valuesOf(points) {
    return points.map((point) => point.value).join(", ");
}

/**
 * @param {SweepPoint[]} planned the points of one sweep that have a plan
 * @returns {string[]}
 */
function sweepCaveats(planned) {
    const stale = planned.filter((point) => point.is_stale);
    const idle = planned.filter((point) => Number(point.idle_warehouses) > 0);
    return [
        stale.length > 0 ? `Stale, from older or refused input, at ${valuesOf(stale)}.` : "",
        idle.length > 0 ? `At ${valuesOf(idle)}, the count includes a warehouse that ships nothing.` : "",
    ];
}

/**
 * @param {SweepPoint} point
 * @returns {number | null}
 */
function meanDistance({ mean_delivery_km: km }) {
    return km === null ? null : shownUnits.distance.from(km);
}

/**
 * Times are left out where deliveries take none, and distances where sites have no position.
 * @param {SweepPoint[]} planned
 * @returns {import("./table.js").Column<SweepPoint>[]}
 */
function serviceColumns(planned) {
    /** @type {import("./table.js").Column<SweepPoint>[]} */
    const columns = [
        numberColumn(`Mean ${shownUnits.distance.name}`, meanDistance, amount),
        numberColumn("Mean days", (point) => point.mean_delivery_days, amount),
        numberColumn("In 1 day", (point) => point.share_within_1_day, percent),
        numberColumn("In 2 days", (point) => point.share_within_2_days, percent),
    ];
    const hasTimes = planned.some((point) => point.mean_delivery_days);
    return columns.slice(planned.some(meanDistance) ? 0 : 1, hasTimes ? columns.length : 1);
}

/**
 * @param {SweepPoint[]} planned
 * @returns {HTMLElement | null}
 */
function serviceChart(planned) {
    const hasTimes = planned.some((point) => point.mean_delivery_days);
    const name = hasTimes ? "Mean days to deliver" : `Mean ${shownUnits.distance.name} to deliver, in a straight line`;
    const points = planned.flatMap((point) => {
        const y = hasTimes ? point.mean_delivery_days : meanDistance(point);
        return y === null ? [] : [{ x: point.value, y, tip: `${point.value}: ${amount(y)}` }];
    });
    if (!points.some((point) => point.y > 0)) return null;
    return costChart([{ name, style: "service", points }], planned[0].parameter, false, name);
}

/**
 * @param {SweepPoint[]} points of one sweep
 * @returns {HTMLElement}
 */
function sweepCurve(points) {
    const { sweep, parameter } = points[0];
    const planned = points.filter((point) => point.total_cost !== null);
    const unplanned = points.filter((point) => point.total_cost === null);
    const cheapest = planned.filter((point) => point.may_be_cheapest);
    const [least] = extent(cheapest.map((point) => Number(point.total_cost)));
    const series = costAndBound(planned, (point) => ({
        x: point.value,
        cost: point.total_cost,
        bound: point.lower_bound,
        where: `${point.value}, with ${counted(Number(point.open_warehouses), "warehouse")}`,
    }));
    const gaps = unplanned.map((point) => `${point.value} (${(point.status || "not run").replace("_", " ")})`);
    const notes = [
        cheapest.length === 1 ? `Cheapest at ${valuesOf(cheapest)}: ${brief(least)} a year.` : "",
        cheapest.length > 1 ? `Cheapest at one of ${valuesOf(cheapest)}, which cannot be told apart.` : "",
        ...sweepCaveats(planned),
        gaps.length > 0 ? `No plan at ${gaps.join(", ")}.` : "",
    ];
    /** @type {import("./table.js").Column<SweepPoint>[]} */
    const columns = [
        { title: "Value", show: (point) => String(point.value), order: (point) => point.value },
        numberColumn("Yearly cost", (point) => point.total_cost, amount),
        numberColumn(
            "Above the cheapest",
            (point) => (point.may_be_cheapest === null ? null : Number(point.total_cost) - least),
            (extra) => signed(amount(extra)),
        ),
        numberColumn("Warehouses", (point) => point.open_warehouses, fixed),
        ...serviceColumns(planned),
        ...effectColumns(planned),
    ];
    const names = new Set(planned.map((point) => point.warehouse_names));
    if (names.size > 1 && planned.every((point) => Number(point.open_warehouses) <= 15))
        columns.push(textColumn("Where", (point) => point.warehouse_names || ""));
    return html("div", { class: "sweep" }, [
        html("h3", {}, [capitalised(sweep)]),
        html("p", { class: "summary" }, [notes.filter(Boolean).join(" ")]),
        planned.length > 0
            ? html("div", { class: "pair" }, [costChart(series, parameter, false), serviceChart(planned)])
            : null,
        planned.length > 0 ? dataTable(columns, planned, { first: 10 }) : null,
    ]);
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function sweepSection({ sweeps }) {
    const names = [...new Set(sweeps.map((point) => point.sweep))];
    if (names.length === 0) return null;
    const curves = names.map((name) => sweepCurve(sweeps.filter((point) => point.sweep === name)));
    const summary = "Cost and service as one value changes, with the network planned afresh each time.";
    return section("sweeps", "Sweeps", summary, curves);
}

/**
 * @param {Report} report
 * @returns {HTMLElement}
 */
export function warningSection({ problems, has_plan: hasPlan }) {
    const title = hasPlan ? "Warnings" : "What is wrong";
    if (problems.length === 0) return section("warnings", title, "The checks found nothing doubtful in the input.", []);
    /** @param {Problem} problem */
    const show = ({ severity, subject, message }) =>
        html("div", {}, [
            html("b", {}, [[PROBLEM_HEADINGS[severity], subject].filter(Boolean).join(": ")]),
            html("br"),
            message,
        ]);
    const summary = `${counted(problems.length, "point")} to check${hasPlan ? " before relying on the plan" : ""}.`;
    return section("warnings", title, summary, [
        dataTable([{ title: "", show }], problems, { first: hasPlan ? 5 : 50 }),
    ]);
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function boundSection({ iterations }) {
    const series = costAndBound(iterations, (step) => ({
        x: step.seconds,
        cost: step.best_cost,
        bound: step.lower_bound || null, // 0 is no bound yet
        where: `${step.phase}, after ${amount(step.seconds)} s`,
    }));
    if (series.every((one) => one.points.length === 0)) return null;
    const summary =
        "The search lowers the plan\u2019s cost and raises the proven floor. The best plan lies between them.";
    return section("bounds", "How close to the best", summary, [costChart(series, "Seconds of search", true)]);
}
