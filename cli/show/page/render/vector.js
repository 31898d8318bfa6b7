// Arithmetic in space: x is to the right, y to the top of the basin, and z upward.

/** @typedef {import("./types.js").Vector} Vector */

/** @type {(value: number, lowest: number, highest: number) => number} */
export const clamp = (value, lowest, highest) => Math.min(Math.max(value, lowest), highest);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(from: Vector, along: Vector, times: number) => Vector} */
export const moved = (from, along, times) => [
    from[0] + along[0] * times,
    from[1] + along[1] * times,
    from[2] + along[2] * times,
];

/**
 * @param {number} azimuth In degrees, clockwise from the top.
 * @param {number} elevation In degrees.
 * @returns {Vector}
 */
export function direction(azimuth, elevation) {
    const around = (azimuth * Math.PI) / 180;
    const above = (elevation * Math.PI) / 180;
    return [Math.sin(around) * Math.cos(above), Math.cos(around) * Math.cos(above), Math.sin(above)];
}
