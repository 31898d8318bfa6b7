// Joins the connection and the picture.

import { Connection } from "./connection.js";
import { Renderer } from "./render/renderer.js";

const renderer = new Renderer(/** @type {HTMLCanvasElement} */ (document.getElementById("picture")));
const view = new URLSearchParams(location.search).get("view");

new Connection(message => {
    if (message.type === "water") renderer.setWater(message);
    if (message.type === "mask") renderer.setMask(message);
    if (message.type === "network") renderer.setNetwork(message);
    if (message.type === "links") renderer.setLinks(message);
    if (message.type === "settings") renderer.setSettings(view ? { ...message, view } : message);
});

/** @param {number} now */
function draw(now) {
    requestAnimationFrame(draw);
    renderer.draw(now);
}
requestAnimationFrame(draw);
