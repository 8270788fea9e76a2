import { formatNumber } from '../../base/quantities.js';
import { clamp, M3_PER_KM3, RAD_PER_DEG } from '../../base/units.js';
import { mirrored, SectionView } from '../../formats/drawing/section.js';
import type { SectionPoint } from '../../formats/drawing/types.js';
import { type Extent, traceSection } from '../../formats/drawing/zone-section.js';
import { sphericalFromEnu } from '../../geo/frame.js';
import { EVERYWHERE } from '../../radio/density.js';
import * as Plot from '../../vendor/plot.js';
import type { Baselines } from '../../zone/baselines.js';
import type { Airspace, Model } from '../../zone/model.js';
import type { Region, Zone } from '../../zone/zone.js';
import type { Scene } from '../scene.js';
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
/** Keeps a view to one side of any step in density that lies on its azimuth. */
const NUDGE_DEG = 1e-3;

const halvesDeg = ({ azimuthDeg }: SectionView): number[] => [azimuthDeg % 360, (azimuthDeg + 180) % 360];

/** The part of the airspace that lies in some regions, ahead of the station and behind it. */
function outlinesOf(
  view: SectionView,
  airspace: Airspace,
  regions: Zone['shape']['regions'],
  extent: Extent,
): SectionPoint[][] {
  const [ahead, behind] = halvesDeg(view).map((azimuthDeg) =>
    traceSection({ airspace, shape: { azimuthsRad: [], regions } }, azimuthDeg, extent),
  );
  return [...ahead, ...behind.map(mirrored)];
}

const extentWithin = (reachM: number, { ceilingAglM, reliefM }: Airspace): Extent => ({
  widthM: reachM,
  heightM: Math.min(reachM, ceilingAglM + reliefM),
});

/** The plane that shows most of the zone: that of the beam or the top of a track, or else one in which the fence reaches farthest. */
export function chooseView(scene: Scene): SectionView {
  const followed = scene.slice?.tracks.flatMap(({ points }) => points) ?? [];
  const boresight =
    followed.toSorted((a, b) => b.elevationDeg - a.elevationDeg).at(0) ?? scene.geofence.boresight;
  const viewAt = (azimuthDeg: number): SectionView =>
    new SectionView(scene.zone.airspace, azimuthDeg + NUDGE_DEG);
  if (boresight && boresight.elevationDeg < 90) return viewAt(boresight.azimuthDeg);
  const farthest = ringsOnMap(scene)
    .flat(2)
    .map(([eastM, northM]) => sphericalFromEnu([eastM, northM, 0]))
    .reduce((best, vertex) => (vertex.rangeM > best.rangeM ? vertex : best), { azimuthDeg: 90, rangeM: 0 });
  const westToEast = viewAt(90);
  const isAsFar = westToEast
    .fence(scene.prisms)
    .flat()
    .some(([outM]) => Math.abs(outM) > 0.97 * farthest.rangeM);
  return isAsFar ? westToEast : viewAt(farthest.azimuthDeg);
}

/** Axes round some points, to scale unless that would flatten them, and the ground beneath. */
function sectionFrame(
  view: SectionView,
  points: SectionPoint[],
  width: number,
): { scale: SectionPoint; note: string; ground: Plot.Markish; options: Figure['options'] } {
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

const zoneOutlines = (view: SectionView, { zone, geofence }: Scene): SectionPoint[][] =>
  outlinesOf(view, zone.airspace, (from, to) => zone.shape.regions(from, to), {
    widthM: geofence.reachM,
    heightM: Math.max(0.1, geofence.topAboveStationM),
  });
const ZONE_KEY: Key = { label: 'Zone', colour: COLOURS.zone, kind: 'area' };
/** The stroke keeps a pencil beam visible. */
const ZONE_MARK = { fill: COLOURS.zone, stroke: COLOURS.zone, strokeWidth: 0.3 };

export function sideView(view: SectionView, scene: Scene): Figure {
  const [fence, zones] = [view.fence(scene.prisms), zoneOutlines(view, scene)];
  const { scale, note, ground, options } = sectionFrame(view, [...fence, ...zones].flat(), WIDE);
  const marks = [
    // The zone is traced in pieces. A fill over them hides the strokes between them.
    filled(zones, scale, { stroke: COLOURS.zone, strokeWidth: 3 }),
    filled(zones, scale, { fill: 'white', stroke: 'white', strokeWidth: 0.4 }),
    filled(fence, scale, { fill: COLOURS.fence, fillOpacity: 0.55 }),
    ground,
    filled(fence, scale, { stroke: COLOURS.fenceEdge, strokeWidth: 1.2 }),
  ];
  return {
    title: 'Side view',
    caption: `A vertical section through the antenna, with the Earth's curve taken out. ${note}`,
    keys: [{ label: 'Fence', colour: COLOURS.fence, kind: 'area' }, SHAPE_KEYS.zone],
    options: { ...options, marks },
  };
}

/** The zone and its baselines in one section. */
export function shapesView(
  view: SectionView,
  scene: Scene,
  { dome, cylinder }: Baselines,
  width: number,
): Figure {
  const { airspace } = scene.zone;
  const { ceilingAglM, reliefM, terrain } = airspace;
  const zones = zoneOutlines(view, scene);
  const domes = outlinesOf(
    view,
    airspace,
    () => [{ ...EVERYWHERE, reachM: () => dome.radiusM }],
    extentWithin(dome.radiusM, airspace),
  );
  const topM = terrain ? cylinder.heightM : Math.min(cylinder.heightM, ceilingAglM + reliefM);
  const box: SectionPoint[] = [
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
    title: 'The three shapes in a section',
    panel: 'b',
    caption: `Each meets the same limits. ${note}`,
    keys: [ZONE_KEY, { label: 'Dome', colour: COLOURS.domeArea, kind: 'area' }, SHAPE_KEYS.cylinder],
    options: { ...options, marks },
  };
}

/** The whole airspace in one section, shaded by density. */
export function densityView(view: SectionView, { density, airspace }: Model): Figure {
  const patchesAt = (azimuthRad: number): (Region & { perM3: number })[] =>
    density.patches(azimuthRad, azimuthRad).map((patch) => ({ ...patch, reachM: () => Infinity }));
  const levels = [
    ...new Set(halvesDeg(view).flatMap((deg) => patchesAt(deg * RAD_PER_DEG).map(({ perM3 }) => perM3))),
  ].sort((a, b) => a - b);
  const parts = levels
    .map((perM3) => ({
      perM3,
      outlines: outlinesOf(
        view,
        airspace,
        (azimuthRad) => patchesAt(azimuthRad).filter((patch) => patch.perM3 === perM3),
        extentWithin(airspace.rangeM, airspace),
      ),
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
    title: 'Density in a section',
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
