import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { lonLatAfter, stepBetween } from '../../src/geo/geodesic.js';
import { geodesic } from '../support/made-up-fences.js';

test('steps over the ground agree with GeographicLib within 1 cm, short or long, and across 180°', () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 2000; trial++) {
    const [lonDeg, latDeg] = [trial % 4 ? 360 * random() - 180 : 179.999, 170 * random() - 85];
    const [azimuthRad, lengthM] = [2 * Math.PI * random(), 1500 * random()];
    const { lon2, lat2, azi2 } = geodesic.Direct(latDeg, lonDeg, (azimuthRad * 180) / Math.PI, lengthM);
    const on = (angleRad) => [lengthM * Math.sin(angleRad), lengthM * Math.cos(angleRad)];

    const [toLonDeg, toLatDeg] = lonLatAfter([lonDeg, latDeg], on(azimuthRad));
    expect(geodesic.Inverse(lat2, lon2, toLatDeg, toLonDeg).s12).toBeLessThan(0.01);
    const [step, expected] = [stepBetween([lonDeg, latDeg], [lon2, lat2]), on((azi2 * Math.PI) / 180)];
    expect(Math.hypot(step[0] - expected[0], step[1] - expected[1])).toBeLessThan(0.01);
  }
});
