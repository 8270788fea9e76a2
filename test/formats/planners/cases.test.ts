// Flights that obeyed the flat fence of version 0.1.0, and were in the beam or the published fence all the same.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/base/random.js';
import { writeFormat } from '../../../src/formats/table.js';
import { beamfence, scratchFolder } from '../../support/cli.js';
import { buildSample } from '../../support/samples.js';
import { startServer } from '../../support/server.js';
import { asReleased, groundCase, groundFence } from '../../verdict/ground-cases.js';
import { passesOf } from '../utm/made-up.js';
import { areaM2, escapes, holder } from './judges.js';
import { pointsOf, prismsBelow, shadowAreaM2 } from './prisms.js';
import { readPlan } from './readers.js';
import { build, dish, exported } from './stations.js';

const low = { flightCeilingM: 120 };

test("a line at 80 m is inside Wallops's flat fence wherever it is inside the published one", async () => {
  const built = await buildSample('wallops');
  const { station, prisms } = built.geofence;
  const inPrisms = holder(
    prisms.map(({ rings, lowerAmslM, upperAmslM }) => ({ rings, floorM: lowerAmslM, ceilingM: upperAmslM })),
  );
  const grid = Array.from({ length: 6000 }, (_, at) => [
    station.lonDeg - 0.005 + (at % 200) / 20_000,
    37.9405 + Math.floor(at / 200) / 4000,
    station.groundAmslM + 80,
  ]);
  const inside = grid.filter(inPrisms);
  expect(inside.length).toBeGreaterThan(100);
  expect(escapes((await exported('qgc-plan', built, low)).areas, inside)).toEqual([]);
});

test('a direct fence, which does not hold the smooth zone, is held in 1.05 times its shadow', async () => {
  const protection = { meanDbmPerMhz: -128 };
  const built = await build(dish({ protection, fence: { method: 'direct', layers: 6, maxVertices: 300 } }));
  expect(built.geofence.method).toBe('direct');
  const prisms = prismsBelow(built.geofence, 120);
  const { areas } = await exported('qgc-plan', built, low);
  expect(escapes(areas, pointsOf(prisms, 1000, seededRandom(5)))).toEqual([]);
  expect(areaM2(areas) / shadowAreaM2(prisms)).toBeLessThanOrEqual(1.05);
});

describe('a drone 100 m above a ridge at 12.2 km', () => {
  const drone = [8, 46.890259];

  test('is said to be above a level ceiling, and is fenced under one that follows the terrain', async () => {
    const built = { geofence: await groundFence('ridge-15km.json') };
    const level = await exported('qgc-plan', built, low);
    expect(holder(level.areas)(drone)).toBe(false);
    expect(level.said).toMatch(/whichever is lower[\s\S]*“Flight ceiling above the terrain” to 120/);
    expect(escapes((await exported('qgc-plan', built, { flightCeilingAglM: 120 })).areas, [drone])).toEqual(
      [],
    );
  });

  test('is said to be unassessed when the range stops short of it', async () => {
    const { said } = await exported('dji', { geofence: await groundFence('ridge-10km.json') });
    expect(said).toContain('more than 10 km from the station was not assessed');
    expect((await exported('dji', await buildSample('wallops'), low)).said).not.toContain('was not assessed');
  });
});

describe('a drone at 119 m, whose margin of 20 m reaches the beam above a ceiling of 120 m', () => {
  const drone = [8, 46.977332];

  test('is fenced', async () => {
    const geofence = await groundFence('margin-ceiling120.json');
    expect(escapes((await exported('qgc-plan', { geofence }, low)).areas, [drone])).toEqual([]);
  });

  test('is fenced when only the flag gives the margin', async () => {
    const { fence: _, ...scenario } = JSON.parse(readFileSync(groundCase('margin-ceiling120.json'), 'utf8'));
    const path = join(scratchFolder(), 'bare.json');
    writeFileSync(path, JSON.stringify(scenario));
    const { stdout } = await beamfence([
      'build',
      path,
      '-f',
      'qgc-plan',
      '--flight-ceiling',
      '120',
      '--margin',
      '20',
    ]);
    expect(escapes(readPlan(stdout), [drone])).toEqual([]);
  });

  test('is above all that a fence can promise if it was not solved for that margin', async () => {
    const bare = await groundFence('margin-ceiling120.json', { marginM: 0 });
    const older = asReleased(await groundFence('margin-ceiling120.json'));
    await expect(exported('dji', { geofence: older }, low)).rejects.toThrow(
      'only up to 100 m above its ground with a margin of 20 m',
    );
    expect((await exported('dji', { geofence: older })).said).toContain('holds only up to 100 m');

    const server = await startServer({ features: ['zones'] });
    await server.store(bare);
    const ask = (query) =>
      server.get(`/api/zones/${bare.id}?format=qgc-plan&marginM=20&envelope=true&${query}`);
    expect((await ask('flightCeilingM=120')).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining('fence.marginM: 20'),
    });
    expect((await ask('flightCeilingM=100&speedMps=12&airframe=multirotor')).body.warnings.join()).toContain(
      '41 m to stop',
    );
  });
});

test.each([
  ['2026-06-01T00:00:00Z', 'at no time'],
  ['2026-12-25T06:00:00Z', 'only from 2027-01-01T00:00:00.000Z until 2027-01-01T06:00:00.000Z'],
])('a fence from elements of %s is said to hold %s', async (epoch, when) => {
  const period = ['2027-01-01T00:00:00Z', '2027-01-02T00:00:00Z'];
  const geofence = {
    ...passesOf(period, [period]),
    elements: { earliestEpoch: epoch, latestEpoch: epoch, maxAgeDays: 7 },
  };
  for (const format of ['qgc-plan', 'kml', 'ed318']) {
    const { warnings } = await writeFormat(format, [geofence]);
    expect(warnings.join(), format).toContain(`too old, so this fence holds ${when}.`);
  }
});
