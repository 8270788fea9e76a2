import { z } from 'zod';
import type { Airspace } from '../../zone/model.js';
import type { Zone } from '../../zone/zone.js';
import { CONVENTION_VALUES } from '../grid/convention.js';
import type { Resources } from '../resources.js';

export const gridSchema = z
  .strictObject({
    type: z.literal('grid').describe('A table of range by direction.'),
    path: z.string().min(1).describe('A CSV or JSON file, relative to the scenario.'),
    theta: z
      .enum(CONVENTION_VALUES.theta)
      .optional()
      .describe('Whether θ is above the horizon or down from the zenith.'),
    phi: z
      .enum(CONVENTION_VALUES.phi)
      .optional()
      .describe('Where φ starts and which way it turns, seen from above.'),
    angleUnit: z.enum(CONVENTION_VALUES.angleUnit).optional().describe('The unit of θ and φ.'),
    rangeUnit: z.enum(CONVENTION_VALUES.rangeUnit).optional().describe('The unit of r.'),
  })
  .describe(
    "A zone solved elsewhere, which takes the solver's place. What the file does not declare must be given here.",
  );

export async function resolveGrid(
  spec: z.infer<typeof gridSchema>,
  { airspace, resources }: { airspace: Airspace; resources: Resources },
): Promise<Zone> {
  const [{ readGrid }, { gridZone }] = await Promise.all([
    import('../grid/read.js'),
    import('../../zone/grid.js'),
  ]);
  return gridZone(await readGrid(await resources.readFile(spec.path), spec), airspace);
}
