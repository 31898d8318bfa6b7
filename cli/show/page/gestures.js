// What one pointer does from its press to its lift: stir the water, play keys, or hold a mass.

/**
 * @typedef {import("./render/renderer.js").Renderer} Renderer
 * @typedef {(gesture: import("./messages.js").Gesture) => void} Send
 * @typedef {{clientX: number, clientY: number, pointerType: string, pressure: number}} Pointer
 * @typedef {{move: (pointer: Pointer) => void, lift: () => void}} Hand
 */

/**
 * Only a pen's pressure is to be trusted. It is 0.5 for an ordinary stroke.
 * @param {Pointer} pointer
 */
const weightOf = pointer => pointer.pointerType === "pen" && pointer.pressure > 0 ? 2 * pointer.pressure : 1;

/**
 * Drops a stone, and then presses wherever it is on the water.
 * @param {Renderer} renderer
 * @param {Send} send
 * @param {number} id
 * @param {number} force
 * @returns {Hand}
 */
export function stir(renderer, send, id, force) {
    /** @type {{x: number, y: number} | null} */
    let pressed = null;
    let isFirst = true;
    const lift = () => {
        if (pressed) send({ type: "finger", id, x: pressed.x, y: pressed.y, press: 0 });
        pressed = null;
    };
    return {
        lift,
        move(pointer) {
            const at = renderer.toBasin(pointer.clientX, pointer.clientY), weight = weightOf(pointer);
            if (at && isFirst) send({ type: "stone", x: at.x, y: at.y, force: force * weight });
            isFirst = false;
            if (!at) return lift();
            send({ type: "finger", id, x: at.x, y: at.y, press: Math.min(1, weight) });
            pressed = at;
        },
    };
}

/**
 * Holds the key under it, and slides from key to key.
 * @param {Renderer} renderer
 * @param {Send} send
 * @param {number} id
 * @param {import("./pad.js").Pad} pad
 * @returns {Hand}
 */
export function playKeys(renderer, send, id, pad) {
    /** @type {{column: number, row: number, x: number, y: number} | null} */
    let held = null;
    const lift = () => {
        if (held) send({ type: "key", id, ...held, down: 0 });
        pad.light(id, held = null);
    };
    return {
        lift,
        move(pointer) {
            const at = renderer.toBasin(pointer.clientX, pointer.clientY);
            if (!at || !pad.hasKeys) return lift();
            const key = pad.keyAt(at, held);
            if (held && key.column === held.column && key.row === held.row) return;
            held = { ...key, x: at.x, y: at.y };
            send({ type: "key", id, ...held, down: 1 });
            pad.light(id, key);
        },
    };
}

/**
 * @param {Renderer} renderer
 * @param {Send} send
 * @param {number} mass
 * @returns {Hand}
 */
export function holdMass(renderer, send, mass) {
    return {
        lift: () => send({ type: "letgo" }),
        move(pointer) {
            const to = renderer.dragMass(mass, pointer.clientX, pointer.clientY);
            if (to) send({ type: "hold", mass, x: to.x, y: to.y, z: to.z });
        },
    };
}
