import type { Geofence, Validity } from '../fence/geofence.js';
import { jsonItems, type Layout, writerOf } from './stream.js';
import {
  DISCLAIMER,
  type Geozone,
  statedIdentifiers,
  TITLE,
  toGeozones,
  type Volume,
} from './utm/geozones.js';
import { limitsNeedTerrain } from './utm/limits.js';
import { ED269_RESTRICTIONS, REASON } from './utm/notice.js';

const RESTRICTIONS = { ...ED269_RESTRICTIONS, 'authorization-required': 'REQ_AUTHORIZATION' };

const texts = (text: string | undefined, lang = 'en'): object[] | undefined =>
  text === undefined ? undefined : [{ text, lang }];

/** EUROCAE ED-318: GeoJSON whose geometries carry their heights. */
export const layout: Layout = {
  // The metadata comes last, when it is known whether all stations share a period.
  frame: (_, period) => [
    `{"type":"FeatureCollection","name":"${TITLE}","features":[`,
    `],"metadata":${JSON.stringify({ ...period, description: texts(DISCLAIMER) })}}\n`,
  ],
  separator: ',\n',
  isQuick: (geofence) => !limitsNeedTerrain(geofence),
  reserve: statedIdentifiers,
  batch(geofences, options, surroundings) {
    const { geozones, ...rest } = toGeozones(geofences, options, surroundings?.takenIdentifiers);
    return {
      lists: [
        jsonItems(geozones.map((zone) => featureOf(options.oneZonePerPrism ? withHeights(zone) : zone))),
      ],
      period: sharedPeriod(geofences),
      ...rest,
    };
  },
};

export const write = writerOf(layout);

/** A reader drops the whole file outside this time, so it is stated only if no zone lasts longer. */
function sharedPeriod(geofences: Geofence[]): Validity {
  const { validFrom, validTo } = geofences[0]?.period ?? {};
  const shared = geofences.every(
    ({ period, prisms }) =>
      period?.validFrom === validFrom &&
      period?.validTo === validTo &&
      prisms.every(
        (prism) =>
          (!validFrom || Date.parse(prism.validFrom ?? '') >= Date.parse(validFrom)) &&
          (!validTo || Date.parse(prism.validTo ?? '') <= Date.parse(validTo)),
      ),
  );
  return shared ? { validFrom, validTo } : {};
}

function featureOf({
  identifier,
  name,
  notice,
  validFrom,
  validTo,
  volumes,
  extendedProperties,
}: Geozone): object {
  const { contact, language } = notice;
  const geometries = volumes.map(geometryOf);
  return {
    type: 'Feature',
    id: identifier,
    properties: {
      identifier,
      country: notice.country,
      name: texts(name, language),
      type: RESTRICTIONS[notice.restriction],
      variant: 'COMMON',
      restrictionConditions: notice.conditions,
      reason: REASON.codes,
      otherReasonInfo: texts(REASON.info),
      message: [notice.message],
      zoneAuthority: [
        {
          purpose: notice.purpose,
          name: texts(notice.authority, language),
          contactName: texts(contact.name, language),
          email: contact.email,
          phone: contact.phone,
          siteURL: contact.url,
        },
      ],
      limitedApplicability:
        validFrom || validTo ? [{ startDateTime: validFrom, endDateTime: validTo }] : undefined,
      extendedProperties,
    },
    geometry: geometries.length === 1 ? geometries[0] : { type: 'GeometryCollection', geometries },
  };
}

/**
 * A GIS drops the geometry's `layer`, so a zone of one prism repeats it as plain values. They go in
 * `extendedProperties` because the schema refuses any other property.
 */
function withHeights(zone: Geozone): Geozone {
  const [volume] = zone.volumes;
  const { lower: lowerM, lowerReference, upper: upperM, upperReference } = layerOf(volume);
  const heights = {
    lowerM,
    lowerReference,
    upperM,
    upperReference,
    ...volume.aboveStation,
    groundAmslM: zone.groundAmslM,
  };
  return { ...zone, extendedProperties: { ...zone.extendedProperties, ...heights } };
}

const layerOf = ({ lower, upper }: Volume) => ({
  upper: Math.ceil(upper.heightM * 10) / 10,
  upperReference: upper.reference,
  lower: Math.floor(lower.heightM * 10) / 10,
  lowerReference: lower.reference,
  uom: 'm',
});

const geometryOf = (volume: Volume): object => ({
  type: 'Polygon',
  coordinates: volume.rings,
  layer: layerOf(volume),
});
