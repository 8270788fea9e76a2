import { InputError } from '../../base/errors.js';
import { Flight } from '../../mission/flight/flight.js';
import { UNKNOWN_HEIGHT } from '../../mission/height.js';
import type { FlightSettings, Gap, Mission, Waypoint } from '../../mission/mission.js';
import { quote } from '../text/typing.js';
import { ANY_RETURN_HEIGHT, inAnyOrder } from './assumptions.js';
import { checkPointCount } from './reader.js';

/** What a general map file holds. */
export interface Drawing {
  lines: { name: string | undefined; points: Waypoint[] }[];
  /** Those that belong to no line. */
  points: Waypoint[];
  /** How many polygons and models there are. */
  areas: number;
  gaps: Gap[];
}

export const emptyDrawing = (): Drawing => ({ lines: [], points: [], areas: 0, gaps: [] });

/** Each line is a flight of its own. Where there is none, the points are one, in the file's order. */
export function flyLines(
  drawing: Drawing,
  { home, returnHeightM, airframe }: FlightSettings,
): Omit<Mission, 'format'> {
  const { points, areas, gaps } = drawing;
  const drawn = drawing.lines.filter((line) => line.points.length > 0);
  if (drawn.length === 0 && (areas > 0 || points.length === 0)) {
    const found = areas > 0 ? 'holds areas but no line' : 'holds no line';
    throw new InputError({ place: gaps.at(0)?.place, reason: `${found}, so there is no route to check` });
  }
  const lines = drawn.length > 0 ? drawn : [{ name: undefined, points }];
  checkPointCount(lines.reduce((sum, line) => sum + line.points.length, 0));

  const flight = new Flight(airframe);
  for (const [number, line] of lines.entries()) {
    const firstLeg = flight.legs.length;
    flight.stop = undefined;
    // Nothing says in what order several lines are flown, so each may come first or last.
    flight.optional = lines.length > 1;
    if (home) flight.standAt(home);
    for (const [index, point] of line.points.entries()) {
      if (index === 0 && !home && line.points.length > 1) flight.startAt('point 1', point);
      else flight.goTo(`point ${index + 1}`, point);
    }
    if (home) flight.returnHome('home', { home, heightM: returnHeightM });
    const title = line.name?.trim() ? quote(line.name.trim()) : `line ${number + 1}`;
    if (lines.length > 1) for (const leg of flight.legs.slice(firstLeg)) leg.name = `${title}, ${leg.name}`;
  }

  const leftOut = (drawn.length > 0 ? points.length : 0) + areas;
  const notes = [
    drawn.length === 0 && "The file has no line, so its points were joined in the file's order.",
    leftOut > 0 && `${leftOut} of the file's shapes are single points or areas, and were not checked.`,
    lines.some((line) => line.points.some(({ height }) => height === UNKNOWN_HEIGHT)) &&
      'Points without a height, or clamped to the ground, were tried at every height.',
    !home && 'The file has no take-off or return, so only its lines were checked. Give --home to add them.',
    home && returnHeightM === undefined && ANY_RETURN_HEIGHT,
  ].filter((note) => typeof note === 'string');
  const { legs } = flight;
  return { home, defaultSpeedsMps: [], legs, loops: inAnyOrder(lines.length, legs), gaps, notes };
}
