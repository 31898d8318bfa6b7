// The host's settings as the shaders need them: complete, finite, and with colours in linear light.

import { clamp, direction } from "./vector.js";

/** @typedef {ReturnType<typeof lookOf>} Look */

/** @type {(value: number) => number} */
const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

/** @param {Record<string, unknown>} settings */
export function lookOf(settings) {
    /** @type {(key: string, usual: number, lowest: number, highest: number) => number} */
    const number = (key, usual, lowest, highest) => {
        const value = settings[key];
        return typeof value === "number" && Number.isFinite(value) ? clamp(value, lowest, highest) : usual;
    };
    /** @type {(key: string, usual: number[]) => number[]} */
    const color = (key, usual) => {
        const value = settings[key];
        const isColor = Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
        return (isColor ? value : usual).map((part) => linear(clamp(part, 0, 1)));
    };
    return {
        view: settings.view === "perspective" || settings.view === "light" ? settings.view : "above",
        floor: number("floor", 0, 0, Infinity),
        cameraAzimuth: number("cameraAzimuth", 12, -1e6, 1e6),
        cameraElevation: number("cameraElevation", 40, 5, 90),
        relief: number("relief", 1, 0, 100),
        uniforms: {
            waterColor: color("waterColor", [0.2, 0.7, 0.86]),
            floorColor: color("floorColor", [0.86, 0.9, 0.88]),
            skyColor: color("skyColor", [0.45, 0.65, 0.95]),
            lightColor: color("lightColor", [1, 0.96, 0.88]),
            landColor: color("landColor", [0.8, 0.74, 0.64]),
            sun: direction(number("lightAzimuth", 315, -1e6, 1e6), number("lightElevation", 60, 5, 90)),
            depth: number("depth", 0.12, 0.01, 1),
            causticGain: number("caustics", 1, 0, 2),
        },
    };
}
