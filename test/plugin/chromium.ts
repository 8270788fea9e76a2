import { chromium } from 'playwright-core';

export const DESKTOP = { width: 1440, height: 900 };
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
      ...flags,
    ],
  });

/** A page, with all that it logs as an error or asks of another host. The camera jumps instead of flying. */
export async function newPage(browser, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1100, height: 700 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(120_000);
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
  await page.evaluate(`(async () => {
    const { widget: { scene }, layer } = globalThis.beamfence ?? { widget: viewer, layer: viewer.beamfence };
    let rendered = true;
    const stop = scene.postRender.addEventListener(() => { rendered = true; });
    for (let quiet = 0; quiet < 3; quiet = rendered || !scene.globe.tilesLoaded || document.querySelector('.waiting, [aria-busy=true]') ? 0 : quiet + 1) {
      rendered = false;
      await layer.settled();
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20)));
    }
    stop();
  })()`);
}
