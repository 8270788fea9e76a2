import { InputError } from '../../base/errors.js';
import type { StatedHome } from '../../mission/flight/assumptions.js';
import { REFERENCE_OF_FRAME } from '../../mission/flight/mavlink-commands.js';
import { UNKNOWN_HEIGHT } from '../../mission/height.js';
import type { Airframe, Waypoint } from '../../mission/mission.js';
import { isRecord, parseJson } from '../text/json.js';
import { tooMany } from '../text/limits.js';
import { asList, asNumber, asNumbers, asRecord, refuseValue } from './json-values.js';
import { mavlinkPlan } from './mavlink.js';
import { readItems } from './qgc-items.js';
import { checkedHeightM, checkedLonLat, type MissionReader } from './reader.js';

const MAX_RALLY_POINTS = 255;
/** By MAV_AUTOPILOT. */
export const FIRMWARES = new Map<unknown, 'px4' | 'ardupilot'>([
  [3, 'ardupilot'],
  [12, 'px4'],
]);
/** MAV_TYPE numbers. Helicopters fly missions as multirotors do. */
export const VEHICLE_TYPES: [Airframe, unknown[]][] = [
  ['fixed-wing', [1]],
  ['multirotor', [2, 3, 4, 13, 14, 15, 29, 35, 43]],
  ['vtol', [19, 20, 21, 22, 23, 24, 25]],
];

export const read: MissionReader = ({ text }, settings) => {
  const plan = asRecord(parseJson(text), 'the plan');
  if (plan.fileType !== 'Plan') refuseValue(plan.fileType, 'fileType', '"Plan"');
  if (plan.version !== 1) refuseValue(plan.version, 'version', '1');
  if (plan.mission === undefined)
    throw new InputError({ place: 'mission', reason: 'the plan has no mission' });
  const mission = asRecord(plan.mission, 'mission');
  const airframe =
    settings.airframe ?? VEHICLE_TYPES.find(([, types]) => types.includes(mission.vehicleType))?.[0];
  const speeds = [
    airframe !== 'fixed-wing' && mission.hoverSpeed,
    airframe !== 'multirotor' && mission.cruiseSpeed,
  ];
  return mavlinkPlan({
    ...readHome(mission.plannedHomePosition),
    steps: readItems(mission.items, 'mission.items'),
    airframe,
    firmware: FIRMWARES.get(mission.firmwareType),
    rallyPoints: readRallyPoints(plan.rallyPoints),
    defaultSpeedsMps: speeds.filter((speed): speed is number => typeof speed === 'number' && speed > 0),
  });
};

function readHome(value: unknown): StatedHome {
  if (value === undefined) return {};
  const place = 'mission.plannedHomePosition';
  const [latDeg, lonDeg, heightM = Number.NaN] = asNumbers(isRecord(value) ? value.coordinate : value, place);
  if (!latDeg && !lonDeg) return {};
  return {
    home: checkedLonLat(lonDeg, latDeg, place),
    homeAmslM: Number.isNaN(heightM) ? undefined : checkedHeightM(heightM, place),
  };
}

/** Version 2 lists positions above home; version 3 gives each a frame. */
function readRallyPoints(value: unknown): Waypoint[] {
  const points = isRecord(value) ? asList(value.points ?? [], 'rallyPoints.points') : [];
  if (points.length > MAX_RALLY_POINTS) throw tooMany('rally points', MAX_RALLY_POINTS);
  return points.map((point, index) => {
    const place = `rallyPoints.points[${index}]`;
    const [latDeg, lonDeg, heightM] = asNumbers(isRecord(point) ? point.coordinate : point, place);
    const reference = isRecord(point) ? REFERENCE_OF_FRAME[asNumber(point.frame, `${place}.frame`)] : 'home';
    return {
      place: checkedLonLat(lonDeg, latDeg, place),
      height: reference ? { reference, heightM: checkedHeightM(heightM, place) } : UNKNOWN_HEIGHT,
    };
  });
}
