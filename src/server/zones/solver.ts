import type { Written } from '../../formats/format.js';
import type { FormatOptions } from '../../formats/options.js';
import { FORMATS } from '../../formats/table.js';
import { readInputFile } from '../../node/input-file.js';
import type { ElementSources } from '../elements/sources.js';
import type { ResolvedOptions } from '../options.js';
import type { Pool } from '../work/pool.js';
import { FileCache } from './file-cache.js';
import type { StoredFence } from './revision.js';
import type { StorableGeofence } from './solved.js';
import type { ZoneStore } from './store.js';
import type * as tasks from './tasks.js';
import type { Uploads } from './uploads.js';

type ZoneTasks = typeof tasks;

const CACHE_CHARACTERS = 32 * 2 ** 20;

/** Good enough to search for a word in, whatever the encoding. */
const textOf = (scenario: unknown): string =>
  scenario instanceof Uint8Array
    ? Buffer.from(scenario).toString('latin1').replaceAll('\0', '')
    : (JSON.stringify(scenario) ?? '');

/** The work on zones that is too slow for the main thread. */
export class Solver {
  private readonly cache = new FileCache(CACHE_CHARACTERS);

  constructor(
    private readonly pools: { operator: Pool; public: Pool },
    private readonly options: ResolvedOptions,
    private readonly stored: { zones: ZoneStore; uploads: Uploads; elements: ElementSources },
  ) {}

  /** What a thread needs of the server to solve a scenario. It has no database, so this reads what it may want. */
  async settingFor(scenario: unknown): Promise<tasks.TaskSetting> {
    const text = typeof scenario === 'string' ? scenario : textOf(scenario);
    return {
      terrainFolder: this.options.terrainFolder,
      uploadFolder: await this.stored.uploads.provide(text),
      elements: text.includes('passes') ? await this.stored.elements.contents() : [],
      nowMs: this.options.clock.nowMs(),
    };
  }

  /** Solves a scenario that may name no file on the server: an object, or the bytes of JSON or YAML. */
  async solve(scenario: unknown, signal?: AbortSignal): Promise<StorableGeofence> {
    return run(this.pools.operator, 'solveSent', await this.sent(scenario), signal);
  }

  /** Solves a scenario for an editor to look at, and gives JSON. */
  async preview(scenario: unknown, signal: AbortSignal): Promise<string> {
    return run(this.pools.operator, 'preview', await this.sent(scenario), signal);
  }

  /** Solves a scenario that the operator named, and inlines the files that it reads. */
  async solveFile(path: string): Promise<StorableGeofence> {
    const setting = await this.settingFor(await readInputFile(path));
    return run(this.pools.operator, 'solveFile', { path, ...setting });
  }

  /** Solves a stored zone again, for a period that starts about now. */
  async extend(zone: StoredFence, signal: AbortSignal): Promise<StorableGeofence> {
    return run(this.pools.operator, 'extend', { zone, ...(await this.settingFor(zone.scenario)) }, signal);
  }

  /** A stored fence as it is, ready to be stored again. */
  reread(zone: StoredFence & { extendAtMs?: number }, signal: AbortSignal): Promise<StorableGeofence> {
    return run(this.pools.public, 'reread', { zone }, signal);
  }

  /** As `extend` for a schedule that the server keeps ahead, and as `reread` for any other fence. */
  async restore(zone: StoredFence, signal: AbortSignal): Promise<StorableGeofence> {
    return run(this.pools.operator, 'restore', { zone, ...(await this.settingFor(zone.scenario)) }, signal);
  }

  compare(
    before: StoredFence | undefined,
    after: StoredFence | undefined,
    signal: AbortSignal,
  ): Promise<object> {
    return run(this.pools.public, 'compare', { before, after }, signal);
  }

  /** `charge` is called, and may refuse, before any work that is more than writing the prisms out. */
  write(
    zone: StoredFence,
    format: string,
    options: FormatOptions,
    { signal, charge }: { signal: AbortSignal; charge(): Promise<void> },
  ): Promise<Written> {
    const make = async (): Promise<Written> => {
      const { streams, joinsNeighbours } = FORMATS[format];
      if (!streams || joinsNeighbours) await charge();
      const setting = await this.settingFor(FORMATS[format].needsScenario ? zone.scenario : '');
      return run(this.pools.public, 'write', { zone, format, options, ...setting }, signal);
    };
    // A user's own file is theirs alone.
    return options.merge ? make() : this.cache.get(JSON.stringify([zone.etag, format, options]), make);
  }

  report(zone: StoredFence, signal: AbortSignal): Promise<Written> {
    return this.cache.get(zone.etag, async () =>
      run(this.pools.public, 'report', { zone, ...(await this.settingFor(zone.scenario)) }, signal),
    );
  }

  private async sent(scenario: unknown): Promise<tasks.SentScenario> {
    const homes = textOf(scenario).includes('terrainPath') ? await this.stored.zones.terrainHomes() : [];
    return { scenario, homes, ...(await this.settingFor(scenario)) };
  }
}

const run = <Name extends keyof ZoneTasks>(
  pool: Pool,
  name: Name,
  input: Parameters<ZoneTasks[Name]>[0],
  signal?: AbortSignal,
): Promise<Awaited<ReturnType<ZoneTasks[Name]>>> => pool.run({ module: 'zones', name, input }, signal);
