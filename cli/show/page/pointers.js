// Follows up to ten fingers, pens or mice on the picture, and leaves none of them stuck.

const FINGERS = 10;
const MOVE_MS = 16;

/**
 * @typedef {import("./gestures.js").Hand} Hand
 * @typedef {{id: number, hand: Hand, movedAt: number, waiting: PointerEvent | null, timer: number}} Finger
 */

export class Pointers {
    /**
     * @param {HTMLElement} surface
     * @param {(event: PointerEvent, id: number, others: number) => Hand | null} begin
     * @param {() => boolean} isBehind
     */
    constructor(surface, begin, isBehind) {
        /** @type {Map<number, Finger>} by the browser's number */
        this.fingers = new Map();
        this.isBehind = isBehind;

        surface.addEventListener("pointerdown", event => {
            this.lift(event.pointerId);
            if (event.button !== 0 || this.fingers.size === FINGERS) return;
            const taken = [...this.fingers.values()].map(finger => finger.id);
            let id = 0;
            while (taken.includes(id)) ++id;
            const hand = begin(event, id, taken.length);
            if (!hand) return;
            this.fingers.set(event.pointerId, { id, hand, movedAt: performance.now(), waiting: null, timer: 0 });
            hand.move(event);
            surface.setPointerCapture(event.pointerId);
        });
        surface.addEventListener("pointermove", event => {
            const finger = this.fingers.get(event.pointerId);
            if (!finger) return;
            finger.waiting = event;
            if (!finger.timer) this.move(finger);
        });
        for (const type of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"]))
            surface.addEventListener(type, event => this.lift(event.pointerId));
        addEventListener("blur", () => this.liftAll());
        document.addEventListener("visibilitychange", () => this.liftAll());

        // A long press would open a menu, and Safari would zoom or magnify in spite of the style.
        for (const type of ["contextmenu", "touchstart", "gesturestart"])
            surface.addEventListener(type, event => event.cancelable && event.preventDefault(), { passive: false });
    }

    liftAll() {
        for (const pointer of [...this.fingers.keys()]) this.lift(pointer);
    }

    /**
     * Fast screens and mice move more often than the host needs. The last place always arrives.
     * @private
     * @param {Finger} finger
     */
    move(finger) {
        const wait = this.isBehind() ? MOVE_MS : finger.movedAt + MOVE_MS - performance.now();
        finger.timer = wait > 1 ? setTimeout(() => this.move(finger), wait) : 0;
        if (finger.timer || !finger.waiting) return;
        finger.hand.move(finger.waiting);
        finger.waiting = null;
        finger.movedAt = performance.now();
    }

    /**
     * @private
     * @param {number} pointer
     */
    lift(pointer) {
        const finger = this.fingers.get(pointer);
        if (!finger) return;
        this.fingers.delete(pointer);
        clearTimeout(finger.timer);
        if (finger.waiting) finger.hand.move(finger.waiting);
        finger.hand.lift();
    }
}
