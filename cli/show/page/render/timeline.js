// Plays the host's steps at an even pace, a little late, so that there is a step on either side of now.

import { clamp } from "./vector.js";

const CLOCK_PERIOD = 1024; // seconds, after which the host's clock starts again
const LONGEST_GAP = 0.5; // seconds; a step after a longer one is shown at once
const MOST_STEPS = 5;

/** @template {{seconds: number}} Step */
export class Timeline {
    constructor() {
        /** @type {{step: Step, time: number}[]} */
        this._kept = [];
        this._interval = 1 / 60;
        this._time = 0;
        this._drawnAt = NaN;
        this._hasNews = false;
    }

    get newest() {
        return this._kept.length > 0 ? this._kept[this._kept.length - 1].step : null;
    }

    /**
     * @param {Step} step
     * @param {boolean} follows Whether it can be blended with the one before.
     */
    add(step, follows) {
        const last = this._kept[this._kept.length - 1];
        const gap = last ? (step.seconds - last.step.seconds + CLOCK_PERIOD) % CLOCK_PERIOD : 0;
        if (!last || !follows || !(gap > 0 && gap <= LONGEST_GAP)) {
            this._kept = [{ step, time: 0 }];
            this._time = 0;
            return;
        }
        this._interval += (gap - this._interval) * (this._kept.length === 1 ? 1 : 0.2);
        this._kept.push({ step, time: last.time + gap });
        if (this._kept.length > MOST_STEPS) this._kept.shift();
        this._hasNews = true;
    }

    /**
     * @param {number} nowMs
     * @returns {{from: Step, to: Step, share: number} | null}
     */
    at(nowMs) {
        const kept = this._kept;
        const before = this._time;
        this._time += Math.max(0, nowMs - this._drawnAt) / 1000 || 0;
        this._drawnAt = nowMs;
        if (kept.length === 0) return null;
        const end = kept[kept.length - 1].time;
        // The two clocks are drawn together gently, since steps arrive unevenly.
        if (this._hasNews) this._time += (end - 1.25 * this._interval - this._time) * 0.1;
        this._hasNews = false;
        this._time = clamp(this._time, Math.max(before, kept[0].time), end);
        const next = kept.findIndex(({ time }) => time >= this._time);
        const [from, to] = [kept[Math.max(0, next - 1)], kept[next]];
        const share = from === to ? 1 : (this._time - from.time) / (to.time - from.time);
        return { from: from.step, to: to.step, share };
    }
}
