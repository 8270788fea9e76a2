import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import express, { type RequestHandler, Router } from 'express';
import { packagePath } from '../../node/package.js';
import type { Feature } from '../context.js';
import { securityHeaders } from '../http/headers.js';
import { type AppSettings, originOf, resolveTiles, type Tiles } from './settings.js';

/** Cesium compiles WebAssembly as it loads, and writes style attributes and data: images into its credits. */
function pagePolicy(tiles: Tiles | null): string {
  const tileOrigin = tiles ? ` ${originOf(tiles)}` : '';
  return [
    "default-src 'self'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self' 'unsafe-inline'",
    `img-src 'self' data: blob:${tileOrigin}`,
    `connect-src 'self'${tileOrigin}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

function withHeaders(headers: Record<string, string>): RequestHandler {
  return (_request, response, next) => {
    response.set(headers);
    next();
  };
}

/** The page's URLs are relative, so under a sub-path its own must end in a slash. */
const endWithSlash: RequestHandler = (request, response, next) => {
  const [path, query] = request.originalUrl.split(/(?=\?)/, 2);
  if (path.endsWith('/')) next();
  else response.redirect(308, `./${path.slice(path.lastIndexOf('/') + 1)}/${query ?? ''}`);
};

/** The package keeps this file compressed, to stay small. */
const sendCesiumModule: RequestHandler = async (_request, response) => {
  const packed = await readFile(packagePath('dist/cesium-assets/index.js.gz'));
  response.type('js').send(await promisify(gunzip)(packed));
};

export const feature: Feature = {
  settings: {
    offline: {
      flag: '--offline',
      env: 'BEAMFENCE_OFFLINE',
      help: "load no map tiles: the app uses Cesium's own imagery, with range rings",
    },
    tileUrl: {
      flag: '--tile-url <url>',
      env: 'BEAMFENCE_TILE_URL',
      help: "the app's base map, with {z}, {x} and {y} (default: OpenStreetMap)",
    },
    tileAttribution: {
      flag: '--tile-attribution <text>',
      env: 'BEAMFENCE_TILE_ATTRIBUTION',
      help: 'the credit that those tiles require',
    },
  },

  start({ router, options }) {
    const settings: AppSettings = { tiles: resolveTiles(options.settings) };
    const page = [
      securityHeaders,
      withHeaders({
        'Content-Security-Policy': pagePolicy(settings.tiles),
        // OpenStreetMap refuses tiles to a page that sends no referrer.
        'Referrer-Policy': 'strict-origin-when-cross-origin',
      }),
    ];
    const forAnyPage = withHeaders({
      'Access-Control-Allow-Origin': '*',
      'Cross-Origin-Resource-Policy': 'cross-origin',
    });
    const files = (folder: string, cache: { maxAge?: string; immutable?: boolean } = {}): RequestHandler =>
      express.static(folder, { index: false, redirect: false, ...cache });

    router.use(
      Router()
        .get('/', page, endWithSlash, express.static(packagePath('dist/app'), { redirect: false }))
        .get('/settings.json', page, ((_request, response) => response.json(settings)) as RequestHandler)
        .use('/assets', page, files(packagePath('dist/app/assets'), { maxAge: '1y', immutable: true }))
        .get('/cesium/index.js', page, forAnyPage, sendCesiumModule)
        .use('/cesium', page, forAnyPage, files(packagePath('dist/cesium-assets')))
        .use('/plugin', page, forAnyPage, files(packagePath('dist/cesium'))),
    );
  },
};
