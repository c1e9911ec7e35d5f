// What the map shows, summed from the plan's flows.

/**
 * @typedef {object} Lane
 * @property {number} origin
 * @property {number} destination
 * @property {number} mode
 * @property {number} units
 * @property {number} tonnes
 */
/**
 * @typedef {object} Traffic
 * @property {Lane[]} lanes largest first
 * @property {number[]} volumes by site: units shipped, or for a customer received
 * @property {Lane[][]} into by site, largest first
 * @property {Set<number>[]} customers by the site that delivers
 * @property {Set<number>[]} fed by hub: the warehouses that it transfers to
 * @property {number[]} unserved by customer, in units
 */

// Okabe and Ito's colours, which stay apart with any kind of colour blindness, and one of Paul Tol's for their yellow.
const WAREHOUSE_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288"];

/**
 * @param {Site[]} sites
 * @param {Lane} lane
 * @returns {"supply" | "inbound" | "transfer" | "outbound" | "direct"}
 */
export function legOf(sites, { origin, destination }) {
    const [fromWarehouse, to] = [sites[origin].kind === "warehouse", sites[destination].kind];
    if (to === "customer") return fromWarehouse ? "outbound" : "direct";
    return to === "plant" ? "supply" : fromWarehouse ? "transfer" : "inbound";
}

/**
 * @param {Report} report
 * @param {(item: number) => boolean} wanted
 * @returns {Traffic}
 */
export function sumTraffic({ sites, items, modes, flows, unserved }, wanted) {
    /** @type {Map<number, Lane>} */
    const byKey = new Map();
    for (const [origin, destination, mode, item, units, tonnes] of flows) {
        if (!wanted(item)) continue;
        const key = (origin * sites.length + destination) * modes.length + mode;
        const lane = byKey.get(key) || { origin, destination, mode, units: 0, tonnes: 0 };
        lane.units += units;
        lane.tonnes += tonnes;
        byKey.set(key, lane);
    }
    /** @type {Traffic} */
    const traffic = {
        lanes: [...byKey.values()].sort((a, b) => b.units - a.units),
        volumes: sites.map(() => 0),
        into: sites.map(() => []),
        customers: sites.map(() => new Set()),
        fed: sites.map(() => new Set()),
        unserved: sites.map(() => 0),
    };
    const [siteIndex, itemIndex] = [sites, items].map((list) => new Map(list.map(({ code }, index) => [code, index])));
    for (const { customer, product, units_per_year: units } of unserved) {
        if (wanted(Number(itemIndex.get(product)))) traffic.unserved[Number(siteIndex.get(customer))] += units;
    }
    for (const lane of traffic.lanes) {
        traffic.volumes[lane.origin] += lane.units;
        traffic.into[lane.destination].push(lane);
        if (legOf(sites, lane) === "transfer") traffic.fed[lane.origin].add(lane.destination);
        if (sites[lane.destination].kind !== "customer") continue;
        traffic.volumes[lane.destination] += lane.units;
        traffic.customers[lane.origin].add(lane.destination);
    }
    return traffic;
}

/**
 * @param {Site[]} sites
 * @param {Traffic} traffic
 * @returns {number[]} the open warehouses, largest first
 */
export function openWarehouses(sites, traffic) {
    const open = [...sites.keys()].filter((site) => sites[site].kind === "warehouse" && sites[site].open);
    return open.sort((a, b) => traffic.volumes[b] - traffic.volumes[a]);
}

/**
 * Few colours can be told apart, so each warehouse takes the one whose nearest other use is furthest away.
 * @param {number[]} warehouses
 * @param {(Point | null)[]} points by site
 * @returns {Map<number, string>}
 */
export function colourWarehouses(warehouses, points) {
    /** @type {Point[][]} */
    const uses = WAREHOUSE_COLOURS.map(() => []);
    const colours = new Map();
    for (const warehouse of warehouses) {
        const [x, y] = points[warehouse] || [0, 0];
        const room = uses.map((others) => Math.min(...others.map((other) => Math.hypot(other[0] - x, other[1] - y))));
        const best = room.indexOf(Math.max(...room));
        uses[best].push([x, y]);
        colours.set(warehouse, WAREHOUSE_COLOURS[best]);
    }
    return colours;
}
