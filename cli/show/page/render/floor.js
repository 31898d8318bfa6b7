// Loads the picture that the user has named for the floor.

const LARGEST_SIDE = 4096;

/**
 * What is transparent becomes white.
 * @param {number} version
 * @param {number} largestTexture
 */
export async function loadFloor(version, largestTexture) {
    const image = new Image();
    image.src = `floor?v=${version}`;
    await image.decode();
    const scale = Math.min(1, Math.min(LARGEST_SIDE, largestTexture) / Math.max(image.width, image.height));
    const canvas = document.createElement("canvas");
    canvas.width = Math.max(1, Math.round(image.width * scale));
    canvas.height = Math.max(1, Math.round(image.height * scale));
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.imageSmoothingQuality = "high";
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas;
}
