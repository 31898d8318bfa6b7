// The browser's side of a projection: kiosk mode or the buttons, full screen, and a screen that stays on.

import { element } from "./elements.js";

const IDLE_MS = 3000, WAKE_LOCK_MS = 5000;

/**
 * @typedef {object} Extras what only some browsers have
 * @property {{request: (kind: "screen") => Promise<{released: boolean}>}} [wakeLock]
 * @property {{lock: () => Promise<void>}} [keyboard]
 */
const extras = /** @type {Extras} */ (/** @type {unknown} */ (navigator));

/** A refusal leaves the window as it is, which is plain to see. */
function fillScreen() {
    if (document.fullscreenEnabled)
        document.documentElement.requestFullscreen({ navigationUI: "hide" }).catch(() => {});
}

/** The system takes the lock away whenever the page is hidden, or to save a battery. */
export async function stayAwake() {
    for (let lock = { released: true }; extras.wakeLock;) {
        if (lock.released && !document.hidden) lock = await extras.wakeLock.request("screen").catch(() => lock);
        await new Promise(resolve => setTimeout(resolve, WAKE_LOCK_MS));
    }
}

export function beKiosk() {
    document.documentElement.classList.add("kiosk");
    for (const type of ["keydown", "keyup", "contextmenu", "auxclick", "mouseup", "wheel", "dragover", "drop"])
        addEventListener(type, event => event.preventDefault(), { capture: true, passive: false });
    // In full screen, this gives the page the browser's own keys too, such as Escape and Ctrl+W.
    if (extras.keyboard) extras.keyboard.lock().catch(() => {});
    addEventListener("pointerup", () => {
        if (innerWidth < screen.width || innerHeight < screen.height) fillScreen();
    });
}

/** They fade with the cursor, and come back when the mouse moves. */
export function showButtons() {
    element("controls", HTMLElement).hidden = false;
    let timer = 0;
    const wake = () => {
        document.body.classList.remove("idle");
        clearTimeout(timer);
        timer = setTimeout(() => document.body.classList.add("idle"), IDLE_MS);
    };
    addEventListener("pointermove", event => event.pointerType === "mouse" && wake());
    element("more", HTMLElement).onclick = wake;
    wake();

    const button = element("fullscreen", HTMLElement);
    button.hidden = !document.fullscreenEnabled;
    button.onclick = () => document.fullscreenElement ? document.exitFullscreen() : fillScreen();
}
