import { InputError } from '../../base/errors.js';
import type { Geofence } from '../../fence/geofence.js';
import { restoreTerrain } from '../../geo/stored-terrain.js';
import type { FormatOptions } from '../options.js';

/** The heights up to which a flat fence holds. With both, the lower counts; with neither, it holds at all. */
export interface FlightCeiling {
  /** Above the ground at the station. */
  aboveStationM?: number;
  /** Above the ground beneath the aircraft. */
  aglM?: number;
}

/** The navigation error that the prisms do not yet allow for. */
export const extraMarginM = (geofence: Geofence, { marginM = 0 }: FormatOptions): number =>
  Math.max(0, marginM - geofence.marginM);

/** The margin for which the zone was not solved above the ceiling. Version 0.1.0 solved it for none. */
const unsolvedMarginM = ({ airspace, marginM }: Geofence, options: FormatOptions): number =>
  Math.max(0, Math.max(marginM, options.marginM ?? 0) - (airspace.headroomM ?? 0));

/**
 * The highest ceilings that a flat fence can be right for. Where the zone may go on above the assessed
 * airspace, a margin that it was not solved for could carry an aircraft into it, and so comes off the top.
 */
function assessedCeiling(geofence: Geofence, marginM: number): Required<FlightCeiling> {
  const { station, airspace, prisms } = geofence;
  const isCutOff = airspace.terrain || prisms.some(({ toCeiling }) => toCeiling);
  const aglM = (airspace.ceilingAglM ?? Infinity) - (isCutOff ? marginM : 0);
  const highestGroundM = airspace.terrain
    ? restoreTerrain(airspace.terrain).highEllipsoidM.reduce((a, b) => Math.max(a, b))
    : station.groundEllipsoidM;
  return { aglM, aboveStationM: highestGroundM - station.groundEllipsoidM + airspace.reliefM + aglM };
}

/** Whether a flight at its ceiling, or by default at the scenario's, can be carried out of the assessed airspace. */
export function marginPassesCeiling(geofence: Geofence, options: FormatOptions): boolean {
  const marginM = unsolvedMarginM(geofence, options);
  if (marginM === 0) return false;
  // Over terrain, a ceiling above the station lies at the scenario's wherever the ground falls away.
  const levelM = geofence.airspace.terrain ? undefined : options.flightCeilingM;
  const flownAglM = options.flightCeilingAglM ?? levelM ?? geofence.airspace.ceilingAglM ?? 0;
  return flownAglM > assessedCeiling(geofence, marginM).aglM;
}

/** Above the assessed airspace nothing is known, so a flight ceiling that lies there is refused. */
export function findFlightCeiling(geofence: Geofence, options: FormatOptions): FlightCeiling {
  const marginM = unsolvedMarginM(geofence, options);
  const assessed = assessedCeiling(geofence, marginM);
  const asked = { aboveStationM: options.flightCeilingM, aglM: options.flightCeilingAglM };
  for (const [key, datum] of [
    ['aglM', 'the ground'],
    ['aboveStationM', 'its ground'],
  ] as const) {
    const heightM = asked[key] ?? 1;
    if (heightM <= assessed[key]) continue;
    const wholeMarginM = Math.max(geofence.marginM, options.marginM ?? 0);
    const isMargin = heightM <= assessedCeiling(geofence, 0)[key];
    throw new InputError({
      place: 'flight ceiling',
      reason:
        `${geofence.id} was assessed only up to ${Math.floor(assessed[key])} m above ${datum}` +
        `${isMargin ? ` with a margin of ${wholeMarginM} m` : ''}, not ${heightM} m; fly lower, or ` +
        (isMargin
          ? `build its scenario again with fence.marginM: ${wholeMarginM}`
          : 'raise airspace.ceilingAglM in its scenario'),
    });
  }
  if (assessed.aglM === Infinity) return asked;
  if (geofence.airspace.terrain) return { ...asked, aglM: asked.aglM ?? assessed.aglM };
  return (asked.aboveStationM ?? asked.aglM) === undefined ? { aboveStationM: assessed.aglM } : asked;
}

/** The heights at which a flat fence keeps its promise, to follow "holds". */
export function describeCeiling(geofence: Geofence, ceiling: FlightCeiling): string {
  const amslM = ceilingAmslM(geofence, ceiling);
  const level = `${ceiling.aboveStationM} m above the station's ground${amslM === undefined ? '' : ` (${amslM} m AMSL)`}`;
  const following = `${ceiling.aglM} m above the ground beneath`;
  if (ceiling.aglM === undefined)
    return ceiling.aboveStationM === undefined ? 'at every height' : `only up to ${level}`;
  return `only up to ${ceiling.aboveStationM === undefined ? following : `${level} or ${following}, whichever is lower`}`;
}

/** Sea level slopes across a zone, so the altitude that is safe everywhere is the one where it lies highest. */
export function ceilingAmslM(
  { station, prisms }: Geofence,
  { aboveStationM }: FlightCeiling,
): number | undefined {
  if (aboveStationM === undefined || !station.groundKnown) return undefined;
  const ceilingEllipsoidM = station.groundEllipsoidM + aboveStationM;
  const geoidM = prisms
    .filter(({ lowerEllipsoidM }) => lowerEllipsoidM <= ceilingEllipsoidM)
    .reduce(
      (highestM, prism) => Math.max(highestM, prism.lowerEllipsoidM - prism.lowerAmslM),
      station.groundEllipsoidM - station.groundAmslM,
    );
  return Math.floor(ceilingEllipsoidM - geoidM);
}
