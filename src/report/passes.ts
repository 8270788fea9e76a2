import { addSpan, type Spans } from '../base/spans.js';
import { M3_PER_KM3 } from '../base/units.js';
import type { Built } from '../build/build.js';
import type { Baselines } from '../zone/baselines.js';
import { finiteLevel, type Level } from './monte-carlo.js';

/** What time-limited fences close, against shapes that stand all day. */
export interface Passes {
  from: string;
  to: string;
  /** The share of the period in which some fence is in force. */
  closedTimeFraction: number;
  /** Fences that are in force together each count in full. */
  fenceKm3HoursPerDay: number;
  zoneKm3HoursPerDay: number;
  domeKm3HoursPerDay: number;
  cylinderKm3HoursPerDay: number;
  slices: {
    validFrom: string;
    validTo: string;
    satellites: string[];
    /** `null` between passes. */
    highestElevationDeg: number | null;
    volumeM3: number;
    fenceVolumeM3: number;
    /** The mean interference from outside the zone, at the greatest gain over the slice's track. */
    residualDbmPerMhz: Level;
  }[];
}

const HOURS_PER_DAY = 24;

export function summarisePasses({ geofence, zones }: Built, { dome, cylinder }: Baselines): Passes | null {
  const { slices, period } = geofence;
  if (!slices || !period?.validFrom || !period.validTo) return null;
  const periodMs = Date.parse(period.validTo) - Date.parse(period.validFrom);
  const closedMs: Spans = [];
  let [zoneM3, fenceM3] = [0, 0];
  for (const { validFrom, validTo, volumeM3, fenceVolumeM3 } of slices) {
    const [fromMs, toMs] = [Date.parse(validFrom), Date.parse(validTo)];
    zoneM3 += (volumeM3 * (toMs - fromMs)) / periodMs;
    fenceM3 += (fenceVolumeM3 * (toMs - fromMs)) / periodMs;
    if (fenceVolumeM3 > 0) addSpan(closedMs, fromMs, toMs);
  }
  const daily = (meanM3: number): number => (meanM3 / M3_PER_KM3) * HOURS_PER_DAY;
  return {
    from: period.validFrom,
    to: period.validTo,
    closedTimeFraction: closedMs.reduce((sum, ms, index) => sum + (index % 2 === 0 ? -ms : ms), 0) / periodMs,
    fenceKm3HoursPerDay: daily(fenceM3),
    zoneKm3HoursPerDay: daily(zoneM3),
    domeKm3HoursPerDay: daily(dome.volumeM3),
    cylinderKm3HoursPerDay: daily(cylinder.volumeM3),
    slices: slices.map(({ validFrom, validTo, tracks, volumeM3, fenceVolumeM3 }, index) => {
      const elevationsDeg = tracks.flatMap(({ points }) => points.map(({ elevationDeg }) => elevationDeg));
      return {
        validFrom,
        validTo,
        satellites: [...new Set(tracks.map(({ satellite }) => satellite))],
        highestElevationDeg: elevationsDeg.length > 0 ? elevationsDeg.reduce((a, b) => Math.max(a, b)) : null,
        volumeM3,
        fenceVolumeM3,
        residualDbmPerMhz: finiteLevel(zones[index].solution?.residualDbmPerMhz),
      };
    }),
  };
}
