// Chooses the finest quality that the graphics card keeps up with.

/**
 * @typedef {object} Quality
 * @property {number} scene Pixels drawn for each of the window's, along a side.
 * @property {number} pixels The most that are drawn.
 * @property {number} rays The rays of light that make the caustics.
 */

/** @type {Quality[]} */
export const QUALITIES = [
    { scene: 0.5, pixels: 0.25e6, rays: 20e3 },
    { scene: 0.75, pixels: 1e6, rays: 66e3 },
    { scene: 1, pixels: 2.1e6, rays: 150e3 },
    { scene: 1, pixels: 4.2e6, rays: 330e3 },
    { scene: 1.5, pixels: 8.3e6, rays: 590e3 },
];

const SLOW_MS = 22;
const SLOWEST_SCREEN_MS = 42; // a projector at 24 Hz
const DEBT_MS = 400;
const FIRST_PATIENCE_MS = 5000;

export class Governor {
    constructor() {
        /** An index of QUALITIES. */
        this.level = QUALITIES.length - 2;
        this._lastMs = NaN;
        this._wasBusy = false;
        this._screenMs = 1000 / 60;
        this._debtMs = 0;
        this._smoothMs = 0;
        this._patienceMs = FIRST_PATIENCE_MS;
        this._hasRisen = false;
    }

    /**
     * Called for each of the screen's frames.
     * @param {number} nowMs
     * @param {boolean} isBusy Whether anything is drawn in it.
     */
    note(nowMs, isBusy) {
        const interval = nowMs - this._lastMs;
        if (interval > 0 && this._wasBusy) this._judge(interval);
        else if (interval > 0 && interval < SLOWEST_SCREEN_MS) this._screenMs += (interval - this._screenMs) / 8;
        this._lastMs = nowMs;
        this._wasBusy = isBusy;
    }

    /** @param {number} interval */
    _judge(interval) {
        if (interval > Math.max(SLOW_MS, 1.3 * this._screenMs)) {
            // One long frame is no proof: the window may have been hidden.
            this._debtMs += Math.min(interval, DEBT_MS / 2.5);
        } else {
            this._debtMs = Math.max(0, this._debtMs - interval / 4);
            this._smoothMs += interval;
        }
        if (this._debtMs > DEBT_MS) {
            if (this._hasRisen) this._patienceMs *= 4;
            // If even the least work is no faster, this is the screen's own pace.
            if (this.level === 0 && interval < SLOWEST_SCREEN_MS) this._screenMs = interval;
            this._change(-1);
        } else if (this._smoothMs > this._patienceMs && this._debtMs === 0) {
            this._change(1);
        }
    }

    /** @param {number} step */
    _change(step) {
        const level = this.level + step;
        this._hasRisen = step > 0 && level < QUALITIES.length;
        if (level in QUALITIES) this.level = level;
        this._debtMs = this._smoothMs = 0;
    }
}
