// Draws the pad's keys over the water, wherever the view and the keystone put them.

import { element, pen } from "./elements.js";

/** How far into the next key a finger goes before it counts, so that one on a border does not trill. */
const SLACK = 0.15;
/** In CSS pixels. */
const LEAST_LINE_GAP = 6, LEAST_FONT = 11, MOST_FONT = 22;
const BLACK_KEY = /^[A-G][#♯b♭]/;

/**
 * @typedef {{column: number, row: number}} Key
 * @typedef {{x: number, y: number}} Point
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
        this.canvas = element("pad", HTMLCanvasElement);
        this.pen = pen(this.canvas);
        this.columns = this.rows = 0;
        /** @type {string[]} */
        this.labels = [];
        /** @type {Map<number, Key>} by finger */
        this.lit = new Map();
        this.drawn = "";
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
        this.drawn = "";
    }

    /**
     * It draws only after a change.
     * @param {boolean} isShown
     */
    draw(isShown) {
        const { canvas, pen, columns, rows } = this;
        const isHidden = !isShown || !this.hasKeys;
        if (canvas.hidden !== isHidden) canvas.hidden = isHidden;
        if (isHidden) return;
        const outline = this.quad(0, 0, columns, rows), corners = this.renderer.corners;
        const state = JSON.stringify([outline, corners, innerWidth, innerHeight, devicePixelRatio]);
        if (state === this.drawn) return;
        this.drawn = state;

        const width = Math.round(innerWidth * devicePixelRatio), height = Math.round(innerHeight * devicePixelRatio);
        if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
        pen.clearRect(0, 0, width, height);
        pen.save();
        pen.scale(devicePixelRatio, devicePixelRatio);
        pen.beginPath();
        this.trace([0, 2, 4, 6].map(i => ({ x: corners[i] * innerWidth, y: corners[i + 1] * innerHeight })));
        pen.clip();
        const middle = this.renderer.toBasin(innerWidth * (corners[0] + corners[4]) / 2,
            innerHeight * (corners[1] + corners[5]) / 2) || { x: 0.5, y: 0.5 };
        const [first, right, , below] = this.quad(columns * middle.x, rows * middle.y, 1, 1);
        const size = { x: distance(first, right), y: distance(first, below) };
        this.drawKeys(size);
        if (this.hasText) this.drawLabels(size);
        pen.restore();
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
     * @private
     * @param {Point[]} points
     */
    trace(points) {
        if (points.some(({ x }) => Number.isNaN(x))) return; // beyond the keystone's horizon
        points.forEach(({ x, y }, i) => i ? this.pen.lineTo(x, y) : this.pen.moveTo(x, y));
    }

    /**
     * @private
     * @param {string} colour
     * @param {Point[][]} shapes
     */
    fill(colour, shapes) {
        this.pen.beginPath();
        shapes.forEach(shape => this.trace(shape));
        this.pen.fillStyle = colour;
        this.pen.fill();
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
     * @param {Point} size of a key
     */
    drawKeys(size) {
        const { pen, columns, rows } = this;
        const [labels, height] = this.labelsEachKey ? [this.labels, 1] : [this.labels.slice(0, columns), rows];
        const black = labels.flatMap((text, i) =>
            BLACK_KEY.test(text) ? [this.quad(i % columns, Math.floor(i / columns), 1, height)] : []);
        this.fill("rgba(0, 12, 24, 0.22)", black);

        pen.beginPath();
        for (let column = 0; column < columns; column += Math.ceil(LEAST_LINE_GAP / size.x))
            this.trace([this.at(column, 0), this.at(column, rows)]);
        for (let row = 0; row < rows; row += Math.ceil(LEAST_LINE_GAP / size.y))
            this.trace([this.at(0, row), this.at(columns, row)]);
        this.trace([this.at(columns, 0), this.at(columns, rows), this.at(0, rows)]);
        // Dark under light shows on bright water and on black.
        Object.assign(pen, { lineWidth: 2, strokeStyle: "rgba(0, 20, 32, 0.16)" }).stroke();
        Object.assign(pen, { lineWidth: 0.75, strokeStyle: "rgba(255, 255, 255, 0.45)" }).stroke();

        this.fill("rgba(255, 209, 102, 0.65)", [...this.lit.values()].map(key => this.quad(key.column, key.row, 1, 1)));
    }

    /**
     * Keys that are too small for theirs are labelled along the rim, and above each finger.
     * @private
     * @param {Point} size of a key
     */
    drawLabels(size) {
        const { pen, columns, rows, labels } = this;
        const write = (/** @type {string} */ text, /** @type {Point} */ { x, y }, /** @type {number} */ room) => {
            pen.strokeText(text, x, y, room);
            pen.fillText(text, x, y, room);
        };
        const setFont = (/** @type {number} */ pixels) => { pen.font = `500 ${pixels}px system-ui, sans-serif`; };
        Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3,
            strokeStyle: "rgba(0, 20, 32, 0.6)", fillStyle: "#fff" });

        if (size.x >= 4 * LEAST_FONT && size.y >= 2 * LEAST_FONT) {
            setFont(Math.min(MOST_FONT, size.x / 4.5, size.y / 2));
            for (let row = 0; row < rows; ++row) {
                for (let column = 0; column < columns; ++column) {
                    write(this.labelOf({ column, row }), this.at(column + 0.5, row + 0.5),
                        0.9 * distance(this.at(column, row + 0.5), this.at(column + 1, row + 0.5)));
                }
            }
            return;
        }
        setFont(LEAST_FONT);
        const room = 2.5 * LEAST_FONT, across = Math.ceil(room / size.x), down = Math.ceil(1.4 * LEAST_FONT / size.y);
        const inset = { x: Math.max(0.5, room / 2 / size.x), y: Math.max(0.5, 0.7 * LEAST_FONT / size.y) };
        for (let column = 0; column < columns; column += across)
            write(labels[column] || "", this.at(Math.max(inset.x, column + 0.5), inset.y), room);
        for (let row = down; row < rows; row += down)
            write(labels[this.labelsEachKey ? row * columns : columns + row] || "", this.at(inset.x, row + 0.5), room);
        setFont(MOST_FONT);
        for (const key of this.lit.values()) {
            const { x, y } = this.at(key.column + 0.5, key.row + 0.5);
            write(this.labelOf(key), { x, y: y > 80 ? y - 60 : y + 60 }, 200);
        }
    }
}
