import { cutsBetween } from '../base/sorted.js';
import { RAD_PER_DEG } from '../base/units.js';
import type { Prism } from '../fence/geofence.js';
import { Section } from '../geo/section.js';
import { groundAt } from '../geo/terrain.js';
import type { Airspace } from '../zone/model.js';
import { type RaySegment, zoneColumn } from '../zone/rays.js';
import { stepThrough } from '../zone/sampling.js';
import type { Region } from '../zone/zone.js';

/** Distance over the ground along the view's azimuth, and height above the ground at the station. */
export type ViewPoint = [distanceM: number, heightM: number];

interface ViewBox {
  layer: number;
  fromM: number;
  toM: number;
  lowerM: number;
  upperM: number;
}

/** Keeps the view to one side of any step in density that lies on its azimuth. */
const NUDGE_DEG = 1e-3;
const GROUND_POINTS = 240;

/** The vertical plane through an antenna along one azimuth and its opposite, with the ground drawn level. */
export class SectionView {
  readonly azimuthDeg: number;
  /** Of the half ahead and the half behind. */
  readonly azimuthsDeg: number[];
  readonly #airspace: Airspace;
  readonly #elevationsDeg: number[];

  /** Rays are closest round the horizon and round `beamElevationDeg`. */
  constructor(airspace: Airspace, azimuthDeg: number, beamElevationDeg = 0) {
    this.azimuthDeg = azimuthDeg;
    this.azimuthsDeg = [0, 180].map((turnDeg) => (azimuthDeg + NUDGE_DEG + turnDeg) % 360);
    this.#airspace = airspace;
    const nearestDeg = (deg: number): number => Math.min(Math.abs(deg), Math.abs(deg - beamElevationDeg));
    this.#elevationsDeg = stepThrough(-90, 90, (deg) => Math.min(0.5, 0.003 + 0.05 * nearestDeg(deg)));
  }

  /** Polygons that together fill the part of the airspace in some regions, which depend on the azimuth. */
  outlines(regionsAt: (azimuthRad: number) => Region[]): ViewPoint[][] {
    const { frame, groundEllipsoidM } = this.#airspace;
    return this.azimuthsDeg.flatMap((azimuthDeg, half) => {
      const side = half === 0 ? 1 : -1;
      const section = new Section(frame, azimuthDeg * RAD_PER_DEG);
      const regions = regionsAt(azimuthDeg * RAD_PER_DEG);
      const stretchesAt = zoneColumn(
        { airspace: this.#airspace, shape: { azimuthsRad: [], regions: () => regions } },
        azimuthDeg,
      );
      const edgesDeg = regions.flatMap((region) =>
        [region.fromElevationRad, region.toElevationRad].flatMap((rad) =>
          [-1e-6, 1e-6].map((byDeg) => rad / RAD_PER_DEG + byDeg),
        ),
      );
      const runs: { deg: number; stretches: RaySegment[] }[][] = [];
      for (const deg of cutsBetween(-90, 90, [...this.#elevationsDeg, ...edgesDeg])) {
        const ray = { deg, stretches: stretchesAt(deg) };
        const run = runs.at(-1);
        if (run?.[0].stretches.length === ray.stretches.length) run.push(ray);
        else {
          // The last run carries on to this ray, so that no seam shows between them.
          if (ray.stretches.length > 0) run?.push({ deg, stretches: run[run.length - 1].stretches });
          runs.push([ray]);
        }
      }
      const point = (deg: number, rangeM: number): ViewPoint => {
        const [sin, cos] = [Math.sin(deg * RAD_PER_DEG), Math.cos(deg * RAD_PER_DEG)];
        return [
          side * section.distanceM(rangeM, sin, cos),
          section.riseM(rangeM, sin) + frame.origin.heightEllipsoidM - groundEllipsoidM,
        ];
      };
      return runs.flatMap((run) =>
        run[0].stretches.map((_, nth) => [
          ...run.map(({ deg, stretches }) => point(deg, stretches[nth][1])),
          ...run.map(({ deg, stretches }) => point(deg, stretches[nth][0])).reverse(),
        ]),
      );
    });
  }

  /** Where the plane passes through prisms. */
  boxes(prisms: Prism[]): ViewBox[] {
    const { frame, groundEllipsoidM } = this.#airspace;
    const [east, north] = this.#heading();
    return prisms.flatMap(({ layer, rings, lowerEllipsoidM, upperEllipsoidM }) => {
      const crossingsM = rings
        .flatMap((ring) => {
          const points = ring
            .map((position) => frame.toPlane(position))
            .map(([x, y]) => [x * east + y * north, x * north - y * east]);
          return points.slice(1).flatMap(([along, aside], index) => {
            const [lastAlong, lastAside] = points[index];
            return aside > 0 === lastAside > 0
              ? []
              : [along + ((lastAlong - along) * aside) / (aside - lastAside)];
          });
        })
        .sort((a, b) => a - b);
      const heights = {
        lowerM: lowerEllipsoidM - groundEllipsoidM,
        upperM: upperEllipsoidM - groundEllipsoidM,
      };
      return crossingsM.flatMap((fromM, index) =>
        index % 2 === 0 ? [{ layer, fromM, toM: crossingsM[index + 1], ...heights }] : [],
      );
    });
  }

  ground(fromM: number, toM: number): ViewPoint[] {
    const { frame, terrain, groundEllipsoidM } = this.#airspace;
    if (!terrain) return [fromM, toM].map((distanceM) => [distanceM, 0]);
    const [east, north] = this.#heading();
    return Array.from({ length: GROUND_POINTS + 1 }).flatMap((_, step): ViewPoint[] => {
      const distanceM = fromM + ((toM - fromM) * step) / GROUND_POINTS;
      const ground = groundAt(terrain, ...frame.fromPlane([distanceM * east, distanceM * north]));
      return ground
        ? [[distanceM, (ground.lowEllipsoidM + ground.highEllipsoidM) / 2 - groundEllipsoidM]]
        : [];
    });
  }

  #heading(): [east: number, north: number] {
    const azimuthRad = this.azimuthsDeg[0] * RAD_PER_DEG;
    return [Math.sin(azimuthRad), Math.cos(azimuthRad)];
  }
}
