// Joins the host, the picture and the players' hands.

import { Alignment } from "./alignment.js";
import { Camera } from "./camera.js";
import { Connection } from "./connection.js";
import { holdMass, playKeys, stir } from "./gestures.js";
import { Invitation } from "./invitation.js";
import { tell } from "./notices.js";
import { windowOf } from "./options.js";
import { Pad } from "./pad.js";
import { Pointers } from "./pointers.js";

const PICTURE_PATIENCE_MS = 3000;
const IS_LOCAL = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);

const NO_GRAPHICS = "The graphics card has stopped drawing. The picture returns with it.";
const NO_PICTURE = "The host has sent nothing to draw. Check that its basin or network exists, and its sound is on.";
const WATCHING = "This address is for watching. To play, use the players' address.";

export class Show {
    /**
     * @param {HTMLCanvasElement} canvas
     * @param {import("./render/renderer.js").Renderer} renderer
     * @param {import("./options.js").Options} options
     */
    constructor(canvas, renderer, options) {
        this.renderer = renderer;
        this.options = options;
        /** @type {import("./messages.js").Hello["role"] | null} null without a host */
        this.role = null;
        /** @type {import("./messages.js").Settings} */
        this.settings = {};
        /** @type {Extract<import("./messages.js").Message, {type: "water"}> | null} */
        this.water = null;
        this.pictureTimer = 0;
        this.wasLost = false;

        this.pad = new Pad(renderer, !options.kiosk);
        this.invitation = new Invitation();
        this.alignment = options.kiosk ? null : new Alignment(renderer, options);
        this.connection = new Connection(this);
        this.camera = new Camera(forces => this.role === "player" && this.connection.sendForces(forces));
        this.pointers = new Pointers(canvas, (event, id, others) => this.begin(event, id, others),
            () => this.connection.isBehind);

        renderer.onproblem = text => tell("floor", text, 30);
        renderer.setWindow(windowOf(options));
        this.setSettings({});
    }

    /** @param {number} now */
    draw(now) {
        const { renderer, options: { pad = this.role === "player" } } = this;
        renderer.draw(now);
        if (renderer.isLost !== this.wasLost)
            tell("graphics", renderer.isLost ? NO_GRAPHICS : "");
        this.wasLost = renderer.isLost;
        this.pad.draw(pad);
        if (this.alignment) this.alignment.draw();
    }

    /** @param {import("./messages.js").Message} message */
    receive(message) {
        switch (message.type) {
            case "hello":
                return this.greet(message);
            case "settings":
                return this.setSettings(message);
            case "mask":
                return this.renderer.setMask(message);
            case "links":
                return this.renderer.setLinks(message);
            case "water":
                this.stopWaiting();
                return this.renderer.setWater(this.water = message);
            case "network":
                this.stopWaiting();
                this.water = null;
                return this.renderer.setNetwork(message);
        }
    }

    /** The water lies still until the host is back: an audience sees no frozen wave. */
    lost() {
        this.role = null;
        document.body.dataset.state = "waiting";
        this.pointers.liftAll();
        this.stopWaiting();
        if (this.water) this.renderer.setWater({ ...this.water, values: new Int16Array(this.water.values.length) });
    }

    /** @param {string} reason */
    failed(reason) {
        tell("host", reason);
    }

    /**
     * @private
     * @param {import("./messages.js").Hello} hello
     */
    greet(hello) {
        this.role = hello.role;
        document.body.dataset.state = "connected";
        tell("host", "");
        this.invitation.set(hello);
        // A host that has restarted without a mask does not say so.
        this.renderer.setMask({ width: 0, height: 0, values: new Uint8Array(0) });
        this.useCamera();
        this.pictureTimer = setTimeout(() => tell("picture", NO_PICTURE), PICTURE_PATIENCE_MS);
    }

    /** @private */
    stopWaiting() {
        clearTimeout(this.pictureTimer);
        tell("picture", "");
    }

    /**
     * @private
     * @param {import("./messages.js").Settings} settings
     */
    setSettings(settings) {
        const { view } = this.options;
        this.settings = settings;
        document.title = settings.name ? `${settings.name} – Wellenwerk` : "Wellenwerk";
        this.renderer.setSettings(view ? { ...settings, view } : settings);
        this.pad.set(settings);
        this.useCamera();
    }

    /**
     * The host's switch is for pages on its own computer, so that it asks no visitor for a camera.
     * @private
     */
    useCamera() {
        const { camera = IS_LOCAL && Boolean(this.settings.camera) } = this.options;
        this.camera.set(camera && this.role === "player", this.settings);
    }

    /**
     * @private
     * @param {PointerEvent} event
     * @param {number} id
     * @param {number} others
     */
    begin(event, id, others) {
        const { renderer, settings: { force = 1 } } = this;
        if (this.role === "watcher") tell("role", WATCHING, 4);
        if (this.role !== "player") return null;
        const send = this.connection.send.bind(this.connection);
        if (!renderer.showsNetwork)
            return this.pad.hasKeys ? playKeys(renderer, send, id, this.pad) : stir(renderer, send, id, force);
        const mass = others ? -1 : renderer.pickMass(event.clientX, event.clientY);
        return mass < 0 ? null : holdMass(renderer, send, mass);
    }
}
