import { expect, test } from 'vitest';
import { loft } from '../../plugin/cesium/loft.js';
import { drawGeofence } from '../../src/formats/drawing/draw.js';
import { buildSample } from '../support/samples.js';

/** By the divergence theorem, which gives the right sign and size only for a closed skin that faces outward. */
function volumeInsideM3(corners) {
  let sum = 0;
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = corners.slice(first, first + 3);
    for (const [i, j, k] of [
      [0, 1, 2],
      [1, 2, 0],
      [2, 0, 1],
    ])
      sum += a[i] * (b[j] * c[k] - b[k] * c[j]);
  }
  return sum / 6;
}

test.each(['wallops', 'svalbard', 'suitland-hrpt'])(
  'the skin drawn for %s holds the volume of its zone',
  async (id) => {
    const { geofence, zones } = await buildSample(id);
    const corners = loft(drawGeofence(geofence, zones).zones[0].cuts, (azimuthDeg, [outM, upM]) => {
      const azimuthRad = (azimuthDeg * Math.PI) / 180;
      return [outM * Math.sin(azimuthRad), outM * Math.cos(azimuthRad), upM];
    });
    expect(Math.abs(volumeInsideM3(corners) / geofence.volumeM3 - 1)).toBeLessThan(0.03);
  },
);
