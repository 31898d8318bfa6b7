// What the renderer is given. Its arrays must not change afterwards.

/** @typedef {[number, number, number]} Vector */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{width: number, height: number}} Size */

/** @typedef {{width: number, height: number, seconds: number, scale: number, values: Int16Array}} Water */
/** @typedef {{width: number, height: number, values: Uint8Array}} Mask */
/** @typedef {{masses: number, seconds: number, places: Float32Array}} Network */

/**
 * @typedef {object} Links
 * @property {number} masses
 * @property {number} columns Above 1, the first `rows * columns` masses are a cloth.
 * @property {number} rows
 * @property {boolean | number} isFlat
 * @property {Uint32Array} ends Two masses for each link.
 * @property {Uint8Array} mobile
 */

/**
 * @typedef {object} WindowOptions
 * @property {number[] | null} [crop] Left, top, right and bottom, from 0 to 1 in the picture.
 * @property {number[] | null} [corners] x and y, from 0 to 1 in the canvas, clockwise from the top left.
 * @property {number[] | null} [edges] The widths of the soft edges, as shares of the window.
 * @property {number | null} [quality] From 1 to 5. Without it, it is the best that the card keeps up with.
 */

export {};
