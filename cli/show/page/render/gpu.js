// Programs and textures of one WebGL context. All are made once, and die with it.
// The first row of every texture is the top of what it shows.

/** @typedef {import("./types.js").Size} Size */
/** @typedef {Record<string, number | boolean | number[] | Texture>} Uniforms */

const WHOLE_TARGET = `
out vec2 at;
void main() {
    at = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    gl_Position = vec4(at * 2.0 - 1.0, 0, 1);
}`;

export class Texture {
    /**
     * @param {WebGL2RenderingContext} gl
     * @param {number} format
     * @param {{smooth?: boolean, mipmaps?: boolean, wrap?: number}} [options]
     */
    constructor(gl, format, options = {}) {
        this.width = 0;
        this.height = 0;
        /** @type {WebGLTexture | null} */
        this.handle = null;
        /** @type {WebGLFramebuffer | null} */
        this.framebuffer = null;
        this.gl = gl;
        this.format = format;
        this.options = options;
        this.resize({ width: 1, height: 1 });
    }

    /**
     * Binds it. A new size empties it.
     * @param {Size} size
     */
    resize({ width, height }) {
        const { gl, options } = this;
        if (width === this.width && height === this.height) return gl.bindTexture(gl.TEXTURE_2D, this.handle);
        gl.deleteTexture(this.handle);
        gl.deleteFramebuffer(this.framebuffer);
        Object.assign(this, { width, height, handle: gl.createTexture(), framebuffer: null });
        gl.bindTexture(gl.TEXTURE_2D, this.handle);
        const levels = options.mipmaps ? 32 - Math.clz32(Math.max(width, height)) : 1;
        gl.texStorage2D(gl.TEXTURE_2D, levels, this.format, width, height);
        const filter = options.smooth || options.mipmaps ? gl.LINEAR : gl.NEAREST;
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, options.mipmaps ? gl.LINEAR_MIPMAP_LINEAR : filter);
        for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
            gl.texParameteri(gl.TEXTURE_2D, axis, options.wrap || gl.CLAMP_TO_EDGE);
    }

    /**
     * @param {Size} size
     * @param {number} channels
     * @param {number} type
     * @param {ArrayBufferView} values
     */
    upload(size, channels, type, values) {
        this.resize(size);
        this.gl.texSubImage2D(this.gl.TEXTURE_2D, 0, 0, 0, size.width, size.height, channels, type, values);
    }

    /**
     * What is drawn next goes into it.
     * @param {Size} size
     */
    target(size) {
        const { gl } = this;
        this.resize(size);
        const isNew = !this.framebuffer;
        if (isNew) this.framebuffer = gl.createFramebuffer();
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
        if (isNew) gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.handle, 0);
        gl.viewport(0, 0, size.width, size.height);
    }

    makeMipmaps() {
        this.gl.bindTexture(this.gl.TEXTURE_2D, this.handle);
        this.gl.generateMipmap(this.gl.TEXTURE_2D);
    }
}

/**
 * Two textures for the steps on either side of now, so that each step is uploaded once.
 * @template Step
 */
export class StepTextures {
    /**
     * @param {WebGL2RenderingContext} gl
     * @param {number} format
     * @param {(texture: Texture, step: Step) => void} upload
     */
    constructor(gl, format, upload) {
        /** @type {{texture: Texture, step: Step | null}[]} */
        this.slots = [0, 1].map(() => ({ texture: new Texture(gl, format), step: null }));
        this.upload = upload;
    }

    /** @param {{from: Step, to: Step}} moment */
    hold({ from, to }) {
        /** @type {(step: Step, other: Step) => Texture} */
        const textureOf = (step, other) => {
            const slot = this.slots.find((held) => held.step === step) || this.slots[+(this.slots[0].step === other)];
            if (slot.step !== step) this.upload(slot.texture, step);
            slot.step = step;
            return slot.texture;
        };
        return { earlier: textureOf(from, to), later: textureOf(to, from) };
    }
}

export class Program {
    /**
     * It is compiled when it is first used.
     * @param {WebGL2RenderingContext} gl
     * @param {string} fragment
     * @param {string} [vertex] Without it, `at` runs from 0 to 1 over the target.
     */
    constructor(gl, fragment, vertex = WHOLE_TARGET) {
        /** @type {{name: string, type: number, location: WebGLUniformLocation | null}[]} */
        this._uniforms = [];
        /** @type {WebGLProgram | null} */
        this._handle = null;
        this.gl = gl;
        this.sources = { fragment, vertex };
    }

    /**
     * Draws strips of triangles, or else covers the target.
     * @param {Uniforms} values
     */
    draw(values, vertices = 3, strips = 1) {
        const { gl } = this;
        if (!this._handle) this._handle = this._link();
        gl.useProgram(this._handle);
        let unit = 0;
        for (const { name, type, location } of this._uniforms) {
            const value = values[name];
            if (value === undefined) throw new Error(`A shader lacks its ${name}.`);
            if (value instanceof Texture) {
                gl.activeTexture(gl.TEXTURE0 + unit);
                gl.bindTexture(gl.TEXTURE_2D, value.handle);
                gl.uniform1i(location, unit++);
            } else if (!Array.isArray(value)) gl.uniform1f(location, Number(value));
            else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, true, value);
            else if (type === gl.FLOAT_VEC4) gl.uniform4fv(location, value);
            else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, value);
            else gl.uniform2fv(location, value);
        }
        gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, vertices, strips);
    }

    _link() {
        const { gl, sources } = this;
        const program = /** @type {WebGLProgram} */ (gl.createProgram());
        const precisions = ["float", "int", "sampler2D", "isampler2D"].map((type) => `precision highp ${type};`);
        let log = "";
        for (const source of [sources.vertex, sources.fragment]) {
            const shader = gl.createShader(source === sources.vertex ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
            if (!shader) return program;
            gl.shaderSource(shader, `#version 300 es\n${precisions.join("")}\n${source}`);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
            log += gl.getShaderInfoLog(shader);
            gl.deleteShader(shader);
        }
        gl.linkProgram(program);
        if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost())
            throw new Error(`The graphics card refuses a shader: ${log}${gl.getProgramInfoLog(program)}`);
        for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); ++index) {
            const found = gl.getActiveUniform(program, index);
            if (!found) continue;
            const { name, type } = found;
            this._uniforms.push({ name, type, location: gl.getUniformLocation(program, name) });
        }
        return program;
    }
}
