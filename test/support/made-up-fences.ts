// Fences with known shapes, and the plain way to ask where a point stands among them.
import { booleanPointInPolygon } from '@turf/turf';
import geographiclib from 'geographiclib-geodesic';
import proj4 from 'proj4';

export const geodesic = geographiclib.Geodesic.WGS84;
const geocentric = proj4('EPSG:4326', '+proj=geocent +datum=WGS84');

export const round7 = (deg) => Math.round(deg * 1e7) / 1e7;

export const boxRing = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];

/** Its AMSL heights are 30 m lower than its ellipsoidal ones. */
export const prismOf = (rings, lowerM, upperM, extra = {}) => ({
  layer: 0,
  rings,
  lowerEllipsoidM: lowerM,
  upperEllipsoidM: upperM,
  lowerAmslM: lowerM - 30,
  upperAmslM: upperM - 30,
  fromSurface: false,
  toCeiling: false,
  ...extra,
});

/** An antenna 10 m above level ground at ellipsoidal height 0, with a range of 5 km and no ceiling. */
export const fenceOf = (id, [lonDeg, latDeg], prisms, { station = {}, airspace = {}, ...extra } = {}) => ({
  id,
  name: id,
  station: {
    lonDeg,
    latDeg,
    groundKnown: true,
    groundEllipsoidM: 0,
    groundAmslM: -30,
    antennaHeightM: 10,
    ...station,
  },
  airspace: { rangeM: 5000, ceilingAglM: null, reliefM: 0, ...airspace },
  prisms,
  volumeM3: 1,
  fenceVolumeM3: 1,
  reachM: 2000,
  topAboveStationM: 200,
  marginM: 0,
  decidedBy: 'mean',
  warnings: [],
  ...extra,
});

/** A box of 0.01° each way from a station on the equator at `lonDeg`, from 100 m up to 200 m. */
export const boxFence = (id = 'box', lonDeg = 10, options = {}) =>
  fenceOf(
    id,
    [lonDeg, 0],
    [prismOf([boxRing(round7(lonDeg - 0.01), -0.01, round7(lonDeg + 0.01), 0.01)], 100, 200)],
    options,
  );

export function starRing(random, [lonDeg, latDeg], [leastDeg, mostDeg], corners) {
  const ring = Array.from({ length: corners }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.4 * random())) / corners;
    const radius = leastDeg + (mostDeg - leastDeg) * random();
    return [round7(lonDeg + radius * Math.cos(angle)), round7(latDeg + radius * Math.sin(angle))];
  });
  return [...ring, ring[0]];
}

/** Steps along whole thousandths of a degree, so that many edges are level and many points lie on them. */
function stairRing(random, [lonDeg, latDeg], side) {
  const at = (x, y) => [round7(lonDeg + (side * x) / 1000), round7(latDeg + y / 1000)];
  const steps = Array.from({ length: 20 }, () => 1 + Math.floor(20 * random())).flatMap((x, y) => [
    at(x, y - 10),
    at(x, y - 9),
  ]);
  return [at(0, -10), ...steps, at(0, 10), at(0, -10)];
}

/** Jagged layers with holes, about 0.02° across. A station at 180° gets prisms on both sides of it. */
export function randomFence(random, id, place, options = {}) {
  const prisms = [0, 1, 2].flatMap((layer) => {
    const shapes =
      Math.abs(place[0]) === 180
        ? [[stairRing(random, [180, place[1]], -1)], [stairRing(random, [-180, place[1]], 1)]]
        : layer === 1
          ? [[stairRing(random, place, random() < 0.5 ? 1 : -1)]]
          : [
              [
                starRing(random, place, [0.008, 0.02], 8 + Math.floor(60 * random())),
                starRing(random, place, [0.001, 0.004], 7).reverse(),
              ],
            ];
    return shapes.map((rings) =>
      prismOf(rings, 50 * layer, 50 * layer + 50, { layer, fromSurface: layer === 0 && random() < 0.5 }),
    );
  });
  return fenceOf(id, place, prisms, options);
}

export function inPrismByTurf(prism, [lonDeg, latDeg, heightM], datum = 'Ellipsoid') {
  if (heightM > prism[`upper${datum}M`] || (heightM < prism[`lower${datum}M`] && !prism.fromSurface))
    return false;
  const polygon = { type: 'Polygon', coordinates: prism.rings };
  const longitudes = Math.abs(lonDeg) === 180 ? [180, -180] : [lonDeg];
  return longitudes.some((lon) => booleanPointInPolygon([lon, latDeg], polygon));
}

function rangeByProj({ station }, point) {
  const antenna = geocentric.forward([
    station.lonDeg,
    station.latDeg,
    station.groundEllipsoidM + station.antennaHeightM,
  ]);
  return Math.hypot(...geocentric.forward([...point]).map((value, axis) => value - antenna[axis]));
}

/** 0 clear, 1 inside or 2 unassessed, over level ground, by trying every prism of every fence. */
export function statusByTurf(fences, point) {
  if (fences.some(({ prisms }) => prisms.some((prism) => inPrismByTurf(prism, point)))) return 1;
  const unassessed = (fence) => {
    const { ceilingAglM, reliefM, rangeM } = fence.airspace;
    const ceilingM = fence.station.groundEllipsoidM + (ceilingAglM ?? Infinity) + reliefM;
    if (point[2] > ceilingM) return rangeByProj(fence, point) <= rangeM;
    const { groundEllipsoidM, antennaHeightM } = fence.station;
    const depthM = groundEllipsoidM - reliefM - point[2];
    if (depthM <= 0 || rangeByProj(fence, [point[0], point[1], groundEllipsoidM + antennaHeightM]) > rangeM)
      return false;
    const onGround = [-reliefM, reliefM].map((byM) => [point[0], point[1], groundEllipsoidM + byM]);
    return (
      depthM > 30 || fence.prisms.some((prism) => onGround.some((raised) => inPrismByTurf(prism, raised)))
    );
  };
  return fences.some(unassessed) ? 2 : 0;
}

export const at = (lonDeg, latDeg, heightM, extra = {}) => ({ lonDeg, latDeg, heightM, ...extra });
export const wrapLon = (lonDeg) => (Math.abs(lonDeg) > 180 ? lonDeg - 360 * Math.sign(lonDeg) : lonDeg);
