import { RAD_PER_DEG } from '../base/units.js';
import type { Direction, PlanePoint } from '../geo/frame.js';
import { cellAt, middleGroundM, type Terrain } from '../geo/terrain.js';
import { hiddenBelowAglM } from '../geo/viewshed.js';
import type { Airspace, Model } from '../zone/model.js';

/** What the terrain does to the antenna's view. It describes, and no fence rests on it. */
export interface GroundView {
  /** The highest ground within the range at each whole degree of azimuth, by its angle above the horizontal. */
  skyline: Direction[];
  /** The share of the airspace that the antenna cannot see. `null` without a ceiling. */
  hiddenFraction: number | null;
  /** Whether the propagation model lets the ground shield. */
  shields: boolean;
}

/** Heights on a square of the station's map, row by row from the south-west. NaN lies beyond the range. */
export interface HiddenGrid {
  size: number;
  halfWidthM: number;
  /** How far above the ground a drone is still hidden. */
  hiddenAglM: number[];
}

const GRID_SIZE = 160;
const STEPS_PER_CELL = 1.5;
const M_PER_DEG = 111_000;

const viewsheds = new WeakMap<Terrain, Float32Array>();

export function hiddenGrid({ frame, rangeM }: Airspace, terrain: Terrain, halfWidthM: number): HiddenGrid {
  const hiddenM = viewsheds.get(terrain) ?? hiddenBelowAglM(terrain, frame.origin);
  viewsheds.set(terrain, hiddenM);
  const along = (index: number): number => ((2 * (index + 0.5)) / GRID_SIZE - 1) * halfWidthM;
  const hiddenAglM = Array.from({ length: GRID_SIZE ** 2 }, (_, node) => {
    const point: PlanePoint = [along(node % GRID_SIZE), along(Math.floor(node / GRID_SIZE))];
    return Math.hypot(...point) > rangeM ? NaN : (hiddenM[cellAt(terrain, ...frame.fromPlane(point))] ?? NaN);
  });
  return { size: GRID_SIZE, halfWidthM, hiddenAglM };
}

function skylineOf({ frame, rangeM }: Airspace, terrain: Terrain): Direction[] {
  const stepM = (((terrain.northDeg - terrain.southDeg) / terrain.rows) * M_PER_DEG) / STEPS_PER_CELL;
  return Array.from({ length: 360 }, (_, azimuthDeg) => {
    const [east, north] = [Math.sin(azimuthDeg * RAD_PER_DEG), Math.cos(azimuthDeg * RAD_PER_DEG)];
    const radiusM = frame.curvatureRadiusM(azimuthDeg * RAD_PER_DEG);
    let slope = -1;
    // The cells round the foot are too coarse to say what the antenna sees. Far ground needs fewer samples.
    for (let outM = 2 * stepM; outM <= rangeM; outM += Math.max(stepM, outM / 100)) {
      const cell = cellAt(terrain, ...frame.fromPlane([east * outM, north * outM]));
      if (cell < 0 || terrain.isGap?.[cell]) continue;
      const aboveM = middleGroundM(terrain, cell) - frame.origin.heightEllipsoidM;
      slope = Math.max(slope, aboveM / outM - outM / (2 * radiusM));
    }
    return { azimuthDeg, elevationDeg: Math.round((100 * Math.atan(slope)) / RAD_PER_DEG) / 100 + 0 };
  });
}

export function viewGround({ airspace, propagation }: Model): GroundView | null {
  const { terrain, rangeM, ceilingAglM } = airspace;
  if (!terrain) return null;
  const heightsM = hiddenGrid(airspace, terrain, rangeM).hiddenAglM.filter(
    (heightM) => !Number.isNaN(heightM),
  );
  const hiddenM = heightsM.reduce((sum, heightM) => sum + Math.min(ceilingAglM, heightM), 0);
  return {
    skyline: skylineOf(airspace, terrain),
    hiddenFraction: Number.isFinite(ceilingAglM) ? hiddenM / heightsM.length / ceilingAglM : null,
    shields: propagation.p452 !== undefined,
  };
}
