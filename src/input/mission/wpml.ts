import { InputError } from '../../base/errors.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { geoidHeightM } from '../../geo/geoid.js';
import { heightSpreadM } from '../../mission/flight/deviations.js';
import { Flight } from '../../mission/flight/flight.js';
import { aboveLaunch, highest } from '../../mission/height.js';
import type { Gap, Speed } from '../../mission/mission.js';
import { readNumber } from '../text/number.js';
import { quote } from '../text/typing.js';
import { childNamed, descendantsNamed, parseXml, type XmlElement } from '../text/xml.js';
import { ANY_RETURN_HEIGHT, chooseHome, inAnyOrder, type StatedHome } from './assumptions.js';
import { checkedHeightM, checkedLonLat, checkPointCount, type MissionReader } from './reader.js';
import { type DjiWaypoint, readWayline, type Wayline } from './wpml-wayline.js';
import { numberOf, placeOf, textOf } from './xml-values.js';

const FINISH_ACTIONS = ['goHome', 'autoLand', 'gotoFirstWaypoint', 'noAction'];

/** Reads `waylines.wpml`, which is what the aircraft flies. Each of its waylines is a flight from home. */
export const read: MissionReader = ({ text, template }, settings) => {
  const root = parseXml(text);
  const config = descendantsNamed(root, 'missionConfig').at(0);
  const waylines = descendantsNamed(root, 'Folder')
    .map(readWayline)
    .filter(({ waypoints }) => waypoints.length > 0);
  if (waylines.length === 0) {
    throw new InputError({ reason: 'holds no waypoint to fly; export the route with its waylines.wpml' });
  }
  checkPointCount(waylines.reduce((sum, { waypoints }) => sum + waypoints.length, 0));
  const stated =
    readHome(config) ??
    (template ? readHome(descendantsNamed(parseXml(template), 'missionConfig').at(0)) : undefined);
  const { home, homeAmslM, notes } = chooseHome(settings, stated ?? {}, waylines[0].waypoints[0].place);

  const gaps: Gap[] = [];
  const finish = textOf(config, 'finishAction') ?? '';
  if (!FINISH_ACTIONS.includes(finish)) {
    gaps.push({
      place: 'finishAction',
      reason: `What follows the last waypoint is not known: the file has ${quote(finish)}.`,
    });
  }
  const returnHeightM = settings.returnHeightM ?? heightOf(config, 'globalRTHHeight');
  if (finish === 'goHome' && returnHeightM === undefined) notes.push(ANY_RETURN_HEIGHT);
  if (waylines.some(({ waypoints }) => waypoints.some(({ curves }) => curves))) {
    notes.push(
      'The file does not fix the shape of a curved leg, so each was allowed to swing out by 0.6 of its length.',
    );
  }

  const flight = new Flight('multirotor');
  flight.optional = waylines.length > 1;
  for (const [number, wayline] of waylines.entries()) {
    const firstLeg = flight.legs.length;
    const { waypoints } = wayline;
    flyOut(flight, home, wayline, config);
    const last = waypoints[waypoints.length - 1];
    if (finish === 'goHome') flight.returnHome('home', { home, heightM: returnHeightM });
    if (finish === 'autoLand') flight.land('landing', last, { vertical: true });
    if (finish === 'gotoFirstWaypoint') flight.goTo('waypoint 1', waypoints[0], { heightCause: 'climb' });
    if (waylines.length > 1)
      for (const leg of flight.legs.slice(firstLeg)) leg.name = `route ${number + 1}, ${leg.name}`;
  }
  const { legs } = flight;
  const defaultSpeedsMps = waylines[0].speedMps ? [waylines[0].speedMps] : [];
  return { home, homeAmslM, defaultSpeedsMps, legs, loops: inAnyOrder(waylines.length, legs), gaps, notes };
};

/** From the ground to the wayline's last waypoint. */
function flyOut(flight: Flight, home: LonLat, wayline: Wayline, config: XmlElement | undefined): void {
  const { waypoints, followsGround } = wayline;
  const speedOf = (speedMps: number | undefined): Speed => (speedMps && speedMps > 0 ? speedMps : 'default');
  flight.standAt(home);
  flight.followsGround = false;
  flight.speeds = [speedOf(numberOf(config, 'globalTransitionalSpeed'))];
  const safeHeight = aboveLaunch(heightOf(config, 'takeOffSecurityHeight') ?? 0);
  const slopes = textOf(config, 'flyToWaylineMode') === 'pointToPoint';
  flight.climbTo(slopes ? safeHeight : highest(safeHeight, waypoints[0].height));

  const spreadM = heightSpreadM(waypoints.map(({ height }) => height));
  let before: DjiWaypoint | undefined;
  for (const [index, waypoint] of waypoints.entries()) {
    flight.goTo(`waypoint ${index + 1}`, waypoint, {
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
}

function heightOf(config: XmlElement | undefined, name: string): number | undefined {
  const heightM = numberOf(config, name);
  return heightM === undefined ? undefined : checkedHeightM(heightM, name);
}

/** Unlike KML's coordinates, this is latitude, longitude and ellipsoidal height. */
function readHome(config: XmlElement | undefined): StatedHome | undefined {
  const element = childNamed(config, 'takeOffRefPoint');
  if (!element?.text.trim()) return undefined;
  const place = placeOf(element);
  const [latDeg, lonDeg, heightM] = element.text.split(',', 3).map((part) => readNumber(part, place));
  if (!latDeg && !lonDeg) return undefined;
  const home = checkedLonLat(lonDeg, latDeg, place);
  return {
    home,
    homeAmslM: heightM === undefined ? undefined : checkedHeightM(heightM, place) - geoidHeightM(...home),
  };
}
