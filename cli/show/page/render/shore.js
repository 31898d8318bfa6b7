// Turns a mask into each mass's distance from a smooth shore: positive in the water, in masses.

const SMOOTHING_ROUNDS = 8;

/**
 * Lowers each distance to the least by way of its neighbours, in two sweeps.
 * @param {Float32Array} distances
 * @param {import("./types.js").Size} size
 */
function spread(distances, { width, height }) {
    for (const step of [1, -1]) {
        for (let y = step > 0 ? 0 : height - 1; y >= 0 && y < height; y += step) {
            for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
                const at = y * width + x;
                const across = x - step >= 0 && x - step < width;
                let least = across ? distances[at - step] + 1 : Infinity;
                if (y - step >= 0 && y - step < height) {
                    const before = at - step * width;
                    least = Math.min(least, distances[before] + 1);
                    if (x > 0) least = Math.min(least, distances[before - 1] + Math.SQRT2);
                    if (x < width - 1) least = Math.min(least, distances[before + 1] + Math.SQRT2);
                }
                distances[at] = Math.min(distances[at], least);
            }
        }
    }
}

/**
 * Smoothing takes the steps out of the shore, but moves it by less than a mass, and a wall of one mass stays.
 * @param {import("./types.js").Mask} mask
 */
export function shoreDistances(mask) {
    const { width, height, values } = mask;
    /** @type {(visit: (at: number, left: number, right: number, above: number, below: number) => void) => void} */
    const forEachMass = (visit) => {
        for (let y = 0, at = 0; y < height; ++y) {
            const [up, down] = [y > 0 ? width : 0, y < height - 1 ? width : 0];
            for (let x = 0; x < width; ++x, ++at)
                visit(at, x > 0 ? at - 1 : at, x < width - 1 ? at + 1 : at, at - up, at + down);
        }
    };
    const sides = new Int8Array(values.length);
    for (let at = 0; at < values.length; ++at) sides[at] = values[at] > 127 ? 1 : -1;
    let distances = new Float32Array(values.length);
    let smoothed = new Float32Array(values.length);
    const margins = new Float32Array(values.length);
    forEachMass((at, left, right, above, below) => {
        const across = (sides[left] + sides[right]) * sides[at];
        const down = (sides[above] + sides[below]) * sides[at];
        distances[at] = across + down < 4 ? 0.5 : width + height;
        margins[at] = across < 0 || down < 0 ? 0.5 : -0.2;
    });
    spread(distances, mask);
    for (let at = 0; at < values.length; ++at) distances[at] *= sides[at];
    for (let round = 0; round < SMOOTHING_ROUNDS; ++round) {
        forEachMass((at, left, right, above, below) => {
            const mean = (distances[at] + distances[left] + distances[right] + distances[above] + distances[below]) / 5;
            smoothed[at] = sides[at] * Math.max(sides[at] * mean, margins[at]);
        });
        [distances, smoothed] = [smoothed, distances];
    }
    return distances;
}
