// Draws the pad's keys over the water, wherever the view and the keystone put them.

import { element } from "./elements.js";
import { fill, paint, pen, trace, writer } from "./pen.js";

/** How far into the next key a finger goes before it counts, so that one on a border does not trill. */
const SLACK = 0.15;
/** In CSS pixels. */
const LEAST_LINE_GAP = 6, LEAST_FONT = 11, MOST_FONT = 22;
const BLACK_KEY = /^[A-G][#♯b♭]/;

/**
 * @typedef {{column: number, row: number}} Key
 * @typedef {import("./render/types.js").Point} Point
 * @typedef {CanvasRenderingContext2D} Pen
 */

const distance = (/** @type {Point} */ from, /** @type {Point} */ to) => Math.hypot(to.x - from.x, to.y - from.y);

export class Pad {
    /**
     * @param {import("./render/renderer.js").Renderer} renderer
     * @param {boolean} hasText
     */
    constructor(renderer, hasText) {
        this.renderer = renderer;
        this.hasText = hasText;
        this.layer = element("pad", HTMLElement);
        // Thousands of keys take too long to draw at each touch.
        this.keys = pen(element("keys", HTMLCanvasElement));
        this.lights = pen(element("lights", HTMLCanvasElement));
        this.areLightsDrawn = false;
        this.columns = this.rows = 0;
        /** @type {string[]} */
        this.labels = [];
        /** @type {Map<number, Key>} by finger */
        this.lit = new Map();
        this.drawn = "";
        // A canvas comes back empty when the graphics card has been reset.
        for (const { canvas } of [this.keys, this.lights])
            canvas.addEventListener("contextrestored", () => { this.drawn = ""; });
    }

    get hasKeys() {
        return this.columns > 0 && this.rows > 0 && !this.renderer.showsNetwork;
    }

    /** @param {import("./messages.js").Settings} settings */
    set({ padColumns = 0, padRows = 0, padLabels = [] }) {
        this.columns = padColumns;
        this.rows = padRows;
        this.labels = padLabels.map(String);
        this.drawn = "";
    }

    /**
     * @param {Point} place in the basin
     * @param {Key | null} held
     * @returns {Key}
     */
    keyAt({ x, y }, held) {
        const along = (/** @type {number} */ share, /** @type {number} */ count, /** @type {number} */ old) =>
            Math.abs(share * count - old - 0.5) < 0.5 + SLACK ? old : Math.min(count - 1, Math.floor(share * count));
        const { column, row } = held || { column: NaN, row: NaN };
        return { column: along(x, this.columns, column), row: along(y, this.rows, row) };
    }

    /**
     * @param {number} finger
     * @param {Key | null} key
     */
    light(finger, key) {
        if (key) this.lit.set(finger, key);
        else this.lit.delete(finger);
        this.areLightsDrawn = false;
    }

    /**
     * It draws only after a change.
     * @param {boolean} isShown
     */
    draw(isShown) {
        const { layer, columns, rows } = this;
        const isHidden = !isShown || !this.hasKeys;
        if (layer.hidden !== isHidden) layer.hidden = isHidden;
        if (isHidden) return;
        const outline = this.quad(0, 0, columns, rows), corners = this.renderer.corners;
        const state = JSON.stringify([outline, corners, innerWidth, innerHeight, devicePixelRatio]);
        if (state === this.drawn && this.areLightsDrawn) return;

        const middle = this.renderer.toBasin(innerWidth * (corners[0] + corners[4]) / 2,
            innerHeight * (corners[1] + corners[5]) / 2) || { x: 0.5, y: 0.5 };
        const [first, right, , below] = this.quad(columns * middle.x, rows * middle.y, 1, 1);
        const size = { x: distance(first, right), y: distance(first, below) };
        const isRoomy = size.x >= 4 * LEAST_FONT && size.y >= 2 * LEAST_FONT;
        if (state !== this.drawn) {
            paint(this.keys, corners, pen => {
                this.drawKeys(pen, size);
                if (this.hasText && isRoomy) this.labelKeys(pen, size);
                if (this.hasText && !isRoomy) this.labelRim(pen, size);
            });
        }
        paint(this.lights, corners, pen => this.drawLights(pen, this.hasText && !isRoomy));
        this.drawn = state;
        this.areLightsDrawn = true;
    }

    /**
     * @private
     * @param {number} column
     * @param {number} row
     */
    at(column, row) {
        return this.renderer.fromBasin(column / this.columns, row / this.rows);
    }

    /**
     * @private
     * @param {number} column
     * @param {number} row
     * @param {number} columns
     * @param {number} rows
     */
    quad(column, row, columns, rows) {
        return [[0, 0], [columns, 0], [columns, rows], [0, rows]].map(([x, y]) => this.at(column + x, row + y));
    }

    /**
     * Whether each key has its own label. Otherwise the columns' come first, and then the rows'.
     * @private
     */
    get labelsEachKey() {
        return this.labels.length === this.columns * this.rows;
    }

    /**
     * @private
     * @param {Key} key
     */
    labelOf({ column, row }) {
        if (this.labelsEachKey) return this.labels[row * this.columns + column] || "";
        return `${this.labels[column] || ""} ${this.labels[this.columns + row] || ""}`.trim();
    }

    /**
     * @private
     * @param {Pen} pen
     * @param {Point} size of a key
     */
    drawKeys(pen, size) {
        const { columns, rows } = this;
        const [labels, height] = this.labelsEachKey ? [this.labels, 1] : [this.labels.slice(0, columns), rows];
        fill(pen, "rgba(0, 12, 24, 0.22)", labels.flatMap((text, i) =>
            BLACK_KEY.test(text) ? [this.quad(i % columns, Math.floor(i / columns), 1, height)] : []));

        pen.beginPath();
        for (let column = 0; column < columns; column += Math.ceil(LEAST_LINE_GAP / size.x))
            trace(pen, [this.at(column, 0), this.at(column, rows)]);
        for (let row = 0; row < rows; row += Math.ceil(LEAST_LINE_GAP / size.y))
            trace(pen, [this.at(0, row), this.at(columns, row)]);
        trace(pen, [this.at(columns, 0), this.at(columns, rows), this.at(0, rows)]);
        // Dark under light shows on bright water and on black.
        Object.assign(pen, { lineWidth: 2, strokeStyle: "rgba(0, 20, 32, 0.16)" }).stroke();
        Object.assign(pen, { lineWidth: 0.75, strokeStyle: "rgba(255, 255, 255, 0.45)" }).stroke();
    }

    /**
     * @private
     * @param {Pen} pen
     * @param {Point} size of a key
     */
    labelKeys(pen, size) {
        const write = writer(pen, Math.min(MOST_FONT, size.x / 4.5, size.y / 2));
        for (let row = 0; row < this.rows; ++row) {
            for (let column = 0; column < this.columns; ++column) {
                write(this.labelOf({ column, row }), this.at(column + 0.5, row + 0.5),
                    0.9 * distance(this.at(column, row + 0.5), this.at(column + 1, row + 0.5)));
            }
        }
    }

    /**
     * As many as fit along the top and the left.
     * @private
     * @param {Pen} pen
     * @param {Point} size of a key
     */
    labelRim(pen, size) {
        const { columns, rows, labels } = this;
        const write = writer(pen, LEAST_FONT), width = 2.6 * LEAST_FONT, height = 1.3 * LEAST_FONT;
        /** @type {Point[]} */
        const taken = [];
        const offer = (/** @type {number} */ label, /** @type {Point} */ at) => {
            if (taken.some(({ x, y }) => Math.abs(x - at.x) < width && Math.abs(y - at.y) < height)) return;
            taken.push(at);
            write(labels[label] || "", at, width);
        };
        const left = Math.max(0.5, width / 2 / size.x), top = Math.max(0.5, height / 2 / size.y);
        for (let column = 0; column < columns; ++column) offer(column, this.at(Math.max(left, column + 0.5), top));
        for (let row = 1; row < rows; ++row)
            offer(this.labelsEachKey ? row * columns : columns + row, this.at(left, row + 0.5));
    }

    /**
     * @private
     * @param {Pen} pen
     * @param {boolean} hasLabels clear of the fingers
     */
    drawLights(pen, hasLabels) {
        const keys = [...this.lit.values()];
        fill(pen, "rgba(255, 209, 102, 0.75)", keys.map(key => this.quad(key.column, key.row, 1, 1)));
        if (!hasLabels) return;
        const write = writer(pen, MOST_FONT);
        for (const key of keys) {
            const { x, y } = this.at(key.column + 0.5, key.row + 0.5);
            write(this.labelOf(key), { x, y: y > 80 ? y - 60 : y + 60 }, 200);
        }
    }
}
