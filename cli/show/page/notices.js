// Says in plain words what is wrong: one notice for each topic.

import { element } from "./elements.js";

/**
 * @typedef {"address" | "camera" | "floor" | "graphics" | "host" | "picture" | "region" | "role" | "storage"} Topic
 */

/** @type {Map<Topic, {line: HTMLElement, timer: number}>} */
const notices = new Map();

/**
 * The console gets it too, since a kiosk shows no text.
 * @param {Topic} topic
 * @param {string} text empty takes the notice away
 * @param {number} [seconds] after which it goes by itself
 */
export function tell(topic, text, seconds) {
    const old = notices.get(topic);
    if (old) {
        if (old.line.textContent === text) return;
        clearTimeout(old.timer);
        old.line.remove();
        notices.delete(topic);
    }
    if (!text) return;
    console.warn(text);
    const line = element("notices", HTMLElement).appendChild(document.createElement("p"));
    line.className = "card";
    line.textContent = text;
    notices.set(topic, { line, timer: seconds ? setTimeout(() => tell(topic, ""), 1000 * seconds) : 0 });
}
