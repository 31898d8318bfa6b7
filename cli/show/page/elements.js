// Finds and places the elements of index.html.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) throw new Error(`The page has no ${id}.`);
    return found;
}

/**
 * @param {HTMLElement} box
 * @param {number[]} sides left, top, right and bottom, as shares of its parent
 */
export function placeBox(box, [left, top, right, bottom]) {
    box.style.inset = [top, 1 - right, 1 - bottom, left].map(share => `${100 * share}%`).join(" ");
}
