// Runs after the page's own script. It uses the page as a reader would, and leaves what it saw in the document's
// only remaining element, one "name: value" a line, for browser_test.cpp to check.

const seen = [];
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const texts = (selector) =>
    all(selector)
        .map((element) => element.textContent)
        .join("|");
const note = (name, value) => seen.push(`${name}: ${value}`);

function choose(control, value, event) {
    control.value = value;
    control.dispatchEvent(new Event(event));
}

function hover(mark) {
    const box = mark.getBoundingClientRect();
    const at = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2, bubbles: true };
    mark.dispatchEvent(new PointerEvent("pointermove", at));
    return one(".tip").hidden ? "" : texts(".tip > *");
}

function findHubs() {
    for (const mark of ["hub", "transfer", "direct", "unserved"]) note(`${mark} marks`, all(`.canvas .${mark}`).length);
    note("key", texts("#map .keys span"));
    note("decision", one("#decision").outerText.replace(/\s+/g, " "));
}

function useMap() {
    const marks = (kind) => all(`.canvas .${kind}`);
    const across = () => marks("warehouse").map((mark) => Number(mark.getAttribute("cx")));
    const spread = () => Math.max(...across()) - Math.min(...across());
    const fills = (kind) => [...new Set(marks(kind).map((mark) => mark.getAttribute("fill")))].sort().join();
    note(
        "countries",
        all(".land path")
            .map((path) => path.dataset.country)
            .join("|"),
    );
    note(
        "map labels",
        all(".labels .major")
            .map((label) => label.textContent)
            .sort()
            .join("|"),
    );
    note(
        "west to east",
        marks("warehouse")
            .sort((a, b) => a.cx.baseVal.value - b.cx.baseVal.value)
            .map((mark) => hover(mark).split("|")[1])
            .join("|"),
    );
    note("customers", marks("customer").length);
    note(
        "customers share their warehouses' colours",
        fills("customer") === fills("warehouse") && fills("customer").includes(","),
    );
    note("dashes", new Set(all(".lanes path").map((path) => path.getAttribute("stroke-dasharray"))).size);
    note("hover", hover(marks("warehouse").sort((a, b) => b.r.baseVal.value - a.r.baseVal.value)[0]));

    const before = spread();
    one(".zoom button").click();
    note("zoom", (spread() / before).toFixed(1));
    window.requestAnimationFrame = (draw) => draw();
    const canvas = one(".canvas > svg");
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -100, ctrlKey: true }));
    note("zoom after the wheel", (spread() / before).toFixed(1));
    const [held] = across();
    const pointer = (type, clientX) => canvas.dispatchEvent(new PointerEvent(type, { clientX, pointerId: 1 }));
    pointer("pointerdown", 0);
    pointer("pointermove", canvas.getBoundingClientRect().width / 10);
    pointer("lostpointercapture", 0);
    note("dragged a tenth", Math.round(across()[0] - held));
    one(".warehouses button").click();
    note("faded customers", marks("customer.faded").length);
    choose(one("aside select"), all("aside option").pop().value, "change");
    note("customers of the second product", marks("customer").length);
    for (const box of all(".keys input")) box.click();
    note("lanes with no mode ticked", all(".lanes path").length);
}

function useInventory() {
    const column = (number) => texts(`#policies tbody td:nth-child(${number})`);
    const figures = () =>
        column(5)
            .split("|")
            .map((text) => Number(text.replace(",", "")));
    const heading = all("#policies th button")[4];
    heading.click();
    const falling = figures();
    heading.click();
    note(
        "sorts both ways",
        falling.every((value, at) => at === 0 || value < falling[at - 1]) &&
            falling.reverse().join() === figures().join(),
    );
    note("stocks", figures().length);
    note("policy headings", texts("#policies th"));
    note("reorder points", column(4));
    note("played on", texts("#achieved td:first-child"));
    note("short stocks", texts("#policies .tag"));
    note("cost at 95%", texts("#service-costs tbody tr:nth-child(6) td:nth-child(-n+2)"));
    choose(one("#inventory input"), "NUKU kava", "input");
    note("found", `${column(1)} ${column(2)}`);
}

function usePeriods() {
    note("periods", texts("#periods tbody td:not(.bars)"));
    note("timeline", texts("#timeline th, #timeline td"));
    const lists = all(".by-period > label select");
    for (const option of lists[0].options) {
        choose(lists[0], option.value, "change");
        const shown = [
            texts(".labels .major"),
            `${all(".canvas .lost").length} lost`,
            texts("#unserved td"),
            texts("#policies tbody td:first-child"),
            lists.every((list) => list.value === option.value),
        ];
        note(option.textContent, shown.join(";"));
    }
    choose(lists[0], "0", "change");
}

try {
    note(
        "sections",
        all("section")
            .map((section) => section.id)
            .join("|"),
    );
    note("elements from users' text", all("img, .injected").length);
    note("cost headings", texts("#costs th"));
    note("total", texts("#costs tfoot td:nth-child(3)"));
    note("capacity", texts("#capacity tbody tr:first-child td"));
    note("scenarios", texts("#scenarios tbody td:first-child"));
    note("sweep points", all("#sweeps .plan circle").length);
    note("problems", texts("#warnings tbody td"));
    note(
        "broken figures",
        /NaN|undefined|Infinity|null/.test(
            one("main").outerText +
                all("main svg *")
                    .map((shape) => [...shape.attributes].map(({ value }) => value))
                    .join(),
        ),
    );
    if (one("#periods")) usePeriods();
    if (one("#map")) findHubs();
    if (one("#map")) useMap();
    if (one("#inventory")) useInventory();
    note("requests", performance.getEntriesByType("resource").length);
    note("finished", true);
} catch (error) {
    note("error", error.stack);
}
document.documentElement.textContent = `\n${seen.join("\n")}\n`;
