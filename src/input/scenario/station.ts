import { z } from 'zod';
import { InputError } from '../../base/errors.js';

/** From the shore of the Dead Sea to the highest summit, in either datum. */
export const groundHeightSchema = z.number().min(-600).max(9000);

export const crsSchema = z.union([z.string().min(1).max(4000), z.int().positive()], {
  error: 'expected a system such as "EPSG:25832"',
});

export const stationSchema = z
  .strictObject({
    latDeg: z.number().min(-90).max(90).optional().describe('Latitude on WGS 84, north positive.'),
    lonDeg: z.number().min(-180).max(180).optional().describe('Longitude on WGS 84, east positive.'),
    crs: crsSchema
      .optional()
      .describe('The system of x and y, such as EPSG:25832, in place of latDeg and lonDeg.'),
    x: z.number().optional().describe('Easting, or longitude, in the units of crs.'),
    y: z.number().optional().describe('Northing, or latitude, in the units of crs.'),
    accuracyM: z
      .number()
      .min(0)
      .max(5000)
      .optional()
      .describe('How far the antenna may be from the given position. The fence grows by this much.'),
    groundM: groundHeightSchema
      .optional()
      .describe('Height of the ground at the station. With terrain it may be left out.'),
    groundReference: z
      .enum(['AMSL', 'WGS84', 'unknown'])
      .optional()
      .describe('What groundM is above: sea level (EGM96) or the ellipsoid. Without a height, unknown.'),
    antennaHeightM: z.number().min(0).max(2000).describe("Height of the antenna's centre above the ground."),
    country: z
      .string()
      .regex(/^[A-Z]{3}$/, { error: 'expected an ISO 3166-1 alpha-3 code such as "NOR"' })
      .optional()
      .describe('ISO 3166-1 alpha-3 code.'),
  })
  .superRefine((station, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    const projected = station.crs !== undefined || station.x !== undefined || station.y !== undefined;
    for (const key of ['latDeg', 'lonDeg', 'crs', 'x', 'y'] as const) {
      const wanted = key.endsWith('Deg') !== projected;
      if (wanted === (station[key] !== undefined)) continue;
      refuse(
        key,
        `${wanted ? 'is missing' : 'is one too many'}; give either latDeg and lonDeg, or crs, x and y`,
      );
    }
    if (station.groundM !== undefined && (station.groundReference ?? 'unknown') === 'unknown') {
      refuse('groundReference', 'must say what groundM is above; expected AMSL or WGS84');
    }
  })
  .describe('Where the antenna stands.');

export type StationSpec = z.infer<typeof stationSchema>;

/** The position on WGS 84. Its accuracy is the stated one plus that of its coordinate system. */
export async function resolvePosition({
  crs,
  x,
  y,
  lonDeg,
  latDeg,
  accuracyM = 0,
}: StationSpec): Promise<{ lonDeg: number; latDeg: number; accuracyM: number; warnings: string[] }> {
  if (crs === undefined) return { lonDeg: Number(lonDeg), latDeg: Number(latDeg), accuracyM, warnings: [] };
  const { openCrs } = await import('../../geo/crs/crs.js');
  try {
    const located = openCrs(crs).locate(Number(x), Number(y));
    return { ...located, accuracyM: accuracyM + located.accuracyM };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ reason }) => ({ place: 'station.crs', reason })));
  }
}
