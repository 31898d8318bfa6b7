// The water as it is seen. Each pixel follows its ray to the surface, and on to the sky and the floor.

import { EYE } from "./eye.js";
import { DEVELOP } from "./output.js";

/** A texture that repeats: the mosaic's colour, and in alpha the noise of clouds, stone and sand. */
export const MATERIALS = `
const float TILES = 32.0;
in vec2 at;
out vec4 color;

vec3 random(vec2 cell, float period) {
    uvec3 bits = uvec3(mod(cell, period), period) * 1664525u + 1013904223u;
    for (int turn = 0; turn < 2; ++turn) {
        bits.x += bits.y * bits.z;
        bits.y += bits.z * bits.x;
        bits.z += bits.x * bits.y;
        bits ^= bits >> 16u;
    }
    return vec3(bits >> 8u) / 16777216.0;
}

float noise(float period) {
    vec2 cell = floor(at * period), t = fract(at * period);
    vec4 rises;
    for (int i = 0; i < 4; ++i) {
        vec2 corner = vec2(i & 1, i >> 1);
        rises[i] = dot(random(cell + corner, period).xy * 2.0 - 1.0, t - corner);
    }
    t = t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
    return mix(mix(rises.x, rises.y, t.x), mix(rises.z, rises.w, t.x), t.y);
}

void main() {
    float cloud = 0.0;
    for (float period = 4.0, weight = 0.55; period < 300.0; period *= 2.0, weight *= 0.6)
        cloud += weight * noise(period);
    vec3 chance = random(floor(at * TILES), TILES);
    // Each tile lies a little askew, and has a glaze of its own.
    vec2 within = fract(at * TILES) - 0.5;
    within += (chance.yz - 0.5) * 0.025 + vec2(-within.y, within.x) * (chance.z - 0.5) * 0.05;
    float outside = length(max(abs(within) - 0.39, 0.0)) - 0.075;
    vec3 glaze = mix(vec3(0.94, 0.95, 0.93), vec3(0.72, 0.85, 0.9), pow(chance.x, 4.0));
    glaze *= 0.95 + 0.07 * chance.y + 0.08 * cloud + 0.05 * dot(within, chance.zy - 0.5);
    color = vec4(mix(glaze, vec3(0.7, 0.76, 0.78), smoothstep(-0.03, 0.02, outside)), 0.5 + cloud);
}`;

const SHARED = `
${EYE}
${DEVELOP}
uniform sampler2D caustics, glow;
uniform vec3 waterColor, lightColor, landColor;
uniform float causticGain;
in vec2 at;
out vec4 color;

// Water bends blue more than red, which gives the caustics their fringes.
vec3 causticAt(vec2 entry, float below) {
    vec2 fringe = drift(UP) * below * 0.009;
    return vec3(
        textureLod(caustics, inBasin(entry - fringe), 0.0).r,
        textureLod(caustics, inBasin(entry), 0.0).r,
        textureLod(caustics, inBasin(entry + fringe), 0.0).r) / CAUSTIC_GAIN;
}
float glowAt(vec2 entry) { return textureLod(glow, inBasin(entry), 0.0).r / CAUSTIC_GAIN; }
`;

/** Only the light that the waves gather: level water is black. */
export const LIGHT = `
${SHARED}
void main() {
    vec2 place = inSpace(mix(crop.xy, crop.zw, at));
    vec3 gathered = max(causticAt(place, depth) - 1.01, 0.0);
    float halo = max(glowAt(place) - 1.01, 0.0);
    vec3 tint = mix(waterColor, vec3(1), smoothstep(0.0, 5.0, gathered.g));
    vec3 light = lightColor * (0.55 * gathered / (1.0 + 0.25 * gathered) * tint + 0.2 * halo * waterColor);
    color = develop(light * causticGain * smoothstep(0.0, 0.004, shoreAt(place)));
}`;

