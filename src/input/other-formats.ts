import { InputError } from '../base/errors.js';
import { isRecord } from './text/json.js';

/** How each of Beamfence's other JSON formats is known: by the document, or by the first entry of its list. */
const SIGNS: Record<string, (document: Record<string, unknown>, first: Record<string, unknown>) => unknown> =
  {
    'an ED-318 file': (document, { properties }) =>
      (isRecord(properties) && properties.zoneAuthority) ||
      (isRecord(document.metadata) && Array.isArray(document.metadata.description)),
    'an ED-269 file': (document, first) =>
      document.UASZoneList || first.zoneAuthority || (document.title && document.features && !document.type),
    'a map of ceilings': (_, { properties }) => isRecord(properties) && 'maxHeightAglM' in properties,
    'a file of DJI flight areas': (_, first) => first.geofence_type,
    'a QGroundControl plan': ({ fileType }) => fileType === 'Plan',
    CZML: (_, { id }) => id === 'document',
  };

/** Says what a file is, if it was written for other programs and so lacks the record of what was assessed. */
export function refuseOtherFormat(value: unknown): void {
  const document = isRecord(value) ? value : {};
  const list = Array.isArray(value) ? value : document.features;
  const first = Array.isArray(list) && isRecord(list[0]) ? list[0] : {};
  const kind = Object.keys(SIGNS).find((name) => SIGNS[name](document, first));
  if (kind === undefined) return;
  throw new InputError({
    reason:
      `is ${kind}, which is for other programs: it does not record which airspace was assessed, so nothing ` +
      'can be called clear from it. Give the scenario, or the GeoJSON that `beamfence build` writes from it',
  });
}
