import type { Geofence } from '../fence/geofence.js';
import type { Clearance } from '../fence/index/types.js';
import { LegCheck, type LegFinding } from './leg-check.js';
import type { Mission } from './mission.js';
import { notesOn } from './notes.js';
import { type CheckOptions, refuseBadOptions } from './options.js';
import { type Placed, Placement } from './placement.js';
import { REASONS } from './reasons.js';
import type {
  CheckedLeg,
  MissionCheck,
  MissionClearance,
  MissionEntry,
  UnassessedPart,
  Verdict,
} from './result.js';
import { describeWindow, measure, schedule } from './schedule.js';
import { Sites } from './sites.js';

export type { CheckOptions };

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
  const { startMs, speedMps, homeAmslM = mission.homeAmslM } = options;
  const sites = new Sites(geofences);
  const placement = new Placement(sites, {
    place: mission.home,
    amslM: homeAmslM,
    mayBeUnset: homeAmslM === 0 && options.homeAmslM === undefined,
    levelWith: mission.levelWithHome,
  });
  const placed = mission.legs.map(({ points, followsGround }) => placement.place(points, followsGround));
  const measures = placed.map(([{ positions }]) => measure(positions));
  const timings = startMs === undefined ? undefined : schedule(mission, measures, startMs, speedMps);

  const checks = mission.legs.map((leg, index) => {
    const check = new LegCheck(sites, leg, placed[index], timings?.[index]);
    for (const deviation of leg.strays) {
      // A rounded turn starts on the leg before.
      const fromMs = timings?.[deviation.cause === 'turn' ? Math.max(0, index - 1) : index].departs[0];
      check.checkDeviation(
        deviation,
        leg.followsGround,
        placement,
        timings && [fromMs as number, timings[index].ends[1]],
      );
    }
    return check;
  });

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
    ...(timings && { time: describeWindow([from.timeMs as number, to.latestMs as number]) }),
  });
  const toClearance = ({ leg, found, reading }: Closest): MissionClearance => ({
    ...where(leg, found.zoneId),
    distanceM: found.distanceM,
    horizontalM: found.horizontalM,
    verticalM: found.verticalM,
    at: placement.describe(found.position, reading.reference, sites.withId(found.zoneId)),
  });

  const entries = checks.flatMap((check, leg) => check.entries.map((stretch) => toEntry(stretch, leg)));
  const unassessed = listUnassessed(mission, checks);
  const closest = entries.length > 0 ? undefined : findClosest(checks, sites);
  const legs = mission.legs.map(
    ({ name, kind }, index): CheckedLeg => ({
      name,
      kind,
      verdict: verdictOf(checks[index].entries.length, checks[index].causes.size),
      lengthM: measures[index].lengthM,
      path: pathOf(placed[index][0], placement, sites),
      ...(timings && { time: describeWindow([timings[index].departs[0], timings[index].ends[1]]) }),
    }),
  );
  return {
    verdict: verdictOf(entries.length, unassessed.length),
    format: mission.format,
    zoneCount: geofences.length,
    lengthM: legs.reduce((sum, leg) => sum + leg.lengthM, 0),
    homeAmslM: homeAmslM ?? null,
    start: startMs === undefined ? null : describeWindow([startMs, startMs]).earliest,
    entries,
    unassessed,
    clearance: closest ? toClearance(closest) : null,
    notes: notesOn(mission, sites, placement, options),
    legs,
  };
}

const verdictOf = (entries: number, unassessed: number): Verdict =>
  entries > 0 ? 'enters' : unassessed > 0 ? 'unassessed' : 'clear';

function listUnassessed({ gaps, legs }: Mission, checks: LegCheck[]): UnassessedPart[] {
  const parts = gaps.map((gap): UnassessedPart => ({ ...gap, cause: 'not-expanded' }));
  for (const [leg, check] of checks.entries()) {
    for (const [zoneId, causes] of check.causes) {
      for (const cause of causes) {
        parts.push({ leg, place: legs[leg].name, ...(zoneId && { zoneId }), cause, reason: REASONS[cause] });
      }
    }
  }
  return parts;
}

interface Closest {
  leg: number;
  reading: Placed;
  found: Clearance;
}

function findClosest(checks: LegCheck[], sites: Sites): Closest | undefined {
  let closest: Closest | undefined;
  for (const [leg, { planned }] of checks.entries()) {
    for (const reading of planned) {
      const { site, reference, positions, uncertainty } = reading;
      if (uncertainty && uncertainty !== 'home-elevation' && uncertainty !== 'no-height') continue;
      const withinM = closest?.found.distanceM ?? Infinity;
      const found = (site ? sites.indexOf(site) : sites.index).nearest(positions, { reference, withinM });
      if (found && found.distanceM < withinM) closest = { leg, reading, found };
    }
  }
  return closest;
}

function pathOf({ positions, reference }: Placed, placement: Placement, sites: Sites): CheckedLeg['path'] {
  return positions.map((position) => {
    const { lonDeg, latDeg } = position;
    const site =
      reference === 'AGL' ? sites.nearest([lonDeg, latDeg], sites.around([[lonDeg, latDeg]])) : undefined;
    return {
      lonDeg,
      latDeg,
      heightEllipsoidM: placement.describe(position, reference, site).heightEllipsoidM,
    };
  });
}
