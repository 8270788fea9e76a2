import type { FlightSettings, Flown, Gap, Speed, Waypoint } from '../flown.js';
import { aboveLaunch, highest } from '../height.js';
import { MULTIROTOR } from './aircraft.js';
import { ANY_RETURN_HEIGHT, chooseHome, inAnyOrder, type StatedHome } from './assumptions.js';
import { heightSpreadM } from './deviations.js';
import { Flight } from './flight.js';
import type { HeightChange } from './track.js';

export interface DjiWaypoint extends Waypoint {
  /** The corner is rounded from this far off. */
  turnM: number;
  /** The legs on either side are curves. */
  curves: boolean;
  /** On the way to the next waypoint. */
  speedMps: number | undefined;
  holdS: [number, number];
}

export interface Wayline {
  waypoints: DjiWaypoint[];
  followsGround: boolean;
  speedMps: number | undefined;
}

/** A mission for a DJI aircraft, from any of the programs that fly them. Each wayline is a flight from home. */
export interface DjiPlan extends StatedHome, Pick<Flown, 'levelWithHome'> {
  kind: 'dji';
  waylines: Wayline[];
  finish: 'return' | 'land' | 'first-waypoint' | 'hover' | 'not-stated';
  returnHeightM?: number;
  /** The climb before the way to the first waypoint, after which that way slopes or is level. */
  departure?: { heightM: number; slopes: boolean; speedMps: number | undefined };
  gaps: Gap[];
}

const ANY_CURVE =
  'The file does not fix the shape of a curved leg, so each was allowed to swing out by 0.6 of its length.';
const ANY_FINISH = 'The file does not say what follows the last waypoint, so a return was tried.';

export function flyDji(plan: DjiPlan, settings: FlightSettings, change?: HeightChange): Flown {
  const { waylines, finish, gaps, levelWithHome } = plan;
  const { home, homeAmslM, notes } = chooseHome(settings, plan, waylines[0].waypoints[0].place);
  const back = { home, heightM: settings.returnHeightM ?? plan.returnHeightM };
  // Whoever gives a home or a return height means to come back.
  const asked = settings.home !== undefined || settings.returnHeightM !== undefined;
  const mayReturn = finish === 'not-stated';

  const flight = new Flight({ ...MULTIROTOR, turnRadiusM: settings.turnRadiusM ?? 0 }, change);
  flight.optional = waylines.length > 1;
  for (const [number, wayline] of waylines.entries()) {
    flight.prefix = waylines.length > 1 ? `route ${number + 1}, ` : '';
    flight.standAt(home);
    const points = flyOut(flight, wayline, plan.departure);
    if (finish === 'first-waypoint') flight.goTo('waypoint 1', points[0], { heightCause: 'climb' });
    if (finish === 'land') flight.land('landing', points[points.length - 1], { vertical: true });
    else if (finish === 'return' || (mayReturn && asked)) flight.returnHome('home', back);
    else if (mayReturn) flight.mayReturnHome(back);
    flight.waitForPilot();
  }

  if (mayReturn) notes.push(ANY_FINISH);
  if ((mayReturn || finish === 'return') && back.heightM === undefined) notes.push(ANY_RETURN_HEIGHT);
  if (waylines.some(({ waypoints }) => waypoints.some(({ curves }) => curves))) notes.push(ANY_CURVE);
  const { legs } = flight;
  const defaultSpeedsMps = waylines[0].speedMps ? [waylines[0].speedMps] : [];
  const loops = inAnyOrder(waylines.length, legs);
  return { home: home.lonLat, homeAmslM, levelWithHome, defaultSpeedsMps, legs, loops, gaps, notes };
}

/** From the ground to the wayline's last waypoint. It gives the waypoints as they were flown. */
function flyOut(flight: Flight, wayline: Wayline, departure: DjiPlan['departure']): Waypoint[] {
  const { waypoints, followsGround } = wayline;
  const points = waypoints.map((waypoint, index) => flight.waypoint(`waypoint ${index + 1}`, waypoint));
  const speedOf = (speedMps: number | undefined): Speed => (speedMps && speedMps > 0 ? speedMps : 'default');
  flight.followsGround = false;
  flight.speeds = [speedOf(departure?.speedMps)];
  if (departure) {
    const safeHeight = aboveLaunch(departure.heightM);
    flight.climbTo(departure.slopes ? safeHeight : highest(safeHeight, points[0].height), 'waypoint 1');
  }

  const spreadM = heightSpreadM(points.map(({ height }) => height));
  let before: DjiWaypoint | undefined;
  for (const [index, waypoint] of waypoints.entries()) {
    flight.goTo(`waypoint ${index + 1}`, points[index], {
      turnM: before ? waypoint.turnM : 0,
      spline: before && (before.curves || waypoint.curves) ? { spreadM } : undefined,
      // Models differ in where they change height on the way to the first waypoint.
      heightCause: before ? undefined : 'take-off',
    });
    flight.hold(...waypoint.holdS);
    flight.followsGround = followsGround;
    flight.speeds = [speedOf(waypoint.speedMps ?? wayline.speedMps)];
    before = waypoint;
  }
  return points;
}
