// Where a window puts the picture: its crop, pinned by four corners in the canvas, with soft edges.

import { clamp } from "./vector.js";

/** @typedef {import("./types.js").Point} Point */

/** @type {(list: number[] | null | undefined, count: number) => number[] | null} */
const numbers = (list, count) => (list && list.length === count && list.every(Number.isFinite) ? list : null);

/** @param {number[]} corners */
export function isConvex(corners) {
    const turns = [0, 2, 4, 6].map((first) => {
        const [ax, ay, bx, by, cx, cy] = [0, 1, 2, 3, 4, 5].map((i) => corners[(first + i) % 8]);
        return (bx - ax) * (cy - by) - (by - ay) * (cx - bx);
    });
    return turns.every((turn) => turn > 1e-9) || turns.every((turn) => turn < -1e-9);
}

/**
 * The projective map from the unit square, by rows.
 * @param {number[]} corners
 */
function homography([x0, y0, x1, y1, x2, y2, x3, y3]) {
    const [skewX, skewY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
    const area = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
    const g = (skewX * (y3 - y2) - (x3 - x2) * skewY) / area;
    const h = ((x1 - x2) * skewY - skewX * (y1 - y2)) / area;
    return [x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1];
}

/** @param {number[]} matrix */
function inverse(matrix) {
    /** @type {(row: number, column: number) => number} */
    const at = (row, column) => matrix[(row % 3) * 3 + (column % 3)];
    const adjugate = matrix.map((_, index) => {
        const [row, column] = [index % 3, Math.floor(index / 3)];
        return at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
    });
    const determinant = matrix[0] * adjugate[0] + matrix[1] * adjugate[3] + matrix[2] * adjugate[6];
    return adjugate.map((value) => value / determinant);
}

/** @type {(matrix: number[], x: number, y: number) => Point | null} */
function mapped(matrix, x, y) {
    const [u, v, w] = [0, 3, 6].map((row) => matrix[row] * x + matrix[row + 1] * y + matrix[row + 2]);
    return w > 0 ? { x: u / w, y: v / w } : null;
}

export class Keystone {
    /**
     * @param {import("./types.js").WindowOptions} options
     * @param {number} canvasAspect
     * @param {number | null} pictureAspect Null for a picture that takes any shape.
     */
    constructor(options, canvasAspect, pictureAspect) {
        const crop = numbers(options.crop, 4);
        this.crop = crop && crop[2] > crop[0] && crop[3] > crop[1] ? crop : [0, 0, 1, 1];
        this.edges = (numbers(options.edges, 4) || [0, 0, 0, 0]).map((width) => clamp(width, 0, 1));
        const cropAspect = (this.crop[2] - this.crop[0]) / (this.crop[3] - this.crop[1]);
        this.pictureAspect = pictureAspect || canvasAspect / cropAspect;
        const excess = (this.pictureAspect * cropAspect) / canvasAspect;
        const [x, y] = [Math.max(0, 1 - excess) / 2, Math.max(0, 1 - 1 / excess) / 2];
        const corners = numbers(options.corners, 8);
        this.corners = corners && isConvex(corners) ? corners : [x, y, 1 - x, y, 1 - x, 1 - y, x, 1 - y];
        this.windowToCanvas = homography(this.corners);
        this.canvasToWindow = inverse(this.windowToCanvas);
    }

    /**
     * The size of the window on a canvas, by its longer edges.
     * @param {import("./types.js").Size} canvas
     */
    sizeOn({ width, height }) {
        const at = this.corners;
        /** @type {(a: number, b: number) => number} */
        const edge = (a, b) => Math.hypot((at[a] - at[b]) * width, (at[a + 1] - at[b + 1]) * height);
        return { width: Math.max(edge(0, 2), edge(6, 4)), height: Math.max(edge(0, 6), edge(2, 4)) };
    }

    /** @param {Point} point */
    toPicture({ x, y }) {
        const at = mapped(this.canvasToWindow, x, y);
        const [left, top, right, bottom] = this.crop;
        return at && { x: left + at.x * (right - left), y: top + at.y * (bottom - top) };
    }

    /** @param {Point} point */
    toCanvas({ x, y }) {
        const [left, top, right, bottom] = this.crop;
        return mapped(this.windowToCanvas, (x - left) / (right - left), (y - top) / (bottom - top));
    }

    /** @param {Point} point In the picture. */
    shows({ x, y }) {
        const [left, top, right, bottom] = this.crop;
        return x >= left && x <= right && y >= top && y <= bottom;
    }
}
