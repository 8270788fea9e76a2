import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A reference scenario, to be changed at will. */
export const scenario = (name = 'paper', changes = {}) => ({
  ...JSON.parse(readFileSync(new URL(`../fixtures/scenarios/${name}.json`, import.meta.url), 'utf8')),
  ...changes,
});

/** The paper's station with even traffic and a coarse fence, which is quick to solve. */
export const quickScenario = (changes = {}) =>
  scenario('paper', {
    drones: { emission: { type: 'flat', dbmPerMhz: 0 }, density: { type: 'uniform', perKm3: 10 } },
    fence: { layers: 2, maxVertices: 40 },
    ...changes,
  });

const rounded = (degrees) => Number(degrees.toFixed(7));

/** A closed, counter-clockwise square. */
export const square = (lonDeg, latDeg, halfDeg) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([x, y]) => [rounded(lonDeg + x * halfDeg), rounded(latDeg + y * halfDeg)]);

/** A geofence of square layers, each 100 m thick, from the ground at height 0. */
export function madeUpFence(id, { lonDeg = 10, latDeg = 50, layers = 2, prism = {}, ...changes } = {}) {
  return {
    id,
    name: `Station ${id}`,
    station: { lonDeg, latDeg, groundKnown: true, groundEllipsoidM: 0, groundAmslM: -48, antennaHeightM: 5 },
    airspace: { rangeM: 30_000, ceilingAglM: null, reliefM: 0 },
    prisms: Array.from({ length: layers }, (_, layer) => ({
      layer,
      rings: [square(lonDeg, latDeg, 0.01)],
      lowerEllipsoidM: 100 * layer,
      upperEllipsoidM: 100 * layer + 100,
      lowerAmslM: 100 * layer - 48,
      upperAmslM: 100 * layer + 52,
      fromSurface: layer === 0,
      toCeiling: false,
      ...prism,
    })),
    volumeM3: 1e8,
    fenceVolumeM3: 2e8,
    reachM: 1400,
    topAboveStationM: 100 * layers,
    marginM: 0,
    decidedBy: 'mean',
    warnings: [],
    ...changes,
  };
}

export const PATTERN_CSV = 'angle (°),gain (dBi)\n0,30\n2,27\n10,5\n48,-10\n180,-10\n';

export function withPatternFile(path) {
  const paper = quickScenario();
  return { ...paper, antenna: { ...paper.antenna, pattern: { type: 'file', path } } };
}

/** Writes N50E010.hgt, which is level. The function that it gives makes a scenario there from a `terrainPath`. */
export function writeLevelTile(folder, heightM = 300) {
  writeFileSync(
    join(folder, 'N50E010.hgt'),
    Buffer.alloc(2 * 1201 ** 2, Buffer.from([heightM >> 8, heightM & 255])),
  );
  return (terrainPath) =>
    quickScenario({
      station: { latDeg: 50.5, lonDeg: 10.5, antennaHeightM: 5 },
      airspace: { rangeM: 1000, terrainPath },
    });
}

/** A made-up satellite in a sun-synchronous orbit, as OMM. */
export const ELEMENTS = {
  OBJECT_NAME: 'EXAMPLESAT',
  OBJECT_ID: '2026-900A',
  NORAD_CAT_ID: 99_001,
  EPOCH: '2027-01-01T00:00:00.000000',
  MEAN_MOTION: 14.2,
  ECCENTRICITY: 0.001,
  INCLINATION: 98.7,
  RA_OF_ASC_NODE: 40,
  ARG_OF_PERICENTER: 90,
  MEAN_ANOMALY: 0,
  BSTAR: 0,
  MEAN_MOTION_DOT: 0,
  MEAN_MOTION_DDOT: 0,
};

/** A station at a low latitude, which sees few passes and so is quick to solve. */
export function followingPasses(period = {}, elements = ELEMENTS) {
  const tracking = scenario('hrpt-tracking');
  const pointing = {
    type: 'passes',
    tlePath: 'orbit.json',
    satellites: [99_001],
    minElevationDeg: 20,
    ...period,
  };
  return {
    ...tracking,
    station: { ...tracking.station, latDeg: 10, lonDeg: 20 },
    antenna: { ...tracking.antenna, pointing },
    fence: { layers: 2, maxVertices: 40 },
    files: { 'orbit.json': JSON.stringify([elements]) },
  };
}
