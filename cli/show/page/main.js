// Starts the page, as soon as the browser can draw it.

import { element } from "./elements.js";
import { tell } from "./notices.js";
import { readOptions } from "./options.js";
import { Renderer } from "./render/renderer.js";
import { beKiosk, showButtons, stayAwake } from "./screen.js";
import { Show } from "./show.js";

const RETRY_MS = 5000;

/**
 * For the browser's console, and for tests.
 * @type {Renderer | undefined}
 */
export let renderer;

const options = readOptions();
if (options.kiosk) beKiosk();
else showButtons();
stayAwake();
start();

function start() {
    const canvas = element("picture", HTMLCanvasElement);
    try {
        renderer = new Renderer(canvas);
    } catch (error) {
        console.warn(error);
        tell("graphics", "This browser cannot draw the water: it needs WebGL 2. Switch on its graphics acceleration, " +
            "or use a recent Chrome, Firefox or Safari.");
        // A kiosk may start before its graphics driver.
        setTimeout(start, RETRY_MS);
        return;
    }
    tell("graphics", "");
    const show = new Show(canvas, renderer, options);
    requestAnimationFrame(function draw(now) {
        requestAnimationFrame(draw);
        show.draw(now);
    });
}
