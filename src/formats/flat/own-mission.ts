import { InputError } from '../../base/errors.js';
import { formatCount, formatLength } from '../../base/quantities.js';
import type { Geofence } from '../../fence/geofence.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import { geoidHeightM } from '../../geo/geoid.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import { restoreTerrain } from '../../geo/stored-terrain.js';
import { groundAt } from '../../geo/terrain.js';
import { readMission } from '../../input/mission/table.js';
import { checkMission } from '../../mission/check.js';
import type { CheckedLeg, MissionCheck } from '../../mission/result.js';
import type { FormatOptions, UserFile } from '../options.js';
import { describeCeiling } from './ceiling.js';
import { meetsSegment } from './own-shapes.js';
import type { FlatGeofence } from './shapes.js';

/** A mission planned at the ceiling itself differs from it by the slope of the geoid. */
const HEIGHT_TOLERANCE_M = 0.25;

/** What is wrong with the mission in the plan to which fences were added. Nothing, if it is clear of them all. */
export async function checkOwnMission(
  file: UserFile,
  fences: FlatGeofence[],
  { airframe }: FormatOptions,
): Promise<string[]> {
  const subject = `The mission in ${file.name}`;
  let check: MissionCheck;
  try {
    const mission = await readMission(file.bytes, file.name, { airframe });
    check = checkMission(
      mission,
      fences.map(({ geofence }) => geofence),
      { suggest: false },
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`${subject} could not be checked, and may enter a fence: ${error.message}`];
  }
  const findings = fences.flatMap((fence) => [
    ...findEntries(check, fence.geofence),
    ...findCrossings(check, fence),
    ...findHighLegs(check, fence),
  ]);
  const [first] = check.unassessed;
  if (first) findings.push(`is partly unassessed, as at ${first.place}: ${first.reason.replace(/\.$/, '')}`);
  return findings.map((finding) => `${subject} ${finding}.`);
}

const nameLegs = ([first, ...rest]: string[]): string =>
  first + (rest.length > 0 ? ` and ${formatCount(rest.length, 'more leg')}` : '');

function findEntries({ entries }: MissionCheck, { id }: Geofence): string[] {
  const own = entries.filter(({ zoneId }) => zoneId === id);
  if (own.length === 0) return [];
  const lengthM = own.reduce((sum, { lengthInsideM }) => sum + lengthInsideM, 0);
  const legs = nameLegs([...new Set(own.map(({ legName }) => legName))]);
  return [`enters the published fence of ${id} for ${formatLength(lengthM)} (${legs}). Do not fly it`];
}

const positionsOf = ({ path }: CheckedLeg): LonLat[] => path.map(({ lonDeg, latDeg }) => [lonDeg, latDeg]);

/** The flat fence is larger than the published one, so it can stop a mission that is clear. */
function findCrossings({ legs }: MissionCheck, { geofence, shapes }: FlatGeofence): string[] {
  const crossing = legs.filter((leg) =>
    positionsOf(leg).some((to, at, all) =>
      shapes.some((shape) => meetsSegment(shape, all[Math.max(0, at - 1)], to)),
    ),
  );
  if (crossing.length === 0) return [];
  const names = nameLegs(crossing.map(({ name }) => name));
  return [
    `crosses the flat fence of ${geofence.id} (${names}), so the autopilot will refuse it or break it off`,
  ];
}

/** Only near the station: a flight elsewhere may be as high as it likes. */
function findHighLegs({ legs, homeAmslM }: MissionCheck, { geofence, ceiling }: FlatGeofence): string[] {
  const { id, station, airspace } = geofence;
  const { aboveStationM = Infinity, aglM = Infinity } = ceiling;
  const terrain = airspace.terrain && restoreTerrain(airspace.terrain);
  const range = boundsWithinRange(station.lonDeg, station.latDeg, airspace.rangeM);
  const isNear = ({ path }: CheckedLeg): boolean => {
    const lonsDeg = path.map(({ lonDeg }) => unwrapLonDeg(lonDeg, station.lonDeg));
    return (
      lonsDeg.some((lonDeg) => lonDeg >= range.westDeg) &&
      lonsDeg.some((lonDeg) => lonDeg <= range.eastDeg) &&
      path.some(({ latDeg }) => latDeg >= range.southDeg) &&
      path.some(({ latDeg }) => latDeg <= range.northDeg)
    );
  };
  let maxExcessM = 0;
  const high = legs.filter(isNear).filter(({ path }) => {
    const excessesM = path.map(({ lonDeg, latDeg, heightEllipsoidM }) => {
      // Unknown ground is taken to be level with home. The check itself reports a height that is not known.
      const groundM = station.groundKnown
        ? station.groundEllipsoidM
        : (homeAmslM ?? Infinity) + geoidHeightM(lonDeg, latDeg);
      const beneathM = (terrain && groundAt(terrain, lonDeg, latDeg)?.highEllipsoidM) ?? groundM;
      return (heightEllipsoidM ?? -Infinity) - Math.min(groundM + aboveStationM, beneathM + aglM);
    });
    maxExcessM = excessesM.reduce((a, b) => Math.max(a, b), maxExcessM);
    return excessesM.some((excessM) => excessM > HEIGHT_TOLERANCE_M);
  });
  if (high.length === 0) return [];
  return [
    `flies up to ${Math.ceil(maxExcessM)} m above the flight ceiling (${nameLegs(high.map(({ name }) => name))}), ` +
      `where the flat fence of ${id} does not protect: it holds ${describeCeiling(geofence, ceiling)}`,
  ];
}
