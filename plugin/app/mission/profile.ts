import type { Geofence } from '../../../src/fence/geofence.js';
import { FenceIndex } from '../../../src/fence/index/fence-index.js';
import type { Status } from '../../../src/fence/index/types.js';
import { type LonLat, unwrapLonDeg } from '../../../src/geo/ellipsoid.js';
import { geodesicBetween, groundDistanceM } from '../../../src/geo/geodesic.js';
import { restoreTerrain } from '../../../src/geo/stored-terrain.js';
import { groundAt } from '../../../src/geo/terrain.js';
import type { Leg, Mission } from '../../../src/mission/mission.js';
import type { CheckedLeg, MissionCheck } from '../../../src/mission/result.js';

const STRIPS = 240;

/** A distance along the route, and a height above the ground at its start. */
export type ProfilePoint = [alongM: number, upM: number];

/** The air along a route, sampled for the eye. The verdict on each leg is the check's. */
export interface RouteProfile {
  lengthM: number;
  /** Of equal width, from the start. */
  strips: { groundM: number; bands: { status: Status; fromM: number; toM: number }[] }[];
  legs: { verdict: CheckedLeg['verdict']; fromM: number; line: ProfilePoint[] }[];
  /** Where the check found the route inside a fence. */
  entries: [fromM: number, toM: number][];
}

/** A straight part of a leg. */
interface Run {
  leg: number;
  fromM: number;
  lengthM: number;
  lonLatAt(share: number): LonLat;
  /** `undefined` where the mission gives no height. */
  ellipsoidMAt(share: number, groundEllipsoidM: number): number | undefined;
}

const lonLatOf = ({ lonDeg, latDeg }: { lonDeg: number; latDeg: number }): LonLat => [lonDeg, latDeg];
const between = (a: number, b: number, share: number): number => a + share * (b - a);

/** The heights of a leg that is given above the ground throughout, point for point. */
export function heightsAglM({ points }: Leg, { path }: CheckedLeg): number[] | undefined {
  const heightsM = points.flatMap(({ height }) =>
    'rule' in height || height.reference !== 'AGL' || height.over ? [] : height.heightM,
  );
  return heightsM.length === path.length && points.length === path.length ? heightsM : undefined;
}

function runsOf(mission: Mission, check: MissionCheck): Run[] {
  let fromM = 0;
  return check.legs.flatMap((checked, leg) => {
    const aglM = heightsAglM(mission.legs[leg], checked);
    return checked.path.slice(1).map((to, at): Run => {
      const from = checked.path[at];
      const lengthM = groundDistanceM(lonLatOf(from), lonLatOf(to));
      const along = geodesicBetween(lonLatOf(from), lonLatOf(to));
      fromM += lengthM;
      return {
        leg,
        fromM: fromM - lengthM,
        lengthM,
        lonLatAt(share) {
          const [lonDeg, latDeg] = along(share);
          return [unwrapLonDeg(lonDeg, 0), latDeg];
        },
        ellipsoidMAt(share, groundM) {
          if (aglM) return groundM + between(aglM[at], aglM[at + 1], share);
          return from.heightEllipsoidM === null || to.heightEllipsoidM === null
            ? undefined
            : between(from.heightEllipsoidM, to.heightEllipsoidM, share);
        },
      };
    });
  });
}

/** The ground as the nearest station knows it. Out of every range it is drawn level with the start. */
function groundFinder(geofences: Geofence[], check: MissionCheck): (lonLat: LonLat) => number {
  const sites = geofences.map(({ station, airspace }) => ({
    station,
    airspace,
    terrain: airspace.terrain && restoreTerrain(airspace.terrain),
  }));
  const isInRange = ({ station, airspace }: (typeof sites)[number]): boolean =>
    check.legs.some(
      ({ path, lengthM }) =>
        groundDistanceM(lonLatOf(station), lonLatOf(path[0])) <= airspace.rangeM + lengthM,
    );
  const near = sites.filter(isInRange);
  const startM = check.legs[0].path[0].heightEllipsoidM ?? 0;
  return (lonLat) => {
    const distancesM = near.map(({ station }) => groundDistanceM(lonLatOf(station), lonLat));
    const site = near[distancesM.indexOf(Math.min(...distancesM))];
    const cell = site?.terrain && groundAt(site.terrain, ...lonLat);
    return cell ? (cell.lowEllipsoidM + cell.highEllipsoidM) / 2 : (site?.station.groundEllipsoidM ?? startM);
  };
}

export function profileOf(
  mission: Mission,
  check: MissionCheck,
  geofences: Geofence[],
): RouteProfile | undefined {
  const runs = runsOf(mission, check);
  const lengthM = runs.reduce((sum, run) => sum + run.lengthM, 0);
  if (lengthM < 1) return undefined;
  const index = new FenceIndex(geofences);
  const groundOf = groundFinder(geofences, check);
  const baseM = groundOf(runs[0].lonLatAt(0));
  const stripM = lengthM / STRIPS;

  const strips = Array.from({ length: STRIPS }, (_, strip) => {
    const alongM = (strip + 0.5) * stripM;
    const run = runs.findLast(({ fromM }) => fromM <= alongM) as Run;
    const [lonDeg, latDeg] = run.lonLatAt((alongM - run.fromM) / run.lengthM);
    const earliest = check.legs[run.leg].time?.earliest;
    const groundM = groundOf([lonDeg, latDeg]) - baseM;
    const { bands } = index.column({ lonDeg, latDeg, timeMs: earliest ? Date.parse(earliest) : undefined });
    return {
      groundM,
      bands: bands.map(({ status, fromAglM, toAglM }) => ({
        status,
        fromM: groundM + fromAglM,
        toM: groundM + (toAglM ?? Infinity),
      })),
    };
  });

  const legs = check.legs.map(({ verdict }): RouteProfile['legs'][number] => ({
    verdict,
    fromM: Infinity,
    line: [],
  }));
  for (const run of runs) {
    const leg = legs[run.leg];
    const steps = Math.max(1, Math.ceil(run.lengthM / stripM));
    leg.fromM = Math.min(leg.fromM, run.fromM);
    for (let step = 0; step <= steps; step++) {
      const heightM = run.ellipsoidMAt(step / steps, groundOf(run.lonLatAt(step / steps)));
      if (heightM !== undefined) leg.line.push([run.fromM + (run.lengthM * step) / steps, heightM - baseM]);
    }
  }

  /** How far along the route a position of a leg lies: on the run that passes nearest to it. */
  const alongM = (leg: number, lonLat: LonLat): number => {
    const fits = runs
      .filter((run) => run.leg === leg)
      .map(({ fromM, lengthM: runM, lonLatAt }) => {
        const [outM, restM] = [0, 1].map((share) => groundDistanceM(lonLatAt(share), lonLat));
        return { atM: fromM + outM, detourM: outM + restM - runM };
      });
    return fits.toSorted((a, b) => a.detourM - b.detourM)[0]?.atM ?? 0;
  };
  const entries = check.entries.map(({ leg, entry, exit }): [number, number] => [
    alongM(leg, lonLatOf(entry)),
    alongM(leg, lonLatOf(exit)),
  ]);
  return { lengthM, strips, legs, entries };
}
