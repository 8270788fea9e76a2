import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/node/package.js';
import { startServer } from '../support/server.js';

test.each(['Cesium.js', 'index.js', 'Widgets/widgets.css'])(
  '/cesium/%s is as Cesium ships it',
  async (name) => {
    const server = await startServer({ features: ['zones', 'app'] });
    const response = await fetch(`${server.url}/cesium/${name}`);
    expect(response.headers.get('access-control-allow-origin')).toBe('*');
    const shipped = readFileSync(packagePath(`node_modules/cesium/Build/Cesium/${name}`));
    expect(shipped.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
  },
);
