// Draws a basin: the order of the passes, and their sizes.

import { Eye } from "./eye.js";
import { Program, StepTextures, Texture } from "./gpu.js";
import { LIGHT, MATERIALS, POOL } from "./pool_shaders.js";
import { shoreDistances } from "./shore.js";
import { basinShared, BLUR, CAUSTIC_FRAGMENT, CAUSTIC_VERTEX, SHORE, SURFACE } from "./surface_shaders.js";
import { clamp } from "./vector.js";

/** @typedef {import("./types.js").Water} Water */
/** @typedef {import("./types.js").Mask} Mask */
/** @typedef {import("./types.js").Size} Size */
/** @typedef {import("./types.js").Vector} Vector */
/** @typedef {import("./look.js").Look} Look */
/** @typedef {import("./gpu.js").Uniforms} Uniforms */

const RIM = 0.022; // the terrace's height in perspective, in widths
const LARGEST_SIDE = 2048; // of a texture, on any card

/**
 * The widths for each unit of height. A finer basin has shorter waves, which focus light sooner, so its
 * slopes are made gentler.
 * @param {Size} basin
 */
const heightScale = ({ width }) => 100 / width ** 1.42;

/**
 * @param {Size} basin
 * @param {Look} look
 * @param {number} aspect Of the picture.
 */
export function waterEye(basin, look, aspect) {
    const length = basin.height / basin.width;
    if (look.view !== "perspective") return new Eye(0, 90, 0, [0.5, length / 2]);
    const nearness = 0.55 / Math.max(1, length);
    /** @type {Vector[]} */
    const corners = [0, 1, 2, 3].map((i) => [(i & 1 ? 1 : -1) * 0.56, (i & 2 ? 1 : -1) * (length / 2 + 0.06), RIM]);
    return new Eye(look.cameraAzimuth, look.cameraElevation, nearness, [aspect, 1]).frame(corners);
}

/**
 * A grid of the basin's shape with about so many points, and at least one for each mass.
 * @type {(basin: Size, points: number) => Size}
 */
function gridOver({ width, height }, points) {
    const fineness = clamp(Math.sqrt(points / (width * height)), 1, LARGEST_SIDE / Math.max(width, height));
    return { width: Math.round(width * fineness), height: Math.round(height * fineness) };
}

