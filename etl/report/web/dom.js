// All text reaches the page through these functions, as text nodes and attribute values, and so never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Content[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    for (const child of children) if (child !== null) element.append(child);
    return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, children = []) {
    return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} children
 * @returns {SVGElementTagNameMap[Tag]}
 */
export function svg(tag, attributes = {}, children = []) {
    return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Element} element
 * @param {Content[]} children
 */
export function refill(element, children) {
    element.replaceChildren();
    fill(element, {}, children);
}

/**
 * @param {string} id
 * @param {string} title
 * @param {string} summary what the section shows, in a sentence or two
 * @param {Content[]} children
 * @returns {HTMLElement}
 */
export function section(id, title, summary, children) {
    return html("section", { id }, [html("h2", {}, [title]), html("p", { class: "summary" }, [summary]), ...children]);
}

/**
 * @param {Content[]} label
 * @param {() => void} action
 * @param {Attributes} attributes
 * @returns {HTMLButtonElement}
 */
export function button(label, action, attributes = {}) {
    const element = html("button", { type: "button", ...attributes }, label);
    element.addEventListener("click", action);
    return element;
}

/**
 * @param {number} share of the full width
 * @param {string} style a class
 * @returns {HTMLElement}
 */
export function bar(share, style = "") {
    const width = `width: ${(100 * Math.max(0, Math.min(1, share))).toFixed(2)}%`;
    return html("div", { class: `bar ${style}` }, [html("div", { style: width })]);
}
