import { existsSync, readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { z } from 'zod';
import { sharedPath } from '../../support/needs.js';
import { flatArea, flatHolds, sphereHolds, touchesItself } from './sphere.js';

let validateEd318: ReturnType<Ajv['compile']>;

/** What EUROCONTROL's schema finds wrong with a file. Without that schema, nothing. */
export function ed318SchemaErrors(file) {
  const folder = sharedPath('data/utm/ed318/schema/');
  if (!existsSync(folder)) return [];
  if (!validateEd318) {
    const ajv = addFormats(new Ajv({ strict: false, allErrors: true, logger: false }));
    for (const name of readdirSync(folder))
      ajv.addSchema(JSON.parse(readFileSync(folder + name, 'utf8')), name);
    validateEd318 = ajv.getSchema('Schema_GeoZones.json');
  }
  return validateEd318(file) ? [] : validateEd318.errors;
}

const short = z.string().min(1).max(200);
const reference = z.enum(['AGL', 'AMSL']);

/** ED-269 has no public schema. This follows the InterUSS model, with the lengths that it only mentions. */
const ed269Zone = z.object({
  identifier: z.string(),
  country: z.string().length(3),
  name: short.optional(),
  type: z.enum(['COMMON', 'CUSTOMIZED']),
  restriction: z.enum(['PROHIBITED', 'REQ_AUTHORISATION', 'CONDITIONAL', 'NO_RESTRICTION']),
  restrictionConditions: z.array(z.string()).optional(),
  otherReasonInfo: z.string().max(30).optional(),
  message: short.optional(),
  applicability: z.tuple([
    z.union([
      z.strictObject({ permanent: z.literal('YES') }),
      z.strictObject({
        permanent: z.literal('NO'),
        startDateTime: z.iso.datetime().optional(),
        endDateTime: z.iso.datetime().optional(),
      }),
    ]),
  ]),
  zoneAuthority: z
    .array(z.object({ name: short, purpose: z.enum(['AUTHORIZATION', 'NOTIFICATION', 'INFORMATION']) }))
    .min(1),
  geometry: z
    .array(
      z.strictObject({
        uomDimensions: z.literal('M'),
        lowerLimit: z.int(),
        upperLimit: z.int(),
        lowerVerticalReference: reference,
        upperVerticalReference: reference,
        horizontalProjection: z.strictObject({ type: z.literal('Polygon'), coordinates: z.array(z.any()) }),
      }),
    )
    .min(1),
});

const READERS = {
  ed318: ({ properties, geometry }) => ({
    identifier: properties.identifier,
    ...properties.limitedApplicability?.[0],
    volumes: (geometry.geometries ?? [geometry]).map(({ type, coordinates, layer }) => {
      expect([type, layer.uom]).toEqual(['Polygon', 'm']);
      return {
        rings: coordinates,
        lower: [layer.lower, layer.lowerReference],
        upper: [layer.upper, layer.upperReference],
      };
    }),
  }),
  ed269(feature) {
    const { identifier, applicability, geometry } = ed269Zone.parse(feature);
    return {
      identifier,
      ...applicability[0],
      volumes: geometry.map((volume) => ({
        rings: volume.horizontalProjection.coordinates,
        lower: [volume.lowerLimit, volume.lowerVerticalReference],
        upper: [volume.upperLimit, volume.upperVerticalReference],
      })),
    };
  },
};

/** Reads either format into one form, and makes the checks that a schema cannot. */
export function readZones(format, content) {
  expect(content).not.toMatch(/^\ufeff|:null|:""/);
  const zones = JSON.parse(content).features.map(READERS[format]);
  expect(new Set(zones.map(({ identifier }) => identifier)).size).toBe(zones.length);
  for (const { identifier, startDateTime, endDateTime, volumes } of zones) {
    expect(identifier).toMatch(/^[\w-]{1,7}$/);
    expect(Date.parse(startDateTime) >= Date.parse(endDateTime)).toBe(false);
    for (const { rings, lower, upper } of volumes) {
      for (const limit of [lower, upper])
        expect(limit).toEqual([expect.any(Number), expect.stringMatching(/^(AGL|AMSL)$/)]);
      if (lower[1] === upper[1]) expect(lower[0]).toBeLessThan(upper[0]);
      rings.forEach((ring, index) => {
        expect(ring.at(-1)).toEqual(ring[0]);
        expect(
          ring.every(
            ([lon, lat, ...more]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90 && more.length === 0,
          ),
        ).toBe(true);
        expect(Math.sign(flatArea(ring))).toBe(index === 0 ? 1 : -1);
        expect(touchesItself(ring.slice(0, -1))).toBe(false);
      });
    }
  }
  return zones;
}

/**
 * A test of `{place, heights, timeMs}` against zones, where `heights` has the point's height by each reference.
 * The point must be inside under both readings of an edge.
 */
export function holderOf(zones) {
  const volumes = zones.flatMap((zone) =>
    zone.volumes.map((volume) => ({ ...zone, ...volume, holds: sphereHolds(volume.rings) })),
  );
  return ({ place, heights, timeMs = undefined }) => {
    const candidates = volumes.filter(
      ({ lower, upper, startDateTime, endDateTime }) =>
        heights[lower[1]] >= lower[0] &&
        heights[upper[1]] <= upper[0] &&
        !(timeMs < Date.parse(startDateTime) || timeMs > Date.parse(endDateTime)),
    );
    return (
      candidates.some(({ rings }) => flatHolds(rings, place)) && candidates.some(({ holds }) => holds(place))
    );
  };
}
