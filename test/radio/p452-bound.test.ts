import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { excessLossBound } from '../../src/radio/p452/bound.js';
import { climateOf } from '../../src/radio/p452/climate.js';
import { p452Path } from '../../src/radio/p452/loss.js';

/** BEAMFENCE_RUNS=1000 BEAMFENCE_SEED=7 searches longer, and elsewhere. */
const PATHS = 500 * Number(process.env.BEAMFENCE_RUNS ?? 20);
const ANOMALOUS_RADIUS_KM = 3 * 6371;

test('the bound never claims more loss than the whole of P.452, and is close to it behind a near ridge', () => {
  const random = seededRandom(Number(process.env.BEAMFENCE_SEED ?? 1));
  const between = (low, high) => low * (high / low) ** random();
  const oneOf = (...values) => values[Math.floor(random() * values.length)];
  const nearGapsDb = [];
  let hidden = 0;
  for (let run = 0; run < PATHS; run++) {
    const pathKm = between(0.3, 400);
    const steps = Math.ceil(between(4, 120));
    const hillsM = Math.min(200 * pathKm, oneOf(0, between(1, 1500)));
    const waves = Array.from({ length: 4 }, () => [between(1, 40), 7 * random(), random() / 2]);
    const distancesKm = Array.from({ length: steps + 1 }, (_, step) => (pathKm * step) / steps);
    const groundAmslM = distancesKm.map((km) =>
      waves.reduce(
        (sum, [turns, phase, share]) => sum + hillsM * share * Math.sin((turns * km) / pathKm + phase) ** 2,
        0,
      ),
    );
    const [antennaM, droneM] = [groundAmslM[0] + between(1, 50), groundAmslM[steps] + between(1, 3000)];
    if (Math.abs(droneM - antennaM) > 1000 * pathKm) continue;
    const settings = {
      frequencyGhz: between(0.1, 50),
      deltaN: between(10, 100),
      n0: between(250, 450),
      seaFraction: oneOf(0, 0, random(), 1),
      maxShieldingDb: Infinity,
    };
    const [latDeg, percentOfTime] = [89 * random(), oneOf(50, 20, between(0.001, 50))];
    const longestLandKm = (1 - settings.seaFraction) * pathKm * oneOf(1, random());
    const climate = climateOf({
      ...settings,
      latDeg,
      longestLandKm,
      longestInlandKm: longestLandKm * oneOf(1, random()),
    });
    const path = p452Path({
      profile: { distancesKm, groundAmslM, firstAntennaAmslM: antennaM, secondAntennaAmslM: droneM },
      climate,
      frequencyGhz: settings.frequencyGhz,
      polarisation: oneOf('vertical', 'horizontal'),
    });
    const freeDb =
      92.4 + 20 * Math.log10(settings.frequencyGhz * Math.hypot(pathKm, (droneM - antennaM) / 1000));
    const excessDb = path.lossesAt(percentOfTime).basicDb - freeDb;

    const slopeOf = (heightM, km) => (heightM - antennaM) / (1000 * km) - km / (2 * ANOMALOUS_RADIUS_KM);
    const slopes = distancesKm.slice(1, -1).map((km, inner) => slopeOf(groundAmslM[inner + 1], km));
    // The fence may know of any one edge, and of the path's length only roughly.
    const edge = oneOf(slopes.indexOf(Math.max(...slopes)), Math.floor(random() * slopes.length));
    const isExact = random() < 0.5;
    const boundDb = excessLossBound(settings, {
      percentOfTime,
      latDeg: latDeg + (isExact ? 0 : 3 * random()),
    })({
      nearKm: pathKm * (isExact ? 1 : random()),
      farKm: pathKm * (isExact ? 1 : oneOf(1 + random(), Infinity)),
      endSlope: slopeOf(droneM, pathKm),
      edgeSlope: slopes[edge],
      edgeKm: distancesKm[edge + 1],
      nearestAtKm: (slope) => distancesKm[slopes.findIndex((other) => other >= slope) + 1],
    });
    expect(boundDb, JSON.stringify({ run, settings, pathKm, percentOfTime })).toBeLessThanOrEqual(
      excessDb + 1e-9,
    );
    if (boundDb > 10) hidden++;
    if (isExact && boundDb > 10 && pathKm < 10 && settings.seaFraction === 0)
      nearGapsDb.push(excessDb - boundDb);
  }
  expect(hidden).toBeGreaterThan(0.03 * PATHS);
  expect(nearGapsDb.sort((a, b) => a - b)[nearGapsDb.length >> 1]).toBeLessThan(8);
});
