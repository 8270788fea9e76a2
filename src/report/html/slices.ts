import * as Plot from '@observablehq/plot';
import { formatNumber } from '../../base/quantities.js';
import { clamp, M3_PER_KM3, RAD_PER_DEG } from '../../base/units.js';
import { sphericalFromEnu } from '../../geo/frame.js';
import { EVERYWHERE } from '../../radio/density.js';
import type { Baselines } from '../../zone/baselines.js';
import type { Model } from '../../zone/model.js';
import type { Region, Zone } from '../../zone/zone.js';
import type { Scene } from '../scene.js';
import { SectionView, type ViewPoint } from '../section-view.js';
import {
  COLOURS,
  type Figure,
  HALF,
  type Key,
  lengthUnit,
  MARGINS,
  SHAPE_KEYS,
  shade,
  strokeOf,
  WIDE,
} from './figure.js';
import { extent, filled, ringsOnMap, STATION_MARK } from './outlines.js';

const MAX_DENSITY_KEYS = 6;

/** The plane that shows most of the zone: that of the beam or the top of a track, or else one in which the fence reaches farthest. */
export function chooseView(scene: Scene): SectionView {
  const followed = scene.slice?.tracks.flatMap(({ points }) => points) ?? [];
  const boresight =
    followed.toSorted((a, b) => b.elevationDeg - a.elevationDeg).at(0) ?? scene.geofence.boresight;
  const viewAt = (azimuthDeg: number): SectionView =>
    new SectionView(scene.zone.airspace, azimuthDeg, boresight?.elevationDeg);
  if (boresight && boresight.elevationDeg < 90) return viewAt(boresight.azimuthDeg);
  const farthest = ringsOnMap(scene)
    .flat(2)
    .map(([eastM, northM]) => sphericalFromEnu([eastM, northM, 0]))
    .reduce((best, vertex) => (vertex.rangeM > best.rangeM ? vertex : best), { azimuthDeg: 90, rangeM: 0 });
  const westToEast = viewAt(90);
  const isAsFar = westToEast
    .boxes(scene.prisms)
    .some(({ fromM, toM }) => Math.max(-fromM, toM) > 0.97 * farthest.rangeM);
  return isAsFar ? westToEast : viewAt(farthest.azimuthDeg);
}

/** Axes round some points, to scale unless that would flatten them, and the ground beneath. */
function sectionFrame(
  view: SectionView,
  points: ViewPoint[],
  width: number,
): { scale: ViewPoint; note: string; ground: Plot.Markish; options: Figure['options'] } {
  const [innerWidth, innerHeight] = [
    width - MARGINS.marginLeft - MARGINS.marginRight,
    width === WIDE ? 210 : 186,
  ];
  const [[fromM, toM], [lowM, highM]] = [0, 1].map((axis) => extent(points.map((point) => point[axis])));
  const tallPerPixelM = (1.13 * (highM - lowM)) / innerHeight;
  const widePerPixelM = Math.max(tallPerPixelM, (1.08 * (toM - fromM)) / innerWidth);
  const stretch = widePerPixelM / tallPerPixelM < 2 ? 1 : Math.floor(widePerPixelM / tallPerPixelM);
  const [leftM, rightM] = [-1, 1].map((side) => (fromM + toM + side * innerWidth * widePerPixelM) / 2);
  const spanM = (innerHeight * widePerPixelM) / stretch;
  const bottomM = lowM - 0.05 * spanM;
  const [across, up] = [lengthUnit(toM - fromM), lengthUnit(highM - lowM)];
  const groundLine = view
    .ground(leftM, rightM)
    .map(([x, y]) => [x / across.metres, clamp(y, bottomM, bottomM + spanM) / up.metres]);
  return {
    scale: [across.metres, up.metres],
    note: stretch === 1 ? 'To scale.' : `Heights are stretched ${stretch} times.`,
    ground: [
      Plot.areaY(groundLine, { x: '0', y1: bottomM / up.metres, y2: '1', fill: COLOURS.ground }),
      Plot.dot([[0, 0]], STATION_MARK),
    ],
    options: {
      width,
      height: innerHeight + MARGINS.marginTop + MARGINS.marginBottom,
      x: {
        label: `Distance towards ${Math.round(view.azimuthDeg)}° (${across.name})`,
        domain: [leftM / across.metres, rightM / across.metres],
      },
      y: {
        label: `Height above the station's ground (${up.name})`,
        domain: [bottomM / up.metres, (bottomM + spanM) / up.metres],
        ticks: 5,
      },
    },
  };
}

const zoneOutlines = (view: SectionView, { shape }: Zone): ViewPoint[][] =>
  view.outlines((azimuthRad) => shape.regions(azimuthRad, azimuthRad));
