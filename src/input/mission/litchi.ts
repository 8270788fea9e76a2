import { InputError } from '../../base/errors.js';
import type { DjiWaypoint } from '../../mission/flight/dji.js';
import { readAngleDeg } from '../text/angle.js';
import { findHeader } from '../text/header.js';
import { type DecimalMark, readNumber } from '../text/number.js';
import { parseTable, type Row } from '../text/table.js';
import { quote } from '../text/typing.js';
import { ACTION_S, checkedHeightM, checkPointCount, type MissionReader } from './reader.js';

const M_PER_FOOT = 0.3048;
/** The headings of each quantity, with the factor that makes it metric. */
const UNITS = {
  altitude: { altitudem: 1, altitudeft: M_PER_FOOT },
  curve: { curvesizem: 1, curvesizeft: M_PER_FOOT },
  speed: { speedms: 1, speedkmh: 1 / 3.6, speedmph: 0.44704 },
};
const ACTIONS = 15;
const STAY_ACTION = 0;
/** Litchi's least curve, which it writes for none. */
const NO_CURVE_M = 0.2;

/** Home, the kind of turns and the finish action are settings outside the file. */
export const read: MissionReader = ({ text }) => {
  const waypoints = readWaypoints(text);
  // With curved turns, actions are skipped.
  if (waypoints.some(({ turnM }) => turnM > NO_CURVE_M)) for (const { holdS } of waypoints) holdS[0] = 0;
  return {
    kind: 'dji',
    waylines: [{ waypoints, followsGround: false, speedMps: undefined }],
    finish: 'not-stated',
    levelWithHome: waypoints[0].place,
    gaps: [],
  };
};

function readWaypoints(text: string): DjiWaypoint[] {
  const { rows, decimalMark } = parseTable(text);
  const table = findHeader(rows, (keys) => keys.includes('latitude') && keys.includes('longitude'));
  if (!table) throw new InputError({ reason: 'has no header row with the columns latitude and longitude' });
  const { header, keys, body } = table;
  const place = `line ${header.line}`;
  if (!keys.some((key) => Object.hasOwn(UNITS.altitude, key))) {
    throw new InputError({ place, reason: 'has no column altitude(m) or altitude(ft)' });
  }
  const repeated = keys.findIndex((key, column) => key !== '' && keys.indexOf(key) < column);
  if (repeated >= 0)
    throw new InputError({ place, reason: `has the column ${quote(header.cells[repeated])} twice` });
  if (body.length === 0) throw new InputError({ reason: 'holds no waypoint to check' });
  checkPointCount(body.length);
  const columns = new Map(keys.map((key, column) => [key, column]));
  return body.map((row) => readWaypoint(row, header, columns, decimalMark));
}

function readWaypoint(
  { line, cells }: Row,
  header: Row,
  columns: Map<string, number>,
  mark: DecimalMark,
): DjiWaypoint {
  if (cells.length > header.cells.length) {
    const reason = `has ${cells.length} cells under ${header.cells.length} headings; do its numbers have decimal commas?`;
    throw new InputError({ place: `line ${line}`, reason });
  }
  const cell = (key: string): string => cells[columns.get(key) ?? -1] ?? '';
  const placeOf = (key: string): string => `line ${line}: ${header.cells[columns.get(key) ?? -1]}`;
  const number = (key: string, blank?: number): number =>
    cell(key) === '' && blank !== undefined ? blank : readNumber(cell(key), placeOf(key), mark);
  const metric = (units: Record<string, number>, blank?: number): number => {
    const key = Object.keys(units).find((heading) => columns.has(heading));
    return key ? number(key, blank) * units[key] : 0;
  };

  // A row cut short must not turn a height above the ground into one above home.
  const mode = columns.has('altitudemode') ? number('altitudemode') : 0;
  if (mode !== 0 && mode !== 1) {
    throw new InputError({ place: placeOf('altitudemode'), reason: `expected 0 or 1, and found ${mode}` });
  }
  const holdS: [number, number] = [0, 0];
  for (let action = 1; action <= ACTIONS; action++) {
    const type = number(`actiontype${action}`, -1);
    const stayS = type === STAY_ACTION ? Math.max(0, number(`actionparam${action}`, 0)) / 1000 : 0;
    holdS[0] += stayS;
    holdS[1] += type > STAY_ACTION ? ACTION_S : stayS;
  }
  const [lonDeg, latDeg] = (['longitude', 'latitude'] as const).map((axis) =>
    readAngleDeg(cell(axis), placeOf(axis), { axis }),
  );
  return {
    place: [lonDeg, latDeg],
    height: {
      reference: mode === 1 ? 'AGL' : 'home',
      heightM: checkedHeightM(metric(UNITS.altitude), `line ${line}`),
    },
    turnM: Math.abs(metric(UNITS.curve, 0)),
    curves: false,
    speedMps: metric(UNITS.speed, 0),
    holdS,
  };
}
