// The passes that prepare the water: its surface, its shore, and the light that it sends to the floor.
// Lengths are in widths of the basin, from its middle.

/**
 * What all of the water's shaders share. A field is a height and its two slopes. Where the card cannot draw
 * into floats, fields and caustics are squeezed into ten bits.
 * @param {boolean} hasFloats
 */
export const basinShared = (hasFloats) => `
const vec3 FIELD_GAIN = ${hasFloats ? "vec3(1)" : "vec3(2, 0.5, 0.5)"};
const float FIELD_ZERO = ${hasFloats ? "0.0" : "512.0 / 1023.0"};
const float CAUSTIC_GAIN = ${hasFloats ? "1.0" : "0.125"};
const float INDEX = 1.333;
const vec3 UP = vec3(0, 0, 1);
uniform vec2 extent;
uniform vec3 sun;
uniform float depth;
uniform bool hasShore;
uniform sampler2D surface, shore;

vec2 inBasin(vec2 place) { return 0.5 + vec2(1, -1) * place / extent; }
vec2 inSpace(vec2 at) { return (at - 0.5) * vec2(1, -1) * extent; }
vec4 packField(vec3 field) { return vec4(field * FIELD_GAIN + FIELD_ZERO, 1); }
vec3 fieldAt(sampler2D field, vec2 place) {
    return (textureLod(field, inBasin(place), 0.0).xyz - FIELD_ZERO) / FIELD_GAIN;
}
vec3 normalOf(vec2 slope) { return normalize(vec3(-slope, 1)); }
float shoreAt(vec2 place) { return hasShore ? fieldAt(shore, place).x : 1.0; }

// The floor rises to the shore as a beach.
float depthAt(vec2 place) {
    return hasShore ? depth * smoothstep(-0.2, 0.2, max(shoreAt(place), 0.0) * 2.0) * 2.0 - depth : depth;
}

// How far sunlight goes sideways for each length that it sinks.
vec2 drift(vec3 normal) {
    vec3 ray = refract(-sun, normal, 1.0 / INDEX);
    return ray.xy / max(-ray.z, 0.2);
}
`;

/** A cubic spline through a grid of `valueAt`, with the weights of `BASIS`. */
const SPLINE = `
uniform vec2 grid;
in vec2 at;
out vec4 color;

vec3 spline() {
    vec2 place = at * grid - 0.5, t = fract(place);
    ivec2 first = ivec2(floor(place)) - 1;
    mat4 values;
    for (int y = 0; y < 4; ++y) {
        for (int x = 0; x < 4; ++x) values[y][x] = valueAt(clamp(first + ivec2(x, y), ivec2(0), ivec2(grid) - 1));
    }
    vec4 across = BASIS * vec4(1, t.x, t.x * t.x, t.x * t.x * t.x);
    vec4 down = BASIS * vec4(1, t.y, t.y * t.y, t.y * t.y * t.y);
    vec4 acrossSlope = BASIS * vec4(0, 1, 2.0 * t.x, 3.0 * t.x * t.x);
    vec4 downSlope = BASIS * vec4(0, 1, 2.0 * t.y, 3.0 * t.y * t.y);
    vec2 slope = vec2(dot(acrossSlope, values * down), -dot(across, values * downSlope));
    return vec3(dot(across, values * down), slope * grid / extent);
}`;

/** A B-spline, whose curvature has no jumps: caustics would show them as a grid. */
export const SURFACE = `
const mat4 BASIS = mat4(1, 4, 1, 0, -3, 0, 3, 0, 3, -6, 3, 0, -1, 3, -3, 1) / 6.0;
const float STEEPEST = 0.9, HIGHEST = 0.016;
uniform isampler2D earlier, later;
uniform vec2 weights;
float valueAt(ivec2 mass) {
    return dot(weights, vec2(texelFetch(earlier, mass, 0).r, texelFetch(later, mass, 0).r));
}
${SPLINE}
void main() {
    vec3 field = spline();
    field.x *= inversesqrt(1.0 + field.x * field.x / (HIGHEST * HIGHEST));
    field.yz *= inversesqrt(1.0 + dot(field.yz, field.yz) / (STEEPEST * STEEPEST));
    color = packField(field);
}`;

/** A Catmull-Rom spline, which passes through its values, and so keeps thin walls. */
export const SHORE = `
const mat4 BASIS = mat4(0, 2, 0, 0, -1, 0, 1, 0, 2, -5, 4, -1, -1, 3, -3, 1) / 2.0;
uniform sampler2D distances;
float valueAt(ivec2 mass) { return texelFetch(distances, mass, 0).r / float(textureSize(distances, 0).x); }
${SPLINE}
void main() { color = packField(spline()); }`;

/**
 * A net of rays is drawn where it lands, less the drift under level water. Its brightness is the area that
 * it had at the surface over that which it has on the floor, and where it folds, the layers add up.
 */
export const CAUSTIC_VERTEX = `
const float MARGIN = 0.03;
uniform vec2 rays;
out float area;

vec2 landing(vec2 place) {
    vec3 field = fieldAt(surface, place);
    float below = depthAt(place);
    return place + drift(normalOf(field.yz)) * (below + field.x) - drift(UP) * below;
}

void main() {
    vec2 knot = vec2(gl_VertexID >> 1, gl_InstanceID + (gl_VertexID & 1));
    // The outermost knots lie beyond the rim, so that light comes in where other light leaves.
    vec2 beyond = vec2(equal(knot, rays + 1.0)) - vec2(equal(knot, vec2(0)));
    vec2 place = inSpace((knot - 0.5) / rays + beyond * MARGIN);
    vec2 apart = extent / rays;
    vec2 across = landing(place + vec2(apart.x, 0)) - landing(place - vec2(apart.x, 0));
    vec2 along = landing(place + vec2(0, apart.y)) - landing(place - vec2(0, apart.y));
    area = determinant(mat2(across, along)) / (4.0 * apart.x * apart.y);
    gl_Position = vec4(inBasin(landing(place)) * 2.0 - 1.0, 0, 1);
}`;

export const CAUSTIC_FRAGMENT = `
const float LEAST_AREA = 0.08; // The sun is no point, so its focus has a size.
in float area;
out vec4 color;
void main() {
    float least = LEAST_AREA * LEAST_AREA;
    color = vec4(CAUSTIC_GAIN * sqrt((1.0 + least) / (area * area + least)));
}`;

/** One direction of a Gaussian blur. */
export const BLUR = `
uniform sampler2D source;
uniform vec2 stride;
in vec2 at;
out vec4 color;
void main() {
    color = 0.2941 * texture(source, at)
        + 0.35295 * (texture(source, at - stride * 1.333) + texture(source, at + stride * 1.333));
}`;
