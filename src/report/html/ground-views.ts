import { formatLength } from '../../base/quantities.js';
import type { Direction } from '../../geo/frame.js';
import * as Plot from '../../vendor/plot.js';
import type { Model } from '../../zone/model.js';
import { type GroundView, hiddenGrid } from '../ground.js';
import type { Scene } from '../scene.js';
import { present } from '../sections/section.js';
import { COLOURS, DASHES, type Figure, HALF, type Key, lengthUnit, MARGINS, WIDE } from './figure.js';
import { fenceFromAbove, STATION_MARK } from './outlines.js';

const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW', 'N'];
/** A beam above this is named in the caption only, so that the skyline keeps some height. */
const HIGHEST_SHOWN_DEG = 45;
const SHADES = { seen: '#fffbe6', low: '#cfd4db', all: '#8d97a5' };

export function skylineChart({ skyline }: GroundView, { pointing }: Model): Figure {
  const elevationsDeg = skyline.map(({ elevationDeg }) => elevationDeg);
  const aims: Direction[] =
    pointing.type === 'fixed'
      ? [pointing.direction]
      : pointing.type === 'tracks'
        ? pointing.tracks.flat()
        : [];
  const lowestAimDeg =
    pointing.type === 'tracking'
      ? pointing.minElevationDeg
      : aims.reduce((lowDeg, { elevationDeg }) => Math.min(lowDeg, elevationDeg), 90);
  const isShown = lowestAimDeg <= HIGHEST_SHOWN_DEG;
  const bottomDeg = Math.min(0, ...elevationsDeg) - 0.5;
  const topDeg = 1.15 * Math.max(1, ...elevationsDeg, isShown ? lowestAimDeg : 0);
  const outline = [...skyline, { ...skyline[0], azimuthDeg: 360 }];
  const xy = { x: 'azimuthDeg', y: 'elevationDeg' };
  const beam = { stroke: COLOURS.zone, strokeWidth: 1.7, clip: true };
  return {
    title: 'The skyline as the antenna sees it',
    caption: `The highest ground within the range, without trees or buildings that the terrain lacks.${isShown ? '' : ` The beam stays above ${Math.floor(lowestAimDeg)}°.`}`,
    keys: present<Key>([
      { label: 'Ground', colour: COLOURS.ground, kind: 'area' },
      isShown && {
        label: { fixed: 'Beam', tracks: 'Track of the beam', tracking: 'Lowest pointing' }[pointing.type],
        colour: COLOURS.zone,
        kind: { fixed: 'area', tracks: 'area', tracking: 'dashed' }[pointing.type] as Key['kind'],
      },
    ]),
    options: {
      width: WIDE,
      height: 210,
      x: {
        label: 'Azimuth',
        domain: [0, 360],
        ticks: COMPASS.map((_, point) => 45 * point),
        tickFormat: (deg: number) => COMPASS[deg / 45],
      },
      y: { label: 'Elevation (°)', domain: [bottomDeg, topDeg], ticks: 5 },
      marks: [
        Plot.areaY(outline, { x: xy.x, y1: bottomDeg, y2: xy.y, fill: COLOURS.ground }),
        Plot.line(outline, { ...xy, stroke: COLOURS.dome, strokeWidth: 1 }),
        pointing.type === 'tracking' && isShown
          ? Plot.ruleY([lowestAimDeg], { ...beam, strokeDasharray: DASHES.dashed })
          : Plot.dot(aims, { ...xy, fill: COLOURS.zone, r: aims.length > 1 ? 2 : 5, clip: true }),
      ],
    },
  };
}

/** Where drones are hidden from the antenna, on a square round it. */
function hiddenMap(scene: Scene, halfWidthM: number, title: string): Figure | undefined {
  const { airspace } = scene.zone;
  if (!airspace.terrain) return undefined;
  const { size, hiddenAglM } = hiddenGrid(airspace, airspace.terrain, halfWidthM);
  const ceilingM = Math.min(scene.geofence.airspace.ceilingAglM ?? 120, 120);
  const unit = lengthUnit(2 * halfWidthM);
  const half = halfWidthM / unit.metres;
  const box = { width: size, height: size, x1: -half, x2: half, y1: -half, y2: half };
  const shaded = (fromM: number, fill: string): Plot.Markish =>
    Plot.contour(
      hiddenAglM.map((heightM) => (Number.isNaN(heightM) ? -2 : Math.min(heightM, 2 * ceilingM))),
      { ...box, thresholds: [fromM], fill, stroke: 'none', smooth: false },
    );
  return {
    title,
    caption: 'True north is up, and the triangle is the antenna.',
    keys: present<Key>([
      { label: 'Ground in sight', colour: SHADES.seen, kind: 'area' },
      { label: 'Ground hidden', colour: SHADES.low, kind: 'area' },
      { label: `Hidden up to ${formatLength(ceilingM)}`, colour: SHADES.all, kind: 'area' },
      scene.prisms.length > 0 && { label: 'Fence', colour: COLOURS.fence, kind: 'area' },
    ]),
    options: {
      width: HALF,
      height: HALF - MARGINS.marginLeft - MARGINS.marginRight + MARGINS.marginTop + MARGINS.marginBottom,
      grid: false,
      x: { label: `East (${unit.name})`, domain: [-half, half], ticks: 5 },
      y: { label: `North (${unit.name})`, domain: [-half, half], ticks: 5 },
      marks: [
        shaded(-1, SHADES.seen),
        shaded(2, SHADES.low),
        shaded(ceilingM, SHADES.all),
        fenceFromAbove(scene, unit.metres, () => COLOURS.fence),
        Plot.dot([[0, 0]], STATION_MARK),
      ],
    },
  };
}

export function hiddenMaps(scene: Scene): Figure[] {
  const { rangeM } = scene.zone.airspace;
  const nearM = Math.min(rangeM / 2, Math.max(rangeM / 12, 2 * scene.geofence.reachM));
  return present([
    hiddenMap(scene, nearM, 'What the ground hides, near the station'),
    hiddenMap(scene, rangeM, 'The same, over the whole range'),
  ]);
}
