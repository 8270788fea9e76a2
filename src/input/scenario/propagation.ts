import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { freeSpace, type Propagation, powerLaw } from '../../radio/propagation.js';

export const propagationSchema = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('free-space').describe("Friis's equation at the receiver's frequency."),
    }),
    z.strictObject({
      type: z.literal('power-law').describe('min(1, r^−exponent), with r in metres.'),
      exponent: z.number().min(1).max(8).describe('2 is free space.'),
      referenceLossDb: z.number().min(-100).max(300).default(0).describe('Loss at 1 m.'),
    }),
    z.strictObject({
      type: z
        .literal('itu-p452')
        .describe('ITU-R P.452-18, over the terrain or else a smooth Earth. Hills and the horizon shield.'),
      deltaN: z
        .number()
        .min(10)
        .max(100)
        .default(45)
        .describe('How fast refractivity falls over the lowest kilometre, in N-units.'),
      n0: z.number().min(250).max(450).default(325).describe('Refractivity at sea level, in N-units.'),
      seaFraction: z.number().min(0).max(1).default(0).describe('The share of each path that is over water.'),
      maxShieldingDb: z
        .number()
        .min(0)
        .max(300)
        .optional()
        .describe('The most that a path may lose beyond free space. By default there is no cap.'),
    }),
  ])
  .describe('How power falls with range.');

const P452_BAND_MHZ = [100, 50_000];

export function resolvePropagation(
  spec: z.infer<typeof propagationSchema>,
  frequencyMhz: number,
): Propagation {
  if (spec.type === 'power-law') return powerLaw(spec.exponent, spec.referenceLossDb);
  if (spec.type === 'free-space') return freeSpace(frequencyMhz);
  if (frequencyMhz < P452_BAND_MHZ[0] || frequencyMhz > P452_BAND_MHZ[1]) {
    throw new InputError({
      place: 'propagation.type',
      reason: `itu-p452 holds from ${P452_BAND_MHZ.join(' to ')} MHz, and the receiver is at ${frequencyMhz} MHz. Use free-space`,
    });
  }
  const { deltaN, n0, seaFraction, maxShieldingDb = Infinity } = spec;
  return {
    ...freeSpace(frequencyMhz),
    p452: { frequencyGhz: frequencyMhz / 1000, deltaN, n0, seaFraction, maxShieldingDb },
  };
}
