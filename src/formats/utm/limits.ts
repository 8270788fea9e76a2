import { RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Geofence, Prism } from '../../fence/geofence.js';
import { type Bounds, boundsOf } from '../../geo/bounds.js';
import { meridianRadiusM } from '../../geo/ellipsoid.js';
import { restoreTerrain } from '../../geo/stored-terrain.js';
import { groundWithin, type Terrain } from '../../geo/terrain.js';

export interface Limit {
  heightM: number;
  reference: 'AGL' | 'AMSL';
}

export interface VerticalLimits {
  lower: Limit;
  upper: Limit;
}

/**
 * Gives a prism's limits as ED-269 and ED-318 state them, not yet rounded. A limit above the ground holds
 * the zone wherever the real ground lies within the relief or the terrain's bounds.
 */
export function limitsIn(geofence: Geofence): (prism: Prism) => VerticalLimits {
  const { groundKnown } = geofence.station;
  const { reliefM } = geofence.airspace;
  const ceilingM = ceilingLimitAglM(geofence);
  const aboveGround = (heightM: number): Limit => ({ heightM: Math.max(0, heightM), reference: 'AGL' });
  const level = (heightM: number, outwardM: number): Limit =>
    groundKnown ? { heightM, reference: 'AMSL' } : aboveGround(heightM + outwardM);
  return (prism) => ({
    lower: prism.fromSurface ? aboveGround(0) : level(prism.lowerAmslM, -reliefM),
    upper: prism.toCeiling && ceilingM !== null ? aboveGround(ceilingM) : level(prism.upperAmslM, reliefM),
  });
}

const ceilingMarginM = ({ marginM, station, airspace }: Geofence): number =>
  marginM + (station.accuracyM ?? 0) + (airspace.headroomM ?? 0);

/** Whether the limits take a search of the whole terrain. */
export const limitsNeedTerrain = (geofence: Geofence): boolean =>
  geofence.airspace.terrain !== undefined && ceilingMarginM(geofence) > 0;

/**
 * The ceiling was assessed one relief and the headroom too high, and the real ground may lie one relief too low.
 * On a slope, a sideways error also changes the ground that a drone's height is measured from.
 */
function ceilingLimitAglM(geofence: Geofence): number | null {
  const { airspace, prisms } = geofence;
  const marginM = ceilingMarginM(geofence);
  if (airspace.ceilingAglM === null) return null;
  const levelM = airspace.ceilingAglM + 2 * airspace.reliefM + marginM;
  if (!airspace.terrain || marginM === 0) return levelM;
  const box = boundsOf(prisms.flatMap((prism) => (prism.toCeiling ? prism.rings[0] : [])));
  return levelM + maxGroundStepM(restoreTerrain(airspace.terrain), box, marginM);
}

/** A bound on how much higher the ground is within `distanceM` of any place in a box. */
function maxGroundStepM(terrain: Terrain, box: Bounds, distanceM: number): number {
  const { westDeg, southDeg, eastDeg, northDeg, columns, rows } = terrain;
  const widthDeg = (eastDeg - westDeg) / columns;
  const heightDeg = (northDeg - southDeg) / rows;
  const padLatDeg = distanceM / meridianRadiusM(0) / RAD_PER_DEG;
  const padLonDeg = padLatDeg / Math.cos(Math.max(-southDeg, northDeg) * RAD_PER_DEG);
  let stepM = 0;
  for (let cell = 0; cell < columns * rows; cell++) {
    const cellWestDeg = westDeg + (cell % columns) * widthDeg;
    const cellSouthDeg = southDeg + Math.floor(cell / columns) * heightDeg;
    if (cellSouthDeg > box.northDeg || cellSouthDeg + heightDeg < box.southDeg) continue;
    // The terrain's longitudes may run on past 180°, where the box's start again.
    if (wrap(cellWestDeg + widthDeg - box.westDeg, 360) > box.eastDeg - box.westDeg + widthDeg) continue;
    const around = groundWithin(terrain, {
      westDeg: cellWestDeg - padLonDeg,
      southDeg: cellSouthDeg - padLatDeg,
      eastDeg: cellWestDeg + widthDeg + padLonDeg,
      northDeg: cellSouthDeg + heightDeg + padLatDeg,
    });
    if (around) stepM = Math.max(stepM, around.highEllipsoidM - terrain.lowEllipsoidM[cell]);
  }
  return stepM;
}
