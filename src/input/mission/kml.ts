import { InputError } from '../../base/errors.js';
import { UNKNOWN_HEIGHT } from '../../mission/height.js';
import type { Waypoint } from '../../mission/mission.js';
import { readNumber } from '../text/number.js';
import { plainTyping, quote } from '../text/typing.js';
import { childNamed, childrenNamed, descendantsNamed, parseXml, type XmlElement } from '../text/xml.js';
import { type Drawing, emptyDrawing, linesPlan } from './drawing.js';
import { checkedHeightM, checkedLonLat, type MissionReader } from './reader.js';
import { numberOf, placeOf, textOf } from './xml-values.js';

/** The other modes, and the default, lay a line on the ground or the sea floor: they say nothing of a flight's height. */
const REFERENCE_OF_MODE = new Map<string | undefined, 'AMSL' | 'AGL'>([
  ['absolute', 'AMSL'],
  ['relativeToGround', 'AGL'],
]);

export const read: MissionReader = ({ text }) => linesPlan(drawKml(parseXml(text)));

export function drawKml(element: XmlElement): Drawing {
  const drawing = emptyDrawing();
  draw(element, {}, drawing);
  return drawing;
}

function draw(element: XmlElement, inherited: { name?: string; mode?: string }, drawing: Drawing): void {
  const name = element.name === 'Placemark' ? textOf(element, 'name') : inherited.name;
  const mode = textOf(element, 'altitudeMode') ?? inherited.mode;
  const pointsOf = (tuples: string[][], source: XmlElement): Waypoint[] => {
    const offsetM = numberOf(element, 'altitudeOffset') ?? 0;
    return tuples.map((tuple) => readPoint(tuple, placeOf(source), mode, offsetM));
  };
  const coordinates = childNamed(element, 'coordinates') ?? element;

  if (element.name === 'LineString' || element.name === 'LinearRing') {
    drawing.lines.push({ name, points: pointsOf(splitTuples(coordinates.text), coordinates) });
  } else if (element.name === 'Track') {
    // An empty coord stands for a moment without a position.
    const coords = childrenNamed(element, 'coord').filter(({ text }) => text.trim() !== '');
    drawing.lines.push({
      name,
      points: coords.flatMap((coord) => pointsOf([coord.text.trim().split(/\s+/)], coord)),
    });
  } else if (element.name === 'Point') {
    drawing.points.push(...pointsOf(splitTuples(coordinates.text).slice(0, 1), coordinates));
  } else if (element.name === 'Polygon') {
    const [ring] = descendantsNamed(childNamed(element, 'outerBoundaryIs') ?? element, 'coordinates');
    drawing.areas.push({ name, points: ring ? pointsOf(splitTuples(ring.text), ring) : [] });
  } else if (element.name === 'NetworkLink') {
    drawing.gaps.push({
      place: placeOf(element),
      reason: 'A link to another file is not followed.',
      remedy: 'Check that file too, and remove the link.',
    });
  } else {
    const shared = { name, mode: element.name === 'MultiTrack' ? mode : undefined };
    for (const child of element.children) draw(child, shared, drawing);
  }
}

/** Blanks set tuples apart, but people also put them after commas. */
export const splitTuples = (text: string): string[][] =>
  plainTyping(text)
    .split(/\s+/)
    .join(' ')
    .replace(/ ?, ?/g, ',')
    .split(' ')
    .filter(Boolean)
    .map((tuple) => tuple.split(','));

function readPoint(tuple: string[], place: string, mode: string | undefined, offsetM: number): Waypoint {
  if (tuple.length < 2 || tuple.length > 3) {
    const reason = `expected longitude, latitude and altitude, with decimal points, and found ${quote(tuple.join(','))}`;
    throw new InputError({ place, reason });
  }
  const [lonDeg, latDeg, heightM] = tuple.map((part) => readNumber(part, place));
  const reference = tuple.length === 3 && REFERENCE_OF_MODE.get(mode);
  return {
    place: checkedLonLat(lonDeg, latDeg, place),
    height: reference ? { reference, heightM: checkedHeightM(heightM + offsetM, place) } : UNKNOWN_HEIGHT,
  };
}
