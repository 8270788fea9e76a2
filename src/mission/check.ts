import type { Geofence } from '../fence/geofence.js';
import type { Clearance } from '../fence/index/types.js';
import { type AssessedLeg, assess, verdictOf } from './assess.js';
import type { LegFinding } from './findings.js';
import type { Mission } from './mission.js';
import { notesOn } from './notes.js';
import { type CheckOptions, refuseBadOptions } from './options.js';
import type { Placed, Placement } from './placement.js';
import type { CheckedLeg, MissionCheck, MissionClearance, MissionEntry } from './result.js';
import { describeWindow } from './schedule.js';
import { Sites } from './sites.js';
import { suggestForMission } from './suggestions/for-mission.js';

export type { CheckOptions };

/** A search checks the mission dozens of times. */
const MAX_LEGS_TO_SUGGEST = 1000;

/**
 * Tests every leg of a mission against geofences, whole and in three dimensions. A planned path inside a fence
 * is an entry. A path that the autopilot only may take inside one, and whatever cannot be placed, is unassessed.
 *
 * @example
 * const mission = await readMission(bytes, 'survey.plan');
 * checkMission(mission, [geofence]).verdict; // 'clear', 'enters' or 'unassessed'
 */
export function checkMission(
  mission: Mission,
  geofences: readonly Geofence[],
  options: CheckOptions = {},
): MissionCheck {
  refuseBadOptions(options);
  const {
    startMs,
    homeAmslM = mission.homeAmslM,
    suggest = mission.legs.length <= MAX_LEGS_TO_SUGGEST,
  } = options;
  const sites = new Sites(geofences);
  const found = assess(mission, sites, options);
  const { verdict, legs, unassessed, placement } = found;

  const where = (
    leg: number,
    zoneId: string,
  ): Pick<MissionEntry, 'leg' | 'legName' | 'zoneId' | 'zoneName'> => ({
    leg,
    legName: mission.legs[leg].name,
    zoneId,
    zoneName: sites.withId(zoneId).geofence.name,
  });
  const toEntry = (
    { zoneId, from, to, lengthM, placed: { reference } }: LegFinding,
    leg: number,
  ): MissionEntry => ({
    ...where(leg, zoneId),
    entry: placement.describe(from, reference, sites.withId(zoneId)),
    exit: placement.describe(to, reference, sites.withId(zoneId)),
    lengthInsideM: lengthM,
    ...(startMs !== undefined && { time: describeWindow([from.timeMs as number, to.latestMs as number]) }),
  });
  const toClearance = ({ leg, found, reading }: Closest): MissionClearance => ({
    ...where(leg, found.zoneId),
    distanceM: found.distanceM,
    horizontalM: found.horizontalM,
    verticalM: found.verticalM,
    at: placement.describe(found.position, reading.reference, sites.withId(found.zoneId)),
  });

  const toLeg = ({ findings, lengthM, path, timing }: AssessedLeg, leg: number): CheckedLeg => ({
    name: mission.legs[leg].name,
    kind: mission.legs[leg].kind,
    verdict: verdictOf(findings.entries.length, findings.parts.length),
    lengthM,
    path: pathOf(path, placement, sites),
    ...(timing && { time: describeWindow([timing.departs[0], timing.ends[1]]) }),
  });

  const closest = verdict === 'enters' ? undefined : findClosest(legs, sites);
  const inRange = found.inRange.map(({ geofence }) => geofence);
  return {
    verdict,
    format: mission.format,
    zoneCount: geofences.length,
    lengthM: legs.reduce((sum, leg) => sum + leg.lengthM, 0),
    homeAmslM: homeAmslM ?? null,
    start: startMs === undefined ? null : describeWindow([startMs, startMs]).earliest,
    entries: legs.flatMap(({ findings }, leg) => findings.entries.map((entry) => toEntry(entry, leg))),
    unassessed,
    clearance: closest ? toClearance(closest) : null,
    suggestions: suggest && verdict === 'enters' ? suggestForMission(mission, found, sites, options) : [],
    warnings: inRange.flatMap(({ id, warnings }) =>
      warnings.length > 0 ? { zoneId: id, warnings: [...warnings] } : [],
    ),
    notes: notesOn(mission, sites, inRange, placement, options),
    legs: legs.map(toLeg),
  };
}

interface Closest {
  leg: number;
  reading: Placed;
  found: Clearance;
}

function findClosest(legs: AssessedLeg[], sites: Sites): Closest | undefined {
  let closest: Closest | undefined;
  for (const [leg, { planned }] of legs.entries()) {
    for (const reading of planned) {
      const { site, reference, positions, uncertainty, followsGround } = reading;
      if (uncertainty && uncertainty !== 'home-elevation' && uncertainty !== 'no-height') continue;
      const withinM = closest?.found.distanceM ?? Infinity;
      const found = (site ? sites.indexOf(site) : sites.index).nearest(positions, {
        reference,
        withinM,
        followsGround,
      });
      if (found && found.distanceM < withinM) closest = { leg, reading, found };
    }
  }
  return closest;
}

function pathOf({ positions, reference }: Placed, placement: Placement, sites: Sites): CheckedLeg['path'] {
  return positions.map((position) => {
    const { lonDeg, latDeg } = position;
    const site =
      reference === 'AGL' ? sites.nearest([lonDeg, latDeg], sites.inRange([[lonDeg, latDeg]])) : undefined;
    return {
      lonDeg,
      latDeg,
      heightEllipsoidM: placement.describe(position, reference, site).heightEllipsoidM,
    };
  });
}
