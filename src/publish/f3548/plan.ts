import { createHash } from 'node:crypto';
import { MS_PER_HOUR } from '../../base/units.js';
import type { Geofence } from '../../fence/geofence.js';
import { splitPolygon } from '../../formats/split.js';
import { codeOf, IDENTIFIER_LENGTH } from '../../formats/utm/identifiers.js';
import {
  ED269_RESTRICTIONS,
  fitText,
  MAX_TEXT_LENGTH,
  missingKeys,
  noticeOf,
  REASON,
} from '../../formats/utm/notice.js';
import { type Stage, stagesOf } from '../../formats/utm/stages.js';
import { altitudeWarnings, checkPublishable, ellipsoidLimitsM } from '../altitudes.js';
import { MAX_ALTITUDE_M, MAX_AREA_M2, MAX_DURATION_MS, MAX_POLYGON_AREA_M2, MAX_VERTICES } from './limits.js';
import { altitudeOf, type Details, timeOf, type Volume3D } from './messages.js';
import type { Target } from './settings.js';

const F3548 = { name: 'F3548', maxAltitudeM: MAX_ALTITUDE_M };
const CONSTRAINT_TYPE = 'beamfence.ground_station_protection';
/** Each link of a chain starts this long before the last one ends. */
const OVERLAP_MS = MS_PER_HOUR;
const LINK_STEP_MS = MAX_DURATION_MS - OVERLAP_MS;

export interface TimeSpan {
  startMs: number;
  endMs: number;
}

/** A constraint that ought to exist. */
export interface Wanted extends TimeSpan {
  /** It holds all of the fence for its time, so it can be changed in place without opening a gap. */
  whole: boolean;
  /** Equal digests mean that nothing need be sent. */
  digest: string;
  volumes: Volume3D[];
  geozone?: object;
}

export interface Plan {
  /** The soonest first. */
  wanted: Wanted[];
  /** The plan says nothing of other times. */
  span: TimeSpan;
  warnings: string[];
}

/** The constraints that cover a geofence from now until `aheadMs` on. Throws `InputError` if none can. */
export function planConstraints(
  geofence: Geofence,
  { dssUrl, ussUrl, aheadMs }: Target,
  nowMs: number,
): Plan {
  checkPublishable(geofence, F3548, nowMs);
  const wanted = stagesOf(geofence).flatMap((stage) => {
    const spans = spansOf(stage, { startMs: nowMs, endMs: nowMs + aheadMs });
    if (spans.length === 0) return [];
    const geozone = geozoneOf(geofence, stage);
    return pack(geofence, stage).flatMap((volumes, _, parts) => {
      const content = createHash('sha256')
        .update(JSON.stringify([dssUrl, ussUrl, volumes, geozone]))
        .digest('hex');
      return spans.map((span) => ({
        ...span,
        whole: parts.length === 1,
        digest: `${span.startMs} ${span.endMs} ${parts.length} ${content}`,
        volumes,
        geozone,
      }));
    });
  });
  const missing = missingKeys(geofence);
  return {
    wanted: wanted.sort((a, b) => a.startMs - b.startMs),
    span: {
      startMs: Math.max(nowMs, timeMs(geofence.period?.validFrom, -Infinity)),
      endMs: Math.min(nowMs + aheadMs, timeMs(geofence.period?.validTo, Infinity)),
    },
    warnings: [
      ...altitudeWarnings(geofence, F3548),
      ...(missing.length > 0
        ? [`Constraints name no authority until the scenario has ${missing.join(' and ')}.`]
        : []),
    ],
  };
}

export function detailsOf({ volumes, geozone, endMs }: Wanted, startMs: number): Details {
  return {
    volumes: volumes.map((volume) => ({ volume, time_start: timeOf(startMs), time_end: timeOf(endMs) })),
    type: CONSTRAINT_TYPE,
    geozone,
  };
}

const timeMs = (time: string | undefined, openMs: number): number => (time ? Date.parse(time) : openMs);

/** A stage too long for one constraint becomes a chain. Its links are fixed in time, so every run finds the same. */
function spansOf({ validFrom, validTo }: Stage, ahead: TimeSpan): TimeSpan[] {
  const [startMs, endMs] = [timeMs(validFrom, -Infinity), timeMs(validTo, Infinity)];
  if (endMs <= Math.max(startMs, ahead.startMs) || startMs >= ahead.endMs) return [];
  if (endMs - startMs <= MAX_DURATION_MS) return [{ startMs, endMs }];
  const spans: TimeSpan[] = [];
  let stepMs = Math.floor(Math.max(startMs, ahead.startMs) / LINK_STEP_MS) * LINK_STEP_MS;
  for (; stepMs < Math.min(endMs, ahead.endMs); stepMs += LINK_STEP_MS) {
    spans.push({
      startMs: Math.max(startMs, stepMs - OVERLAP_MS),
      endMs: Math.min(endMs, stepMs + LINK_STEP_MS),
    });
  }
  return spans;
}

/** Shares a stage's prisms among as many constraints as the limits on vertices and area call for. */
function pack(geofence: Geofence, { prisms }: Stage): Volume3D[][] {
  const parts: { volumes: Volume3D[]; vertices: number; areaM2: number }[] = [];
  for (const prism of prisms) {
    const { lowerM, upperM } = ellipsoidLimitsM(prism, geofence, F3548);
    for (const { vertices, areaM2 } of splitPolygon(prism.rings, {
      maxVertices: MAX_VERTICES,
      maxAreaM2: MAX_POLYGON_AREA_M2,
    })) {
      let part = parts.find(
        (each) => each.vertices + vertices.length <= MAX_VERTICES && each.areaM2 + areaM2 <= MAX_AREA_M2,
      );
      if (!part) {
        part = { volumes: [], vertices: 0, areaM2: 0 };
        parts.push(part);
      }
      part.vertices += vertices.length;
      part.areaM2 += areaM2;
      part.volumes.push({
        outline_polygon: { vertices: vertices.map(([lng, lat]) => ({ lat, lng })) },
        altitude_lower: altitudeOf(lowerM),
        altitude_upper: altitudeOf(upperM),
      });
    }
  }
  return parts.map(({ volumes }) => volumes);
}

/** ED-269's attributes, which F3548 makes optional. */
function geozoneOf(geofence: Geofence, { key, standing }: Stage): object | undefined {
  const notice = noticeOf(geofence);
  return (
    notice && {
      identifier: (standing && geofence.publication?.identifier) || codeOf(key, IDENTIFIER_LENGTH),
      country: notice.country,
      name: fitText(geofence.name, MAX_TEXT_LENGTH),
      type: 'COMMON',
      restriction: ED269_RESTRICTIONS[notice.restriction],
      restriction_conditions: notice.conditions && [notice.conditions],
      reason: REASON.codes,
      other_reason_info: REASON.info,
      message: notice.message.text,
      zone_authority: [
        {
          name: notice.authority,
          contact_name: notice.contact.name,
          email: notice.contact.email,
          phone: notice.contact.phone,
          site_url: notice.contact.url,
          purpose: notice.purpose,
        },
      ],
    }
  );
}
