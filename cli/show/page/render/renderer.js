// Draws a basin or a network on a canvas, and tells what lies under a pointer. All that it is given is kept
// apart from the graphics context, so that a lost context is made anew from it.

import { loadFloor } from "./floor.js";
import { Governor, QUALITIES } from "./governor.js";
import { Keystone } from "./keystone.js";
import { lookOf } from "./look.js";
import { NetworkPainter, networkEye, placeOf } from "./network.js";
import { Output } from "./output.js";
import { Timeline } from "./timeline.js";
import { WaterPainter, waterEye } from "./water.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Water} Water */
/** @typedef {import("./types.js").Mask} Mask */
/** @typedef {import("./types.js").Network} Network */
/** @typedef {import("./types.js").Links} Links */
/** @typedef {import("./types.js").WindowOptions} WindowOptions */

/**
 * @typedef {object} Shot What a painter needs for one frame.
 * @property {import("./gpu.js").Texture} scene
 * @property {import("./types.js").Size} size
 * @property {import("./look.js").Look} look
 * @property {import("./governor.js").Quality} quality
 * @property {import("./gpu.js").Uniforms} uniforms
 */

const PICK_RADIUS = 40; // CSS pixels: a fingertip
const NO_BASIN = { width: 16, height: 9 };

export class Renderer {
    /** @param {HTMLCanvasElement} canvas */
    constructor(canvas) {
        /** @type {(text: string) => void} */
        this.onproblem = () => {};
        /** Whether the newest step was a network's. */
        this.showsNetwork = false;
        /** @type {{output: Output, water: WaterPainter, network: NetworkPainter} | null} */
        this._painters = null;
        this._governor = new Governor();
        /** @type {Timeline<Water>} */
        this._water = new Timeline();
        /** @type {Timeline<Network>} */
        this._network = new Timeline();
        /** @type {Mask | null} */
        this._mask = null;
        /** @type {Links | null} */
        this._links = null;
        /** @type {HTMLCanvasElement | null} */
        this._floor = null;
        this._floorRequests = 0;
        this._look = lookOf({});
        /** @type {WindowOptions} */
        this._window = {};
        /** @type {unknown[]} All on which the picture in the canvas depends. */
        this._drawn = [];
        const gl = canvas.getContext("webgl2", {
            alpha: false,
            antialias: false,
            depth: false,
            powerPreference: "high-performance",
            preserveDrawingBuffer: true,
        });
        if (!gl) throw new Error("This browser has no WebGL 2.");
        this._canvas = canvas;
        this._gl = gl;
        canvas.addEventListener("webglcontextlost", (event) => {
            event.preventDefault(); // or the browser would not restore it
            this._painters = null;
            this._drawn = [];
        });
    }

    get isLost() {
        return this._gl.isContextLost();
    }

    /** Where the window's corners are now, in the form of `setWindow`. */
    get corners() {
        return [...this._layout().keystone.corners];
    }

    /** From 1 to 5. */
    get quality() {
        const wanted = Math.round(this._window.quality || 0);
        return wanted - 1 in QUALITIES ? wanted : this._governor.level + 1;
    }

    /** @param {Water} step */
    setWater(step) {
        if (step.values.length === 0) return;
        const last = this._water.newest;
        this._water.add(step, last !== null && last.width === step.width && last.height === step.height);
        this.showsNetwork = false;
    }

    /** @param {Mask | null} mask */
    setMask(mask) {
        this._mask = mask && mask.values.some((value) => value < 128) ? mask : null;
    }

    /** @param {Network} step */
    setNetwork(step) {
        const last = this._network.newest;
        this._network.add(step, last !== null && last.masses === step.masses);
        this.showsNetwork = true;
    }

    /** @param {Links} links */
    setLinks(links) {
        this._links = links;
    }

    /** @param {object} settings */
    setSettings(settings) {
        const before = this._look.floor;
        this._look = lookOf({ ...settings });
        if (this._look.floor !== before) void this._fetchFloor(this._look.floor);
    }

    /** @param {WindowOptions} options */
    setWindow(options) {
        this._window = { ...options };
    }

    /**
     * Call it for each of the screen's frames. It costs nothing while nothing changes.
     * @param {number} nowMs
     */
    draw(nowMs) {
        if (this.isLost) return;
        const canvas = this._canvas;
        const width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
        const height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
        const water = this.showsNetwork ? null : this._water.at(nowMs);
        const network = this.showsNetwork ? this._network.at(nowMs) : null;
        const moment = water || network;
        const state = [
            ...[moment && moment.to, moment && moment.share, width, height, this.quality],
            ...[this._look, this._window, this._mask, this._links, this._floor],
        ];
        const isNew = moment !== null && state.some((part, index) => part !== this._drawn[index]);
        if (isNew) {
            if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
            if (!this._painters) this._painters = this._makePainters();
            const { output, ...painters } = this._painters;
            const { keystone, eye } = this._layout();
            const shot = {
                scene: output.scene,
                size: this._sceneSize(keystone),
                look: this._look,
                quality: QUALITIES[this.quality - 1],
                uniforms: { ...this._look.uniforms, ...eye.uniforms, crop: keystone.crop },
            };
            if (water) painters.water.draw(shot, water, this._mask, this._floor);
            if (network) painters.network.draw(shot, network, this._links);
            output.draw(keystone);
            this._drawn = state;
        }
        this._governor.note(nowMs, isNew);
    }

