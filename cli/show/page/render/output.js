// The last pass: it pins the scene to the window's corners, and fades its edges.

import { Program, Texture } from "./gpu.js";

/** How a scene turns light into what the screen is sent. As on film, shadows deepen and bright colours whiten. */
export const DEVELOP = `
vec4 develop(vec3 light) {
    light = max(light, 0.0);
    light *= (light + 0.004) / (light + 0.05);
    light += 0.36 * max(max(light.r, max(light.g, light.b)) - 0.65, 0.0);
    light *= inversesqrt(1.0 + light * light);
    return vec4(pow(light, vec3(1.0 / 2.2)), 1);
}`;

const FRAGMENT = `
uniform sampler2D scene;
uniform mat3 canvasToWindow;
uniform vec4 edges;
in vec2 at;
out vec4 color;

void main() {
    vec3 projected = canvasToWindow * vec3(at.x, 1.0 - at.y, 1);
    vec2 place = projected.xy / projected.z;
    vec4 inside = vec4(place, 1.0 - place);
    vec4 covered = clamp(inside / fwidth(place).xyxy + 0.5, 0.0, 1.0);
    // The light of two projectors that overlap by an edge adds up to one, at a gamma of 2.2.
    vec4 fade = mix(vec4(1), smoothstep(0.0, 1.0, inside / max(edges, 1e-6)), greaterThan(edges, vec4(0)));
    vec4 share = covered * fade;
    vec3 shown = texture(scene, place).rgb * pow(share.x * share.y * share.z * share.w, 1.0 / 2.2);
    float dither = fract(52.98 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.005837)))) - 0.5;
    color = vec4(projected.z > 0.0 ? shown + dither * 0.9 / 255.0 : vec3(0), 1);
}`;

export class Output {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        this.gl = gl;
        this.scene = new Texture(gl, gl.RGB10_A2, { smooth: true });
        this.program = new Program(gl, FRAGMENT);
    }

    /** @param {import("./keystone.js").Keystone} keystone */
    draw({ canvasToWindow, edges }) {
        const { gl } = this;
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
        this.program.draw({ scene: this.scene, canvasToWindow, edges });
    }
}
