// The KML of DJI Pilot, before WPML. Its own keys are in ExtendedData, and change what the KML around them means.
import { InputError } from '../../base/errors.js';
import type { DjiPlan, DjiWaypoint } from '../../mission/flight/dji.js';
import { between, type Height, mapLevels } from '../../mission/height.js';
import type { Waypoint } from '../../mission/mission.js';
import { readNumber } from '../text/number.js';
import { quote } from '../text/typing.js';
import { childNamed, childrenNamed, descendantsNamed, parseXml, type XmlElement } from '../text/xml.js';
import { onlyMark } from './drawing.js';
import { drawKml } from './kml.js';
import { ACTION_S, checkPointCount, type MissionReader, unknownFinish } from './reader.js';
import { numberOf, placeOf, textOf } from './xml-values.js';

const FINISHES = new Map<string | undefined, DjiPlan['finish']>([
  ['GoHome', 'return'],
  ['AutoLand', 'land'],
  ['GoFirstPoint', 'first-waypoint'],
  ['Hover', 'hover'],
  [undefined, 'not-stated'],
]);

export const read: MissionReader = ({ text }) => {
  const root = parseXml(text);
  const extended = descendantsNamed(root, 'ExtendedData');
  const setting = (name: string): XmlElement | undefined => extended.find((data) => childNamed(data, name));
  const type = textOf(setting('type'), 'type') ?? 'Waypoint';
  if (type !== 'Waypoint') {
    const reason = `is a DJI Pilot mission of the type ${quote(type)}, whose route the aircraft works out; export it as waypoints`;
    throw new InputError({ reason });
  }
  const curves = (textOf(setting('waypointType'), 'waypointType') ?? 'LineStop') !== 'LineStop';
  const marked = descendantsNamed(root, 'Placemark').flatMap((placemark) =>
    drawKml(placemark).points.map((point) =>
      waypointOf(point, curves, childNamed(placemark, 'ExtendedData')),
    ),
  );
  // The points are what is flown, and the line shows them. A line that differs is checked as well.
  const { lines, gaps } = drawKml(root);
  const drawn = lines.map(({ points }) => points.map((point) => waypointOf(point, curves)));
  const routes = [marked, ...drawn.filter((line) => !onlyMark(line, marked))].filter(
    ({ length }) => length > 0,
  );
  if (routes.length === 0) throw new InputError({ reason: 'holds no waypoint to check' });
  checkPointCount(routes.reduce((sum, { length }) => sum + length, 0));

  const speedMps = numberOf(setting('autoFlightSpeed'), 'autoFlightSpeed') ?? 0;
  const action = textOf(setting('actionOnFinish'), 'actionOnFinish');
  const finish = FINISHES.get(action);
  return {
    kind: 'dji',
    waylines: routes.map((waypoints) => ({
      waypoints,
      followsGround: false,
      speedMps: speedMps > 0 ? speedMps : undefined,
    })),
    finish: finish ?? 'not-stated',
    gaps: finish ? gaps : [...gaps, unknownFinish('actionOnFinish', action ?? '')],
  };
};

function waypointOf({ place, height }: Waypoint, curves: boolean, data?: XmlElement): DjiWaypoint {
  const holdS: [number, number] = [0, 0];
  for (const action of childrenNamed(data, 'actions')) {
    const hovers = action.text.trim() === 'Hovering';
    holdS[1] += hovers
      ? Math.abs(readNumber(action.attributes.param ?? '0', placeOf(action))) / 1000
      : ACTION_S;
  }
  return {
    place,
    height: asFlown(height),
    turnM: Math.abs(numberOf(data, 'cornerRadius') ?? 0),
    curves,
    speedMps: textOf(data, 'useWaylineSpeed') === 'true' ? undefined : numberOf(data, 'speed'),
    holdS,
  };
}

/** `relativeToGround` means above the take-off point. `absolute` is ellipsoidal on an aircraft with RTK. */
const asFlown = (height: Height): Height =>
  mapLevels(height, (level) => {
    if (level.reference === 'AGL') return { ...level, reference: 'home' };
    return level.reference === 'AMSL' ? between(level, { ...level, reference: 'WGS84' }) : level;
  });
