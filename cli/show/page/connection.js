// The WebSocket to `wellenwerk show`. It is opened again whenever it has closed, for ever.

import { decode } from "./messages.js";

export class Connection {
    /** @param {(message: import("./messages.js").Message) => void} receive */
    constructor(receive) {
        const address = new URL("socket" + location.search, location.href);
        address.protocol = address.protocol.replace("http", "ws");
        const open = () => {
            const socket = new WebSocket(address.href);
            socket.binaryType = "arraybuffer";
            socket.onmessage = event => {
                const message = decode(event.data);
                if (message) receive(message);
            };
            socket.onclose = () => setTimeout(open, 500);
        };
        open();
    }
}
