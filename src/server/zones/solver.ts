import type { Written } from '../../formats/format.js';
import type { FormatOptions } from '../../formats/options.js';
import type { ResolvedOptions } from '../options.js';
import type { Pool } from '../work/pool.js';
import { FileCache } from './file-cache.js';
import type { StorableGeofence } from './solved.js';
import type { StoredZone } from './store.js';
import type * as tasks from './tasks.js';

type Tasks = typeof tasks;

const CACHE_CHARACTERS = 32 * 2 ** 20;

/** The work on zones that is too slow for the main thread. */
export class Solver {
  private readonly cache = new FileCache(CACHE_CHARACTERS);

  constructor(
    private readonly pools: { operator: Pool; public: Pool },
    private readonly options: ResolvedOptions,
  ) {}

  /** Solves a scenario that may name no file on the server: an object, or the bytes of JSON or YAML. */
  solve(scenario: unknown, signal?: AbortSignal): Promise<StorableGeofence> {
    return this.run(this.pools.operator, 'solveSent', { scenario }, signal);
  }

  /** Solves a scenario that the operator named, and inlines the files that it reads. */
  solveFile(path: string): Promise<StorableGeofence> {
    return this.run(this.pools.operator, 'solveFile', { path });
  }

  /** Solves a stored zone again, for a period that starts about now. */
  extend(zone: StoredZone, signal: AbortSignal): Promise<StorableGeofence> {
    return this.run(this.pools.operator, 'extend', { zone }, signal);
  }

  write(zone: StoredZone, format: string, options: FormatOptions, signal: AbortSignal): Promise<Written> {
    const make = (): Promise<Written> =>
      this.run(this.pools.public, 'write', { zone, format, options }, signal);
    // A user's own file is theirs alone.
    return options.merge ? make() : this.cache.get(JSON.stringify([zone.etag, format, options]), make);
  }

  report(zone: StoredZone, signal: AbortSignal): Promise<Written> {
    return this.cache.get(zone.etag, () => this.run(this.pools.public, 'report', { zone }, signal));
  }

  private run<Name extends keyof Tasks>(
    pool: Pool,
    name: Name,
    input: Omit<Parameters<Tasks[Name]>[0], keyof tasks.Setting>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { terrainFolder, clock } = this.options;
    const setting: tasks.Setting = { terrainFolder, nowMs: clock.nowMs() };
    return pool.run({ module: 'zones', name, input: { ...input, ...setting } }, signal);
  }
}
