import { extent } from "./format.js";

export const MAP_WIDTH = 800;
export const MAP_HEIGHT = 580;

/**
 * Mercator's projection, in degrees of longitude, with y downwards.
 * @param {number} longitude
 * @param {number} latitude
 * @returns {Point}
 */
export function mercator(longitude, latitude) {
    const radians = (Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180;
    return [longitude, (-Math.log(Math.tan(Math.PI / 4 + radians / 2)) * 180) / Math.PI];
}

/**
 * The middle of some longitudes, with the map's edge in the widest stretch that has none.
 * @param {number[]} longitudes sorted
 * @returns {number}
 */
function middleLongitude(longitudes) {
    let west = longitudes[0];
    let widest = longitudes[0] + 360 - longitudes[longitudes.length - 1];
    for (let index = 1; index < longitudes.length; index++) {
        const stretch = longitudes[index] - longitudes[index - 1];
        if (stretch > widest) [west, widest] = [longitudes[index], stretch];
    }
    return west + (360 - widest) / 2;
}

/**
 * Projects sites around the customers, so that those across the Pacific stay together, and goods come the short way.
 * @param {Site[]} sites
 * @returns {(Point | null)[]}
 */
export function projectSites(sites) {
    const customers = sites.filter((site) => site.kind === "customer" && site.position);
    const anchors = customers.length > 0 ? customers : sites;
    const longitudes = anchors.flatMap(({ position }) => (position ? [position[0]] : []));
    const middle = middleLongitude(longitudes.sort((a, b) => a - b));
    /** @type {(position: Point) => Point} */
    const project = ([east, north]) => mercator(east + 360 * Math.round((middle - east) / 360), north);
    return sites.map(({ position }) => position && project(position));
}

/**
 * The points that lie in or around the bulk of some others.
 * @param {Point[]} points
 * @param {Point[]} others
 * @param {number} strays the share of the others, on each side, that is not of the bulk
 * @returns {Point[]}
 */
function pointsAround(points, others, strays) {
    const skipped = Math.floor(strays * others.length);
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
        const sorted = others.map((point) => point[axis]).sort((a, b) => a - b);
        return [sorted[skipped], sorted[sorted.length - 1 - skipped]];
    });
    const margin = Math.max(3, 0.5 * Math.max(right - left, bottom - top));
    return points.filter(([x, y]) => Math.max(left - x, x - right, top - y, y - bottom) < margin);
}

/**
 * What the map opens on: the customers, the warehouses that serve them, and the sites around. A supplier overseas, or
 * a customer in Hawaii, would leave the rest too small to read.
 * @param {Site[]} sites
 * @param {(Point | null)[]} points by site
 * @param {Set<number>[]} served the customers of each site
 * @returns {Point[]}
 */
export function homePoints(sites, points, served) {
    /** @type {(wanted: (site: number) => boolean) => Point[]} */
    const pointsOf = (wanted) => points.flatMap((point, site) => (point && wanted(site) ? [point] : []));
    const all = pointsOf(() => true);
    const customers = pointsOf((site) => sites[site].kind === "customer");
    if (customers.length === 0) return all;
    const serving = pointsOf((site) => sites[site].kind === "warehouse" && served[site].size > 0);
    return [...serving, ...pointsAround(all, customers, 0.05)];
}

/**
 * @param {Point[]} points
 * @returns {{x: number, y: number, scale: number}} the closest view that has them all
 */
function frameOf(points) {
    const [left, right] = extent(points.map((point) => point[0]));
    const [top, bottom] = extent(points.map((point) => point[1]));
    const fit = Math.min((MAP_WIDTH - 110) / (right - left), (MAP_HEIGHT - 80) / (bottom - top));
    return { x: (left + right) / 2, y: (top + bottom) / 2, scale: Number.isFinite(fit) ? Math.min(fit, 2e4) : 60 };
}

/** The part of the world that the map shows. */
export class View {
    /**
     * @param {Point[]} home points that are in view at first
     * @param {Point[]} all
     */
    constructor(home, all) {
        this.home = frameOf(home);
        this.whole = frameOf(all);
        this.x = this.home.x;
        this.y = this.home.y;
        this.scale = this.home.scale;
    }

    showAll() {
        Object.assign(this, this.whole);
    }

    reset() {
        Object.assign(this, this.home);
    }

    /**
     * @param {Point} point projected
     * @returns {Point} in the map's pixels
     */
    place([x, y]) {
        return [MAP_WIDTH / 2 + (x - this.x) * this.scale, MAP_HEIGHT / 2 + (y - this.y) * this.scale];
    }

    /**
     * @param {number} dx pixels
     * @param {number} dy
     */
    pan(dx, dy) {
        this.x -= dx / this.scale;
        this.y -= dy / this.scale;
    }

    /**
     * @param {number} factor
     * @param {Point} pixel that stays where it is
     */
    zoom(factor, [x, y] = [MAP_WIDTH / 2, MAP_HEIGHT / 2]) {
        this.pan(MAP_WIDTH / 2 - x, MAP_HEIGHT / 2 - y);
        this.scale = Math.max(Math.min(this.whole.scale, MAP_WIDTH / 360), Math.min(5e4, this.scale * factor));
        this.pan(x - MAP_WIDTH / 2, y - MAP_HEIGHT / 2);
    }
}
