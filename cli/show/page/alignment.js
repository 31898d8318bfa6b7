// Handles for a window's corners, soft edges and crop.

import { element, placeBox } from "./elements.js";
import { keepShape, kioskAddress, PARTS, windowOf } from "./options.js";
import { Keystone } from "./render/keystone.js";
import { clamp } from "./render/vector.js";

const SIDES = ["left", "top", "right", "bottom"];
const CORNERS = ["top left", "top right", "bottom right", "bottom left"];
/** The grid's columns and rows on the whole picture, so that the lines of overlapping projectors can meet. */
const GRID = [20, 10];
/** A handle stays this many pixels inside the window, wherever its corner has gone. */
const REACH = 12;

/**
 * A handle's place is in shares of its parent.
 * @typedef {[number, number]} Place
 * @typedef {{button: HTMLElement, place: () => Place}} Handle
 */

/** @type {(point: {x: number, y: number} | null) => Place} */
const placeOf = point => point ? [point.x, point.y] : [NaN, NaN];

/**
 * @param {number} side
 * @param {number} inward
 * @param {number} along
 */
function onSide(side, inward, along) {
    const across = side < 2 ? inward : 1 - inward;
    return side % 2 ? { x: along, y: across } : { x: across, y: along };
}

export class Alignment {
    /**
     * @param {import("./render/renderer.js").Renderer} renderer
     * @param {import("./options.js").Options} options
     */
    constructor(renderer, options) {
        this.renderer = renderer;
        this.options = options;
        this.layer = element("alignment", HTMLElement);
        /** @type {Handle[]} */
        this.handles = [];
        this.drawn = "";

        CORNERS.forEach((name, corner) => this.addHandle(this.layer, "corner", `${name} corner`,
            () => [this.corners[2 * corner], this.corners[2 * corner + 1]],
            ([x, y]) => this.change("corners", this.corners, { [2 * corner]: x, [2 * corner + 1]: y })));
        SIDES.forEach((name, side) => this.addHandle(this.layer, "edge", `${name} soft edge`,
            () => placeOf(this.keystone.toCanvas(onSide(side, this.edges[side], 0.5))),
            ([x, y]) => {
                const across = placeOf(this.keystone.toPicture({ x, y }))[side % 2];
                this.change("edges", this.edges, { [side]: clamp(side < 2 ? across : 1 - across, 0, 1) });
            }));
        SIDES.forEach((name, side) => this.addHandle(element("whole", HTMLElement), "crop", `${name} of the crop`,
            () => {
                const [left, top, right, bottom] = this.crop;
                return side % 2 ? [(left + right) / 2, this.crop[side]] : [this.crop[side], (top + bottom) / 2];
            },
            place => this.change("crop", this.crop, { [side]: clamp(place[side % 2], 0, 1) })));

        element("align", HTMLElement).onclick = () => this.show(true);
        element("done", HTMLElement).onclick = () => this.show(false);
        element("reset", HTMLElement).onclick = () => {
            options.shape = {};
            renderer.setWindow(windowOf(options));
            keepShape(options);
        };
        element("kiosk", HTMLElement).onclick = () => location.assign(kioskAddress());
        addEventListener("keydown", event => event.key === "Escape" && this.show(false));
    }

    /** @private */
    get corners() { return this.renderer.corners; }
    /** @private */
    get keystone() { return new Keystone({ corners: this.corners }, 1, null); }
    /** @private */
    get edges() { return this.options.shape.edges || [0, 0, 0, 0]; }
    /** @private */
    get crop() { return this.options.shape.crop || [0, 0, 1, 1]; }

