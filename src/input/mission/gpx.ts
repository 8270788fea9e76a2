import { UNKNOWN_HEIGHT } from '../../mission/height.js';
import type { Waypoint } from '../../mission/mission.js';
import { readNumber } from '../text/number.js';
import { childrenNamed, parseXml, type XmlElement } from '../text/xml.js';
import { emptyDrawing, linesPlan } from './drawing.js';
import { checkedHeightM, checkedLonLat, type MissionReader } from './reader.js';
import { numberOf, placeOf, textOf } from './xml-values.js';

export const read: MissionReader = ({ text }) => {
  const root = parseXml(text);
  const lines = root.children.flatMap((element) => {
    const name = textOf(element, 'name');
    if (element.name === 'rte') return { name, points: childrenNamed(element, 'rtept').map(readPoint) };
    const segments = element.name === 'trk' ? childrenNamed(element, 'trkseg') : [];
    return segments.map((segment) => ({ name, points: childrenNamed(segment, 'trkpt').map(readPoint) }));
  });
  return linesPlan({ ...emptyDrawing(), lines, points: childrenNamed(root, 'wpt').map(readPoint) });
};

/** An elevation is above sea level by convention. A missing one is unknown, never 0. */
function readPoint(element: XmlElement): Waypoint {
  const place = placeOf(element);
  const [lonDeg, latDeg] = ['lon', 'lat'].map((key) =>
    readNumber(element.attributes[key] ?? '', `${place} ${key}`),
  );
  const heightM = numberOf(element, 'ele');
  return {
    place: checkedLonLat(lonDeg, latDeg, place),
    height:
      heightM === undefined ? UNKNOWN_HEIGHT : { reference: 'AMSL', heightM: checkedHeightM(heightM, place) },
  };
}
