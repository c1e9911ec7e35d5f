// Adds the sections below the decision, which page.cpp has already written. page.cpp joins these modules into one
// script by dropping their imports, so top-level names must differ, and an import cannot rename.

import { html } from "./dom.js";
import { mapMaker } from "./map.js";
import { periodSection, timelineSection } from "./period_sections.js";
import { PeriodSwitch, inAnyPeriod } from "./period_switch.js";
import { capacitySection, costSection, unservedSection } from "./plan_sections.js";
import { boundSection, changeSection, scenarioSection, sweepSection, warningSection } from "./run_sections.js";
import { inventorySection } from "./stock_section.js";
import { stressSection } from "./stress_section.js";
import { useAmericanUnits } from "./units.js";

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function elementWithId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

function showReport() {
    /** @type {Report} */
    const report = JSON.parse(elementWithId("report-data").textContent || "");
    if (report.us_units) useAmericanUnits();
    // The plan of a sweep's value is read for how it compares with the others.
    const isOfSweep = report.sweeps.some((point) => point.run_id === report.run_id);
    const byPeriod = new PeriodSwitch(report);
    const hasChanges = inAnyPeriod(report, "moves") || inAnyPeriod(report, "stock_changes");
    const sections = [
        byPeriod.around(mapMaker(report, JSON.parse(elementWithId("country-data").textContent || ""))),
        isOfSweep ? sweepSection(report) : null,
        timelineSection(report),
        periodSection(report),
        costSection(report),
        hasChanges ? byPeriod.around(changeSection) : null,
        inAnyPeriod(report, "unserved") ? byPeriod.around(unservedSection) : null,
        byPeriod.around(capacitySection),
        stressSection(report),
        scenarioSection(report),
        isOfSweep ? null : sweepSection(report),
        byPeriod.around(inventorySection),
        html("div", { class: "pair" }, [warningSection(report), boundSection(report)]),
    ];
    elementWithId("details").append(html("div", {}, sections));
}

showReport();
