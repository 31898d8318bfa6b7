// What belongs to one window: the options in its address, and the alignment that the browser keeps for it.

import { tell } from "./notices.js";
import { isConvex } from "./render/keystone.js";

/**
 * @typedef {object} Shape
 * @property {number[]} [crop] left, top, right, bottom
 * @property {number[]} [corners] x and y, clockwise from the top left
 * @property {number[]} [edges] left, top, right, bottom
 *
 * @typedef {object} Options
 * @property {Shape} shape
 * @property {string} window
 * @property {string} [view]
 * @property {number} [quality]
 * @property {boolean} [kiosk]
 * @property {boolean} [camera]
 * @property {boolean} [pad]
 */

/** @typedef {(numbers: number[]) => boolean} Check */

/** @type {Check} */
const areFourShares = numbers => numbers.length === 4 && numbers.every(share => share >= 0 && share <= 1);

/** @type {Record<keyof Shape, {fits: Check, needs: string}>} */
export const PARTS = {
    crop: {
        fits: sides => areFourShares(sides) && sides[2] - sides[0] > 0.009 && sides[3] - sides[1] > 0.009,
        needs: "left,top,right,bottom from 0 to 1, at least 0.01 apart",
    },
    corners: {
        fits: xy => xy.length === 8 && xy.every(share => Math.abs(share) <= 4) && isConvex(xy),
        needs: "x,y of four corners from -4 to 4, in their order around a shape without a dent",
    },
    edges: { fits: areFourShares, needs: "left,top,right,bottom from 0 to 1" },
};
const PART_NAMES = /** @type {(keyof Shape)[]} */ (Object.keys(PARTS));
const VIEWS = ["above", "perspective", "light"];

/**
 * @param {string} query
 * @returns {{options: Options, problems: string[]}}
 */
export function parse(query) {
    /** @type {Options} */
    const options = { shape: {}, window: "" };
    const problems = [];
    for (const [key, text] of new URLSearchParams(query)) {
        if (key === "crop" || key === "corners" || key === "edges") {
            const numbers = text.split(",").map(word => word.trim() ? Number(word) : NaN);
            if (PARTS[key].fits(numbers)) options.shape[key] = numbers;
            else problems.push(`${key} needs ${PARTS[key].needs}.`);
        } else if (key === "kiosk" || key === "camera" || key === "pad") {
            if (["", "0", "1"].includes(text)) options[key] = text !== "0";
            else problems.push(`${key} needs 0 or 1.`);
        } else if (key === "view") {
            if (VIEWS.includes(text)) options.view = text;
            else problems.push(`view needs one of ${VIEWS.join(", ")}.`);
        } else if (key === "quality") {
            if (/^[0-5]$/.test(text)) options.quality = Number(text);
            else problems.push("quality needs a whole number from 0 to 5.");
        } else if (key === "window") {
            options.window = text;
        } else {
            problems.push(`There is no option "${key}".`);
        }
    }
    return { options, problems };
}

/**
 * @param {Shape} shape
 * @param {string} query whose other options stay
 */
function write(shape, query) {
    const all = new URLSearchParams(query);
    for (const part of PART_NAMES) {
        const numbers = shape[part];
        if (numbers) all.set(part, numbers.join());
        else all.delete(part);
    }
    return all.toString().replace(/%2C/g, ",");
}

/**
 * The 1 is the format's version.
 * @param {string} name
 */
const storageKey = name => `window-1:${name}`;

/** What the address says wins over what was kept. */
export function readOptions() {
    const { options, problems } = parse(location.search);
    if (problems.length) tell("address", `Part of the address is ignored: ${problems.join(" ")}`, 30);
    try {
        const kept = parse(localStorage.getItem(storageKey(options.window)) || "");
        if (kept.problems.length) tell("storage", "This window's kept alignment is damaged. Align it again.", 30);
        options.shape = { ...kept.options.shape, ...options.shape };
    } catch (error) {
        // A browser that forbids storage has kept nothing.
    }
    return options;
}

/**
 * Into the address, and into the browser's storage.
 * @param {Options} options
 */
export function keepShape({ shape, window }) {
    const query = write(shape, location.search);
    history.replaceState(null, "", location.pathname + (query && "?" + query));
    try {
        localStorage.setItem(storageKey(window), write(shape, ""));
    } catch (error) {
        tell("storage", "This browser does not keep the alignment. It is in the address: bookmark that.", 10);
    }
}

/**
 * What the renderer needs of them.
 * @param {Options} options
 */
export function windowOf({ shape, quality }) {
    return { ...shape, quality };
}

export function kioskAddress() {
    const query = new URLSearchParams(location.search);
    query.set("kiosk", "1");
    return "?" + query.toString().replace(/%2C/g, ",");
}
