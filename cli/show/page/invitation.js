// The players' address as a QR code, which `wellenwerk show` has encoded.

import { element } from "./elements.js";
import { pen } from "./pen.js";

/** The standard asks for this many white modules around it. */
const MARGIN = 4;
const LEAST_PIXELS = 180;

export class Invitation {
    constructor() {
        this.card = element("invitation", HTMLElement);
        this.button = element("invite", HTMLElement);
        this.address = "";
        this.button.onclick = element("qr", HTMLElement).onclick = () => { this.card.hidden = !this.card.hidden; };
    }

    /**
     * One that was put away stays away when the host restarts.
     * @param {import("./messages.js").Hello} hello
     */
    set({ qr, address = "" }) {
        if (address === this.address) return;
        this.address = element("address", HTMLElement).textContent = address;
        this.card.hidden = this.button.hidden = !qr;
        if (!qr) return;
        const canvas = element("qr", HTMLCanvasElement), side = qr.size + 2 * MARGIN;
        canvas.width = canvas.height = side;
        canvas.style.width = `${side * Math.ceil(LEAST_PIXELS / side)}px`;
        const ink = pen(canvas);
        ink.fillStyle = "#fff";
        ink.fillRect(0, 0, side, side);
        ink.fillStyle = "#000";
        for (let i = 0; i < qr.modules.length; ++i) {
            if (qr.modules[i] === "1") ink.fillRect(MARGIN + i % qr.size, MARGIN + Math.floor(i / qr.size), 1, 1);
        }
    }
}
