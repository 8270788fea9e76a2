import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { type BuildOptions, buildOptionsSchema } from '../build/options.js';
import { DEFAULT_BUDGET } from '../fence/budget.js';
import { validate } from '../input/validate.js';

// biome-ignore format: one line a flag
const FLAGS: Record<keyof BuildOptions, { flag: string; placeholder: string; help: string }> = {
  layers: { flag: '--layers', placeholder: 'count', help: `most layers, or auto (default: the scenario's, or ${DEFAULT_BUDGET.layers})` },
  method: { flag: '--method', placeholder: 'name', help: `cover, to hold the whole zone, or direct, to close only what the limits need (default: the scenario's, or ${DEFAULT_BUDGET.method})` },
  maxVertices: { flag: '--max-vertices', placeholder: 'count', help: `most vertices in a fence (default: the scenario's, or ${DEFAULT_BUDGET.maxVertices}); in a flat format, in the whole file` },
  marginM: { flag: '--margin', placeholder: 'metres', help: "navigation error to allow for (default: the scenario's)" },
  from: { flag: '--from', placeholder: 'time', help: "start of the period for a dish that follows passes, such as 2026-02-25T00:00:00Z (default: the scenario's, or now)" },
  to: { flag: '--to', placeholder: 'time', help: 'end of that period (default: a day after its start)' },
  sliceSeconds: { flag: '--slice', placeholder: 'seconds', help: 'longest time slice (default: one a pass)' },
};

export const BUILD_FLAGS: string[] = Object.values(FLAGS).map(({ flag }) => flag);

/** The flags that take the place of a scenario's budget and period. */
export function defineBuildFlags(command: Command): void {
  for (const { flag, placeholder, help } of Object.values(FLAGS))
    command.option(`${flag} <${placeholder}>`, help);
}

/** What was typed after a flag. */
export const flagValue = (command: Command, flag: string): unknown =>
  command.getOptionValue(command.options.find(({ long }) => long === flag)?.attributeName() ?? '');

/** A date alone is its midnight in UTC, and seconds may be left out. */
const fullTime = (text: string): string =>
  text.replace(/^\d{4}-\d\d-\d\d$/, '$&T00:00Z').replace(/(T\d\d:\d\d)(Z|[+-]\d\d:\d\d)$/, '$1:00$2');

export function readBuildFlags(command: Command, except: readonly string[] = []): BuildOptions {
  const given = Object.entries(FLAGS).flatMap(([key, { flag, placeholder }]) => {
    const text = flagValue(command, flag);
    if (typeof text !== 'string' || except.includes(key)) return [];
    return [
      [
        key,
        placeholder === 'time'
          ? fullTime(text)
          : text.trim() === '' || Number.isNaN(Number(text))
            ? text
            : Number(text),
      ],
    ];
  });
  try {
    return validate(buildOptionsSchema, Object.fromEntries(given));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map(({ place, reason }) => ({ place: FLAGS[place as keyof BuildOptions].flag, reason })),
    );
  }
}
