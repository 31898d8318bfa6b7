// Opens the camera, and opens it again when it comes back. Only the forces of its motion leave this file.

import { element, placeBox } from "./elements.js";
import { COLUMNS, FINE, Motion, ROWS } from "./motion.js";
import { tell } from "./notices.js";
import { PARTS } from "./options.js";
import { pen } from "./pen.js";

const LOOK_MS = 33, RETRY_MS = 3000;
const WISH = { width: 640, height: 360, frameRate: 30 };
const WHOLE = [0, 0, 1, 1];

const INSECURE = "Browsers give no camera to an address on the network. Open the page on the host's own computer, " +
    "at the address with 127.0.0.1.";
const FORBIDDEN = "The camera is not allowed. Allow it for this address in the browser, and load the page again.";
const ABSENT = "There is no camera. Plug one in, and this page finds it.";
const BUSY = "The camera does not start. Another program may be using it.";

export class Camera {
    /** @param {(forces: import("./motion.js").Forces) => void} push */
    constructor(push) {
        this.push = push;
        this.video = element("video", HTMLVideoElement);
        this.preview = element("preview", HTMLElement);
        const canvas = Object.assign(document.createElement("canvas"), { width: COLUMNS * FINE, height: ROWS * FINE });
        this.pen = pen(canvas, { willReadFrequently: true });
        this.motion = new Motion();
        this.sensitivity = 1;
        this.isMirrored = true;
        this.region = WHOLE;
        this.isWanted = false;
        this.isOpening = false;
        /** @type {MediaStream | null} */
        this.stream = null;
        this.timer = 0;
    }

    /**
     * @param {boolean} isWanted
     * @param {import("./messages.js").Settings} settings
     */
    set(isWanted, { sensitivity = 1, mirror = 1, region = WHOLE }) {
        const isUsable = PARTS.crop.fits(region);
        tell("region", isUsable || !isWanted ? ""
            : `The camera's region is ignored: it needs ${PARTS.crop.needs}.`);
        if (!isUsable) region = WHOLE;
        if (region.join() !== this.region.join()) this.motion.forget();
        this.region = region;
        this.sensitivity = sensitivity;
        this.isMirrored = Boolean(mirror);
        this.preview.classList.toggle("mirrored", this.isMirrored);
        placeBox(element("region", HTMLElement), region);

        if (isWanted === this.isWanted) return;
        this.isWanted = isWanted;
        this.close();
        tell("camera", "");
        if (isWanted) this.open();
    }

    /** @private */
    async open() {
        if (!isSecureContext || !navigator.mediaDevices) return tell("camera", INSECURE);
        if (this.isOpening) return;
        this.isOpening = true;
        try {
            this.stream = await navigator.mediaDevices.getUserMedia({ video: WISH });
            if (!this.isWanted) return this.close();
            this.stream.getVideoTracks()[0].onended = () => this.fail(ABSENT);
            this.video.srcObject = this.stream;
            this.preview.hidden = false;
            this.timer = setInterval(() => this.look(), LOOK_MS);
            tell("camera", "");
        } catch (error) {
            const name = error instanceof Error ? error.name : "";
            this.fail(name === "NotAllowedError" ? FORBIDDEN : name === "NotFoundError" ? ABSENT : BUSY);
        } finally {
            this.isOpening = false;
        }
    }

    /**
     * @private
     * @param {string} reason
     */
    fail(reason) {
        this.close();
        if (!this.isWanted) return;
        tell("camera", reason);
        // Asking again would bring the browser's question back every time.
        if (reason !== FORBIDDEN) this.timer = setTimeout(() => this.open(), RETRY_MS);
    }

    /** @private */
    close() {
        clearTimeout(this.timer);
        if (this.stream) this.stream.getTracks().forEach(track => track.stop());
        this.stream = this.video.srcObject = null;
        this.preview.hidden = true;
        this.motion.forget();
    }

    /** @private */
    look() {
        const { video, pen, region: [left, top, right, bottom] } = this;
        // Browsers pause a video that is out of sight.
        if (video.paused) video.play().catch(() => {});
        if (video.readyState < video.HAVE_CURRENT_DATA || !video.videoWidth) return;
        const { width, height } = pen.canvas;
        pen.drawImage(video, left * video.videoWidth, top * video.videoHeight,
            (right - left) * video.videoWidth, (bottom - top) * video.videoHeight, 0, 0, width, height);
        const forces = this.motion.see(pen.getImageData(0, 0, width, height).data, this.sensitivity, this.isMirrored);
        if (forces) this.push(forces);
    }
}
