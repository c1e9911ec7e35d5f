// The data is metric. These turn it into the reader's units, but for CO2, which is in tonnes everywhere.

/** @typedef {{name: string, from: (metric: number) => number}} Unit */

/** @type {(name: string, size?: number) => Unit} */
const unitOf = (name, size = 1) => ({ name, from: (metric) => metric / size });

/** From kilometres, tonnes and cubic metres. */
export const shownUnits = { distance: unitOf("km"), weight: unitOf("tonnes"), space: unitOf("cubic metres") };

export function useAmericanUnits() {
    shownUnits.distance = unitOf("miles", 1.609344);
    shownUnits.weight = unitOf("pounds", 0.00045359237);
    shownUnits.space = unitOf("cubic feet", 0.028316846592);
}

/**
 * @param {Point} from longitude and latitude
 * @param {Point} to
 * @returns {number}
 */
export function straightKm(from, to) {
    const [east1, north1, east2, north2] = [...from, ...to].map((degrees) => (degrees * Math.PI) / 180);
    const haversine =
        Math.sin((north2 - north1) / 2) ** 2 + Math.cos(north1) * Math.cos(north2) * Math.sin((east2 - east1) / 2) ** 2;
    return 2 * 6371.0088 * Math.asin(Math.sqrt(Math.min(1, haversine)));
}
