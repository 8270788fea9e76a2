import { InputError } from '../../base/errors.js';
import { countBelow } from '../../base/sorted.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { isWpl, parseWpl, type WplRow } from '../../input/mission/wpl-rows.js';
import { readNumber } from '../../input/text/number.js';
import { splitLines } from '../../input/text/typing.js';
import { expectPosition, expectRadiusM, knownElevationM } from './own-file.js';
import type { OwnFence } from './shapes.js';

export const HEADER = 'QGC WPL 110';

/** MAV_CMD. */
export const COMMANDS = {
  home: 16,
  returnPoint: 5000,
  inclusionVertex: 5001,
  exclusionVertex: 5002,
  inclusionCircle: 5003,
  exclusionCircle: 5004,
  homeCircle: 5005,
};

export interface FenceRow {
  command: number;
  /** The comment lines above it. */
  comments: string[];
  /** All but the index, joined by tabs. */
  fields: string;
}

interface ReadRow extends FenceRow {
  place: string;
  param1: number;
  altitudeM: number;
  position: LonLat;
}

export function readWplFence(
  text: string,
  fileName: string,
): { rows: FenceRow[]; lastComments: string[]; fence: OwnFence } {
  if (!isWpl(text)) {
    throw new InputError({
      place: 'line 1',
      reason: `expected "${HEADER}"; in Mission Planner, choose FENCE on the Plan screen and save the file`,
    });
  }
  const comments = splitLines(text)
    .map((entry) => ({ ...entry, text: entry.text.trimStart() }))
    .filter((entry) => entry.text.startsWith('#'));
  const commentLines = comments.map(({ line }) => line);
  let taken = 0;
  const takeComments = (beforeLine: number): string[] => {
    const first = taken;
    taken = countBelow(commentLines, beforeLine);
    return comments.slice(first, taken).map((entry) => entry.text);
  };
  const rows = parseWpl(text).rows.map((row) => ({ ...readRow(row), comments: takeComments(row.line) }));
  return { rows, lastComments: takeComments(Infinity), fence: gatherShapes(rows, fileName) };
}

function readRow({ line, fields, command, params }: WplRow): Omit<ReadRow, 'comments'> {
  const place = `line ${line}`;
  // Numbers stay as they were written, unless a planner would misread them, as it does a decimal comma.
  const plain = fields.map((field) =>
    /^[\w.+-]+$/.test(field) ? field : String(readNumber(field, place, 'comma')),
  );
  return {
    place,
    command,
    param1: params[0],
    altitudeM: params[6],
    position: expectPosition(params.slice(4), place, 'lat, lon'),
    fields: plain.slice(1).join('\t'),
  };
}

function gatherShapes(rows: ReadRow[], fileName: string): OwnFence {
  const fence: OwnFence = { fileName, keepOut: [], others: [], returnPoints: 0 };
  for (let at = 0; at < rows.length; at++) {
    const { command, param1, position, place } = rows[at];
    const keepsOut = command === COMMANDS.exclusionVertex || command === COMMANDS.exclusionCircle;
    const shapes = keepsOut ? fence.keepOut : fence.others;
    if (command === COMMANDS.home && at === 0) {
      // Mission Planner writes zeros while home is unset.
      if (position[0] !== 0 || position[1] !== 0) fence.home = position;
      fence.homeAmslM = knownElevationM(rows[at].altitudeM);
    } else if (command === COMMANDS.returnPoint) {
      fence.returnPoints++;
    } else if (command === COMMANDS.inclusionVertex || command === COMMANDS.exclusionVertex) {
      shapes.push({ type: 'polygon', vertices: readVertices(rows, at) });
      at += param1 - 1;
    } else if (command >= COMMANDS.inclusionCircle && command <= COMMANDS.homeCircle) {
      shapes.push({ type: 'circle', center: position, radiusM: expectRadiusM(param1, place) });
    } else {
      throw new InputError({
        place,
        reason: `command ${command} is not part of a fence; give the fence file, not the mission`,
      });
    }
  }
  return fence;
}

/** Only the count separates polygons, so a short one would swallow the vertices added after it. */
function readVertices(rows: ReadRow[], first: number): LonLat[] {
  const { command, param1: count, place } = rows[first];
  const own = rows
    .slice(first, first + count)
    .filter((row) => row.command === command && row.param1 === count);
  if (count >= 3 && own.length === count) return own.map((row) => row.position);
  throw new InputError({
    place,
    reason: `a polygon needs at least 3 rows that each give their number; this says ${count} and has ${own.length}`,
  });
}
