import { InputError } from '../../base/errors.js';
import { geoidHeightM } from '../../geo/geoid.js';
import type { StatedHome } from '../../mission/flight/assumptions.js';
import type { DjiPlan } from '../../mission/flight/dji.js';
import { readNumber } from '../text/number.js';
import { childNamed, descendantsNamed, parseXml, type XmlElement } from '../text/xml.js';
import {
  checkedHeightM,
  checkedLonLat,
  checkPointCount,
  type MissionReader,
  unknownFinish,
} from './reader.js';
import { readWayline } from './wpml-wayline.js';
import { numberOf, placeOf, textOf } from './xml-values.js';

const FINISHES = new Map<string, DjiPlan['finish']>([
  ['goHome', 'return'],
  ['autoLand', 'land'],
  ['gotoFirstWaypoint', 'first-waypoint'],
  ['noAction', 'hover'],
]);

/** Reads `waylines.wpml`, which is what the aircraft flies. */
export const read: MissionReader = ({ text, template }) => {
  const root = parseXml(text);
  const config = descendantsNamed(root, 'missionConfig').at(0);
  const waylines = descendantsNamed(root, 'Folder')
    .map(readWayline)
    .filter(({ waypoints }) => waypoints.length > 0);
  if (waylines.length === 0) {
    throw new InputError({ reason: 'holds no waypoint to fly; export the route with its waylines.wpml' });
  }
  checkPointCount(waylines.reduce((sum, { waypoints }) => sum + waypoints.length, 0));
  const home =
    readHome(config) ??
    (template ? readHome(descendantsNamed(parseXml(template), 'missionConfig').at(0)) : undefined);
  const action = textOf(config, 'finishAction') ?? '';
  const finish = FINISHES.get(action);
  return {
    kind: 'dji',
    ...home,
    waylines,
    finish: finish ?? 'hover',
    returnHeightM: heightOf(config, 'globalRTHHeight'),
    departure: {
      heightM: heightOf(config, 'takeOffSecurityHeight') ?? 0,
      slopes: textOf(config, 'flyToWaylineMode') === 'pointToPoint',
      speedMps: numberOf(config, 'globalTransitionalSpeed'),
    },
    gaps: finish ? [] : [unknownFinish('finishAction', action)],
  };
};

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
