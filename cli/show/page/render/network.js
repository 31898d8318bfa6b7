// Draws a network: cloth as a lit surface, links as lines, and masses as beads.

import { Eye } from "./eye.js";
import { Program, StepTextures, Texture } from "./gpu.js";
import { BACKDROP, BEAD, CLOTH, LINE } from "./network_shaders.js";
import { clamp } from "./vector.js";

/** @typedef {import("./types.js").Network} Network */
/** @typedef {import("./types.js").Links} Links */
/** @typedef {import("./types.js").Size} Size */
/** @typedef {import("./types.js").Vector} Vector */

const ROW = 1024; // entries in a row of a texture that holds a list
const NO_LINKS = { columns: 0, rows: 0, ends: new Uint32Array(0), mobile: new Uint8Array(0) };

/** @type {(step: Network | null, mass: number) => Vector} */
export const placeOf = (step, mass) =>
    step && mass >= 0 && mass < step.masses
        ? [step.places[3 * mass], step.places[3 * mass + 1], step.places[3 * mass + 2]]
        : [0, 0, 0];

/**
 * A flat network is seen from the front, and any other in perspective.
 * @param {Links | null} links
 * @param {import("./look.js").Look} look
 * @param {number} aspect Of the picture.
 */
export function networkEye(links, look, aspect) {
    const reach = [Math.max(1, aspect), Math.max(1, 1 / aspect)];
    if (links && links.isFlat) return new Eye(0, 90, 0, [1.1 * reach[0], 1.1 * reach[1]]);
    return new Eye(look.cameraAzimuth, look.cameraElevation, 0.17, [1.4 * reach[0], 1.4 * reach[1]]);
}

/**
 * What is drawn of a network. A cloth stands for its own links and its mobile masses.
 * @param {Links | null} links
 * @param {number} masses
 */
function partsOf(links, masses) {
    const { columns, rows, ends, mobile } = links || NO_LINKS;
    const woven = columns > 1 && rows > 1 && columns * rows <= masses ? columns * rows : 0;
    const lines = [];
    for (let end = 0; end + 1 < ends.length; end += 2) {
        const last = Math.max(ends[end], ends[end + 1]);
        if (last >= woven && last < masses) lines.push(ends[end], ends[end + 1], 0);
    }
    const beads = [];
    for (let mass = 0; mass < masses; ++mass) {
        if (mass >= woven || mobile[mass] === 0) beads.push(mass, mobile[mass] === 0 ? 0 : 1, 0);
    }
    return { cloth: woven ? [columns, rows] : null, lines, beads };
}

export class NetworkPainter {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        /** @type {{links: ?Links, masses: number, cloth: ?number[], lines: number, beads: number} | null} */
        this._parts = null;
        this._padded = new Float32Array(0);
        this._size = { width: 0, height: 0 };
        this.gl = gl;
        /** @type {StepTextures<Network>} */
        this.steps = new StepTextures(gl, gl.RGB32F, (texture, step) => this._uploadList(texture, step.places));
        this.lists = { lines: new Texture(gl, gl.RGB32F), beads: new Texture(gl, gl.RGB32F) };
        this.framebuffer = gl.createFramebuffer();
        this.buffers = [
            { buffer: gl.createRenderbuffer(), format: gl.RGB10_A2, attachment: gl.COLOR_ATTACHMENT0 },
            { buffer: gl.createRenderbuffer(), format: gl.DEPTH_COMPONENT24, attachment: gl.DEPTH_ATTACHMENT },
        ];
        this.programs = {
            backdrop: new Program(gl, BACKDROP),
            cloth: new Program(gl, CLOTH.fragment, CLOTH.vertex),
            line: new Program(gl, LINE.fragment, LINE.vertex),
            bead: new Program(gl, BEAD.fragment, BEAD.vertex),
        };
    }

    /**
     * @param {import("./renderer.js").Shot} shot
     * @param {{from: Network, to: Network, share: number}} moment
     * @param {Links | null} links
     */
    draw({ scene, size, look, quality, uniforms }, moment, links) {
        const { gl, programs } = this;
        const { cloth, lines, beads } = this._prepare(links, moment.to.masses);
        const radius = clamp(0.55 / Math.sqrt(beads + 10 * lines + (cloth ? 600 : 1)), 0.004, 0.04);
        const shared = {
            ...uniforms,
            ...this.lists,
            ...this.steps.hold(moment),
            share: moment.share,
            radius,
            pixels: [size.width, size.height],
        };
        this._target(size);
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        if (look.view !== "light") programs.backdrop.draw(shared);
        gl.enable(gl.DEPTH_TEST);
        if (cloth) {
            const fineness = clamp(Math.floor(Math.sqrt(quality.rays / 8 / (cloth[0] * cloth[1]))), 1, 12);
            const [across, down] = cloth.map((masses) => (masses - 1) * fineness);
            programs.cloth.draw({ ...shared, cloth, fineness }, 2 * (across + 1), down);
        }
        programs.line.draw(shared, 6 * lines);
        gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE);
        programs.bead.draw(shared, 6 * beads);
        gl.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
        gl.disable(gl.DEPTH_TEST);
        scene.target(size);
        gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.framebuffer);
        const { width, height } = size;
        gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    }

    /**
     * @param {Links | null} links
     * @param {number} masses
     */
    _prepare(links, masses) {
        const known = this._parts;
        if (known && known.links === links && known.masses === masses) return known;
        const { cloth, lines, beads } = partsOf(links, masses);
        this._uploadList(this.lists.lines, lines);
        this._uploadList(this.lists.beads, beads);
        return (this._parts = { links, masses, cloth, lines: lines.length / 3, beads: beads.length / 3 });
    }

    /** @type {(texture: Texture, triples: ArrayLike<number>) => void} */
    _uploadList(texture, triples) {
        const height = Math.max(1, Math.ceil(triples.length / 3 / ROW));
        if (this._padded.length < 3 * ROW * height) this._padded = new Float32Array(3 * ROW * height);
        this._padded.set(triples);
        texture.upload({ width: ROW, height }, this.gl.RGB, this.gl.FLOAT, this._padded);
    }

    /** @param {Size} size */
    _target({ width, height }) {
        const { gl } = this;
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
        gl.viewport(0, 0, width, height);
        if (width === this._size.width && height === this._size.height) return;
        this._size = { width, height };
        for (const { buffer, format, attachment } of this.buffers) {
            gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
            gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, format, width, height);
            gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
        }
    }
}
