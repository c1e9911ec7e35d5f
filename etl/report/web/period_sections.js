// The sections that set a plan's periods side by side: what each costs, and the sites from year to year.

import { bar, html, section } from "./dom.js";
import { amount, brief, capitalised, counted, extent, fixed, namer, percent } from "./format.js";
import { dataTable, numberColumn, textColumn } from "./table.js";

/**
 * The columns that only some plans have anything in.
 * @param {Report} report
 * @returns {import("./table.js").Column<Period>[]}
 */
function rarerPeriodColumns({ periods, sites, before_label: label }) {
    const siteName = namer(sites);
    /** @type {[string, (row: Period) => number | null, (value: number) => string][]} */
    const figures = [
        [capitalised(label || ""), (row) => row.before, amount],
        ["Units a year", (row) => row.demand, amount],
        ["Warehouses", (row) => row.open_warehouses, fixed],
        ["CO\u2082 tonnes", (row) => row.co2_tonnes, amount],
    ];
    const columns = figures.filter(([, value]) => periods.some(value)).map((figure) => numberColumn(...figure));
    /** @param {Period} row */
    const share = (row) => (row.demand > 0 ? row.unserved_units / row.demand : 0);
    /** @param {Period} row */
    const unserved = (row) =>
        row.unserved_units > 0
            ? html("span", { class: "tag" }, [`${amount(row.unserved_units)} \u00b7 ${amount(100 * share(row))}%`])
            : "none";
    columns.push({ title: "Unserved", show: unserved, order: share, style: "number" });
    if (periods.some((row) => row.lost.length > 0)) {
        columns.push(textColumn("Lost", (row) => row.lost.map(siteName).join(", ")));
    }
    return columns;
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function periodSection(report) {
    const { periods } = report;
    if (periods.length < 2) return null;
    const [, dearest] = extent(periods.map((row) => Math.max(row.cost, row.before || 0)));
    /** @param {Period} row */
    const bars = (row) =>
        html("div", {}, [bar(row.cost / dearest), row.before === null ? null : bar(row.before / dearest, "before")]);
    /** @type {import("./table.js").Column<Period>[]} */
    const columns = [textColumn("Period", (row) => row.period)];
    if (periods[0].year !== null) columns.push(textColumn("Year", (row) => String(row.year)));
    columns.push(
        numberColumn("Weight", (row) => row.weight, percent),
        { title: "", show: bars, style: "bars" },
        numberColumn("Cost a year", (row) => row.cost, amount),
        ...rarerPeriodColumns(report),
    );
    const summary =
        "Each period as if it lasted a year, before one-off costs. The plan\u2019s cost is the sum of these times " +
        "their weights, plus the one-off costs spread over the horizon.";
    return section("periods", "Periods", summary, [dataTable(columns, periods)]);
}

/**
 * @param {Report} report
 * @param {Period} period any of its year
 * @returns {import("./table.js").Column<Site>}
 */
function yearColumn({ schedule }, { year, open }) {
    /** @param {Site} site */
    const show = (site) => {
        const isOpen = open.includes(site.code);
        const event = schedule.find((row) => row.site === site.code && row.year === year);
        const paid = event && event.one_off_cost > 0 ? ` \u00b7 ${brief(event.one_off_cost)}` : "";
        const words = event ? capitalised(event.change) + paid : "";
        const style = `${isOpen ? "is-open" : "is-shut"} ${event ? event.change : ""}`;
        return html("div", { class: style, title: isOpen ? "Open" : "Not open" }, [words]);
    };
    return { title: String(year), show, style: "year" };
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null} nothing unless the plan has several years
 */
export function timelineSection(report) {
    const { periods, schedule, sites } = report;
    const years = periods.filter((period, at) => at === 0 || period.year !== periods[at - 1].year);
    if (years.length < 2) return null;
    const shown = new Set([...years.flatMap((period) => period.open), ...schedule.map((row) => row.site)]);
    const later = schedule.filter((row) => row.year !== years[0].year);
    const changingLater = new Set(later.map((row) => row.site));
    /** @param {Site} site */
    const rank = (site) =>
        ["warehouse", "plant", "supplier"].indexOf(site.kind) - 3 * Number(changingLater.has(site.code));
    const rows = sites.filter((site) => shown.has(site.code)).sort((a, b) => rank(a) - rank(b));
    /** @type {import("./table.js").Column<Site>[]} */
    const columns = [
        textColumn("Site", (site) => (site.size ? `${site.name} (${site.size})` : site.name)),
        textColumn("Kind", (site) => site.kind),
        ...years.map((period) => yearColumn(report, period)),
    ];
    const changes =
        later.length === 0
            ? `The sites of ${years[0].year} stay to the end.`
            : `The plan makes ${counted(later.length, "change")} after ${years[0].year}.`;
    const summary = `${changes} A year stands until the next one, and amounts are paid once.`;
    return section("timeline", "Sites by year", summary, [dataTable(columns, rows, { first: 16 })]);
}
