import { formatLength } from '../../base/quantities.js';
import { AssessedAirspace } from '../../fence/index/assessed-airspace.js';
import { describeTimeless } from '../caveats.js';
import { type FormatOptions, nameOption } from '../options.js';
import { describeCeiling } from './ceiling.js';
import type { Overshoot } from './overshoot.js';
import { holdsPosition } from './own-shapes.js';
import type { Aircraft } from './parameters.js';
import type { FlatGeofence, OwnFence } from './shapes.js';
import { VEHICLES } from './vehicles.js';

const FIRMWARE_NAMES = { px4: 'PX4', ardupilot: 'ArduPilot' };

/** All that the options and the user's plan say of the aircraft. Where they disagree, it may be either. */
export function findAircraft({ vehicle, airframe }: FormatOptions, own?: OwnFence): Aircraft {
  const named = vehicle && VEHICLES[vehicle];
  const firmwares = new Set([named?.firmware, own?.firmware].filter((one) => one !== undefined));
  return {
    firmware: firmwares.size === 1 ? [...firmwares][0] : undefined,
    airframes: [airframe, named?.airframe, own?.airframe].filter((one) => one !== undefined),
    homeAmslM: own?.homeAmslM,
  };
}

/** What one station's flat fence cannot carry. */
export function adviseOnFence({ geofence, ceiling }: FlatGeofence, options: FormatOptions): string[] {
  const { id, station, airspace, marginM } = geofence;
  const advice: string[] = [];
  if ((ceiling.aboveStationM ?? ceiling.aglM) !== undefined) {
    advice.push(
      `${id}: this fence has no heights, and holds ${describeCeiling(geofence, ceiling)}. ` +
        'You must enforce that ceiling yourself.',
    );
  }
  if (airspace.terrain && options.flightCeilingM !== undefined && options.flightCeilingAglM === undefined) {
    const followingM = Math.min(options.flightCeilingM, ceiling.aglM ?? Infinity);
    advice.push(
      `${id}: a flight that follows rising ground passes this ceiling, and is then not fenced. ` +
        `For a ceiling that follows the terrain, set ${nameOption('flightCeilingAglM')} to ${followingM} in place of ${nameOption('flightCeilingM')}.`,
    );
  }
  // Past the terrain's edge, a ceiling above the ground may lie at any height.
  const aglM = airspace.terrain ? Infinity : (ceiling.aglM ?? Infinity) + airspace.reliefM;
  const topEllipsoidM = station.groundEllipsoidM + Math.min(ceiling.aboveStationM ?? Infinity, aglM);
  if (new AssessedAirspace(geofence).beyond.reachBelowM(topEllipsoidM) > 0) {
    advice.push(
      `${id}: the air more than ${formatLength(airspace.rangeM)} from the station was not assessed and is not fenced, ` +
        'though a flight there may interfere. Build it again with a larger airspace.rangeM.',
    );
  }
  if ((options.marginM ?? marginM) < marginM) {
    advice.push(`${id}: its published fence has a margin of ${marginM} m, and the flat fence keeps that.`);
  }
  return [...advice, ...describeTimeless(geofence)];
}

/** Whether the fence leaves the aircraft room to obey it, and whether it is the aircraft of the user's plan. */
export function adviseOnAircraft(
  fences: FlatGeofence[],
  { speedMps, marginM, vehicle, airframe }: FormatOptions,
  overshoot: Overshoot | undefined,
  own?: OwnFence,
): string[] {
  const advice: string[] = [];
  if (overshoot) {
    const assumed =
      overshoot.manoeuvre === 'turn' && findAircraft({ vehicle, airframe }, own).airframes.length === 0;
    advice.push(
      `The fence leaves ${overshoot.distanceM} m to ${overshoot.manoeuvre} from ${speedMps} m/s over the ground.` +
        (assumed
          ? ` That allows for wings: for a multirotor, which needs less, set ${nameOption('airframe')}.`
          : ''),
    );
  } else if (!marginM && fences.some(({ geofence, shapes }) => shapes.length > 0 && geofence.marginM === 0)) {
    advice.push(
      `This fence has no margin, and an autopilot may act only after a breach. Set ${nameOption('speedMps')} to add the ` +
        `room to stop or turn, and ${nameOption('marginM')} for navigation error.`,
    );
  }
  const named = vehicle && VEHICLES[vehicle];
  const differs = <Kind>(a?: Kind, b?: Kind): boolean => a !== undefined && b !== undefined && a !== b;
  // ArduPilot flies a VTOL with its firmware for aeroplanes.
  const firmwareKind = own?.airframe === 'vtol' ? 'fixed-wing' : own?.airframe;
  const misfits = [
    ...(differs(named?.firmware, own?.firmware) || differs(named?.airframe, firmwareKind)
      ? [`The vehicle, ${named?.title},`]
      : []),
    ...(differs(airframe, own?.airframe) ? [`The airframe, ${airframe},`] : []),
  ];
  const planned = [own?.firmware && FIRMWARE_NAMES[own.firmware], own?.airframe].filter(Boolean).join(', ');
  return [
    ...advice,
    ...misfits.map(
      (misfit) =>
        `${misfit} does not match ${own?.fileName}, which is a plan for ${planned}. Correct one of them before you upload.`,
    ),
  ];
}

export function adviseOnHome({ home, keepOut, fileName }: OwnFence, fences: FlatGeofence[]): string[] {
  const groups = [
    ...fences.map(({ geofence, shapes }) => ({ name: `the fence of ${geofence.id}`, shapes })),
    { name: `a keep-out shape already in ${fileName}`, shapes: keepOut },
  ];
  return groups
    .filter(({ shapes }) => home && shapes.some((shape) => holdsPosition(shape, home)))
    .map(
      ({ name }) =>
        `Home lies inside ${name}. PX4 drops such a shape and still accepts the upload, so it would not ` +
        'be enforced: take off outside it.',
    );
}
