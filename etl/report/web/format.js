const MINUS = "\u2212";

/** @type {Intl.NumberFormat[]} by number of decimals; making one takes far longer than using it */
const numberFormats = [];

/**
 * @param {number} value
 * @param {number} decimals
 * @returns {string}
 */
export function fixed(value, decimals = 0) {
    if (!numberFormats[decimals]) {
        const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
        numberFormats[decimals] = new Intl.NumberFormat("en-US", digits);
    }
    const text = numberFormats[decimals].format(Math.abs(value));
    return value < 0 && /[1-9]/.test(text) ? MINUS + text : text;
}

/**
 * The decimals that show three digits of a value.
 * @param {number} value
 * @returns {number}
 */
export function decimalsFor(value) {
    return value === 0 ? 0 : Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(Math.abs(value)))));
}

/**
 * Whole, or to three digits if it is small.
 * @param {number} value
 * @returns {string}
 */
export function amount(value) {
    return fixed(value, Number.isInteger(value) ? 0 : decimalsFor(value));
}

/**
 * @param {number} value
 * @returns {[size: number, suffix: string]}
 */
export function magnitude(value) {
    const size = Math.abs(value);
    return size >= 1e9 ? [1e9, "bn"] : size >= 1e6 ? [1e6, "M"] : size >= 1e4 ? [1e3, "k"] : [1, ""];
}

/**
 * @param {number} value
 * @returns {string} such as 1.25M
 */
export function brief(value) {
    const [size, suffix] = magnitude(value);
    return amount(value / size) + suffix;
}

/**
 * @param {number} share
 * @param {number} decimals
 * @returns {string}
 */
export function percent(share, decimals = 1) {
    return `${fixed(100 * share, decimals)}%`;
}

/**
 * @param {string} figure
 * @returns {string} with a plus sign if it is above zero
 */
export function signed(figure) {
    return /[1-9]/.test(figure) && !figure.startsWith(MINUS) ? `+${figure}` : figure;
}

/**
 * @param {number} number
 * @param {string} noun
 * @returns {string}
 */
export function counted(number, noun) {
    return `${fixed(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {string} name
 * @returns {string}
 */
export function capitalised(name) {
    return name.charAt(0).toUpperCase() + name.slice(1);
}

/**
 * @param {{code: string, name: string}[]} records
 * @returns {(code: string) => string}
 */
export function namer(records) {
    const names = new Map(records.map((record) => [record.code, record.name]));
    return (code) => names.get(code) || code;
}

/**
 * @param {number[]} values
 * @returns {number}
 */
export function sum(values) {
    return values.reduce((total, value) => total + value, 0);
}

/**
 * @param {number[]} values any number of them, which Math.max would not take
 * @returns {[least: number, most: number]}
 */
export function extent(values) {
    return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}
