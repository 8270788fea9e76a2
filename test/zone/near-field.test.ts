import { describe, expect, test } from 'vitest';
import { FenceIndex, solveScenario } from '../../src/index.js';
import { solveZone } from '../../src/zone/solver.js';
import { placer, towards } from '../support/link-budget.js';
import { referenceScenario } from '../support/samples.js';
import { zoneOf } from '../support/zones.js';

/** The field across a dish, as rim + (1 − rim)(1 − ρ²/a²): uniform, a 10 dB pedestal, and parabolic. */
const RIMS = [1, 10 ** -0.5, 0];

/**
 * The scalar aperture integral, with exact path lengths, as a share of the drone's power in dB: the worst of the
 * three illuminations, each scaled to the peak gain. It runs over circles round the drone's foot on the aperture.
 */
function couplingDb({ diameterM, frequencyMhz, peakGainDbi }, alongM, acrossM) {
  const [a, wavelengthM] = [diameterM / 2, 299.792458 / frequencyMhz];
  const [first, last] = [Math.max(0, acrossM - a), acrossM + a];
  const cycles = (Math.hypot(alongM, last) - Math.hypot(alongM, first)) / wavelengthM;
  const steps = Math.ceil(200 + 16 * cycles);
  const sums = [0, 0, 0, 0];
  for (let step = 0; step < steps; step++) {
    const t = first + ((step + 0.5) * (last - first)) / steps;
    const half = Math.acos(Math.max(-1, Math.min(1, (acrossM ** 2 + t * t - a * a) / (2 * acrossM * t))));
    const parabolic = half - ((acrossM ** 2 + t * t) * half - 2 * acrossM * t * Math.sin(half)) / (a * a);
    const pathM = Math.hypot(alongM, t);
    const weight = (2 * t * (last - first)) / steps / pathM;
    const phase = (2 * Math.PI * pathM) / wavelengthM;
    const [cos, sin] = [weight * Math.cos(phase), weight * Math.sin(phase)];
    for (const [at, part] of [half * cos, half * sin, parabolic * cos, parabolic * sin].entries())
      sums[at] += part;
  }
  const fields = RIMS.map(
    (rim) =>
      Math.hypot(rim * sums[0] + (1 - rim) * sums[2], rim * sums[1] + (1 - rim) * sums[3]) /
      ((Math.PI * a * a * (1 + rim)) / 2),
  );
  return peakGainDbi + 20 * Math.log10((Math.max(...fields) * wavelengthM) / (4 * Math.PI));
}

test("the integral gives the far field's link budget on the axis, far out", () => {
  const dish = { diameterM: 16.4, frequencyMhz: 1686.6, peakGainDbi: 47 };
  expect(couplingDb(dish, 100_000, 0.01)).toBeCloseTo(47 - 32.448 - 20 * Math.log10(1686.6 * 100), 1);
});

const BORESIGHT = { azimuthDeg: 0, elevationDeg: 60 };
const scenarioOf = (type, diameterM, frequencyMhz, singleDbmPerMhz, dbmPerMhz = -60) => ({
  ...referenceScenario('wallops'),
  antenna: { pattern: { type, diameterM }, pointing: { type: 'fixed', ...BORESIGHT } },
  receiver: { frequencyMhz, bandwidthMhz: 10 },
  drones: { emission: { type: 'flat', dbmPerMhz }, density: { type: 'uniform', perKm3: 0.1 } },
  airspace: { rangeM: 200_000 },
  protection: { singleDbmPerMhz },
});

