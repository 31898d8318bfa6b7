// Turns a camera's pictures into forces: how much each place has changed since the last picture.

export const COLUMNS = 64, ROWS = 36;
/** Pixels along a side of a force's cell. Their mean has less noise. */
export const FINE = 4;

/** Changes of brightness, of 255: less is noise, and `FULL` more pushes fully at a sensitivity of 1. */
const NOISE = 6, FULL = 96;

/** @typedef {{width: number, height: number, values: Int8Array}} Forces */

export class Motion {
    constructor() {
        this.now = new Float32Array(COLUMNS * ROWS);
        this.before = new Float32Array(COLUMNS * ROWS);
        this.ratios = new Float32Array(COLUMNS * ROWS);
        /** @type {Forces} */
        this.forces = { width: COLUMNS, height: ROWS, values: new Int8Array(COLUMNS * ROWS) };
        this.hasBefore = false;
        this.wasMoving = false;
    }

    /** The next picture is not to be compared with the last. */
    forget() {
        this.hasBefore = false;
    }

    /**
     * @param {Uint8ClampedArray} pixels RGBA, `FINE` times as wide and high as the forces
     * @param {number} sensitivity
     * @param {boolean} isMirrored
     * @returns {Forces | null} null if there is nothing new to say
     */
    see(pixels, sensitivity, isMirrored) {
        [this.now, this.before] = [this.before, this.now];
        const { now, before, ratios } = this;
        readBrightness(pixels, now);
        const canCompare = this.hasBefore;
        this.hasBefore = true;
        // A slow camera gives the same picture twice, which does not mean that all has stopped.
        if (!canCompare || now.every((value, i) => value === before[i])) return null;

        // The median is what a cloud, a flickering lamp or the camera's exposure has done to the whole picture.
        for (let i = 0; i < now.length; ++i) ratios[i] = (now[i] + 1) / (before[i] + 1);
        const exposure = ratios.sort()[ratios.length / 2];

        let isMoving = false;
        for (let i = 0; i < now.length; ++i) {
            const change = Math.abs(now[i] - Math.min(255, (before[i] + 1) * exposure - 1));
            const force = Math.round(127 * Math.min(1, Math.max(0, (change - NOISE) / FULL * sensitivity)));
            this.forces.values[isMirrored ? i + COLUMNS - 1 - 2 * (i % COLUMNS) : i] = force;
            if (force > 0) isMoving = true;
        }
        const isNews = isMoving || this.wasMoving;
        this.wasMoving = isMoving;
        return isNews ? this.forces : null;
    }
}

/**
 * @param {Uint8ClampedArray} pixels
 * @param {Float32Array} cells
 */
function readBrightness(pixels, cells) {
    cells.fill(0);
    for (let y = 0, at = 0; y < ROWS * FINE; ++y) {
        const row = Math.floor(y / FINE) * COLUMNS;
        for (let x = 0; x < COLUMNS * FINE; ++x, at += 4)
            cells[row + Math.floor(x / FINE)] += (pixels[at] + 2 * pixels[at + 1] + pixels[at + 2]) / (4 * FINE * FINE);
    }
}
