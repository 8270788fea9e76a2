#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../base/errors.js';
import { packageVersion } from '../node/package.js';
import { COMMANDS } from './commands.js';
import { EXIT } from './exit-codes.js';

async function run(args: string[]): Promise<void> {
  const program = new Command('beamfence')
    .description('No-fly zones that protect satellite ground stations from drone interference.')
    .version(packageVersion())
    .exitOverride();
  const chosen = args[0] === 'help' ? args[1] : args[0];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === chosen) await (await load()).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function exitCodeFor(error: unknown): number {
  // Commander has already printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const detail = error instanceof Error ? (process.env.BEAMFENCE_DEBUG ? error.stack : error.message) : error;
  console.error(`error: ${detail}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

// A reader such as `head` may close the pipe early, which is no fault of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : exitCodeFor(error)),
);
// Node's own code for a crash is 1, which here would say that a mission enters a zone.
process.on('uncaughtException', (error) => process.exit(exitCodeFor(error)));

try {
  await run(process.argv.slice(2));
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
