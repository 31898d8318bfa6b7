// The WebSocket to `wellenwerk show`. It is opened again whenever it has closed or fallen silent, for ever.

import { decode, encodeForces, encodeGesture } from "./messages.js";

const RETRY_MS = 500, REFUSED_RETRY_MS = 2000;
/** The program sends something at least every 2 s. */
const SILENT_SECONDS = 8;
const MOST_UNSENT_BYTES = 16384;

const NO_HOST = "No host answers. Start the show in SuperCollider or Pd, and check the network. " +
    "This page connects by itself.";
const WRONG_ADDRESS = "The host does not know this address. Scan its QR code again, or use the address that it prints.";
const FULL = "The show has no room for another page. This one joins when another leaves.";

/**
 * @typedef {object} Listener
 * @property {(message: import("./messages.js").Message) => void} receive
 * @property {() => void} lost
 * @property {(reason: string) => void} failed
 */

export class Connection {
    /** @param {Listener} listener */
    constructor(listener) {
        this.listener = listener;
        /** @type {WebSocket | null} */
        this.socket = null;
        this.hasHeard = false;
        this.refusals = 0;
        // Ticks are counted, not time, so that a page that was held up does not blame the network.
        this.silentTicks = 0;
        setInterval(() => {
            if (this.socket && ++this.silentTicks > SILENT_SECONDS) this.drop();
        }, 1000);
        this.open();
    }

    /** Whether what is sent now would only queue. Moves and forces are then left out. */
    get isBehind() {
        return this.socket !== null && this.socket.bufferedAmount > MOST_UNSENT_BYTES;
    }

    /** @param {import("./messages.js").Gesture} gesture */
    send(gesture) {
        this.write(encodeGesture(gesture));
    }

    /** @param {import("./motion.js").Forces} forces */
    sendForces(forces) {
        if (!this.isBehind) this.write(encodeForces(forces));
    }

    /**
     * @private
     * @param {Uint8Array} bytes
     */
    write(bytes) {
        if (this.socket && this.socket.readyState === WebSocket.OPEN) this.socket.send(bytes);
    }

    /** @private */
    open() {
        const address = new URL("socket" + location.search, location.href);
        address.protocol = address.protocol.replace("http", "ws");
        this.socket = new WebSocket(address.href);
        this.socket.binaryType = "arraybuffer";
        this.socket.onclose = () => this.drop();
        this.socket.onmessage = event => {
            this.silentTicks = this.refusals = 0;
            this.hasHeard = true;
            const message = decode(event.data);
            if (message) this.listener.receive(message);
        };
        this.silentTicks = 0;
    }

    /** @private */
    drop() {
        if (!this.socket) return;
        this.socket.onclose = this.socket.onmessage = null;
        this.socket.close();
        this.socket = null;
        if (this.hasHeard) this.listener.lost();
        else ++this.refusals;
        this.hasHeard = false;
        this.retry();
    }

    /**
     * A WebSocket does not say why it failed, and browsers delay it after each failure. So plain requests wait for
     * the host.
     * @private
     */
    async retry() {
        for (let wait = this.refusals > 1 ? REFUSED_RETRY_MS : RETRY_MS; ;) {
            await new Promise(resolve => setTimeout(resolve, wait));
            const status = await knock();
            if (status === 200) break;
            this.refusals = 0;
            this.listener.failed(status === 0 ? NO_HOST : status === 403 || status === 404 ? WRONG_ADDRESS : FULL);
            wait = status === 0 ? RETRY_MS : REFUSED_RETRY_MS;
        }
        if (this.refusals > 1) this.listener.failed(FULL);
        this.open();
    }
}

/** The status of this page's own address, or 0 without an answer. */
async function knock() {
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), 3000);
    try {
        return (await fetch("./", { method: "HEAD", cache: "no-store", signal: patience.signal })).status;
    } catch (error) {
        return 0;
    } finally {
        clearTimeout(timer);
    }
}
