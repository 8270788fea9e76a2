import { z } from 'zod';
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
  ])
  .describe('How power falls with range.');

export const resolvePropagation = (
  spec: z.infer<typeof propagationSchema>,
  frequencyMhz: number,
): Propagation =>
  spec.type === 'free-space' ? freeSpace(frequencyMhz) : powerLaw(spec.exponent, spec.referenceLossDb);
