import type { LonLat } from '../geo/ellipsoid.js';
import { Findings } from './findings.js';
import type { Gap, Mission } from './mission.js';
import type { CheckOptions } from './options.js';
import { type Placed, Placement } from './placement.js';
import { REASONS } from './reasons.js';
import type { UnassessedPart, Verdict } from './result.js';
import { measure, schedule, type TimeRange, type Timing, timePath } from './schedule.js';
import type { Site, Sites } from './sites.js';

export interface AssessedLeg {
  lengthM: number;
  /** The ways in which its planned path may lie, with their times. The first is the plainest. */
  planned: Placed[];
  /** The plainest, without its times. */
  path: Placed;
  timing: Timing | undefined;
  findings: Findings;
}

/** What the index says of every path that a mission may take. */
export interface Assessment {
  verdict: Verdict;
  legs: AssessedLeg[];
  unassessed: UnassessedPart[];
  placement: Placement;
  inRange: Site[];
}

export const verdictOf = (entries: number, unassessed: number): Verdict =>
  entries > 0 ? 'enters' : unassessed > 0 ? 'unassessed' : 'clear';

/** @param lateMs How much later than `startMs` the flight may also start. */
export function assess(mission: Mission, sites: Sites, options: CheckOptions, lateMs = 0): Assessment {
  const { startMs, speedMps, homeAmslM = mission.homeAmslM, nowMs } = options;
  const placement = new Placement(sites, {
    place: mission.home,
    amslM: homeAmslM,
    mayBeUnset: homeAmslM === 0 && options.homeAmslM === undefined,
    levelWith: mission.levelWithHome,
  });
  const placed = mission.legs.map(({ points, followsGround }) => placement.place(points, followsGround));
  const measures = placed.map(([{ positions }]) => measure(positions));
  const timings =
    startMs === undefined ? undefined : schedule(mission, measures, [startMs, startMs + lateMs], speedMps);

  const legs = mission.legs.map((leg, index): AssessedLeg => {
    const timing = timings?.[index];
    const planned = placed[index].map((reading) =>
      timing ? { ...reading, positions: timePath(reading.positions, leg, timing) } : reading,
    );
    const findings = new Findings(sites, placement, nowMs);
    for (const reading of planned) findings.addPlanned(reading);
    for (const deviation of leg.strays) {
      // A turn may start on the leg before.
      const first = deviation.cause === 'turn' || deviation.cause === 'turn-radius' ? index - 1 : index;
      const during: TimeRange | undefined = timings && [
        timings[Math.max(0, first)].departs[0],
        timings[index].ends[1],
      ];
      findings.addDeviation(deviation, leg.followsGround, during);
    }
    return { lengthM: measures[index].lengthM, planned, path: placed[index][0], timing, findings };
  });

  const wholeFlight: TimeRange | undefined = startMs === undefined ? undefined : [startMs, Infinity];
  if (wholeFlight && timings?.length) wholeFlight[1] = timings[timings.length - 1].ends[1];
  const inRange = sites.inRange(lonLatsOf(mission));
  const unassessed = [
    ...mission.gaps.flatMap((gap) => partsOfGap(gap, new Findings(sites, placement, nowMs), wholeFlight)),
    ...legs.flatMap(({ findings }, leg) =>
      findings.parts.map((part) => ({ leg, place: mission.legs[leg].name, ...part })),
    ),
    ...partsIfSwapped(mission, legs, sites, inRange),
  ];
  const entries = legs.reduce((sum, { findings }) => sum + findings.entries.length, 0);
  return { verdict: verdictOf(entries, unassessed.length), legs, unassessed, placement, inRange };
}

function partsOfGap(gap: Gap, findings: Findings, during: TimeRange | undefined): UnassessedPart[] {
  const { place, within } = gap;
  const reason = `${gap.reason} ${gap.remedy}`;
  if (!within) return [{ place, cause: 'not-expanded', reason }];
  for (const deviation of within) findings.addDeviation(deviation, false, during);
  return findings.parts.map((part) => ({ place, ...part, ...(part.cause === 'off-route' && { reason }) }));
}

export const lonLatsOf = ({ legs }: Mission): LonLat[] =>
  legs.flatMap(({ points }) => points.map(({ place }) => place));

/** A mission that is far from every zone, and enters one with its coordinates swapped, has them in the wrong order. */
function partsIfSwapped(
  mission: Mission,
  legs: AssessedLeg[],
  sites: Sites,
  inRange: Site[],
): UnassessedPart[] {
  if (inRange.length > 0 || lonLatsOf(mission).some(([lonDeg]) => Math.abs(lonDeg) > 90)) return [];
  const entries = legs.flatMap(({ planned: [{ positions, reference }] }) => {
    const swapped = positions.map((at) => ({ ...at, lonDeg: at.latDeg, latDeg: at.lonDeg }));
    return sites.index.findEntries(swapped, { reference });
  });
  return [...new Set(entries.map(({ zoneId }) => zoneId))].map((zoneId) => ({
    place: 'the whole mission',
    zoneId,
    cause: 'swapped',
    reason: REASONS.swapped,
  }));
}
