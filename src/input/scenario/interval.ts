import { z } from 'zod';

/** `[from, to]`, in ascending order. */
export const interval = (end: z.ZodNumber): z.ZodType<[number, number], [number, number]> =>
  z.tuple([end, end]).refine(([from, to]) => from <= to, {
    error: ({ input }) => `expected [from, to] in ascending order, got ${JSON.stringify(input)}`,
  });
