import { chromium } from 'playwright-core';

/** Only stops a hang: software WebGL on a busy machine is very slow. */
export const PATIENCE_MS = Number(process.env.BEAMFENCE_PATIENCE_MS ?? 150_000);
export const PHONE = { width: 390, height: 844 };
export const TABLET = { width: 820, height: 1180 };

/** No name resolves in this browser, so a page that asked for anything beyond loopback would not get it. */
export const launchChromium = (executablePath, flags = []) =>
  chromium.launch({
    executablePath,
    args: [
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--no-proxy-server',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      // Otherwise the page round the globe is drawn by the stand-in for a graphics card too, at several times the cost.
      '--disable-gpu-rasterization',
      '--disable-gpu-compositing',
      ...flags,
    ],
  });

/** Smooth edges and a finely tiled globe are most of what software WebGL spends its time on. */
function drawRoughly() {
  for (const name of ['beamfence', 'viewer']) {
    Object.defineProperty(globalThis, name, {
      configurable: true,
      set(value) {
        const { scene } = value.widget ?? value;
        scene.msaaSamples = 1;
        scene.globe.maximumScreenSpaceError = 32;
        Object.defineProperty(globalThis, name, { value });
      },
    });
  }
}

/**
 * Software WebGL takes seconds over each frame, and a globe needs dozens before its tiles have loaded.
 * So Cesium does all its work, but its triangles are filled in only for a frame that is looked at or picked in.
 */
function paintOnRequest() {
  globalThis.painted = (scene, look = () => undefined) => {
    globalThis.isPainting = true;
    scene.requestRender();
    scene.render();
    globalThis.isPainting = false;
    return look();
  };
  for (const name of ['drawElements', 'drawArrays']) {
    const draw = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...given) {
      // Cesium also draws to reproject imagery, into a target of its own.
      const isTile = this.getParameter(this.VIEWPORT)[2] === 256;
      const { scene } = globalThis.beamfence?.widget ?? globalThis.viewer ?? {};
      if (globalThis.isPainting || !scene || scene.frameState.passes.pick || isTile) draw.apply(this, given);
    };
  }
}

/** A page, with all that it logs as an error or asks of another host. The camera jumps instead of flying. */
export async function newPage(browser, { rough = true, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1100, height: 700 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  if (rough) await context.addInitScript(drawRoughly);
  await context.addInitScript(paintOnRequest);
  const faults: string[] = [];
  context.on(
    'console',
    (message) => message.type() === 'error' && faults.push(`${message.text()} ${message.location().url}`),
  );
  context.on('weberror', (fault) => faults.push(String(fault.error().stack)));
  context.on('request', (request) => {
    if (!/^(data:|(blob:)?http:\/\/127\.0\.0\.1[:/])/.test(request.url()))
      faults.push(`asked for ${request.url()}`);
  });
  return { page: await context.newPage(), faults };
}

/** Waits until the app, or a page with a global `viewer`, has drawn all that it is going to. */
export async function drawn(page) {
  await page.waitForFunction(() => Boolean(globalThis.beamfence ?? globalThis.viewer?.beamfence));
  await page.evaluate(async (patienceMs) => {
    const { widget, layer } = globalThis.beamfence ?? { widget: viewer, layer: viewer.beamfence };
    const untilMs = performance.now() + patienceMs;
    // Cesium otherwise loads tiles for 5 ms a frame.
    widget.scene.globe._surface._loadQueueTimeSlice = 1000;
    let rendered = true;
    const stop = widget.scene.postRender.addEventListener(() => {
      rendered = true;
    });
    for (let quiet = 0; quiet < 3; ) {
      rendered = false;
      await layer.settled();
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20)));
      const waiting = document.querySelector('.waiting, [aria-busy=true]');
      const busy =
        (rendered && 'frames') || (!widget.scene.globe.tilesLoaded && 'tiles') || waiting?.className;
      if (busy && performance.now() > untilMs) throw new Error(`still busy: ${busy}`);
      quiet = busy ? 0 : quiet + 1;
    }
    stop();
  }, PATIENCE_MS);
}

/** Where a position is on the app's page. */
export const pointOf = (page, position) =>
  page.evaluate((given) => {
    const { layer, widget } = beamfence;
    const { x, y } = widget.scene.cartesianToCanvasCoordinates(layer.positionOf(given));
    const { left, top } = widget.canvas.getBoundingClientRect();
    return [left + x, top + y];
  }, position);

/** A screenshot of the app, once its globe is drawn. */
export async function picture(page, options = {}) {
  await drawn(page);
  await page.evaluate(() => {
    // A frame that came after would be left blank.
    beamfence.widget.useDefaultRenderLoop = false;
    painted(beamfence.widget.scene);
  });
  const image = await page.screenshot(options);
  await page.evaluate(() => {
    beamfence.widget.useDefaultRenderLoop = true;
  });
  return image;
}

/**
 * The share of the globe's pixels in each colour, as `blue`, and their centre on the page, as `blueX` and `blueY`.
 * A canvas can only be read in the task that drew it.
 */
export const colourShares = (page) =>
  page.evaluate(() => {
    const { scene } = globalThis.beamfence?.widget ?? viewer;
    const { width, height } = scene.canvas;
    const copy = new OffscreenCanvas(width, height).getContext('2d');
    painted(scene, () => copy.drawImage(scene.canvas, 0, 0));
    const { data } = copy.getImageData(0, 0, width, height);
    const box = scene.canvas.getBoundingClientRect();
    const colours = {
      orange: (r, g, b) => r > g && g > b + 25 && g > 120,
      blue: (r, g, b) => b > g && b > r + 50,
      pink: (r, g, b) => r > g + 25 && b > g,
      violet: (r, g, b) => b > g + 15 && r >= g && b > r,
      red: (r, g, b) => r > g + 90 && g > b,
      green: (r, g, b) => g > r + 50 && g > b + 10,
      grey: (r, g, b) => r > 100 && r < 215 && b > r && b < r + 25 && g >= r,
      ink: (r, g, b) => r + g + b < 300 && Math.abs(r - b) < 60,
    };
    const found = {};
    for (const [name, matches] of Object.entries(colours)) {
      let [count, sumX, sumY] = [0, 0, 0];
      for (let pixel = 0; pixel < width * height; pixel++) {
        if (!matches(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2])) continue;
        count++;
        sumX += (pixel % width) + 0.5;
        sumY += Math.floor(pixel / width) + 0.5;
      }
      found[name] = count / (width * height);
      found[`${name}X`] = box.left + (box.width * sumX) / count / width;
      found[`${name}Y`] = box.top + (box.height * sumY) / count / height;
    }
    return found;
  });
