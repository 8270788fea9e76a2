import { z } from 'zod';
import { countVertices, type Geofence } from '../../fence/geofence.js';
import { toGeoJson } from '../../formats/geojson.js';
import { boundsOf } from '../../geo/bounds.js';
import { packGeofence } from './packed.js';
import { readPublished } from './published.js';

export const summarySchema = z.object({
  id: z.string(),
  name: z.string(),
  station: z.object({
    lonDeg: z.number(),
    latDeg: z.number(),
    groundKnown: z.boolean(),
    groundEllipsoidM: z.number(),
    groundAmslM: z.number(),
    antennaHeightM: z.number(),
    country: z.string().optional(),
  }),
  volumeM3: z.number(),
  fenceVolumeM3: z.number(),
  rangeM: z.number().describe('How far from the antenna the airspace was assessed.'),
  reachM: z.number(),
  topAboveStationM: z.number(),
  decidedBy: z.string(),
  bounds: z
    .object({ westDeg: z.number(), southDeg: z.number(), eastDeg: z.number(), northDeg: z.number() })
    .optional()
    .describe('A box round the prisms, if there are any. For a fence cut at 180° it spans every longitude.'),
  prismCount: z.int(),
  vertexCount: z.int(),
  period: z.object({ validFrom: z.string().optional(), validTo: z.string().optional() }).optional(),
  elements: z
    .object({ earliestEpoch: z.string(), latestEpoch: z.string(), maxAgeDays: z.number() })
    .optional()
    .describe('The epochs of the orbital elements behind a pass schedule.'),
  warnings: z.array(z.string()),
});

/** A geofence without its prisms. */
export type ZoneSummary = z.infer<typeof summarySchema>;

/** A zone ready to be stored. The large parts are text, so that the main thread only has to pass them on. */
export interface StorableGeofence {
  summary: ZoneSummary;
  /** JSON, with every file that it names inlined. */
  scenario: string;
  geojson: string;
  /** What the GeoJSON reads as, in the form that a replica loads at start. */
  packed: string;
  /** Where a scenario from the command line finds its terrain. */
  folder?: string;
  /** When its pass schedule is next due to be extended. */
  extendAtMs?: number;
}

export function summarise(geofence: Geofence): ZoneSummary {
  const { prisms, airspace } = geofence;
  const vertexCount = countVertices(prisms.map(({ rings }) => rings));
  const bounds = prisms.length > 0 ? boundsOf(prisms.flatMap(({ rings }) => rings[0])) : undefined;
  return summarySchema.parse({
    ...geofence,
    rangeM: airspace.rangeM,
    bounds,
    prismCount: prisms.length,
    vertexCount,
  });
}

/** Everything is taken from the text, so a fence that could not be read back is never stored. */
export function fromTexts({
  scenario,
  geojson,
}: Pick<StorableGeofence, 'scenario' | 'geojson'>): StorableGeofence {
  const geofence = readPublished(geojson);
  return { summary: summarise(geofence), scenario, geojson, packed: packGeofence(geofence) };
}

export const toSolved = (scenario: unknown, geofence: Geofence): StorableGeofence =>
  fromTexts({ scenario: JSON.stringify(scenario), geojson: JSON.stringify(toGeoJson([geofence])) });
