import { InputError } from '../../base/errors.js';
import { COMMAND } from '../../mission/flight/mavlink-commands.js';
import { type Item, isItem, type Step } from '../../mission/flight/mavlink-item.js';
import { isRecord } from '../text/json.js';
import { quote } from '../text/typing.js';
import { asList, asNumber, asNumbers, asRecord, refuseValue } from './json-values.js';

type Json = Record<string, unknown>;
/** A step that the planner numbers only on upload has the id NaN. */
type Expander = (item: Json, place: string) => Step[];

const DOWNLOAD_IT = 'Upload the plan, download it from the vehicle and check that.';

const COMPLEX_ITEMS = new Map<unknown, Expander>([
  ['survey', transects],
  ['CorridorScan', transects],
  ['fwLandingPattern', (item, place) => landingPattern(item, place, COMMAND.land)],
  ['vtolLandingPattern', (item, place) => landingPattern(item, place, COMMAND.vtolLand)],
  [
    'StructureScan',
    (_, place) => [
      {
        place,
        reason: 'A structure scan stores neither its waypoints nor the corner where it starts.',
        remedy: DOWNLOAD_IT,
      },
    ],
  ],
]);

/** The commands that QGroundControl would upload for a plan's items. */
export function readItems(items: unknown, listPlace: string): Step[] {
  const steps = asList(items, listPlace).flatMap((value, index) => {
    const place = `${listPlace}[${index}]`;
    const item = asRecord(value, place);
    if (item.type !== 'ComplexItem') return simpleItem(item, place);
    const type = item.complexItemType;
    const reason = `The pattern ${quote(typeof type === 'string' ? type : '')} is not known, so its flight cannot be worked out.`;
    return COMPLEX_ITEMS.get(type)?.(item, place) ?? { place, reason, remedy: DOWNLOAD_IT };
  });
  let lastId = 0;
  for (const item of steps.filter(isItem)) {
    if (Number.isNaN(item.id)) item.id = lastId + 1;
    lastId = item.id;
  }
  return steps;
}

/** Older files hold the position apart, and the oldest name each parameter. */
function simpleItem(item: Json, place: string): Item {
  if (item.type !== 'SimpleItem' && item.type !== 'missionItem') {
    refuseValue(item.type, `${place}.type`, 'SimpleItem or ComplexItem');
  }
  const leading =
    item.params ?? ('param1' in item ? [item.param1, item.param2, item.param3, item.param4] : undefined);
  const params = asNumbers(leading, `${place}.params`);
  if (params.length === 4) params.push(...asNumbers(item.coordinate, `${place}.coordinate`));
  if (params.length !== 7) refuseValue(params, `${place}.params`, '7 numbers');
  const id = item.doJumpId ?? item.id;
  return {
    id: typeof id === 'number' ? id : Number.NaN,
    place,
    command: asNumber(item.command, `${place}.command`),
    frame: asNumber(item.frame, `${place}.frame`),
    params,
    autoContinue: item.autoContinue !== false,
  };
}

/** The stored items are the real route, turnarounds included; the outline and the drawn transects are not. */
function transects(item: Json, place: string): Step[] {
  const { TransectStyleComplexItem: stored } = item;
  if (
    stored === undefined &&
    typeof item.version === 'number' &&
    item.version < 4 &&
    item.complexItemType === 'survey'
  ) {
    return [
      {
        place,
        reason: 'A survey this old stores no waypoints.',
        remedy: 'Open the plan in QGroundControl and save it again.',
      },
    ];
  }
  const listPlace = `${place}.TransectStyleComplexItem.Items`;
  if (!isRecord(stored) || !Array.isArray(stored.Items) || stored.Items.length === 0) {
    throw new InputError({
      place: listPlace,
      reason: `the ${item.complexItemType} lacks its waypoints; make it again in QGroundControl and save the plan`,
    });
  }
  return stored.Items.map((value, index) => {
    const itemPlace = `${listPlace}[${index}]`;
    return simpleItem(asRecord(value, itemPlace), itemPlace);
  });
}

/** A marker, the final approach and the landing, as in QGroundControl's LandingComplexItem. */
function landingPattern(item: Json, place: string, landCommand: number): Step[] {
  const command = (number: number, params: number[], relative: unknown): Item => ({
    id: Number.NaN,
    place,
    command: number,
    frame: relative === false ? 0 : 3,
    params,
    autoContinue: true,
  });
  const position = (key: string): number[] => {
    const values = asNumbers(item[key], `${place}.${key}`);
    return values.length === 3
      ? values
      : refuseValue(values, `${place}.${key}`, 'latitude, longitude and altitude');
  };
  const approach = position('loiterCoordinate' in item ? 'loiterCoordinate' : 'landingApproachCoordinate');
  const circles = item.useLoiterToAlt !== false;
  const radiusM = circles ? asNumber(item.loiterRadius, `${place}.loiterRadius`) : 0;
  const speedMps =
    item.useDoChangeSpeed === true && asNumber(item.finalApproachSpeed, `${place}.finalApproachSpeed`);
  return [
    command(COMMAND.landStart, [0, 0, 0, 0, 0, 0, 0], true),
    ...(speedMps ? [command(COMMAND.changeSpeed, [0, speedMps, -1, 0, 0, 0, 0], true)] : []),
    command(
      circles ? COMMAND.loiterToAltitude : COMMAND.waypoint,
      [0, radiusM, 0, 0, ...approach],
      item.altitudesAreRelative ?? item.loiterAltitudeRelative,
    ),
    command(
      landCommand,
      [0, 0, 0, 0, ...position('landCoordinate')],
      item.altitudesAreRelative ?? item.landAltitudeRelative,
    ),
  ];
}
