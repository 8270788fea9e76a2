import { z } from 'zod';
import { type BandPlan, blockRatios, MASKS, maskEmissionDbmPerMhz, perMhz } from '../../radio/emission.js';
import type { Receiver } from '../../radio/limits.js';

const level = z.number().min(-300).max(100);
const maskNames = Object.keys(MASKS) as (keyof typeof MASKS)[];

const stepSchema = z
  .strictObject({
    fromMhz: z
      .number()
      .min(0)
      .max(100_000)
      .describe("Offset from the block's edge at which this level starts."),
    dbmPerMhz: level.optional().describe('The level as a density.'),
    dbm: level.optional().describe('The level in the bandwidth `measuredInKhz`.'),
    measuredInKhz: z.number().min(0.001).max(1e6).optional().describe('The bandwidth of `dbm`.'),
  })
  .refine(
    ({ dbmPerMhz, dbm, measuredInKhz }) =>
      (dbm === undefined) === (measuredInKhz === undefined) &&
      (dbm === undefined) !== (dbmPerMhz === undefined),
    { error: 'give either dbmPerMhz, or dbm with measuredInKhz' },
  );

const tableSchema = z
  .array(stepSchema)
  .min(1)
  .max(1000)
  .superRefine((steps, context) => {
    const wrong = steps.findIndex(({ fromMhz }, index) =>
      index === 0 ? fromMhz !== 0 : fromMhz <= steps[index - 1].fromMhz,
    );
    if (wrong < 0) return;
    const message = `offsets must start at 0 and ascend; found ${steps[wrong].fromMhz}`;
    context.addIssue({ code: 'custom', path: [wrong, 'fromMhz'], message });
  });

const maskSchema = z
  .strictObject({
    type: z.literal('mask').describe('Emission that leaks through a mask from a neighbouring band.'),
    mask: z
      .union([z.enum(maskNames), tableSchema], {
        error: `expected one of ${maskNames.join(', ')}, or a list of {fromMhz, dbmPerMhz}`,
      })
      .describe('A name, or a table of steps. The last step holds at every greater offset.'),
    blocks: z
      .int()
      .min(1)
      .max(1000)
      .default(1)
      .describe('Resource blocks, of which each drone picks one at random.'),
    blockMhz: z
      .number()
      .positive()
      .max(10_000)
      .optional()
      .describe("Width of a block. By default, the named mask's channel."),
    guardBandMhz: z
      .number()
      .min(0)
      .max(100_000)
      .default(0)
      .describe("Gap between the nearest block and the receiver's band."),
  })
  .refine(
    ({ mask, blocks, blockMhz }) => typeof mask === 'string' || blocks === 1 || blockMhz !== undefined,
    {
      path: ['blockMhz'],
      error: 'is missing; a table with several blocks needs their width',
    },
  );

export const emissionSchema = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('flat').describe("The same level across the receiver's band."),
      dbmPerMhz: level.describe("One drone's radiated power in the receiver's band."),
    }),
    maskSchema,
  ])
  .describe("What one drone emits in the receiver's band.");

export function resolveBandPlan({
  mask,
  blocks,
  blockMhz,
  guardBandMhz,
}: z.infer<typeof maskSchema>): BandPlan {
  if (typeof mask === 'string') {
    return { mask: MASKS[mask].steps, blocks, blockMhz: blockMhz ?? MASKS[mask].channelMhz, guardBandMhz };
  }
  const steps = mask.map(({ fromMhz, dbmPerMhz, dbm, measuredInKhz }) => ({
    fromMhz,
    dbmPerMhz: dbmPerMhz ?? perMhz(Number(dbm), Number(measuredInKhz) / 1000),
  }));
  return { mask: steps, blocks, blockMhz: blockMhz ?? 0, guardBandMhz };
}

export function resolveEmission(
  spec: z.infer<typeof emissionSchema>,
  { receiver }: { receiver: Receiver },
): { dbmPerMhz: number; blockRatios?: number[]; warnings: string[] } {
  if (spec.type === 'flat') return { dbmPerMhz: spec.dbmPerMhz, warnings: [] };
  const plan = resolveBandPlan(spec);
  const dbmPerMhz = maskEmissionDbmPerMhz(plan, receiver.bandwidthMhz);
  const warnings: string[] = [];
  if (typeof spec.mask === 'string' && plan.blockMhz !== MASKS[spec.mask].channelMhz) {
    warnings.push(
      `The ${spec.mask} mask is for channels of ${MASKS[spec.mask].channelMhz} MHz, and the blocks are ${plan.blockMhz} MHz wide. Check drones.emission.blockMhz.`,
    );
  }
  return {
    dbmPerMhz,
    blockRatios: plan.blocks > 1 ? blockRatios(plan, receiver.bandwidthMhz) : undefined,
    warnings,
  };
}
