import { z } from 'zod';
import { InputError } from '../base/errors.js';
import { FENCE_METHODS } from '../fence/budget.js';
import { digestOf } from '../fence/digest.js';
import { refuseRepeatedIds } from '../fence/distinct.js';
import type { Geofence, Prism, Ring } from '../fence/geofence.js';
import { MAX_STORED_CELLS_ACROSS } from '../geo/stored-terrain.js';
import { findChangedSize } from './geofence-sizes.js';
import { refuseOtherFormat } from './other-formats.js';
import { publicationSchema } from './scenario/publication.js';
import { isRecord } from './text/json.js';
import { validate } from './validate.js';

export const GEOJSON_VERSION = 1;

const instant = z.iso.datetime({ offset: true, error: 'expected a time in RFC 3339' });
const validity = { validFrom: instant.optional(), validTo: instant.optional() };
const direction = { azimuthDeg: z.number(), elevationDeg: z.number() };
const size = z.number().min(0);
const heightM = z.number().min(-1e6).max(1e7);
const cellsAcross = z.int().min(1).max(MAX_STORED_CELLS_ACROSS);

const terrainSchema = z
  .object({
    westDeg: z.number(),
    southDeg: z.number(),
    eastDeg: z.number(),
    northDeg: z.number(),
    columns: cellsAcross,
    rows: cellsAcross,
    baseEllipsoidM: heightM,
    stepM: z.number().positive(),
    heights: z.string(),
  })
  .refine((box) => box.westDeg < box.eastDeg && box.southDeg < box.northDeg, {
    error: 'expected a box with an area',
  });

const exposureSchema = z.object({
  axis: z.object(direction),
  cones: z.array(z.object({ halfAngleDeg: z.number().min(0).max(180), rangeM: size })).max(200),
});

const sliceSchema = z.object({
  validFrom: instant,
  validTo: instant,
  tracks: z.array(
    z.object({ satellite: z.string(), points: z.array(z.object({ time: instant, ...direction })) }),
  ),
  volumeM3: size,
  fenceVolumeM3: size,
});

const zoneSchema = z.object({
  id: z.string().min(1),
  name: z.string(),
  station: z
    .object({
      lonDeg: z.number().min(-180).max(180),
      latDeg: z.number().min(-90).max(90),
      groundKnown: z.boolean(),
      groundEllipsoidM: heightM.nullable(),
      groundAmslM: heightM.nullable(),
      antennaHeightM: size,
      accuracyM: size.optional(),
      country: z.string().optional(),
    })
    .refine(
      (station) =>
        !station.groundKnown || (station.groundEllipsoidM !== null && station.groundAmslM !== null),
      {
        error: "says that the ground's height is known, but lacks it",
      },
    )
    .transform((station) => ({
      ...station,
      groundEllipsoidM: station.groundEllipsoidM ?? 0,
      groundAmslM: station.groundAmslM ?? 0,
    })),
  boresight: z.object(direction).optional(),
  minElevationDeg: z.number().optional(),
  airspace: z.object({
    rangeM: z.number().positive().max(1e6),
    ceilingAglM: z.number().positive().nullable(),
    reliefM: size,
    terrain: terrainSchema.optional(),
    headroomM: size.optional(),
    exposure: exposureSchema.optional(),
  }),
  period: z.object(validity).optional(),
  slices: z.array(sliceSchema).optional(),
  elements: z
    .object({ earliestEpoch: instant, latestEpoch: instant, maxAgeDays: z.number().positive() })
    .optional(),
  volumeM3: size,
  fenceVolumeM3: size,
  reachM: size,
  topAboveStationM: z.number(),
  marginM: size,
  method: z.enum(FENCE_METHODS).optional(),
  decidedBy: z.enum(['mean', 'criteria', 'single', 'both', 'none', 'grid']),
  warnings: z.array(z.string()),
  publication: publicationSchema.optional(),
  prismCount: z.int().min(0),
  digest: z.string().optional(),
});

const isPosition = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length === 2 &&
  typeof value[0] === 'number' &&
  typeof value[1] === 'number' &&
  Math.abs(value[0]) <= 180 &&
  Math.abs(value[1]) <= 90;

/** Checked by hand, since a file can hold millions of positions. */
const ringSchema = z.custom<Ring>(
  (ring) =>
    Array.isArray(ring) &&
    ring.length >= 4 &&
    ring.every(isPosition) &&
    [0, 1].every((axis) => ring[0][axis] === ring.at(-1)[axis]),
  { error: 'expected a closed ring of at least 4 positions, each [longitude, latitude] in degrees' },
);

