import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';

const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** A file among other people's data, which is read in place and never committed. */
export const sharedPath = (path = '') => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
export const chromiumPath = process.env.BEAMFENCE_CHROMIUM ?? onPath('chromium', 'chromium-browser');
/** A PostgreSQL database in which the tests may create and drop schemas. */
export const postgresUrl = process.env.BEAMFENCE_TEST_POSTGRES;
export const nginxPath = onPath('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
/** The folder of `initdb`, which Debian keeps off the PATH. */
export const postgresPrograms = [
  ...(existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : []).map((version) =>
    join(DEBIAN_POSTGRES, version, 'bin'),
  ),
  ...(process.env.PATH ?? '').split(delimiter),
].find((folder) => existsSync(join(folder, 'initdb')));

const present = {
  initdb: Boolean(postgresPrograms),
  nginx: Boolean(nginxPath),
  promtool: Boolean(onPath('promtool')),
  shared: existsSync(sharedPath('data')),
  chromium: Boolean(chromiumPath),
  gdal: Boolean(onPath('ogrinfo')),
  proj: Boolean(onPath('cct')),
  pyproj: existsSync('/usr/lib/python3/dist-packages/pyproj'),
  postgres: Boolean(postgresUrl),
};

/** `testWith('gdal', 'shared')(title, body)` is a test that says what it lacks when it is skipped. */
export function testWith(...needs) {
  const missing = needs.filter((need) => !present[need]);
  return (title, body, timeout?) =>
    test(
      title,
      missing.length > 0 ? (context) => context.skip(`needs ${missing.join(', ')}`) : body,
      timeout,
    );
}
