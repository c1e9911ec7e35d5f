import { MAP_HEIGHT, MAP_WIDTH } from "./view.js";

/**
 * @param {SVGSVGElement} canvas
 * @param {MouseEvent} event
 * @returns {Point} in the map's pixels
 */
export function pointerAt(canvas, event) {
    const box = canvas.getBoundingClientRect();
    return [
        ((event.clientX - box.left) / box.width) * MAP_WIDTH,
        ((event.clientY - box.top) / box.height) * MAP_HEIGHT,
    ];
}

/**
 * Drag or arrow keys to move, and wheel, double click, + and - to zoom.
 * @param {SVGSVGElement} canvas
 * @param {import("./view.js").View} view
 * @param {() => void} redraw
 */
export function listenForGestures(canvas, view, redraw) {
    /** @type {Point | null} */
    let held = null;
    canvas.addEventListener("pointerdown", (event) => {
        held = pointerAt(canvas, event);
        canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("lostpointercapture", () => (held = null));
    canvas.addEventListener("pointermove", (event) => {
        if (held === null) return;
        const now = pointerAt(canvas, event);
        view.pan(now[0] - held[0], now[1] - held[1]);
        held = now;
        redraw();
    });
    canvas.addEventListener("dblclick", (event) => {
        view.zoom(2, pointerAt(canvas, event));
        redraw();
    });
    canvas.addEventListener(
        "wheel",
        (event) => {
            // Until the map is clicked, the wheel scrolls the page.
            if (!event.ctrlKey && document.activeElement !== canvas) return;
            event.preventDefault();
            view.zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 200)), pointerAt(canvas, event));
            redraw();
        },
        { passive: false },
    );

    /** @type {Map<string, () => void>} */
    const keys = new Map([
        ["ArrowLeft", () => view.pan(60, 0)],
        ["ArrowRight", () => view.pan(-60, 0)],
        ["ArrowUp", () => view.pan(0, 60)],
        ["ArrowDown", () => view.pan(0, -60)],
        ["+", () => view.zoom(1.6)],
        ["-", () => view.zoom(1 / 1.6)],
    ]);
    canvas.addEventListener("keydown", (event) => {
        const action = keys.get(event.key);
        if (!action || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        action();
        redraw();
    });
}