    /**
     * The place on the level water, or null where this window shows none.
     * @type {(clientX: number, clientY: number) => Point | null}
     */
    toBasin(clientX, clientY) {
        const { keystone, eye, length, toPicture } = this._layout();
        const point = toPicture(clientX, clientY);
        const place = point && keystone.shows(point) && eye.meet(point, [0, 0, 0], [0, 0, -1]);
        if (!place || this.showsNetwork) return null;
        const [x, y] = [0.5 + place[0], 0.5 - place[1] / length];
        return x >= 0 && x <= 1 && y >= 0 && y <= 1 ? { x, y } : null;
    }

    /**
     * In client pixels; NaN beyond the keystone's horizon.
     * @type {(x: number, y: number) => Point}
     */
    fromBasin(x, y) {
        const { length, toClient } = this._layout();
        return toClient([x - 0.5, (0.5 - y) * length, 0]);
    }

    /**
     * The nearest mass within a fingertip, or -1.
     * @type {(clientX: number, clientY: number) => number}
     */
    pickMass(clientX, clientY) {
        const step = this._network.newest;
        if (!step || !this.showsNetwork) return -1;
        const { toClient } = this._layout();
        let [nearest, least] = [-1, PICK_RADIUS];
        for (let mass = 0; mass < step.masses; ++mass) {
            const { x, y } = toClient(placeOf(step, mass));
            const distance = Math.hypot(x - clientX, y - clientY);
            if (distance < least) [nearest, least] = [mass, distance];
        }
        return nearest;
    }

    /**
     * The place in the cube that is under the pointer, and as far from the eye as the mass.
     * @type {(mass: number, clientX: number, clientY: number) => {x: number, y: number, z: number}}
     */
    dragMass(mass, clientX, clientY) {
        const { eye, toPicture } = this._layout();
        const place = placeOf(this._network.newest, mass);
        const point = toPicture(clientX, clientY);
        const [x, y, z] = (point && eye.meet(point, place, eye.forward)) || place;
        return { x, y, z };
    }

    _layout() {
        const box = this._canvas.getBoundingClientRect();
        const basin = this._water.newest || NO_BASIN;
        const look = this._look;
        const fillsWindow = this.showsNetwork || look.view === "perspective";
        const canvasAspect = Math.max(1, box.width) / Math.max(1, box.height);
        const keystone = new Keystone(this._window, canvasAspect, fillsWindow ? null : basin.width / basin.height);
        const aspect = keystone.pictureAspect;
        const eye = this.showsNetwork ? networkEye(this._links, look, aspect) : waterEye(basin, look, aspect);
        return {
            keystone,
            eye,
            length: basin.height / basin.width,
            /** @type {(x: number, y: number) => Point | null} */
            toPicture: (x, y) => keystone.toPicture({ x: (x - box.left) / box.width, y: (y - box.top) / box.height }),
            /** @param {import("./types.js").Vector} place */
            toClient: (place) => {
                const { x, y } = keystone.toCanvas(eye.project(place)) || { x: NaN, y: NaN };
                return { x: box.left + x * box.width, y: box.top + y * box.height };
            },
        };
    }

    /** @param {Keystone} keystone */
    _sceneSize(keystone) {
        const { width, height } = keystone.sizeOn(this._canvas);
        const { scene, pixels } = QUALITIES[this.quality - 1];
        const scale = Math.min(scene, Math.sqrt(pixels / (width * height)), 4096 / Math.max(width, height));
        return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
    }

    _makePainters() {
        const gl = this._gl;
        gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
        return { output: new Output(gl), water: new WaterPainter(gl), network: new NetworkPainter(gl) };
    }

    /** @param {number} version */
    async _fetchFloor(version) {
        const request = ++this._floorRequests;
        const largest = this._gl.getParameter(this._gl.MAX_TEXTURE_SIZE) || 2048;
        const floor = version > 0 ? await loadFloor(version, largest).catch(() => null) : null;
        if (request !== this._floorRequests) return;
        this._floor = floor;
        if (version > 0 && !floor) this.onproblem("The floor's picture cannot be read. Use a PNG, JPEG or WebP file.");
    }
}
