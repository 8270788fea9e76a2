import { RAD_PER_DEG } from '../../base/units.js';
import type { Prism } from '../../fence/geofence.js';
import type { StationFrame } from '../../geo/frame.js';
import { resolveRings, scaleRings } from '../../geo/polygons.js';
import { groundAt, type Terrain } from '../../geo/terrain.js';
import type { SectionPoint } from './types.js';

const GROUND_STEPS = 300;
const CM_PER_M = 100;

export const mirrored = (line: SectionPoint[]): SectionPoint[] => line.map(([outM, upM]) => [-outM, upM]);

/** The vertical plane through an antenna, with the Earth's curve taken out. Behind it, distances are negative. */
export class SectionView {
  readonly #east: number;
  readonly #north: number;

  constructor(
    readonly site: { frame: StationFrame; groundEllipsoidM: number; terrain?: Terrain },
    readonly azimuthDeg: number,
  ) {
    this.#east = Math.sin(azimuthDeg * RAD_PER_DEG);
    this.#north = Math.cos(azimuthDeg * RAD_PER_DEG);
  }

  /** The distances between which the plane runs inside a prism. */
  spansM({ rings }: Prism): [fromM: number, toM: number][] {
    const crossingsM = rings.flatMap((ring) => {
      const turned = ring
        .map((lonLat) => this.site.frame.toPlane(lonLat))
        .map(([x, y]) => [x * this.#east + y * this.#north, x * this.#north - y * this.#east]);
      return turned.slice(1).flatMap(([alongM, asideM], index) => {
        const [lastAlongM, lastAsideM] = turned[index];
        if (asideM > 0 === lastAsideM > 0) return [];
        return [alongM + ((lastAlongM - alongM) * asideM) / (asideM - lastAsideM)];
      });
    });
    crossingsM.sort((a, b) => a - b);
    return crossingsM.flatMap((fromM, index) => (index % 2 === 0 ? [[fromM, crossingsM[index + 1]]] : []));
  }

  /** The outlines of prisms taken together, so that a hundred layers read as one shape. */
  fence(prisms: Prism[]): SectionPoint[][] {
    const boxes = prisms.flatMap((prism) => {
      const lowM = prism.lowerEllipsoidM - this.site.groundEllipsoidM;
      const highM = prism.upperEllipsoidM - this.site.groundEllipsoidM;
      // biome-ignore format: a box
      return this.spansM(prism).map(([fromM, toM]): SectionPoint[] => [[fromM, lowM], [toM, lowM], [toM, highM], [fromM, highM]]);
    });
    return scaleRings(resolveRings(scaleRings(boxes, CM_PER_M)).flat(), 1 / CM_PER_M);
  }

  ground(fromM: number, toM: number): SectionPoint[] {
    const { frame, terrain, groundEllipsoidM } = this.site;
    if (!terrain) return [fromM, toM].map((outM) => [outM, 0]);
    return Array.from({ length: GROUND_STEPS + 1 }).flatMap((_, step): SectionPoint[] => {
      const outM = fromM + ((toM - fromM) * step) / GROUND_STEPS;
      const cell = groundAt(terrain, ...frame.fromPlane([outM * this.#east, outM * this.#north]));
      return cell ? [[outM, (cell.lowEllipsoidM + cell.highEllipsoidM) / 2 - groundEllipsoidM]] : [];
    });
  }
}