const ZONE_KEY: Key = { label: 'Zone', colour: COLOURS.zone, kind: 'area' };
/** The stroke keeps a pencil beam visible. */
const ZONE_MARK = { fill: COLOURS.zone, stroke: COLOURS.zone, strokeWidth: 0.3 };

export function sideView(view: SectionView, { zone, prisms }: Scene): Figure {
  const boxes = view.boxes(prisms).map(({ fromM, toM, lowerM, upperM }): ViewPoint[] => [
    [fromM, lowerM],
    [toM, lowerM],
    [toM, upperM],
    [fromM, upperM],
  ]);
  const { scale, note, ground, options } = sectionFrame(view, boxes.flat(), WIDE);
  const marks = [
    filled(boxes, scale, { fill: COLOURS.fence, fillOpacity: 0.12 }),
    filled(zoneOutlines(view, zone), scale, ZONE_MARK),
    ground,
    filled(boxes, scale, { stroke: COLOURS.fence, strokeWidth: 1 }),
  ];
  return {
    title: 'Side view',
    caption: `A vertical slice through the antenna, with the Earth's curve taken out. ${note}`,
    keys: [ZONE_KEY, { label: 'Prisms', colour: COLOURS.fence, kind: 'line' }],
    options: { ...options, marks },
  };
}

/** The zone and its baselines in one slice. */
export function shapesView(
  view: SectionView,
  zone: Zone,
  { dome, cylinder }: Baselines,
  width: number,
): Figure {
  const { ceilingAglM, reliefM, terrain } = zone.airspace;
  const zones = zoneOutlines(view, zone);
  const domes = view.outlines(() => [{ ...EVERYWHERE, reachM: () => dome.radiusM }]);
  const topM = terrain ? cylinder.heightM : Math.min(cylinder.heightM, ceilingAglM + reliefM);
  const box: ViewPoint[] = [
    [-cylinder.radiusM, 0],
    [-cylinder.radiusM, topM],
    [cylinder.radiusM, topM],
    [cylinder.radiusM, 0],
  ];
  const { scale, note, ground, options } = sectionFrame(
    view,
    [...zones.flat(), ...domes.flat(), ...box],
    width,
  );
  const marks = [
    filled(domes, scale, { fill: COLOURS.domeArea, stroke: COLOURS.domeArea, strokeWidth: 0.5 }),
    filled(zones, scale, ZONE_MARK),
    ground,
    filled([box], scale, { ...strokeOf(SHAPE_KEYS.cylinder), curve: 'linear' }),
  ];
  return {
    title: 'The three shapes in a slice',
    panel: 'b',
    caption: `Each meets the same limits. ${note}`,
    keys: [ZONE_KEY, { label: 'Dome', colour: COLOURS.domeArea, kind: 'area' }, SHAPE_KEYS.cylinder],
    options: { ...options, marks },
  };
}

/** The whole airspace in one slice, shaded by density. */
export function densityView(view: SectionView, { density }: Model): Figure {
  const patchesAt = (azimuthRad: number): (Region & { perM3: number })[] =>
    density.patches(azimuthRad, azimuthRad).map((patch) => ({ ...patch, reachM: () => Infinity }));
  const levels = [
    ...new Set(view.azimuthsDeg.flatMap((deg) => patchesAt(deg * RAD_PER_DEG).map(({ perM3 }) => perM3))),
  ].sort((a, b) => a - b);
  const parts = levels
    .map((perM3) => ({
      perM3,
      outlines: view.outlines((azimuthRad) => patchesAt(azimuthRad).filter((patch) => patch.perM3 === perM3)),
    }))
    .filter(({ outlines }) => outlines.length > 0)
    .map((part, rank, all) => ({ ...part, colour: shade(all.length > 1 ? rank / (all.length - 1) : 0) }));
  const { scale, note, ground, options } = sectionFrame(
    view,
    parts.flatMap(({ outlines }) => outlines.flat()),
    HALF,
  );
  const keyed = parts.length > MAX_DENSITY_KEYS ? [parts[0], parts[parts.length - 1]] : parts;
  return {
    title: 'Density in a slice',
    panel: 'c',
    caption: `Drones per km³, through the whole airspace. ${note}`,
    keys: keyed.map(({ perM3, colour }) => ({
      label: formatNumber(perM3 * M3_PER_KM3),
      colour,
      kind: 'area',
    })),
    options: {
      ...options,
      marks: [
        parts.map(({ outlines, colour }) =>
          filled(outlines, scale, { fill: colour, stroke: colour, strokeWidth: 0.5 }),
        ),
        ground,
      ],
    },
  };
}
