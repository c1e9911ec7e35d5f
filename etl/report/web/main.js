// Adds the sections below the decision, which page.cpp has already written. page.cpp joins these modules into one
// script by dropping their imports, so top-level names must differ, and an import cannot rename.

import { html } from "./dom.js";
import { mapSection } from "./map.js";
import { capacitySection, costSection, unservedSection } from "./plan_sections.js";
import { boundSection, changeSection, scenarioSection, sweepSection, warningSection } from "./run_sections.js";
import { inventorySection } from "./stock_section.js";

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
    const sections = [
        mapSection(report, JSON.parse(elementWithId("country-data").textContent || "")),
        costSection(report),
        changeSection(report),
        unservedSection(report),
        capacitySection(report),
        scenarioSection(report),
        sweepSection(report),
        inventorySection(report),
        html("div", { class: "pair" }, [warningSection(report), boundSection(report)]),
    ];
    elementWithId("details").append(html("div", {}, sections));
}

showReport();
