// The shaders of a network. They read the masses' places from textures, and blend two steps.

import { EYE } from "./eye.js";
import { DEVELOP } from "./output.js";

const VERTEX = `
${EYE}
uniform sampler2D earlier, later;
uniform float share, radius;
uniform vec2 pixels;

vec3 entry(sampler2D list, int index) {
    int row = textureSize(list, 0).x;
    return texelFetch(list, ivec2(index % row, index / row), 0).xyz;
}
vec3 placeOf(int mass) { return mix(entry(earlier, mass), entry(later, mass), share); }

vec4 project(vec3 place) {
    vec3 offset = place - eyeTarget;
    float away = dot(offset, eyeForward), w = 1.0 + away * eyeNearness;
    vec2 inPicture = (vec2(dot(offset, eyeRight), -dot(offset, eyeUp)) / eyeReach + w) / 2.0;
    return vec4((inPicture - crop.xy * w) / (crop.zw - crop.xy) * 2.0 - w, away / 16.0, w);
}
float pixelSize() { return 2.0 * eyeReach.y * (crop.w - crop.y) / pixels.y; }

// All quads are one strip, in which each repeats its first and last corner.
int quad() { return gl_VertexID / 6; }
vec2 quadCorner() {
    int corner = clamp(gl_VertexID % 6 - 1, 0, 3);
    return vec2(corner & 1, corner >> 1) * 2.0 - 1.0;
}
`;

const FRAGMENT = `
${EYE}
${DEVELOP}
uniform vec3 waterColor, floorColor, skyColor, lightColor, landColor, sun;
out vec4 color;

// Satin under the sun, the sky, and a weak light from beside the eye.
vec3 lit(vec3 albedo, vec3 normal, float gloss) {
    float facing = -dot(normal, eyeForward), sunlit = dot(normal, sun);
    float fill = max(dot(normal, normalize(0.6 * eyeUp - 0.7 * eyeRight - 0.6 * eyeForward)), 0.0);
    vec3 light = skyColor * (0.1 + 0.08 * normal.z)
        + lightColor * (0.9 * max(sunlit, 0.0) + 0.12 * max(-sunlit, 0.0) + 0.5 * fill * fill);
    float glint = pow(max(dot(normal, normalize(sun - eyeForward)), 0.0), gloss) * gloss / 110.0;
    float sheen = pow(clamp(1.0 - facing, 0.0, 1.0), 3.0);
    return albedo * light + (lightColor * (glint + 0.25 * pow(fill, gloss)) + skyColor * sheen * 0.35) * (0.4 + albedo);
}
`;

export const BACKDROP = `
${FRAGMENT}
in vec2 at;
void main() {
    vec2 place = mix(crop.xy, crop.zw, at) - vec2(0.5, 0.45);
    color = develop(mix(skyColor, waterColor, 0.3) * 0.05 * exp(-6.0 * dot(place, place)));
}`;

/** A Catmull-Rom surface through the masses. */
export const CLOTH = {
    vertex: `
${VERTEX}
const mat4 BASIS = mat4(0, 2, 0, 0, -1, 0, 1, 0, 2, -5, 4, -1, -1, 3, -3, 1) / 2.0;
uniform vec2 cloth;
uniform float fineness;
out vec3 normal;
out vec2 thread;

void main() {
    vec2 knot = vec2(gl_VertexID >> 1, gl_InstanceID + (gl_VertexID & 1)) / fineness, t = fract(knot);
    vec4 across = BASIS * vec4(1, t.x, t.x * t.x, t.x * t.x * t.x);
    vec4 down = BASIS * vec4(1, t.y, t.y * t.y, t.y * t.y * t.y);
    vec4 acrossSlope = BASIS * vec4(0, 1, 2.0 * t.x, 3.0 * t.x * t.x);
    vec4 downSlope = BASIS * vec4(0, 1, 2.0 * t.y, 3.0 * t.y * t.y);
    vec3 place = vec3(0), weft = vec3(0), warp = vec3(0);
    for (int y = 0; y < 4; ++y) {
        for (int x = 0; x < 4; ++x) {
            ivec2 mass = clamp(ivec2(knot) + ivec2(x, y) - 1, ivec2(0), ivec2(cloth) - 1);
            vec3 near = placeOf(mass.y * int(cloth.x) + mass.x);
            place += near * across[x] * down[y];
            weft += near * acrossSlope[x] * down[y];
            warp += near * across[x] * downSlope[y];
        }
    }
    normal = cross(weft, warp);
    normal /= max(length(normal), 1e-20);
    thread = knot / (cloth - 1.0);
    gl_Position = project(place);
}`,
    fragment: `
${FRAGMENT}
in vec3 normal;
in vec2 thread;

void main() {
    // Fine stripes show how it stretches, even where it lies flat.
    vec2 stripes = thread * 16.0;
    vec2 onStripe = clamp(1.0 - abs(stripes - round(stripes)) / (fwidth(stripes) + 0.012), 0.0, 1.0);
    vec3 albedo = mix(waterColor * 0.7, floorColor, 0.16 * max(onStripe.x, onStripe.y));
    vec3 unit = normal / max(length(normal), 1e-6);
    color = develop(lit(albedo, faceforward(unit, eyeForward, unit), 36.0));
}`,
};

export const LINE = {
    vertex: `
${VERTEX}
uniform sampler2D lines;
out vec3 side;
out float across;

void main() {
    vec2 corner = quadCorner();
    ivec2 ends = ivec2(entry(lines, quad()).xy);
    vec3 from = placeOf(ends.x), to = placeOf(ends.y);
    side = cross(to - from, eyeForward);
    side /= max(length(side), 1e-20);
    across = corner.y;
    gl_Position = project((corner.x < 0.0 ? from : to) + side * across * max(radius * 0.28, pixelSize() * 0.6));
}`,
    fragment: `
${FRAGMENT}
in vec3 side;
in float across;

void main() {
    float lean = clamp(across, -1.0, 1.0) * 0.8;
    color = develop(lit(waterColor, side * lean - eyeForward * sqrt(1.0 - lean * lean), 20.0) + waterColor * 0.2);
}`,
};

export const BEAD = {
    vertex: `
${VERTEX}
uniform sampler2D beads;
out vec2 corner;
out float mobile;

void main() {
    vec3 bead = entry(beads, quad());
    corner = quadCorner();
    mobile = bead.y;
    vec3 offset = eyeRight * corner.x + eyeUp * corner.y - eyeForward;
    gl_Position = project(placeOf(int(bead.x)) + offset * max(radius, pixelSize()));
}`,
    fragment: `
${FRAGMENT}
in vec2 corner;
in float mobile;

void main() {
    float fromMiddle = dot(corner, corner);
    vec3 normal = eyeRight * corner.x + eyeUp * corner.y - eyeForward * sqrt(max(1.0 - fromMiddle, 0.0));
    vec3 albedo = mix(landColor * vec3(1.2, 0.7, 0.3), floorColor, mobile);
    color = develop(lit(albedo, normalize(normal), 60.0) + albedo * 0.2);
    color.a = clamp((1.0 - fromMiddle) / fwidth(fromMiddle), 0.0, 1.0);
}`,
};
