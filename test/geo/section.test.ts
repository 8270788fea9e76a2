import proj4 from 'proj4';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { RAD_PER_DEG } from '../../src/base/units.js';
import { StationFrame } from '../../src/geo/frame.js';
import { Section, sectionErrorM } from '../../src/geo/section.js';
import { placer, towards } from '../support/link-budget.js';

const geocentric = proj4('EPSG:4326', '+proj=geocent +datum=WGS84');

/** Where the vertical through a point meets the antenna's horizontal plane, and the point's rise, by proj4. */
function truePlace(origin, enu) {
  const place = placer(origin);
  const ecefOf = ({ lonDeg, latDeg, heightEllipsoidM }) =>
    geocentric.forward([lonDeg, latDeg, heightEllipsoidM]);
  const from = ecefOf(origin);
  const offset = (position) => ecefOf(position).map((value, axis) => value - from[axis]);
  const axes = [0, 1, 2].map((axis) => offset(place([0, 1, 2].map((other) => (other === axis ? 1e5 : 0)))));
  const point = place(enu);
  const [low, high] = [0, 1e5].map((heightEllipsoidM) => {
    const [x, y, z] = offset({ ...point, heightEllipsoidM });
    return axes.map((axis) => (x * axis[0] + y * axis[1] + z * axis[2]) / 1e5);
  });
  const share = low[2] / (low[2] - high[2]);
  return {
    eastM: low[0] + share * (high[0] - low[0]),
    northM: low[1] + share * (high[1] - low[1]),
    aboveAntennaM: point.heightEllipsoidM - origin.heightEllipsoidM,
  };
}

test('a section misplaces no point by more than its bounds, from below the horizon to the zenith', () => {
  const random = seededRandom(4);
  const worst = { vertical: 0, horizontal: 0 };
  for (let draw = 0; draw < 5000; draw++) {
    const origin = {
      lonDeg: 360 * random() - 180,
      latDeg: 170 * random() - 85,
      heightEllipsoidM: 4000 * random(),
    };
    const azimuthDeg = 360 * random();
    const elevationDeg = draw % 2 === 0 ? 95 * random() - 5 : 90 - 10 ** (1 - 4 * random());
    const rangeM = 500_000 * 10 ** (-3 * random());
    const [sin, cos] = [Math.sin, Math.cos].map((of) => of(elevationDeg * RAD_PER_DEG));
    const asideDeg = random() < 0.5 ? -1.5 : 1.5;
    const section = new Section(new StationFrame(origin), (azimuthDeg + asideDeg) * RAD_PER_DEG);

    const { eastM, northM, aboveAntennaM } = truePlace(origin, towards({ azimuthDeg, elevationDeg }, rangeM));
    const [east, north] = towards({ azimuthDeg, elevationDeg: 0 }, section.distanceM(rangeM, sin, cos));
    const { verticalM, horizontalM } = sectionErrorM(1.01 * rangeM * cos, aboveAntennaM);
    worst.vertical = Math.max(
      worst.vertical,
      Math.abs(section.aboveAntennaM(rangeM, sin) - aboveAntennaM) / verticalM,
    );
    worst.horizontal = Math.max(worst.horizontal, Math.hypot(east - eastM, north - northM) / horizontalM);
  }
  // Nor are the bounds so wide as to waste airspace.
  for (const share of Object.values(worst)) {
    expect(share).toBeLessThan(1);
    expect(share).toBeGreaterThan(0.3);
  }
});
