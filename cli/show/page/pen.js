// Flat drawing, in CSS pixels.

/**
 * @typedef {import("./render/types.js").Point} Point
 * @typedef {CanvasRenderingContext2D} Pen
 */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {CanvasRenderingContext2DSettings} [settings]
 */
export function pen(canvas, settings) {
    const context = canvas.getContext("2d", settings);
    if (!context) throw new Error("The browser cannot draw.");
    return context;
}

/**
 * Draws anew on a canvas that covers the window, inside the keystone's corners.
 * @param {Pen} pen
 * @param {number[]} corners
 * @param {(pen: Pen) => void} draw
 */
export function paint(pen, corners, draw) {
    const width = Math.round(innerWidth * devicePixelRatio), height = Math.round(innerHeight * devicePixelRatio);
    if (pen.canvas.width !== width || pen.canvas.height !== height) Object.assign(pen.canvas, { width, height });
    pen.clearRect(0, 0, width, height);
    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.beginPath();
    trace(pen, [0, 2, 4, 6].map(i => ({ x: corners[i] * innerWidth, y: corners[i + 1] * innerHeight })));
    pen.clip();
    draw(pen);
    pen.restore();
}

/**
 * A line that goes beyond the keystone's horizon, where points are NaN, is left out.
 * @param {Pen} pen
 * @param {Point[]} points
 */
export function trace(pen, points) {
    if (points.some(({ x }) => Number.isNaN(x))) return;
    points.forEach(({ x, y }, i) => i ? pen.lineTo(x, y) : pen.moveTo(x, y));
}

/**
 * @param {Pen} pen
 * @param {string} colour
 * @param {Point[][]} shapes
 */
export function fill(pen, colour, shapes) {
    pen.beginPath();
    shapes.forEach(shape => trace(pen, shape));
    pen.fillStyle = colour;
    pen.fill();
}

/**
 * White letters with a dark rim.
 * @param {Pen} pen
 * @param {number} size
 * @returns {(text: string, centre: Point, mostWidth: number) => void}
 */
export function writer(pen, size) {
    Object.assign(pen, { font: `500 ${size}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle",
        lineJoin: "round", lineWidth: 3, strokeStyle: "rgba(0, 20, 32, 0.6)", fillStyle: "#fff" });
    return (text, { x, y }, mostWidth) => {
        pen.strokeText(text, x, y, mostWidth);
        pen.fillText(text, x, y, mostWidth);
    };
}