export const POOL = `
${SHARED}
const float COPING = 0.045;
uniform sampler2D materials, picture;
uniform vec3 floorColor, skyColor;
uniform vec2 pictureScale; // 0 without a picture
uniform float rim;         // the terrace's height above the water

float grain(vec2 place) { return texture(materials, place).a - 0.5; }
vec3 mosaic(vec2 place) { return floorColor * pow(texture(materials, place * 1.75).rgb, vec3(2.2)); }
vec3 skylight() { return mix(skyColor, vec3(dot(skyColor, vec3(0.33))), 0.35) * 0.5; }
vec3 daylight(vec3 normal, float sunlit) { return skylight() * 0.6 + lightColor * max(dot(normal, sun), 0.0) * sunlit; }

// How far a place lies beyond the rim.
float beyondRim(vec2 place) {
    vec2 beyond = abs(place) - extent / 2.0;
    return max(beyond.x, beyond.y);
}

// How far a ray goes inside the walls, and which way the wall that ends it faces.
float toWall(vec3 from, vec3 ray, out vec3 normal) {
    vec2 side = step(0.0, ray.xy) * 2.0 - 1.0;
    vec2 lengths = max(extent / 2.0 - from.xy * side, 0.0) / max(abs(ray.xy), 1e-6);
    normal = lengths.x < lengths.y ? vec3(-side.x, 0, 0) : vec3(0, -side.y, 0);
    return min(lengths.x, lengths.y);
}
vec2 onWall(vec3 place, vec3 normal) { return vec2(normal.x == 0.0 ? place.x : place.y, place.z); }

// Whether sunlight that passes a place at the water's level has cleared the rim.
float clearsRim(vec2 place, float softness) {
    return smoothstep(softness, -softness, beyondRim(place + sun.xy / sun.z * rim));
}

vec3 sky(vec3 ray) {
    float height = max(ray.z, 0.0), nearSun = max(dot(ray, sun), 0.0);
    vec3 haze = mix(sqrt(skyColor * waterColor), lightColor, 0.22) * 1.4;
    vec3 light = mix(skyColor * 0.4, haze * 2.0, pow(1.0 - height, 4.0));
    float glare = 0.06 + 1.25 * sun.z * sun.z * sun.z; // Water mirrors far more of a low sun.
    float cloud = smoothstep(0.52, 0.68, textureLod(materials, ray.xy / (height + 0.6) * 0.3 + 0.31, 3.0).a);
    // It is clear overhead, so that level water has no veil.
    cloud *= smoothstep(0.995, 0.93, height);
    light += haze * cloud * (1.0 + 4.0 * glare * pow(nearSun, 4.0));
    // The sun's disc is widened to what a pixel mirrors, and dimmed to match, so that glints do not flicker.
    float width = 0.0014, seen = width + 0.5 * dot(fwidth(ray), fwidth(ray));
    float disc = exp(-2.0 * (1.0 - nearSun) / seen) * width / seen;
    return light + lightColor * 900.0 * disc + haze * glare * (14.0 * pow(nearSun, 90.0) + 3.0 * pow(nearSun, 20.0));
}

vec3 dryWall(vec3 place, vec3 normal) {
    float bounced = textureLod(caustics, inBasin(place.xy + normal.xy * (0.01 + place.z * 2.0)), 0.0).r / CAUSTIC_GAIN;
    bounced *= smoothstep(0.0, 0.02, shoreAt(place.xy));
    vec3 fromWater = lightColor * mix(waterColor, vec3(1), 0.55) * 0.55 * mix(1.0, bounced, causticGain);
    return mosaic(onWall(place, normal)) * (daylight(normal, 1.0) + fromWater);
}

vec3 above(vec3 from, vec3 ray) {
    ray.z = abs(ray.z);
    vec3 light = sky(ray);
    if (rim == 0.0) return light;
    vec3 normal, place = from + ray * toWall(from, ray, normal);
    // A ray that skims the water from afar would meet another wave, not the wall.
    float clears = max(smoothstep(-0.002, 0.002, place.z - rim), smoothstep(0.08, 0.2, distance(from, place)));
    return mix(dryWall(place, normal), light, clears);
}

vec3 sand(vec2 place) {
    vec2 turned = mat2(0.8, 0.6, -0.6, 0.8) * place;
    float speckle = grain(turned * 7.0) - textureLod(materials, turned * 7.0, 5.5).a + 0.5;
    return landColor * (0.95 + 0.16 * grain(place * 1.3) + 0.9 * speckle);
}

vec3 below(vec3 from, vec3 ray) {
    float sink = max(-ray.z, 0.05), toFloor = max(depthAt(from.xy) + from.z, 0.0) / sink;
    if (hasShore) {
        for (int turn = 0; turn < 4; ++turn)
            toFloor = mix(toFloor, max(depthAt(from.xy + ray.xy * toFloor) + from.z, 0.0) / sink, 0.5);
    }
    vec3 normal;
    float way = min(toWall(from, ray, normal), toFloor);
    // Seen from above, the floor goes on under the rim.
    bool isFloor = way == toFloor || rim == 0.0;
    if (isFloor) {
        way = toFloor;
        normal = UP;
    }
    vec3 place = from + ray * way;
    float under = max(-place.z, 0.0);

    vec3 albedo = mosaic(isFloor ? place.xy + extent / 2.0 : onWall(place, normal));
    if (pictureScale.x > 0.0) {
        vec3 own = texture(picture, 0.5 + (inBasin(place.xy) - 0.5) * pictureScale).rgb * 0.85;
        albedo = isFloor ? own : albedo;
    }
    if (hasShore) albedo = mix(sand(place.xy) * 1.15, albedo, smoothstep(0.02, 0.08, shoreAt(place.xy)));

    vec2 entry = place.xy - drift(UP) * under;
    vec3 focus = max(mix(vec3(1), mix(causticAt(entry, under), vec3(glowAt(entry)), 0.08), causticGain), 0.0);
    if (!isFloor) focus = mix(vec3(1), focus, min(under / depth * 1.5, 1.0));
    vec3 toSun = normalize(vec3(-drift(UP), 1));
    vec2 wavering = fieldAt(surface, entry).yz * under * 0.25;
    float sunlit = max(dot(normal, toSun), 0.0);
    if (rim > 0.0) sunlit *= mix(0.3, 1.0, clearsRim(entry - wavering, 0.002 + under * 0.05));
    float corner = isFloor ? -beyondRim(place.xy) : depth - under;
    float open = 1.0 - 0.45 * exp(-max(corner, 0.0) * 12.0);
    vec3 light = (skylight() * 0.45 + lightColor * focus * sunlit * 1.55 * sqrt(sun.z)) * open;
    if (!isFloor) light += lightColor * sqrt(waterColor) * 0.32 * (0.5 + 0.5 * focus);

    float path = (way + under / toSun.z) / (2.1 * depth);
    path = (0.12 + 0.88 * path) * (pictureScale.x > 0.0 ? 0.35 : 1.0);
    // The water clears towards the sun, and deepens away from it.
    path *= 1.0 - 1.1 * dot(place.xy, sun.xy) / max(extent.x, extent.y);
    vec3 haze = waterColor * skylight() * 0.5;
    return mix(haze, albedo * light * pow(max(waterColor, 1e-4), vec3(path)), exp(-0.22 * path));
}

// The share of unpolarised light that the surface mirrors.
float fresnel(float outer, float inner) {
    vec2 amplitudes = vec2(outer - INDEX * inner, INDEX * outer - inner)
        / vec2(outer + INDEX * inner, INDEX * outer + inner);
    return dot(amplitudes, amplitudes) / 2.0;
}

vec3 land(vec2 place) {
    vec3 field = fieldAt(shore, place);
    float inland = max(-field.x, 0.0);
    vec3 normal = normalOf(-field.yz * 0.3 * exp(-inland * 30.0));
    float dry = smoothstep(0.002, 0.012, inland + 0.01 * grain(place * 3.0));
    return sand(place) * mix(0.62, 1.0, dry) * daylight(normal, rim > 0.0 ? 0.3 + clearsRim(place, 0.002) : 1.3);
}

// Slabs of stone, in a light that fades into the dark around the pool.
vec3 terrace(vec2 place) {
    float beyond = beyondRim(place), pixel = length(fwidth(place)) * 0.6;
    vec2 past = abs(place) - extent / 2.0;
    bool isEnd = past.x > past.y, isCoping = beyond < COPING;
    float side = isEnd ? extent.y : extent.x, slab = side / max(round(side / 0.14), 1.0);
    float along = clamp(((isEnd ? place.y : place.x) + side / 2.0) / slab, 0.5, side / slab - 0.5);
    float joint = abs(beyond - COPING);
    if (isCoping) joint = min(joint, min(abs(along - round(along)) * slab, abs(past.x - past.y) * 0.7));
    float ground = 0.1 * exp(-length(max(past, 0.0)) * 10.0);
    float slabs = 0.95 + 0.08 * sin(floor(along) * 12.9 + (isEnd ? 3.0 : 0.0));
    float tone = mix(slabs, ground, smoothstep(-pixel, pixel, beyond - COPING));
    tone *= 1.0 + 0.3 * grain(place * vec2(1.5, 2.5)) + 0.25 * grain(place * 13.0);
    tone *= 1.0 - 0.6 * min(0.0007 / pixel, 1.0) * smoothstep(0.0005 + pixel, 0.0, joint);
    vec2 outward = isEnd ? vec2(sign(place.x), 0) : vec2(0, sign(place.y));
    vec3 normal = normalOf(outward * 1.4 * smoothstep(0.006, 0.0, beyond));
    return landColor * tone * daylight(normal, 1.25);
}

void main() {
    vec2 seen = (mix(crop.xy, crop.zw, at) * 2.0 - 1.0) * eyeReach;
    vec3 offset = eyeRight * seen.x - eyeUp * seen.y, start = eyeTarget + offset;
    vec3 ray = normalize(eyeForward + offset * eyeNearness);
    vec3 lean = ray / min(ray.z, -1e-3), level = start - lean * start.z;

    vec3 place = level;
    if (rim > 0.0) {
        for (int turn = 0; turn < 4; ++turn) place = mix(place, level + lean * fieldAt(surface, place.xy).x, 0.7);
    }
    vec3 field = fieldAt(surface, place.xy), normal = normalOf(field.yz);
    place.z = field.x;
    normal = normalize(normal - ray * max(dot(normal, ray) + 0.05, 0.0));
    vec3 bent = refract(ray, normal, 1.0 / INDEX);
    float mirrored = fresnel(-dot(ray, normal), -dot(bent, normal));
    vec3 light = mix(below(place, bent), above(place, reflect(ray, normal)), mirrored);

    if (hasShore) {
        float wet = shoreAt(place.xy) + field.x * 0.5;
        // A bright meniscus marks the waterline.
        light += lightColor * 0.3 * exp(-abs(wet) * 800.0);
        light = mix(land(place.xy), light, clamp(wet / max(fwidth(wet), 1e-6) + 0.5, 0.0, 1.0));
    }
    if (rim > 0.0) {
        vec3 top = level + lean * rim, facing;
        vec3 wall = top + ray * toWall(top, ray, facing);
        float beyond = beyondRim(top.xy), dry = wall.z - fieldAt(surface, wall.xy).x;
        light = mix(light, dryWall(wall, facing), clamp(dry / max(fwidth(dry), 1e-6) + 0.5, 0.0, 1.0));
        light = mix(light, terrace(top.xy), clamp(beyond / max(fwidth(beyond), 1e-6) + 0.5, 0.0, 1.0));
    }
    color = develop(light);
}`;
