// How the plan's sites fare in each case of a stress test.

import { bar, html, section } from "./dom.js";
import { amount, capitalised, fixed, percent } from "./format.js";
import { dataTable, numberColumn, textColumn } from "./table.js";

/**
 * @param {StressCase} row
 * @returns {string}
 */
function stressNote(row) {
    const changes = row.afresh_changes && row.regret !== 0 ? `Planning afresh ${row.afresh_changes}.` : "";
    const stale = row.why_stale ? `Stale: ${row.why_stale}.` : "";
    return [`${capitalised(row.verdict)}.`, row.note, changes, stale].filter(Boolean).join(" ");
}

/**
 * @param {StressCase[]} cases
 * @returns {HTMLElement}
 */
function stressCaseTable(cases) {
    /** @type {import("./table.js").Column<StressCase>[]} */
    const columns = [
        textColumn("Case", (row) => row.case_name),
        numberColumn("Unserved", (row) => row.unserved_share, percent),
        { title: "", show: (row) => bar(row.unserved_share || 0, ""), style: "bars" },
        numberColumn("Yearly cost", (row) => row.total_cost, amount),
        numberColumn("Planned afresh", (row) => row.afresh_cost, amount),
        numberColumn("Regret", (row) => row.regret, amount),
        textColumn("Result", stressNote),
    ];
    if (cases.some((row) => row.afresh_unserved_share))
        columns.splice(5, 0, numberColumn("Unserved afresh", (row) => row.afresh_unserved_share, percent));
    const worstFirst = [...cases].sort((a, b) => (b.unserved_share || 0) - (a.unserved_share || 0));
    return dataTable(columns, worstFirst, { first: 20 });
}

/**
 * @param {StressUnserved[]} rows
 * @returns {HTMLElement}
 */
function stressUnservedTable(rows) {
    /** @type {import("./table.js").Column<StressUnserved>[]} */
    const columns = [
        textColumn("Case", (row) => row.case_name + (row.period ? `, in ${row.period}` : "")),
        numberColumn("Units a year", (row) => row.units_per_year, amount),
        numberColumn("Customers", (row) => row.customers, fixed),
        textColumn("Most of all", (row) => row.most_affected),
    ];
    return html("div", {}, [html("h3", {}, ["Who goes without"]), dataTable(columns, rows, { first: 10 })]);
}

/**
 * @param {Report} report
 * @returns {HTMLElement | null}
 */
export function stressSection({ stress }) {
    if (!stress) return null;
    const reading =
        "A case that falls short pays only for what it serves. Regret is what planning afresh would save, " +
        "and is given only where that serves as much under the same rules.";
    return section("stress", "Stress test", `${stress.summary} ${reading}`, [
        stressCaseTable(stress.cases),
        stress.unserved.length > 0 ? stressUnservedTable(stress.unserved) : null,
    ]);
}