describe.each([
  ['itu-ap8', 16.4, 1686.6, -112.26],
  ['itu-sa509', 35, 8450, -133.83],
  ['itu-sa509', 70, 2295, -135.59],
])('beside an %s dish of %d m', async (type, diameterM, frequencyMhz, limit) => {
  const { geofence, model } = await solveScenario(scenarioOf(type, diameterM, frequencyMhz, limit), {
    layers: 24,
  });
  const dish = { diameterM, frequencyMhz, peakGainDbi: model.pattern.peakGainDbi };
  const points = [];
  for (let alongM = diameterM / 2; alongM < 2 * model.pattern.farFieldM; alongM *= 1.4) {
    for (
      let acrossM = 0.02 * diameterM;
      acrossM < 4 * diameterM;
      acrossM += (acrossM < 1.5 * diameterM ? 0.05 : 0.2) * diameterM
    )
      points.push({ alongM, acrossM, couplingDb: couplingDb(dish, alongM, acrossM) });
  }

  test('no clear point passes the limit, for drones at -60 dBm/MHz', () => {
    const index = new FenceIndex([geofence]);
    const place = placer(model.airspace.frame.origin);
    const axis = towards(BORESIGHT);
    const sides = [
      [1, 0, 0],
      [0, -axis[2], axis[1]],
      [0, axis[2], -axis[1]],
    ];
    const over = points.filter((point) => point.couplingDb - 60 > limit);
    expect(over.filter(({ acrossM }) => acrossM > diameterM / 4).length).toBeGreaterThan(30);
    const positions = over.flatMap(({ alongM, acrossM }) =>
      sides.map((side) => place(axis.map((part, at) => part * alongM + side[at] * acrossM))),
    );
    const clear = positions.filter(
      ({ heightEllipsoidM, ...lonLat }) =>
        index.locate({ ...lonLat, heightM: heightEllipsoidM }).status === 'clear',
    );
    expect(clear).toEqual([]);
  });

  test.each([-80, -70, -60, -55, -50, -40])(
    'nor does one outside the smooth zone, at %d dBm/MHz',
    (emissionDbmPerMhz) => {
      const upward = { type: 'fixed', direction: { azimuthDeg: 0, elevationDeg: 90 } };
      const [region] = solveZone({ ...model, emissionDbmPerMhz, pointing: upward }).shape.regions(0, 0);
      const outside = points.filter(({ alongM, acrossM }) => {
        const elevationRad = Math.atan2(alongM, acrossM);
        return Math.hypot(alongM, acrossM) > region.reachM(elevationRad, elevationRad);
      });
      const worst = outside.reduce((a, b) => (b.couplingDb > a.couplingDb ? b : a), {
        couplingDb: -Infinity,
      });
      // A parabolic taper has a main lobe 5 % wider than the ITU's, which is up to 0.33 dB even in the far field.
      expect(worst.couplingDb + emissionDbmPerMhz - limit, JSON.stringify(worst)).toBeLessThan(0.35);
    },
  );
});

test('the column adds nothing to the volume of the zone, nor to a zone that is wider than it', async () => {
  const build = async (dbmPerMhz, more) => {
    const { model } = await solveScenario(scenarioOf('itu-ap8', 16.4, 1686.6, -112.26, dbmPerMhz), {
      layers: 1,
      maxVertices: 8,
    });
    const zone = solveZone({ ...model, pattern: { ...model.pattern, ...more } });
    // 15° off the boresight.
    return [zone.volumeM3, zone.shape.regions(0, 0)[0].reachM(Math.PI / 4, Math.PI / 4)];
  };
  const [quiet, pointLike] = [await build(-60), await build(-60, { diameterM: undefined })];
  expect(quiet[0]).toBe(pointLike[0]);
  expect(quiet[1]).toBeCloseTo((1.5 * 16.4) / Math.sin(Math.PI / 12), 6);
  expect(await build(-20)).toEqual(await build(-20, { diameterM: undefined }));
});

test('a criterion counts the drones in the column, which the needle of the pattern would miss', async () => {
  // The pattern passes this level within 480 m on the axis, in a few thousand m³. The column is some 90,000 m³.
  const perKm3 = 2;
  const scenario = scenarioOf('itu-ap8', 16.4, 1686.6, 0);
  const { geofence } = await solveScenario(
    {
      ...scenario,
      drones: { ...scenario.drones, density: { type: 'uniform', perKm3 } },
      airspace: { rangeM: 5000 },
      protection: { criteria: [{ dbmPerMhz: -103.6, percentOfTime: 0.005 }] },
    },
    { layers: 4 },
  );
  expect(geofence.decidedBy).toBe('criteria');
  const place = placer({ ...geofence.station, heightEllipsoidM: geofence.station.groundEllipsoidM + 12 });
  const { heightEllipsoidM, ...lonLat } = place(
    towards(BORESIGHT, 100).map((part, at) => part + (at === 0 ? 8 : 0)),
  );
  expect(new FenceIndex([geofence]).locate({ ...lonLat, heightM: heightEllipsoidM }).status).toBe('inside');
});

test('a direct fence must hold the column, also where the zone of the totals is wider', async () => {
  const { shape, demands } = await zoneOf({
    ...referenceScenario('wallops'),
    protection: { criteria: 'metsat' },
  });
  const reachM = ({ regions }, elevationDeg) =>
    regions(Math.PI, Math.PI)[0].reachM((elevationDeg * Math.PI) / 180, (elevationDeg * Math.PI) / 180);
  // The dish looks 46° up, and its near field is 3,026 m long.
  expect(reachM(demands.required, 46)).toBeCloseTo(3026, -1);
  expect(reachM(demands.required, 16) / (3 * 16.4)).toBeCloseTo(1, 1);
  expect(reachM(shape, 16)).toBeGreaterThan(3 * 16.4);
});
