import { addSpan, type Spans } from '../base/spans.js';
import { RAD_PER_DEG, wrap } from '../base/units.js';
import { sectionAt } from './airspace-section.js';
import type { Zone } from './zone.js';

export type RaySegment = [fromM: number, toM: number];

/** For one azimuth, the parts of each ray that lie in a zone, nearest first. */
export function zoneColumn(
  { airspace, shape }: Pick<Zone, 'airspace' | 'shape'>,
  azimuthDeg: number,
): (elevationDeg: number) => RaySegment[] {
  const azimuthRad = wrap(azimuthDeg, 360) * RAD_PER_DEG;
  const section = sectionAt(airspace, azimuthRad);
  const regions = shape
    .regions(azimuthRad, azimuthRad)
    .map((region) => ({ region, cut: section.cut(region) }));
  return (elevationDeg) => {
    const elevationRad = elevationDeg * RAD_PER_DEG;
    const spans: Spans = [];
    for (const { region, cut } of regions) {
      if (elevationRad < region.fromElevationRad || elevationRad > region.toElevationRad) continue;
      const reachM = region.reachM(elevationRad, elevationRad);
      const segmentsM = cut.segmentsM(Math.sin(elevationRad), Math.cos(elevationRad));
      for (let index = 0; index < segmentsM.length && segmentsM[index] < reachM; index += 2) {
        addSpan(spans, segmentsM[index], Math.min(reachM, segmentsM[index + 1]));
      }
    }
    return spans.flatMap((fromM, index): RaySegment[] =>
      index % 2 === 0 ? [[fromM, spans[index + 1]]] : [],
    );
  };
}
