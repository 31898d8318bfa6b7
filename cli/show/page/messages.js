// The messages of docs/show.md, as bytes and as objects. Arrays are views of the message.

const TEXT = 1, WATER = 2, MASK = 3, NETWORK = 4, LINKS = 5, FORCES = 6;

/**
 * What the page reads of the host's settings. The renderer reads the others.
 * @typedef {object} Settings
 * @property {string} [name]
 * @property {number} [force]
 * @property {number} [padColumns]
 * @property {number} [padRows]
 * @property {string[]} [padLabels]
 * @property {number} [camera]
 * @property {number} [sensitivity]
 * @property {number} [mirror]
 * @property {number[]} [region]
 *
 * @typedef {object} Hello
 * @property {"player" | "watcher"} role
 * @property {{size: number, modules: string}} [qr]
 * @property {string} [address]
 *
 * @typedef {({type: "settings"} & Settings) | ({type: "hello"} & Hello)
 *     | {type: "water", width: number, height: number, seconds: number, scale: number, values: Int16Array}
 *     | {type: "mask", width: number, height: number, values: Uint8Array}
 *     | {type: "network", masses: number, seconds: number, places: Float32Array}
 *     | {type: "links", masses: number, columns: number, rows: number, isFlat: boolean, ends: Uint32Array,
 *        mobile: Uint8Array}} Message
 *
 * @typedef {{type: "stone", x: number, y: number, force: number}
 *     | {type: "finger", id: number, x: number, y: number, press: number}
 *     | {type: "key", id: number, column: number, row: number, x: number, y: number, down: number}
 *     | {type: "hold", mass: number, x: number, y: number, z: number}
 *     | {type: "letgo"}} Gesture
 */

const decoder = new TextDecoder(), encoder = new TextEncoder();

/**
 * @param {ArrayBuffer} bytes
 * @returns {Message | null} null for a kind that this page does not know, or a message that is cut short
 */
export function decode(bytes) {
    const view = new DataView(bytes);
    const whole = (/** @type {number} */ word) => view.getUint32(4 * word, true);
    const real = (/** @type {number} */ word) => view.getFloat32(4 * word, true);
    try {
        switch (whole(0)) {
            case TEXT:
                return JSON.parse(decoder.decode(new Uint8Array(bytes, 4)));
            case WATER:
                return { type: "water", width: whole(2), height: whole(3), seconds: real(4), scale: real(5),
                    values: new Int16Array(bytes, 24, whole(2) * whole(3)) };
            case MASK:
                return { type: "mask", width: whole(1), height: whole(2),
                    values: new Uint8Array(bytes, 12, whole(1) * whole(2)) };
            case NETWORK:
                return { type: "network", masses: whole(2), seconds: real(3),
                    places: new Float32Array(bytes, 16, 3 * whole(2)) };
            case LINKS:
                return { type: "links", masses: whole(1), columns: whole(2), rows: whole(3), isFlat: whole(4) !== 0,
                    ends: new Uint32Array(bytes, 24, 2 * whole(5)),
                    mobile: new Uint8Array(bytes, 24 + 8 * whole(5), whole(1)) };
            default:
                return null;
        }
    } catch (error) {
        console.error("A message from the host is damaged.", error);
        return null;
    }
}

/**
 * @param {number[]} words
 * @param {ArrayLike<number>} body
 */
function pack(words, body) {
    const bytes = new Uint8Array(4 * words.length + body.length);
    const view = new DataView(bytes.buffer);
    words.forEach((word, i) => view.setUint32(4 * i, word, true));
    bytes.set(body, 4 * words.length);
    return bytes;
}

/** @param {Gesture} gesture */
export function encodeGesture(gesture) {
    return pack([TEXT], encoder.encode(JSON.stringify(gesture)));
}

/** @param {{width: number, height: number, values: Int8Array}} forces */
export function encodeForces({ width, height, values }) {
    return pack([FORCES, width, height], values);
}
