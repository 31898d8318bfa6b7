// The camera. Points of the picture run from 0 to 1, from its top left.

import { direction, dot, moved } from "./vector.js";

/** @typedef {import("./types.js").Vector} Vector */
/** @typedef {import("./types.js").Point} Point */

/** The shaders' side of `Eye.uniforms`. */
export const EYE = `
uniform vec3 eyeTarget, eyeRight, eyeUp, eyeForward;
uniform vec2 eyeReach;
uniform float eyeNearness;
uniform vec4 crop;
`;

export class Eye {
    /**
     * @param {number} azimuth At 0 the basin's top is farthest.
     * @param {number} elevation
     * @param {number} nearness One over its distance from the target: 0 makes the rays parallel.
     * @param {number[]} reach Half the picture's width and height, at the target.
     */
    constructor(azimuth, elevation, nearness, reach) {
        /** @type {Vector} */
        this.target = [0, 0, 0];
        this.forward = direction(-azimuth, -elevation);
        this.up = direction(-azimuth, 90 - elevation);
        this.right = direction(90 - azimuth, 0);
        this.nearness = nearness;
        this.reach = reach;
    }

    /**
     * Aims and zooms so that these places just fit the picture.
     * @param {Vector[]} places
     */
    frame(places) {
        for (let round = 0; round < 4; ++round) {
            const points = places.map((place) => this.project(place));
            const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
            const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
            this.target = this._onTargetPlane({ x: (left + right) / 2, y: (top + bottom) / 2 });
            this.reach = this.reach.map((reach) => reach * Math.max(right - left, bottom - top));
        }
        return this;
    }

    /** @param {Vector} place */
    project(place) {
        const offset = moved(place, this.target, -1);
        const distance = 1 + dot(offset, this.forward) * this.nearness;
        return {
            x: 0.5 + dot(offset, this.right) / (2 * this.reach[0] * distance),
            y: 0.5 - dot(offset, this.up) / (2 * this.reach[1] * distance),
        };
    }

    /**
     * Where the ray through a point meets a plane, or null if it leaves it behind.
     * @param {Point} point
     * @param {Vector} place On the plane.
     * @param {Vector} normal Away from the eye.
     */
    meet(point, place, normal) {
        const start = this._onTargetPlane(point);
        const ray = moved(this.forward, moved(start, this.target, -1), this.nearness);
        const approach = dot(ray, normal);
        return approach > 0 ? moved(start, ray, dot(moved(place, start, -1), normal) / approach) : null;
    }

    get uniforms() {
        return {
            eyeTarget: this.target,
            eyeRight: this.right,
            eyeUp: this.up,
            eyeForward: this.forward,
            eyeReach: this.reach,
            eyeNearness: this.nearness,
        };
    }

    /** @param {Point} point */
    _onTargetPlane({ x, y }) {
        const across = moved(this.target, this.right, (2 * x - 1) * this.reach[0]);
        return moved(across, this.up, (1 - 2 * y) * this.reach[1]);
    }
}
