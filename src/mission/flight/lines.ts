import type { FlightSettings, Flown, Gap, Waypoint } from '../flown.js';
import { GROUND } from '../height.js';
import { aircraftOf, notesOnAircraft } from './aircraft.js';
import { ANY_RETURN_HEIGHT, inAnyOrder } from './assumptions.js';
import { Flight } from './flight.js';
import { transitBetween } from './off-route.js';
import type { HeightChange } from './track.js';

/** Routes that were drawn on a map, for no autopilot in particular. */
export interface LinesPlan {
  kind: 'lines';
  lines: { title: string; points: Waypoint[] }[];
  /** Each is flown from the ground at its first point to the ground at its last. */
  lands?: boolean;
  gaps: Gap[];
  notes: string[];
}

const AS_DRAWN = "The route's turns were taken as drawn. For a winged aircraft, give --airframe.";
const NO_HOME =
  'The file has no take-off or return, so only its lines were checked. Give --home to add them.';

/** Each line is a flight of its own, though the aircraft may also go on from one to the next. */
export function flyLines(plan: LinesPlan, settings: FlightSettings, change?: HeightChange): Flown {
  const { lines, lands } = plan;
  const { airframe, returnHeightM } = settings;
  const home = settings.home && !lands ? { lonLat: settings.home, radiusM: 0 } : undefined;
  const aircraft = aircraftOf(settings, airframe !== undefined && airframe !== 'multirotor');
  const flight = new Flight(aircraft, change);
  // Nothing says in what order several lines are flown, so each may come first or last.
  flight.optional = lines.length > 1;
  const gaps = [...plan.gaps];
  let last: { title: string; point: Waypoint } | undefined;
  for (const { title, points: drawn } of lines) {
    flight.prefix = lines.length > 1 ? `${title}, ` : '';
    const points = drawn.map((point, index) => flight.waypoint(`point ${index + 1}`, point));
    flight.stop = undefined;
    if (home) flight.standAt(home);
    else if (lands) flight.standAt({ lonLat: points[0].place, radiusM: 0 });
    for (const [index, point] of points.entries()) {
      if (!flight.stop && points.length > 1) flight.startAt('point 1', point);
      else flight.goTo(`point ${index + 1}`, point);
    }
    if (home) flight.returnHome('home', { home, heightM: returnHeightM });
    else if (lands) flight.land('landing', { ...points[points.length - 1], height: GROUND });
    if (last) gaps.push(transitBetween(last, { title, point: points[0] }, 2 * aircraft.turnRadiusM));
    last = { title, point: points[points.length - 1] };
  }

  const notes = [
    ...plan.notes,
    ...notesOnAircraft(aircraft, settings),
    !airframe && settings.turnRadiusM === undefined && AS_DRAWN,
    home ? returnHeightM === undefined && ANY_RETURN_HEIGHT : !lands && NO_HOME,
  ].filter((note) => typeof note === 'string');
  const { legs } = flight;
  const loops = inAnyOrder(lines.length, legs);
  return { home: home?.lonLat, defaultSpeedsMps: [], legs, loops, gaps, notes };
}
