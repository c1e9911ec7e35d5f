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
 * Projects sites with the map's edge in the widest stretch that has none, so a network across the Pacific stays whole.
 * @param {Site[]} sites
 * @returns {(Point | null)[]}
 */
export function projectSites(sites) {
    const longitudes = sites.flatMap(({ position }) => (position ? [position[0]] : [])).sort((a, b) => a - b);
    let west = longitudes[0];
    let widest = longitudes[0] + 360 - longitudes[longitudes.length - 1];
    for (let index = 1; index < longitudes.length; index++) {
        const stretch = longitudes[index] - longitudes[index - 1];
        if (stretch > widest) [west, widest] = [longitudes[index], stretch];
    }
    return sites.map(({ position }) => position && mercator(position[0] + (position[0] < west ? 360 : 0), position[1]));
}

/** The part of the world that the map shows. */
export class View {
    /** @param {Point[]} points that are all in view at first */
    constructor(points) {
        const [left, right] = extent(points.map((point) => point[0]));
        const [top, bottom] = extent(points.map((point) => point[1]));
        const fit = Math.min((MAP_WIDTH - 110) / (right - left), (MAP_HEIGHT - 80) / (bottom - top));
        this.home = {
            x: (left + right) / 2,
            y: (top + bottom) / 2,
            scale: Number.isFinite(fit) ? Math.min(fit, 2e4) : 60,
        };
        this.x = this.home.x;
        this.y = this.home.y;
        this.scale = this.home.scale;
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
        this.scale = Math.max(Math.min(this.home.scale, MAP_WIDTH / 360), Math.min(5e4, this.scale * factor));
        this.pan(x - MAP_WIDTH / 2, y - MAP_HEIGHT / 2);
    }
}
