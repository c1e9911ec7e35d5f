// What data.cpp puts in the page. Money is per year, and shares run from 0 to 1.

interface Site {
    code: string;
    name: string;
    kind: "supplier" | "plant" | "warehouse" | "customer";
    position: [longitude: number, latitude: number] | null;
    /** In the last year, or in the period that is shown. */
    open: boolean;
    /** In the period that is shown. */
    lost?: boolean;
    size: string | null;
    /** Against the baseline, or the other run of a pair. */
    change: "opens" | "closes" | null;
}

interface Item {
    code: string;
    name: string;
    kind: "product" | "material";
}

/** The first four are indexes into the report's sites, modes and items. */
type Flow = [origin: number, destination: number, mode: number, item: number, units: number, tonnes: number];

interface Cost {
    component: string;
    cost: number;
    /** In the baseline, or the other run of a pair. */
    before: number | null;
}

interface CapacityUse {
    limit_kind: string;
    subject: string;
    site: string | null;
    destination: string | null;
    mode: string | null;
    item: string | null;
    used: number;
    capacity: number;
    unit: string;
    use_share: number | null;
    is_binding: boolean;
    /** The capacity is the least that must be used. */
    is_minimum: boolean;
}

interface Unserved {
    customer: string;
    product: string;
    units_per_year: number;
    cost_per_year: number;
}

/** A policy, or the model's figures if the run has no policies. */
interface Stock {
    warehouse: string;
    product: string;
    abc_class: string;
    mean_per_day: number | null;
    /** What the target and the promise are of. */
    measure: "service_level" | "fill_rate";
    target: number;
    promised: number;
    review_days: number | null;
    lead_days: number;
    reorder_point: number;
    order_quantity: number;
    average_stock_value: number | null;
}

/** What a stock achieved in a trial. The certainty is that of its shortfall, and is empty if it has none. */
type Play = [
    warehouse: string,
    product: string,
    trial: string,
    certainty: string,
    promisedServiceLevel: number,
    serviceLevel: number | null,
    promisedFillRate: number,
    fillRate: number | null,
];

/** What the policies would cost if every stock had this target. */
interface ServiceCost {
    target: number;
    cost: number;
}

interface PolicyTotals {
    cost: number;
    modelled_cost: number;
    space_m3: number;
    modelled_space_m3: number;
    service_costs: ServiceCost[];
    /** How many stocks those costs were worked out from. */
    sampled_stocks: number;
}

interface Problem {
    severity: "error" | "doubt" | "warning" | "baseline";
    subject: string;
    message: string;
}

interface Iteration {
    seconds: number;
    phase: string;
    lower_bound: number | null;
    best_cost: number | null;
}

interface Scenario {
    scenario: string;
    run_id: number;
    total_cost: number;
    gap: number;
    cost_change: number | null;
    cost_change_share: number | null;
    open_warehouses: number;
    open_plants: number;
    co2_tonnes: number | null;
    unserved_units: number | null;
    /** Why the change is blank, or must not be relied on. */
    note: string | null;
}

interface ScenarioWithoutPlan {
    scenario: string;
    run_id: number;
    status: string;
}

interface SweepPoint {
    sweep: string;
    parameter: string;
    value: number;
    status: string | null;
    total_cost: number | null;
    lower_bound: number | null;
    open_warehouses: number | null;
    co2_tonnes: number | null;
    unserved_units: number | null;
    idle_warehouses: number | null;
    is_stale: boolean;
    may_be_cheapest: boolean | null;
    run_id: number | null;
    mean_delivery_days: number | null;
    share_within_1_day: number | null;
    share_within_2_days: number | null;
    mean_delivery_km: number | null;
    warehouse_names: string | null;
}

/** Demand that another warehouse serves than in the other run. */
interface Move {
    from_warehouse: string;
    to_warehouse: string;
    customers: number;
    units_per_year: number;
}

interface StockChange {
    warehouse: string;
    product: string;
    change: string;
    stock_value_change: number;
}

/** A site that opens, is extended or closes. */
interface ScheduledChange {
    year: number | null;
    change: "opens" | "extends" | "closes";
    site: string;
    one_off_cost: number;
}

/** What differs by period. */
interface PeriodDetails {
    flows: Flow[];
    capacity: CapacityUse[];
    stocks: Stock[];
    policies: PolicyTotals | null;
    plays: Play[];
    /** Whether the plays are those that `simulate` stored. */
    is_simulated: boolean;
    unserved: Unserved[];
    moves: Move[];
    stock_changes: StockChange[];
}

/** A season, a future or a year. Its figures are its own, at yearly rates, and without one-off costs. */
interface Period {
    period: string;
    year: number | null;
    weight: number;
    cost: number;
    /** The cost in the baseline, or the other run of a pair. */
    before: number | null;
    demand: number;
    unserved_units: number;
    co2_tonnes: number;
    open_warehouses: number;
    /** Codes of sites. */
    open: string[];
    lost: string[];
    /** Null for the period that is shown first, whose details are the report's own. */
    details: PeriodDetails | null;
}

interface StressCase {
    case_name: string;
    total_cost: number | null;
    unserved_share: number | null;
    afresh_cost: number | null;
    afresh_unserved_share: number | null;
    afresh_changes: string | null;
    regret: number | null;
    verdict: string;
    note: string | null;
    why_stale: string | null;
}

interface StressUnserved {
    case_name: string;
    period: string | null;
    units_per_year: number;
    customers: number;
    most_affected: string;
}

interface Report extends PeriodDetails {
    run_id: number;
    has_plan: boolean;
    /** Whether to show miles and pounds. The data is metric either way. */
    us_units: boolean;
    /** What `before` and `change` are measured against, such as "today"; null if nothing. */
    before_label: string | null;
    sites: Site[];
    items: Item[];
    modes: string[];
    /** Over all periods, by their weights. */
    costs: Cost[];
    /** By year; empty if the plan has none. */
    periods: Period[];
    /** The name of the period whose details these are, where there are several. */
    shown_period?: string;
    schedule: ScheduledChange[];
    problems: Problem[];
    iterations: Iteration[];
    stress?: { summary: string; cases: StressCase[]; unserved: StressUnserved[] };
    scenarios: Scenario[];
    without_plan: ScenarioWithoutPlan[];
    sweeps: SweepPoint[];
}

/** A country's name, and then its rings as outlines/convert.js encodes them. */
type EncodedCountry = string[];

type Point = [x: number, y: number];
type Content = Node | string | null;
