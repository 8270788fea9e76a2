import { z } from 'zod';
import { inFile } from '../../base/errors.js';
import { M3_PER_KM3 } from '../../base/units.js';
import { layerDensity } from '../../radio/densities/layers.js';
import { sectorDensity } from '../../radio/densities/sectors.js';
import { uniformDensity } from '../../radio/densities/uniform.js';
import type { Density } from '../../radio/density.js';
import type { Airspace } from '../../zone/model.js';
import type { Resources } from '../resources.js';
import { interval } from './interval.js';

const perKm3 = z.number().min(0).max(1e9).describe('Mean number of drones in a cubic kilometre.');
const otherwisePerKm3 = perKm3.describe('The density everywhere else.');
const heightAglM = interval(z.number().min(0).max(500_000)).describe('[from, to] above the ground.');
const azimuthDeg = z.number().min(-360).max(360);

const sectorSchema = z.strictObject({
  azimuthDeg: z
    .tuple([azimuthDeg, azimuthDeg])
    .default([0, 360])
    .describe('[from, to], clockwise from true north. [350, 10] lies astride north.'),
  elevationDeg: interval(z.number().min(-90).max(90))
    .default([-90, 90])
    .describe('[from, to] above the horizon.'),
  perKm3,
});

const areaSchema = z
  .strictObject({
    geometry: z.record(z.string(), z.unknown()).optional().describe('GeoJSON that holds polygons.'),
    path: z
      .string()
      .min(1)
      .optional()
      .describe('A GeoJSON file that holds polygons, relative to the scenario.'),
    heightAglM: heightAglM.optional().describe('[from, to] above the ground. By default, every height.'),
    perKm3,
  })
  .refine(({ geometry, path }) => (geometry === undefined) !== (path === undefined), {
    error: 'give either geometry or path',
  });

export const densitySchema = z
  .discriminatedUnion('type', [
    z.strictObject({ type: z.literal('uniform').describe('The same everywhere.'), perKm3 }),
    z.strictObject({
      type: z.literal('sectors').describe('By direction from the antenna.'),
      sectors: z.array(sectorSchema).min(1).max(100).describe('The first that matches counts.'),
      otherwisePerKm3,
    }),
    z.strictObject({
      type: z.literal('layers').describe('By height above the ground.'),
      layers: z
        .array(z.strictObject({ heightAglM, perKm3 }))
        .min(1)
        .max(50)
        .describe('The first that matches counts.'),
      otherwisePerKm3,
    }),
    z.strictObject({
      type: z.literal('areas').describe('By place, such as a delivery corridor.'),
      areas: z.array(areaSchema).min(1).max(100).describe('The first that matches counts.'),
      otherwisePerKm3,
    }),
  ])
  .describe('How many drones are in the air, and where.');

const withPerM3 = <T extends { perKm3: number }>(item: T): T & { perM3: number } => ({
  ...item,
  perM3: item.perKm3 / M3_PER_KM3,
});

export async function resolveDensity(
  spec: z.infer<typeof densitySchema>,
  airspace: Airspace,
  resources: Resources,
): Promise<Density> {
  if (spec.type === 'uniform') return uniformDensity(spec.perKm3 / M3_PER_KM3);
  const otherwisePerM3 = spec.otherwisePerKm3 / M3_PER_KM3;
  if (spec.type === 'sectors') return sectorDensity(spec.sectors.map(withPerM3), otherwisePerM3);
  if (spec.type === 'layers')
    return layerDensity(spec.layers.map(withPerM3), otherwisePerM3, airspace.reliefM);

  const [{ areaDensity }, { polygonsIn, readPolygons }] = await Promise.all([
    import('../../radio/densities/areas.js'),
    import('../polygons.js'),
  ]);
  const areas = await Promise.all(
    spec.areas.map(
      async ({ geometry, path, heightAglM = [0, Infinity] as [number, number], perKm3 }, index) => {
        const bytes = path === undefined ? undefined : await resources.readFile(path);
        const polygons = bytes
          ? await inFile(path, () => readPolygons(bytes))
          : polygonsIn(geometry, `drones.density.areas[${index}].geometry`);
        return withPerM3({ polygons, heightAglM, perKm3 });
      },
    ),
  );
  return areaDensity(areas, otherwisePerM3, airspace);
}
