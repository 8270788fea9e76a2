import { clamp, RAD_PER_DEG } from '../../base/units.js';
import { AUTO_TERRAIN_RANGE_M } from '../../input/scenario/airspace.js';
import { resolvePosition, type StationSpec } from '../../input/scenario/station.js';
import { hgtName } from '../../input/terrain/hgt.js';
import { M_PER_DEG } from '../../input/terrain/mosaic.js';
import { terrainBounds } from '../../input/terrain/request.js';

/** The reader asks for heights in every cell that may reach into the range, and a cell is up to a twentieth of it. */
const RANGE_SLACK = 1.15;

export interface NeededTiles {
  lonDeg: number;
  latDeg: number;
  rangeM: number;
  /** Such as `N49E011.hgt`, nearest first. */
  names: string[];
}

/** The tiles of one degree that hold the ground within range of a station. */
export async function neededTiles(station: StationSpec, range: number | 'auto'): Promise<NeededTiles> {
  const { lonDeg, latDeg, accuracyM } = await resolvePosition(station);
  const rangeM = range === 'auto' ? AUTO_TERRAIN_RANGE_M : range;
  const { westDeg, southDeg, eastDeg, northDeg } = terrainBounds({ lonDeg, latDeg, rangeM, accuracyM });
  // The narrowest parallel keeps each distance under the true one.
  const cos = Math.cos(Math.max(-southDeg, northDeg) * RAD_PER_DEG);
  const tiles: { name: string; distanceM: number }[] = [];
  for (let south = Math.floor(southDeg); south < northDeg; south++) {
    for (let west = Math.floor(westDeg); west < eastDeg; west++) {
      const [acrossDeg, upDeg] = [
        clamp(lonDeg, west, west + 1) - lonDeg,
        clamp(latDeg, south, south + 1) - latDeg,
      ];
      const distanceM = M_PER_DEG * Math.hypot(acrossDeg * cos, upDeg);
      if (distanceM <= RANGE_SLACK * rangeM + accuracyM)
        tiles.push({ name: hgtName(west + 0.5, south + 0.5), distanceM });
    }
  }
  return {
    lonDeg,
    latDeg,
    rangeM,
    names: tiles.sort((a, b) => a.distanceM - b.distanceM).map(({ name }) => name),
  };
}