    /** It draws only after a change. */
    draw() {
        if (this.layer.hidden) return;
        const state = JSON.stringify([this.corners, this.edges, this.crop]);
        if (state === this.drawn) return;
        this.drawn = state;
        for (const { button, place } of this.handles) {
            const reach = button.parentElement === this.layer ? REACH : 0;
            [button.style.left, button.style.top] =
                place().map(share => `clamp(${reach}px, ${100 * share}%, 100% - ${reach}px)`);
        }
        placeBox(element("part", HTMLElement), this.crop);
        const { keystone } = this;
        const line = (/** @type {number} */ side, /** @type {number} */ inward) =>
            "M" + [0, 1].map(along => placeOf(keystone.toCanvas(onSide(side, inward, along)))).join("L");
        const grid = GRID.flatMap((count, axis) => {
            const [from, to] = [this.crop[axis], this.crop[axis + 2]];
            const shares = Array.from({ length: count }, (_, i) => (i / count - from) / (to - from));
            return [0, ...shares.filter(share => share > 0 && share < 1), 1].map(share => line(axis, share));
        });
        element("grid", SVGElement).setAttribute("d", grid.join(""));
        const fades = this.edges.map((width, side) => width ? line(side, width) : "");
        element("fades", SVGElement).setAttribute("d", fades.join(""));
        element("extent", HTMLElement).textContent = `Across ${this.extent(0)}\nDown ${this.extent(1)}`;
    }

    /**
     * In shares of the whole picture, in which neighbours must agree. A full screen hides the address's numbers.
     * @private
     * @param {number} axis
     */
    extent(axis) {
        const [from, to] = [this.crop[axis], this.crop[axis + 2]];
        const [rise, fall] = [axis, axis + 2].map(side => this.edges[side] * (to - from));
        const range = (/** @type {number[]} */ ...ends) =>
            ends.map(end => Number((100 * end).toFixed(1))).join("–") + " %";
        const fades = [rise && range(from, from + rise), fall && range(to - fall, to)].filter(Boolean);
        return range(from, to) + (fades.length ? `, soft ${fades.join(" and ")}` : "");
    }

    /**
     * @private
     * @param {boolean} isShown
     */
    show(isShown) {
        this.layer.hidden = !isShown;
        document.body.classList.toggle("aligning", isShown);
        this.draw();
    }

    /**
     * A change that would fold the picture is left out, so the handle stops there.
     * @private
     * @param {keyof import("./options.js").Shape} part
     * @param {number[]} old
     * @param {Record<number, number>} changes
     */
    change(part, old, changes) {
        const numbers = old.map((value, i) => Number((i in changes ? changes[i] : value).toFixed(5)));
        if (!PARTS[part].fits(numbers)) return;
        this.options.shape[part] = numbers;
        this.renderer.setWindow(windowOf(this.options));
    }

    /**
     * @private
     * @param {HTMLElement} parent
     * @param {string} kind
     * @param {string} name
     * @param {() => Place} place
     * @param {(to: Place) => void} moveTo
     */
    addHandle(parent, kind, name, place, moveTo) {
        const button = parent.appendChild(document.createElement("button"));
        button.className = `handle ${kind}`;
        button.setAttribute("aria-label", name);
        this.handles.push({ button, place });

        button.onpointerdown = press => {
            const [x, y] = place(), box = parent.getBoundingClientRect();
            button.setPointerCapture(press.pointerId);
            button.focus({ preventScroll: true });
            button.onpointermove = event => moveTo(
                [x + (event.clientX - press.clientX) / box.width, y + (event.clientY - press.clientY) / box.height]);
        };
        button.addEventListener("lostpointercapture", () => {
            button.onpointermove = null;
            keepShape(this.options);
        });
        button.onkeydown = event => {
            const side = ["ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"].indexOf(event.key);
            if (side < 0) return;
            event.preventDefault();
            const to = place(), pixels = (side < 2 ? -1 : 1) * (event.shiftKey ? 10 : 1);
            to[side % 2] += pixels / (kind === "crop" ? 1000 : side % 2 ? innerHeight : innerWidth);
            moveTo(to);
        };
        button.onkeyup = () => keepShape(this.options);
    }
}