export class WaterPainter {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        /** @type {Mask | null} */
        this._mask = null;
        /** @type {HTMLCanvasElement | null} */
        this._picture = null;
        this.gl = gl;
        const hasFloats = ["float", "half_float"].some((type) => gl.getExtension(`EXT_color_buffer_${type}`));
        const shared = basinShared(hasFloats);
        const field = () => new Texture(gl, hasFloats ? gl.RGBA16F : gl.RGB10_A2, { smooth: true });
        // Slanting light comes from beyond the rim, where the waves are taken to be mirrored.
        const mirrored = { smooth: true, wrap: gl.MIRRORED_REPEAT };
        const light = () => new Texture(gl, hasFloats ? gl.R16F : gl.RGB10_A2, mirrored);
        /** @type {StepTextures<Water>} */
        this.steps = new StepTextures(gl, gl.R16I, (texture, step) =>
            texture.upload(step, gl.RED_INTEGER, gl.SHORT, step.values),
        );
        this.textures = {
            surface: field(),
            shore: field(),
            distances: new Texture(gl, gl.R32F),
            caustics: light(),
            halfCaustics: light(),
            glow: light(),
            halfGlow: light(),
            materials: new Texture(gl, gl.RGBA8, { mipmaps: true, wrap: gl.REPEAT }),
            picture: new Texture(gl, gl.SRGB8_ALPHA8, { mipmaps: true }),
        };
        this.programs = {
            surface: new Program(gl, shared + SURFACE),
            shore: new Program(gl, shared + SHORE),
            caustics: new Program(gl, shared + CAUSTIC_FRAGMENT, shared + CAUSTIC_VERTEX),
            blur: new Program(gl, BLUR),
            materials: new Program(gl, MATERIALS),
            pool: new Program(gl, shared + POOL),
            light: new Program(gl, shared + LIGHT),
        };
    }

    /**
     * @param {import("./renderer.js").Shot} shot
     * @param {{from: Water, to: Water, share: number}} moment
     * @param {Mask | null} mask
     * @param {HTMLCanvasElement | null} picture Of the floor.
     */
    draw({ scene, size, look, quality, uniforms }, moment, mask, picture) {
        const basin = moment.to;
        const shared = {
            ...uniforms,
            ...this.textures,
            extent: [1, basin.height / basin.width],
            hasShore: mask !== null,
        };
        const rays = gridOver(basin, quality.rays);
        if (mask && mask !== this._mask) this._drawShore(mask, shared);
        this._mask = mask;
        this._drawSurface(moment, look.relief * heightScale(basin), rays, shared);
        this._drawCaustics(rays, gridOver(basin, quality.rays * 4), shared);
        if (look.view === "light") {
            scene.target(size);
            return this.programs.light.draw(shared);
        }
        this._prepareFloor(picture);
        // The picture covers the floor, and keeps its shape.
        const excess = picture ? (picture.width * basin.height) / (picture.height * basin.width) : 0;
        scene.target(size);
        this.programs.pool.draw({
            ...shared,
            rim: look.view === "perspective" ? RIM : 0,
            pictureScale: picture ? [Math.min(1, 1 / excess), Math.min(1, excess)] : [0, 0],
        });
    }

    /** @type {(mask: Mask, shared: Uniforms) => void} */
    _drawShore(mask, shared) {
        this.textures.distances.upload(mask, this.gl.RED, this.gl.FLOAT, shoreDistances(mask));
        this.textures.shore.target(gridOver(mask, Math.min(64 * mask.values.length, 1e6)));
        this.programs.shore.draw({ ...shared, grid: [mask.width, mask.height] });
    }

    /** @type {(moment: {from: Water, to: Water, share: number}, gain: number, size: Size, shared: Uniforms) => void} */
    _drawSurface(moment, gain, size, shared) {
        const { from, to, share } = moment;
        const steps = this.steps.hold(moment);
        this.textures.surface.target(size);
        this.programs.surface.draw({
            ...shared,
            ...steps,
            grid: [to.width, to.height],
            weights: [(1 - share) * from.scale * gain || 0, share * to.scale * gain || 0],
        });
    }

    /** @type {(rays: Size, size: Size, shared: Uniforms) => void} */
    _drawCaustics(rays, size, shared) {
        const { gl } = this;
        const { caustics, halfCaustics, glow, halfGlow } = this.textures;
        caustics.target(size);
        gl.clear(gl.COLOR_BUFFER_BIT);
        gl.enable(gl.BLEND);
        gl.blendFunc(gl.ONE, gl.ONE);
        const net = { ...shared, rays: [rays.width, rays.height] };
        this.programs.caustics.draw(net, 2 * (rays.width + 2), rays.height + 1);
        gl.disable(gl.BLEND);
        this._blur(caustics, halfCaustics, caustics, size, 1);
        const coarse = { width: Math.ceil(size.width / 4), height: Math.ceil(size.height / 4) };
        this._blur(caustics, halfGlow, glow, coarse, 1);
        this._blur(glow, halfGlow, glow, coarse, 2);
    }

    /** @type {(source: Texture, between: Texture, result: Texture, size: Size, texels: number) => void} */
    _blur(source, between, result, size, texels) {
        between.target(size);
        this.programs.blur.draw({ source, stride: [texels / size.width, 0] });
        result.target(size);
        this.programs.blur.draw({ source: between, stride: [0, texels / size.height] });
    }

    /** @param {HTMLCanvasElement | null} picture */
    _prepareFloor(picture) {
        const { gl, textures } = this;
        if (textures.materials.width === 1) {
            textures.materials.target({ width: 1024, height: 1024 });
            this.programs.materials.draw({});
            textures.materials.makeMipmaps();
        }
        if (picture === this._picture) return;
        this._picture = picture;
        textures.picture.resize(picture || { width: 1, height: 1 });
        if (picture) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, picture);
        textures.picture.makeMipmaps();
    }
}
