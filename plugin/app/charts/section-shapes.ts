import { wrap } from '../../../src/base/units.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { mirrored, SectionView } from '../../../src/formats/drawing/section.js';
import type { Drawing, SectionDrawing, SectionPoint } from '../../../src/formats/drawing/types.js';
import { restoreTerrain } from '../../../src/geo/stored-terrain.js';
import { domeProfile } from '../../cesium/measures.js';
import { antennaFrame } from '../../cesium/site.js';
import { boresightLengthM, isValidAt, prismsAt } from '../../cesium/time.js';
import type { Extent } from './chart.js';

/** Lines in a vertical plane through the station. Behind the station, distances are negative. */
export interface SectionShapes {
  prisms: SectionPoint[][];
  /** The earlier fence, in the same plane. */
  before: SectionPoint[][];
  zone: SectionPoint[][];
  dome: SectionPoint[][];
  boresight: SectionPoint[][];
  view: SectionView;
  extent: Extent;
}

const steps = (count: number): number[] => Array.from({ length: count + 1 }, (_, step) => step / count);

function nearestOutlines(cuts: SectionDrawing[], azimuthDeg: number): SectionPoint[][] {
  const offDeg = (cut: SectionDrawing): number =>
    Math.abs(wrap(cut.azimuthDeg - azimuthDeg + 180, 360) - 180);
  return cuts.toSorted((a, b) => offDeg(a) - offDeg(b))[0]?.outlines ?? [];
}

export function sectionOf(
  { geofence, drawing, earlier }: { geofence: Geofence; drawing?: Drawing; earlier?: Geofence },
  timeMs: number,
  { azimuthDeg, elevationDeg }: { azimuthDeg: number; elevationDeg?: number },
): SectionShapes {
  const { station, airspace } = geofence;
  const frame = antennaFrame(station);
  const terrain = airspace.terrain && restoreTerrain(airspace.terrain);
  const view = new SectionView({ frame, groundEllipsoidM: station.groundEllipsoidM, terrain }, azimuthDeg);
  const prisms = view.fence(prismsAt(geofence, timeMs));
  const before = earlier ? view.fence(prismsAt(earlier, timeMs)) : [];
  const corners = [...prisms, ...before].flat();
  const zone = (drawing?.zones ?? [])
    .filter((drawn) => isValidAt(drawn, timeMs))
    .flatMap(({ cuts }) => [
      ...nearestOutlines(cuts, azimuthDeg),
      ...nearestOutlines(cuts, azimuthDeg + 180).map(mirrored),
    ]);

  const radiusM = drawing?.baselines?.dome.radiusM ?? 0;
  const halfDome = domeProfile(radiusM, station.antennaHeightM, airspace);
  const beam = (direction: { azimuthDeg: number; elevationDeg: number }): SectionPoint[] =>
    steps(16).map((share) => {
      const at = frame.geodeticFromSpherical({
        ...direction,
        rangeM: share * boresightLengthM(geofence, direction),
      });
      return [
        Math.hypot(...frame.toPlane([at.lonDeg, at.latDeg])),
        at.heightEllipsoidM - station.groundEllipsoidM,
      ];
    });

  // A dish that moves keeps one scale throughout, so that the picture does not jump.
  const outsM = geofence.slices ? [-geofence.reachM, geofence.reachM] : corners.map(([outM]) => outM);
  const [fromM, toM] = [Math.min(-10, ...outsM), Math.max(10, ...outsM)];
  const lowM = Math.min(0, ...corners.map(([, upM]) => upM));
  const topM = Math.max(
    geofence.topAboveStationM,
    earlier?.topAboveStationM ?? 0,
    2 * station.antennaHeightM,
    10,
  );
  const paddingM = 0.06 * (toM - fromM);
  return {
    prisms,
    before,
    zone,
    dome: radiusM > 0 ? [[...halfDome, ...mirrored(halfDome).reverse()]] : [],
    boresight: elevationDeg === undefined ? [] : [beam({ azimuthDeg, elevationDeg })],
    view,
    extent: { fromM: fromM - paddingM, toM: toM + paddingM, lowM, highM: topM + 0.1 * (topM - lowM) },
  };
}