/** A GIS has one set of columns for all features, and writes null where one has no value, or leaves it out. */
const featureSchema = z.object({
  geometry: z.object({ type: z.literal('Polygon'), coordinates: z.array(ringSchema).min(1) }),
  properties: z.object({
    stationId: z.string(),
    layer: z.int().min(0),
    lowerEllipsoidM: heightM.nullish(),
    upperEllipsoidM: heightM.nullish(),
    lowerAmslM: heightM.nullish(),
    upperAmslM: heightM.nullish(),
    lowerAglM: heightM.nullish(),
    upperAglM: heightM.nullish(),
    fromSurface: z.boolean(),
    toCeiling: z.boolean(),
    validFrom: instant.nullish(),
    validTo: instant.nullish(),
  }),
});

const collectionSchema = z.object({
  type: z.literal('FeatureCollection'),
  beamfence: z.object({ zones: z.array(zoneSchema) }),
  features: z.array(featureSchema),
});

function prismOf(
  { geometry, properties }: z.infer<typeof featureSchema>,
  groundKnown: boolean,
  place: string,
): Prism {
  const { stationId: _, lowerAglM, upperAglM, layer, validFrom, validTo, ...rest } = properties;
  const span = (datum: string, lowerM?: number | null, upperM?: number | null): [number, number] => {
    if (typeof lowerM === 'number' && typeof upperM === 'number' && lowerM <= upperM) return [lowerM, upperM];
    throw new InputError({
      place,
      reason: `expected lower${datum}M at or below upper${datum}M, got ${lowerM} and ${upperM}`,
    });
  };
  const [lowerEllipsoidM, upperEllipsoidM] = groundKnown
    ? span('Ellipsoid', rest.lowerEllipsoidM, rest.upperEllipsoidM)
    : span('Agl', lowerAglM, upperAglM);
  const [lowerAmslM, upperAmslM] = groundKnown
    ? span('Amsl', rest.lowerAmslM, rest.upperAmslM)
    : [lowerEllipsoidM, upperEllipsoidM];
  if (Date.parse(validFrom ?? '') > Date.parse(validTo ?? '')) {
    throw new InputError({
      place,
      reason: `expected validFrom before validTo, got ${validFrom} and ${validTo}`,
    });
  }
  return {
    layer,
    rings: geometry.coordinates,
    ...rest,
    lowerEllipsoidM,
    upperEllipsoidM,
    lowerAmslM,
    upperAmslM,
    ...(validFrom && { validFrom }),
    ...(validTo && { validTo }),
  };
}

function checkVersion(value: unknown): void {
  const member = isRecord(value) ? value.beamfence : undefined;
  if (!isRecord(member)) {
    throw new InputError({
      place: 'beamfence',
      reason:
        'is missing. Expected GeoJSON as `beamfence build` wrote it: this member says which airspace was assessed, and GIS programs drop it when they save',
    });
  }
  if (member.version === GEOJSON_VERSION) return;
  throw new InputError({
    place: 'beamfence.version',
    reason: `expected ${GEOJSON_VERSION}, got ${JSON.stringify(member.version)?.slice(0, 40)}; a later release may read it`,
  });
}

/**
 * `fromGeoJson` without the geoid, which is 2.7 MB: the plugin reads with this, since it only draws.
 * @param findChange How a geofence that has no digest differs from what it records, if it does.
 */
export function readCollection(value: unknown, findChange = findChangedSize): Geofence[] {
  refuseOtherFormat(value);
  checkVersion(value);
  const { beamfence, features } = validate(collectionSchema, value);
  refuseRepeatedIds(beamfence.zones);
  const featuresOf = new Map(beamfence.zones.map(({ id }): [string, number[]] => [id, []]));
  for (const [index, { properties }] of features.entries()) {
    if (featuresOf.get(properties.stationId)?.push(index)) continue;
    const place = `features[${index}].properties.stationId`;
    throw new InputError({ place, reason: 'names no zone in beamfence.zones' });
  }
  // The digest is of each member as it was written, with any keys that a later release has added.
  const members = (value as { beamfence: { zones: object[] } }).beamfence.zones;
  return beamfence.zones.map(({ prismCount, digest, ...zone }, number) => {
    const own = featuresOf.get(zone.id) as number[];
    const prisms = own.map((index) =>
      prismOf(features[index], zone.station.groundKnown, `features[${index}].properties`),
    );
    if (prisms.length !== prismCount) {
      const reason = `expected ${prismCount} prisms of ${zone.id}, got ${prisms.length}; build the file again`;
      throw new InputError({ place: 'features', reason });
    }
    const geofence = { ...zone, prisms };
    const isAsWritten = (): boolean =>
      digest ===
      digestOf(
        { ...members[number], digest: undefined },
        own.map((index) => features[index]),
      );
    const change =
      digest === undefined
        ? findChange(geofence)
        : isAsWritten()
          ? undefined
          : 'it does not match its digest';
    if (change === undefined) return geofence;
    throw new InputError({
      place: `beamfence.zones[${number}]`,
      reason: `${zone.id} was changed after it was built: ${change}. It may no longer protect the station. Change the scenario, and build the file again`,
    });
  });
}
