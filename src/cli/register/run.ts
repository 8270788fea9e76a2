import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import type { FormatOptions } from '../../formats/options.js';
import { rethrowWithFlags, withFlags } from '../../formats/options.js';
import type { RegisterStation } from '../../input/register/stations.js';
import { writeOutput } from '../../node/output.js';
import { defaultCacheFolder } from '../../node/register/cache.js';
import { solveStations } from '../../node/register/solve.js';
import type { Finished, Job, Outcome } from '../../node/register/worker.js';
import { writeResults } from '../../node/register/write.js';
import { EXIT } from '../exit-codes.js';
import type { RegisterFlags } from './flags.js';
import { loadRegister } from './load.js';
import { RegisterLog } from './log.js';
import { Summary } from './summary.js';

/** Builds a register, and returns the exit code. */
export async function runRegister(
  paths: string[],
  flags: RegisterFlags,
  formatOptions: FormatOptions,
): Promise<number> {
  const path = checkPaths(paths, flags);
  const register = await loadRegister(path, flags);
  const { stations } = register;
  const log = new RegisterLog(path);
  log.showReading(register);

  const summary = new Summary(register);
  if (flags.dryRun) {
    log.say(
      `${formatCount(stations.length, 'station')} to build, ${formatCount(summary.failedCount, 'bad row')}.`,
    );
  } else {
    const { build, format, cache } = flags;
    const cacheFolder =
      cache === false ? undefined : resolve(typeof cache === 'string' ? cache : defaultCacheFolder());
    const job: Job = { folder: dirname(resolve(flags.template)), build, format, formatOptions, cacheFolder };
    const outcomes = solveStations(stations, job, flags.jobs ?? availableParallelism());
    const results = keepFinished(outcomes, stations.length, log, summary);
    const warnings = await writeResults(results, stations, job, flags.out)
      .catch(rethrowWithFlags)
      .finally(() => log.finish());
    for (const warning of [...warnings, ...warningsOf(summary, job)])
      log.say(`warning: ${withFlags(warning)}`);
    log.say(describeEnd(summary));
  }
  if (flags.summary !== undefined) await writeOutput(flags.summary, summary.toCsv());
  return summary.failedCount > 0 ? EXIT.badInput : EXIT.done;
}

function checkPaths(paths: string[], flags: RegisterFlags): string {
  if (paths.length !== 1)
    throw new InputError({ place: '--template', reason: `takes one register, and got ${paths.length}` });
  const used = [resolve(paths[0]), resolve(flags.template)];
  for (const flag of ['out', 'summary'] as const) {
    const path = flags[flag];
    if (path === undefined) continue;
    if (used.includes(resolve(path))) {
      throw new InputError({
        place: `--${flag}`,
        reason: `would overwrite ${path}, which this command also uses`,
      });
    }
    used.push(resolve(path));
  }
  return paths[0];
}

/** Passes on the stations that were built, and logs and records them all. */
async function* keepFinished(
  outcomes: AsyncIterable<[RegisterStation, Outcome]>,
  total: number,
  log: RegisterLog,
  summary: Summary,
): AsyncGenerator<Finished['result']> {
  log.startProgress(total);
  for await (const [station, outcome] of outcomes) {
    log.advance();
    summary.add(station, outcome);
    if ('failure' in outcome) log.fail(outcome.failure);
    else {
      log.warn(station.place, outcome.warnings);
      yield outcome.result;
    }
  }
  // An empty file would read as a country with no zones.
  if (summary.countBuilt() === 0)
    throw new InputError({ reason: 'no station could be built, so nothing was written' });
}

function warningsOf(summary: Summary, { cacheFolder }: Job): string[] {
  const unkept = summary.countBuilt(({ source }) => source === 'unkept');
  return unkept > 0
    ? [`${cacheFolder} cannot be written, so another run will start again. Name a folder with --cache.`]
    : [];
}

function describeEnd(summary: Summary): string {
  const reused = summary.countBuilt(({ source }) => source === 'reused');
  const unknown = summary.countBuilt(({ groundKnown }) => !groundKnown);
  const failed = summary.failedCount;
  return [
    `Built ${formatCount(summary.countBuilt(), 'station')} (${reused.toLocaleString('en')} reused).`,
    ...(unknown > 0 ? [`The ground height is unknown for ${unknown.toLocaleString('en')}.`] : []),
    ...(failed > 0
      ? [`${formatCount(failed, 'row')} failed, and ${failed === 1 ? 'has' : 'have'} no fence.`]
      : []),
  ].join(' ');
}
