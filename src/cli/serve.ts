import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../base/errors.js';
import type { Setting } from '../server/context.js';
import { loadFeatures } from '../server/features.js';
import { type Listener, listen } from '../server/listen.js';
import { createLog, DEFAULT_LIMITS, type Limits } from '../server/options.js';
import { openService, type Service } from '../server/service.js';
import { DEFAULT_DB, IN_MEMORY, requireFile } from '../server/store/open.js';
import { openTokenFile } from '../server/token-file.js';
import { loadFiles, seedOnce } from '../server/zones/load-files.js';

interface ServeFlags {
  port: number;
  host: string;
  db?: string;
  dbMustExist?: boolean;
  private?: boolean;
  requireApproval?: boolean;
  signInLink?: boolean;
  seed?: string;
  terrain?: string;
  publicUrl?: string;
  proxies?: number;
  allowOrigin?: string[];
  limit?: Partial<Limits>;
  logLevel: string;
  [featureFlag: string]: unknown;
}

const EXIT_WAIT_MS = 1000;

const TOKENS: Setting[] = [
  { env: 'BEAMFENCE_TOKEN', help: "the operator's token (default: one made at first start, kept in a file)" },
  { env: 'BEAMFENCE_FLEET_TOKEN', help: 'a token for fleets, which cannot change zones' },
];

/** Two features may share a setting, under the same key. */
const FEATURE_SETTINGS = Object.entries<Setting>(
  Object.assign({}, ...[...(await loadFeatures()).values()].map(({ settings }) => settings)),
);

const upTo =
  (max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from 0 to ${max}.`);
  };

function addLimit(text: string, limits: Partial<Limits> = {}): Partial<Limits> {
  const [, name, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected NAME=VALUE, such as taskSeconds=120.');
  return { ...limits, [name]: Number(value) };
}

/** An empty variable counts as unset. */
const fromEnv = (name: string): string | undefined => process.env[name]?.trim() || undefined;

async function terrainFolderOf(path: string | undefined): Promise<string | undefined> {
  if (path === undefined) return undefined;
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return resolve(path);
  throw new InputError({ place: '--terrain', reason: `found "${path}"; expected a folder` });
}

async function start(service: Service, paths: string[], flags: ServeFlags): Promise<Listener> {
  try {
    if (flags.seed !== undefined) await seedOnce(service.context, flags.seed);
    await loadFiles(service.context, paths);
    // Only now, so that no client is ever told that a zone still being solved is not there.
    return await listen(service, flags);
  } catch (error) {
    await service.close();
    throw error;
  }
}

/** A second signal finds no handler, and so ends the process at once. */
function nextSignal(): Promise<string> {
  return new Promise((resolve) => {
    const receive = (signal: string): void => {
      process.off('SIGINT', receive).off('SIGTERM', receive);
      resolve(signal);
    };
    process.on('SIGINT', receive).on('SIGTERM', receive);
  });
}

async function serve(
  paths: string[],
  flags: ServeFlags,
  settings: Record<string, string | undefined>,
): Promise<void> {
  // V8 takes the vertices of the first fences that it loads to be long-lived, and then puts every later one straight
  // into its old generation. For a national register that costs 180 MB, and a quarter of the time to start.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const log = createLog(flags.logLevel);
  const db = flags.db ?? fromEnv('BEAMFENCE_DB') ?? (paths.length > 0 ? IN_MEMORY : DEFAULT_DB);
  if (flags.dbMustExist) requireFile(db);
  const givenToken = fromEnv('BEAMFENCE_TOKEN');
  const tokenFile = givenToken === undefined ? await openTokenFile(db) : undefined;
  try {
    const service = await openService({
      db,
      dbMustExist: flags.dbMustExist,
      private: flags.private,
      requireApproval: flags.requireApproval,
      token: givenToken ?? tokenFile?.token,
      fleetToken: fromEnv('BEAMFENCE_FLEET_TOKEN'),
      terrainFolder: await terrainFolderOf(flags.terrain),
      publicUrl: flags.publicUrl,
      allowOrigins: flags.allowOrigin,
      limits: flags.limit,
      settings,
      log,
    });
    const { url, close } = await start(service, paths, flags);
    const signal = nextSignal();
    if (db === IN_MEMORY) log.warn('changes are lost when the server stops; give --db to keep them');
    if (tokenFile) log.info({ file: tokenFile.path }, "the operator's token is in this file");
    log.info({ url }, 'listening');
    console.log(url);
    // Output that is not a terminal is probably a log, where even a code that works once should not be.
    if (flags.signInLink ?? process.stdout.isTTY) {
      const { options, signIn } = service.context;
      console.log(`Sign in, once and within an hour: ${options.publicUrl ?? url}/#signin=${signIn.issue()}`);
    }
    log.info({ signal: await signal }, 'shutting down');
    await close();
    // A socket to a frozen peer could still keep the process alive.
    setTimeout(() => process.exit(), EXIT_WAIT_MS).unref();
  } finally {
    await tokenFile?.release();
  }
}

export function define(command: Command): void {
  const limitList = Object.entries(DEFAULT_LIMITS).map(([name, value]) => `${name}=${value}`);
  command
    .argument('[scenario...]', 'scenario files to store and serve')
    .option('--port <number>', 'port to listen on; 0 picks a free one', upTo(65_535), 8080)
    .option('--host <address>', 'address to listen on; 0.0.0.0 opens the server to the network', '127.0.0.1')
    .option(
      '--db <file|url>',
      `SQLite file or postgres:// URL (default: $BEAMFENCE_DB; else ${DEFAULT_DB}, or memory when scenarios are named)`,
    )
    .option('--db-must-exist', 'refuse to start on a new database, as a mistyped name would give')
    .option('--private', 'scenarios, reports, history and metrics need a token; fences stay public')
    .option('--require-approval', 'every change over HTTP is a draft, which another token must approve')
    .option('--sign-in-link', 'print a link that signs in to the app once (default: on a terminal)')
    .option('--no-sign-in-link', 'print none')
    .option('--seed <folder>', "store this folder's scenarios if the database has never held a zone")
    .option('--terrain <folder>', 'folder in which the terrainPath of a scenario sent over HTTP is looked up')
    .option('--public-url <url>', 'URL at which clients reach the server through a proxy')
    .option('--proxies <count>', 'how many proxies in front are believed about the client address', upTo(10))
    .option(
      '--allow-origin <origin>',
      'let pages from this origin, or any with *, call the API; repeatable',
      (origin, origins: string[] = []) => [...origins, origin],
    )
    .option('--limit <name=value>', `change a limit; repeatable (default: ${limitList.join(', ')})`, addLimit)
    .addOption(
      new Option('--log-level <level>', 'least level logged')
        .choices(['debug', 'info', 'warn', 'error'])
        .default('info'),
    );

  const settings = FEATURE_SETTINGS.map(([key, setting]) => ({
    key,
    ...setting,
    option:
      setting.flag === undefined
        ? undefined
        : new Option(setting.flag, `${setting.help} (or $${setting.env})`),
  }));
  for (const { option } of settings) if (option) command.addOption(option);
  const variables = [...TOKENS, ...settings.filter(({ option }) => !option)];
  command.addHelpText(
    'after',
    `\nEnvironment:\n${variables.map(({ env, help }) => `  ${env}\n      ${help}`).join('\n')}`,
  );

  command.action((paths: string[], flags: ServeFlags) => {
    const values = settings.map(({ key, env, option }) => [
      key,
      (option && flags[option.attributeName()])?.toString() ?? fromEnv(env),
    ]);
    return serve(paths, flags, Object.fromEntries(values));
  });
}
