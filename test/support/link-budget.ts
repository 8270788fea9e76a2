// A point-wise link budget that shares no geometry, gain bound or path loss with the solver and the cover.
import proj4 from 'proj4';
import { seededRandom } from '../../src/base/random.js';

const RAD = Math.PI / 180;
const geocentric = proj4('EPSG:4326', '+proj=geocent +datum=WGS84');
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const mix = (a, b, share) => a.map((value, axis) => value + share * (b[axis] - value));
const angleDeg = (a, b) =>
  Math.acos(Math.max(-1, Math.min(1, dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))))) / RAD;

export const towards = ({ azimuthDeg, elevationDeg }, rangeM = 1) => [
  rangeM * Math.cos(elevationDeg * RAD) * Math.sin(azimuthDeg * RAD),
  rangeM * Math.cos(elevationDeg * RAD) * Math.cos(azimuthDeg * RAD),
  rangeM * Math.sin(elevationDeg * RAD),
];

/** From east, north and up at an origin to WGS 84, through proj4. */
export function placer({ lonDeg, latDeg, heightEllipsoidM }) {
  const [x, y, z] = geocentric.forward([lonDeg, latDeg, heightEllipsoidM]);
  const [sinLon, cosLon, sinLat, cosLat] = [lonDeg, latDeg].flatMap((deg) => [
    Math.sin(deg * RAD),
    Math.cos(deg * RAD),
  ]);
  return ([east, north, up]) => {
    const out = up * cosLat - north * sinLat;
    const [lon, lat, height] = geocentric.inverse([
      x + out * cosLon - east * sinLon,
      y + out * sinLon + east * cosLon,
      z + up * sinLat + north * cosLat,
    ]);
    return { lonDeg: lon, latDeg: lat, heightEllipsoidM: height };
  };
}

/** Radio Regulations Appendix 8, Annex 3. */
export function appendix8Dbi(diameterM, frequencyMhz) {
  const x = (diameterM * frequencyMhz) / 299.792458;
  const [peak, plateau] = [20 * Math.log10(x) + 7.7, 2 + 15 * Math.log10(x)];
  return (deg) => {
    if (deg < (20 / x) * Math.sqrt(peak - plateau)) return peak - 0.0025 * (x * deg) ** 2;
    if (deg < (x >= 100 ? 15.85 * x ** -0.6 : 100 / x)) return plateau;
    if (x >= 100) return deg < 48 ? 32 - 25 * Math.log10(deg) : -10;
    return (deg < 48 ? 52 - 25 * Math.log10(deg) : 10) - 10 * Math.log10(x);
  };
}

const aimsOf = (pointing) => {
  if (pointing.type !== 'tracks') return pointing.type === 'fixed' ? [towards(pointing.direction)] : [];
  return pointing.tracks.flatMap((track) =>
    track.flatMap((point, index) =>
      [0, 0.25, 0.5, 0.75].map((share) => mix(towards(point), towards(track[index + 1] ?? point), share)),
    ),
  );
};

/** Certainly airspace: with a terrain, above its high bound and under the ceiling over its low one. */
function groundOf({ terrain, groundEllipsoidM }) {
  if (!terrain) return () => [groundEllipsoidM, groundEllipsoidM];
  return (lonDeg, latDeg) => {
    const column = Math.floor(
      (((lonDeg - terrain.westDeg + 720) % 360) / (terrain.eastDeg - terrain.westDeg)) * terrain.columns,
    );
    const cell =
      Math.floor(((latDeg - terrain.southDeg) / (terrain.northDeg - terrain.southDeg)) * terrain.rows) *
        terrain.columns +
      column;
    return [terrain.highEllipsoidM[cell], terrain.lowEllipsoidM[cell]];
  };
}

/**
 * Whether a drone at east, north and up is in the airspace and passes μ or the single-drone limit.
 * `own` can replace the `gainDbi` function, the `pointing`, `perM3At` and the true `groundM(lon, lat)`.
 */
