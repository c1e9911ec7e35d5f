import { button, html, refill } from "./dom.js";
import { fixed } from "./format.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => Content} show
 * @property {(row: Row) => string | number | null} [order] what the column sorts by, if it sorts
 * @property {string} [style] a class for its cells
 */

const collator = new Intl.Collator("en", { numeric: true });

/**
 * @template Row
 * @param {string} title
 * @param {(row: Row) => string} text
 * @returns {Column<Row>}
 */
export function textColumn(title, text) {
    return { title, show: text, order: text };
}

/**
 * @template Row
 * @param {string} title
 * @param {(row: Row) => number | null} value
 * @param {(value: number) => string} format
 * @returns {Column<Row>}
 */
export function numberColumn(title, value, format) {
    /** @param {Row} row */
    const show = (row) => {
        const number = value(row);
        return number === null ? "\u2013" : format(number);
    };
    return { title, show, order: value, style: "number" };
}

/**
 * @param {string | number | null} a
 * @param {string | number | null} b
 * @returns {number}
 */
function compareValues(a, b) {
    return typeof a === "string" ? collator.compare(a, String(b)) : Number(a) - Number(b);
}

/**
 * @param {string} text
 * @returns {string} without letter case and accents, so that "sao" finds "São"
 */
function searchable(text) {
    return text
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, "")
        .toLowerCase();
}

/**
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row} row
 * @returns {HTMLElement}
 */
function tableRow(columns, row) {
    return html(
        "tr",
        {},
        columns.map((column) => html("td", { class: column.style || "" }, [column.show(row)])),
    );
}

/**
 * Headings that sort when clicked: figures largest first, text from A, and the other way on a second click.
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {(compare: (a: Row, b: Row) => number) => void} sortBy
 * @returns {HTMLElement}
 */
function headings(columns, sortBy) {
    const cells = columns.map((column) => html("th", { class: column.style || "", scope: "col" }));
    columns.forEach(({ title, order, style }, index) => {
        if (!order) return cells[index].append(title);
        const sort = () => {
            const now = cells[index].getAttribute("aria-sort");
            const rising = now === null ? style !== "number" : now === "descending";
            for (const cell of cells) cell.removeAttribute("aria-sort");
            cells[index].setAttribute("aria-sort", rising ? "ascending" : "descending");
            sortBy((a, b) => (rising ? 1 : -1) * compareValues(order(a), order(b)));
        };
        return cells[index].append(button([title], sort));
    });
    return html("thead", {}, [html("tr", {}, cells)]);
}

/**
 * A sortable table that shows its first rows, and more on request.
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row[]} allRows
 * @param {{first?: number, total?: Row, search?: {hint: string, text: (row: Row) => string}}} options
 * @returns {HTMLElement}
 */
export function dataTable(columns, allRows, { first = 12, total, search } = {}) {
    const rows = [...allRows];
    const texts = new Map(search ? rows.map((row) => [row, searchable(search.text(row))]) : []);
    const body = html("tbody");
    const more = html("p", { class: "more" });
    const box = html("input", { type: "search" });
    let limit = first;

    function draw() {
        const words = searchable(box.value).split(/\s+/);
        const found = rows.filter((row) => words.every((word) => (texts.get(row) || "").includes(word)));
        refill(
            body,
            found.slice(0, limit).map((row) => tableRow(columns, row)),
        );
        const showMore = () => {
            limit += 500;
            draw();
        };
        if (found.length <= limit) refill(more, [found.length === 0 ? "Nothing matches." : null]);
        else refill(more, [`${fixed(limit)} of ${fixed(found.length)} rows `, button(["Show more"], showMore)]);
    }

    const head = headings(columns, (compare) => {
        rows.sort(compare);
        draw();
    });
    box.addEventListener("input", draw);
    if (search) for (const attribute of ["placeholder", "aria-label"]) box.setAttribute(attribute, search.hint);
    draw();
    const table = html("table", {}, [head, body, total ? html("tfoot", {}, [tableRow(columns, total)]) : null]);
    return html("div", {}, [search ? box : null, html("div", { class: "scroll" }, [table]), more]);
}
