import { InputError } from '../../base/errors.js';
import type { DjiWaypoint, Wayline } from '../../mission/flight/dji.js';
import type { Reference } from '../../mission/height.js';
import { readNumber } from '../text/number.js';
import { quote } from '../text/typing.js';
import { childNamed, childrenNamed, descendantsNamed, type XmlElement } from '../text/xml.js';
import { splitTuples } from './kml.js';
import { ACTION_S, checkedHeightM, checkedLonLat } from './reader.js';
import { numberOf, placeOf, textOf } from './xml-values.js';

const REFERENCE_OF_MODE = new Map<string, Reference>([
  ['WGS84', 'WGS84'],
  ['relativeToStartPoint', 'home'],
  ['realTimeFollowSurface', 'AGL'],
]);
/** Allowed for a panorama. */
const PANORAMA_S = 180;

export function readWayline(folder: XmlElement): Wayline {
  const placemarks = childrenNamed(folder, 'Placemark');
  const mode = textOf(folder, 'executeHeightMode') ?? '';
  if (mode === '' && childNamed(folder, 'templateType')) {
    throw new InputError({
      reason: 'is a DJI template, which is not what is flown; check the .kmz, with its waylines.wpml',
    });
  }
  const reference = REFERENCE_OF_MODE.get(mode);
  if (!reference && placemarks.length > 0) {
    const reason = `expected an executeHeightMode of ${[...REFERENCE_OF_MODE.keys()].join(', ')}, and found ${quote(mode)}`;
    throw new InputError({ place: placeOf(folder), reason });
  }
  const waypoints = placemarks
    .map((placemark, position) => ({ placemark, index: numberOf(placemark, 'index') ?? position }))
    .sort((a, b) => a.index - b.index)
    .map(({ placemark }) => readWaypoint(placemark, reference as Reference));
  const speedMps = numberOf(folder, 'autoFlightSpeed') ?? 0;
  return { waypoints, followsGround: reference === 'AGL', speedMps: speedMps > 0 ? speedMps : undefined };
}

function readWaypoint(placemark: XmlElement, reference: Reference): DjiWaypoint {
  const place = placeOf(placemark);
  const [[lon = '', lat = ''] = []] = splitTuples(
    textOf(childNamed(placemark, 'Point'), 'coordinates') ?? '',
  );
  const heightM = readNumber(textOf(placemark, 'executeHeight') ?? '', `${place} executeHeight`);
  const turn = childNamed(placemark, 'waypointTurnParam');
  const mode = textOf(turn, 'waypointTurnMode');
  const stops = mode === undefined || mode === 'toPointAndStopWithDiscontinuityCurvature';
  const straight = stops || mode === 'coordinateTurn' || numberOf(placemark, 'useStraightLine') === 1;

  const holdS: [number, number] = [0, 0];
  for (const action of descendantsNamed(placemark, 'action')) {
    const kind = textOf(action, 'actionActuatorFunc');
    const hoverS = numberOf(childNamed(action, 'actionActuatorFuncParam'), 'hoverTime') ?? 0;
    holdS[0] += stops ? Math.max(0, hoverS) : 0;
    holdS[1] += Math.max(hoverS, kind === 'panoShot' ? PANORAMA_S : ACTION_S);
  }
  return {
    place: checkedLonLat(readNumber(lon, `${place} longitude`), readNumber(lat, `${place} latitude`), place),
    height: { reference, heightM: checkedHeightM(heightM, place) },
    turnM: stops ? 0 : Math.abs(numberOf(turn, 'waypointTurnDampingDist') ?? 0),
    curves: !straight,
    speedMps: numberOf(placemark, 'waypointSpeed'),
    holdS,
  };
}