function linkBudget({ solution: { model, muMwPerMhzM3 } }, own) {
  const { airspace, propagation, protection } = model;
  const {
    gainDbi = model.pattern.gainDbi,
    pointing = model.pointing,
    errorDeg = model.pointingErrorDeg,
    perM3At = model.density.perM3At,
    groundM,
  } = own;
  const place = placer(airspace.frame.origin);
  const aims = aimsOf(pointing);
  const ground = groundM ? (lon, lat) => [groundM(lon, lat), groundM(lon, lat)] : groundOf(airspace);
  const gainToward = (enu, elevationDeg) => {
    const nearestDeg =
      aims.length > 0
        ? Math.min(...aims.map((aim) => angleDeg(aim, enu)))
        : pointing.minElevationDeg - elevationDeg;
    const from = Math.max(0, nearestDeg - errorDeg);
    const to = Math.min(
      180,
      errorDeg + (aims.length > 0 ? nearestDeg : 180 - pointing.minElevationDeg - elevationDeg),
    );
    return Math.max(...[0, 0.25, 0.5, 0.75, 1].map((share) => gainDbi(from + share * (to - from))));
  };
  const describe = (enu) => {
    const position = place(enu);
    const [floorM, underCeilingM] = ground(position.lonDeg, position.latDeg);
    const inAirspace =
      position.heightEllipsoidM >= floorM - airspace.reliefM &&
      position.heightEllipsoidM <= underCeilingM + airspace.ceilingAglM + airspace.reliefM;
    return { ...position, heightAglM: position.heightEllipsoidM - floorM, inAirspace };
  };
  const forbids = (enu) => {
    const rangeM = Math.hypot(...enu);
    if (!(rangeM > 0 && rangeM <= airspace.rangeM)) return false;
    const point = describe(enu);
    if (!point.inAirspace) return false;
    const elevationDeg = Math.asin(enu[2] / rangeM) / RAD;
    const lossDb =
      10 * propagation.exponent * Math.log10(Math.max(1, rangeM / propagation.nearM)) -
      10 * Math.log10(propagation.nearGain);
    const receivedDbm = model.emissionDbmPerMhz + gainToward(enu, elevationDeg) - lossDb;
    if (receivedDbm > (protection.singleDbmPerMhz ?? Infinity)) return true;
    const azimuthDeg = (Math.atan2(enu[0], enu[1]) / RAD + 360) % 360;
    return (
      muMwPerMhzM3 !== null &&
      perM3At({ ...point, azimuthDeg, elevationDeg }) * 10 ** (receivedDbm / 10) >= muMwPerMhzM3
    );
  };
  return { forbids, describe, aims };
}

/** Points that the link budget forbids. Three in four are pushed out to the zone's skin, and along it to corners. */
export function forbiddenPoints(zone, count, seed = 1, own = {}) {
  const { forbids, describe, aims } = linkBudget(zone, own);
  const { rangeM } = zone.airspace;
  const random = seededRandom(seed);
  const signed = () => 2 * random() - 1;
  const jitter = (vector, size) => vector.map((value) => value + size * signed());
  const scaled = (vector, length) => vector.map((value) => (value * length) / Math.hypot(...vector));
  const direction = () => {
    const kind = random();
    if (kind < 0.4 && aims.length > 0)
      return jitter(scaled(aims[Math.floor(random() * aims.length)], 1), 10 ** (-4 * random()));
    // A dish that tracks only near the zenith has a needle of a zone, which even directions would miss.
    if (kind < 0.1) return jitter([0, 0, 1], 10 ** (-4 * random()));
    return [signed(), signed(), kind < 0.7 ? signed() * 10 ** (-3 * random()) : signed()];
  };
  const push = (from, step) => {
    let [inner, outer] = [0, 1];
    const at = (share) => from.map((value, axis) => value + share * step[axis]);
    for (let doubling = 0; doubling < 16 && forbids(at(outer)); doubling++)
      [inner, outer] = [outer, 2 * outer];
    for (let halving = 0; halving < 16; halving++) {
      const middle = (inner + outer) / 2;
      if (forbids(at(middle))) inner = middle;
      else outer = middle;
    }
    return at(inner);
  };
  const points = [];
  for (let tries = 0; points.length < count && tries < 300 * count; tries++) {
    const start = scaled(direction(), rangeM * 10 ** (-4 * random()));
    if (!forbids(start)) continue;
    const skin = push(start, start);
    const sideways = () =>
      push(mix(start, skin, random()), scaled([signed(), signed(), signed()], 0.1 * Math.hypot(...skin)));
    const flat = (point) =>
      push(point, [point[0], point[1], -1e-3 * point[2] - (point[0] ** 2 + point[1] ** 2) / 6e6]);
    points.push(...[start, skin, sideways(), flat(sideways())].filter(forbids).map(describe));
  }
  return points.slice(0, count).map(({ inAirspace: _, ...point }) => point);
}
