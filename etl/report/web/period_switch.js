// Lets the reader choose the period that the map and the tables show.

import { html, refill } from "./dom.js";
import { percent } from "./format.js";

/**
 * @param {Period} period
 * @returns {string}
 */
function periodLabel({ period, year, weight }) {
    const when = year === null || period.includes(String(year)) ? "" : `${year}, `;
    return `${period} (${when}weight ${percent(weight, weight < 0.1 ? 1 : 0)})`;
}

/**
 * The report as if the plan had this period alone.
 * @param {Report} report
 * @param {Period} period
 * @returns {Report}
 */
function reportOfPeriod(report, period) {
    const [open, lost] = [new Set(period.open), new Set(period.lost)];
    const sites = report.sites.map((site) => {
        const isOpen = open.has(site.code);
        // A change shows from the year in which it is made.
        return { ...site, open: isOpen, lost: lost.has(site.code), change: isOpen === site.open ? site.change : null };
    });
    return { ...report, ...period.details, sites, shown_period: period.period };
}

/**
 * @param {Report} report
 * @param {string} sentence whose first word is no name
 * @returns {string} the same, with the period that it is about, if there are several
 */
export function aboutPeriod({ shown_period: period }, sentence) {
    return period ? `In ${period}, ${sentence[0].toLowerCase()}${sentence.slice(1)}` : sentence;
}

export class PeriodSwitch {
    /** @param {Report} report */
    constructor(report) {
        this.report = report;
        this.chosen = report.periods.findIndex((period) => period.details === null);
        /** @type {(() => void)[]} */
        this.redraws = [];
    }

    /**
     * A section that is made again for each period, under a list to choose from. All the lists move together.
     * @param {(report: Report) => HTMLElement | null} make
     * @returns {HTMLElement | null}
     */
    around(make) {
        const { periods } = this.report;
        if (periods.length < 2) return make(this.report);
        const options = periods.map((period, value) => html("option", { value }, [periodLabel(period)]));
        const select = html("select", {}, options);
        const holder = html("div");
        const whole = html("div", { class: "by-period" }, [html("label", {}, ["Period ", select]), holder]);
        const redraw = () => {
            const made = make(reportOfPeriod(this.report, periods[this.chosen]));
            select.value = String(this.chosen);
            whole.hidden = made === null;
            refill(holder, [made]);
        };
        select.addEventListener("change", () => {
            // The sections above may change in height, and the list must stay under the pointer.
            const { top } = select.getBoundingClientRect();
            this.chosen = Number(select.value);
            for (const each of this.redraws) each();
            window.scrollBy(0, select.getBoundingClientRect().top - top);
        });
        this.redraws.push(redraw);
        redraw();
        return whole;
    }
}

/**
 * @param {Report} report
 * @param {"unserved" | "moves" | "stock_changes"} list
 * @returns {boolean} whether it has rows in any period, so that its section must stay in all
 */
export function inAnyPeriod(report, list) {
    return [report, ...report.periods.map((period) => period.details)].some((own) => own && own[list].length > 0);
}
