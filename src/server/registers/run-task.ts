import type { ServerContext } from '../context.js';
import type * as tasks from './tasks.js';

type Tasks = typeof tasks;

/** Runs a function of tasks.ts in one of the operator's worker threads. */
export const runTask = <Name extends keyof Tasks>(
  { pools }: ServerContext,
  name: Name,
  input: Parameters<Tasks[Name]>[0],
  signal: AbortSignal,
): Promise<Awaited<ReturnType<Tasks[Name]>>> =>
  pools.operator.run({ module: 'registers', name, input }, signal);
