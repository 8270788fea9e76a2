import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { FormatOptions } from '../../formats/options.js';
import type { RegisterStation } from '../../input/register/stations.js';
import { defaultCacheFolder } from '../../node/register/cache.js';
import { solveStations } from '../../node/register/solve.js';
import type { Finished, Job, Outcome } from '../../node/register/worker.js';
import { writeResults } from '../../node/register/write.js';
import { EXIT } from '../exit-codes.js';
import type { RegisterFlags } from './flags.js';
import { loadRegister } from './load.js';
import { count, RegisterLog } from './log.js';

type Tally = Record<Finished['source'] | 'built' | 'groundUnknown' | 'failed', number>;

/** Builds a register, and returns the exit code. */
export async function runRegister(
  paths: string[],
  flags: RegisterFlags,
  formatOptions: FormatOptions,
): Promise<number> {
  const path = checkPaths(paths, flags);
  const register = await loadRegister(path, flags);
  const { stations, failures } = register;
  const log = new RegisterLog(path);
  log.showMapping(register);
  for (const failure of failures) log.report('error', failure);
  for (const { place, warnings } of stations) {
    for (const reason of warnings) log.report('warning', { place, reason });
  }
  log.finish();
  if (flags.dryRun) {
    log.say(`${count(stations.length, 'station')} to build, ${count(failures.length, 'bad row')}.`);
    return failures.length > 0 ? EXIT.badInput : EXIT.done;
  }

  const { build, format, cache } = flags;
  const cacheFolder =
    cache === false ? undefined : resolve(typeof cache === 'string' ? cache : defaultCacheFolder());
  const job: Job = { folder: dirname(resolve(flags.template)), build, format, formatOptions, cacheFolder };
  const tally: Tally = {
    solved: 0,
    reused: 0,
    unkept: 0,
    built: 0,
    groundUnknown: 0,
    failed: failures.length,
  };
  const outcomes = solveStations(stations, job, flags.jobs ?? availableParallelism());
  const results = keepFinished(outcomes, stations.length, log, tally);
  const warnings = await writeResults(results, stations, job, flags.out).finally(() => log.finish());

  if (tally.unkept > 0)
    warnings.push(
      `${cacheFolder} cannot be written, so another run will start again. Name a folder with --cache.`,
    );
  if (tally.groundUnknown > 0) {
    warnings.push(
      `The ground height is unknown for ${count(tally.groundUnknown, 'station')}, whose heights are therefore above the ground.`,
    );
  }
  for (const warning of warnings) log.say(`warning: ${warning}`);
  const failed =
    tally.failed > 0
      ? ` ${count(tally.failed, 'row')} failed, and ${tally.failed === 1 ? 'has' : 'have'} no fence.`
      : '';
  log.say(`Built ${count(tally.built, 'station')} (${tally.reused.toLocaleString('en')} reused).${failed}`);
  return tally.failed > 0 ? EXIT.badInput : EXIT.done;
}

function checkPaths(paths: string[], { template, out }: RegisterFlags): string {
  if (paths.length !== 1)
    throw new InputError({ place: '--template', reason: `takes one register, and got ${paths.length}` });
  if (out !== undefined && [paths[0], template].some((input) => resolve(input) === resolve(out))) {
    throw new InputError({ place: '--out', reason: `${out} is one of the inputs` });
  }
  return paths[0];
}

/** Passes on the stations that were built, and logs and counts them all. */
async function* keepFinished(
  outcomes: AsyncIterable<[RegisterStation, Outcome]>,
  total: number,
  log: RegisterLog,
  tally: Tally,
): AsyncGenerator<Finished['result']> {
  log.startProgress(total);
  for await (const [{ place }, outcome] of outcomes) {
    log.advance();
    if ('failure' in outcome) {
      tally.failed++;
      log.report('error', outcome.failure);
      continue;
    }
    tally.built++;
    tally[outcome.source]++;
    if (!outcome.groundKnown) tally.groundUnknown++;
    for (const reason of outcome.warnings) log.report('warning', { place, reason });
    yield outcome.result;
  }
  // An empty file would read as a country with no zones.
  if (tally.built === 0)
    throw new InputError({ reason: 'no station could be built, so nothing was written' });
}
