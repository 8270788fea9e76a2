import { extname, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../base/errors.js';
import { M3_PER_KM3 } from '../base/units.js';
import { oneLine } from '../formats/text.js';
import { buildScenarioFile } from '../node/load.js';
import { writeOutput } from '../node/output.js';
import { makeReport, type ReportOptions, reportPage, reportText } from '../report/index.js';
import { defineBuildFlags, readBuildFlags } from './build-flags.js';

interface Flags {
  json?: boolean;
  out?: string;
  seed?: number;
  fitVolume?: number;
  fitRadius?: number;
}

type Form = 'html' | 'json' | 'text';

const FORMS: Record<string, Form> = { '.html': 'html', '.htm': 'html', '.json': 'json', '.txt': 'text' };

export function define(command: Command): void {
  command
    .argument('<scenario>', 'a scenario in YAML or JSON')
    .option('--json', 'print the report as JSON')
    .option(
      '-o, --out <file>',
      'write one self-contained page to FILE.html, or the report to FILE.json or FILE.txt',
    )
    .option(
      '--fit-volume <km3>',
      'find the narrowest guard band that keeps the fence within this many km³',
      parseSize,
    )
    .option('--fit-radius <metres>', 'the same, for a distance from the station', parseSize)
    .option('--seed <n>', 'seed of the Monte Carlo check (default: 1)', parseSeed);
  defineBuildFlags(command);
  command.action(run);
}

function parseSize(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a number of 0 or more, without a unit.');
}

function parseSeed(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number of up to nine digits.');
}

function formOfFile(out: string, scenarioPath: string): Form {
  const form = FORMS[extname(out).toLowerCase()];
  if (resolve(out) === resolve(scenarioPath))
    throw new InputError({ place: '--out', reason: 'would overwrite the scenario' });
  if (form) return form;
  throw new InputError({
    place: '--out',
    reason: `expected a name that ends in .html, .json or .txt, got ${JSON.stringify(out)}. For a PDF, print the page from a browser`,
  });
}

function readOptions({ seed, fitVolume, fitRadius }: Flags): ReportOptions {
  if (fitVolume === undefined && fitRadius === undefined) return { seed };
  return { seed, fit: { volumeM3: fitVolume && fitVolume * M3_PER_KM3, radiusM: fitRadius } };
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const { out, json } = flags;
  const fileForm = out === undefined ? undefined : formOfFile(out, path);
  const built = await buildScenarioFile(path, readBuildFlags(command));
  const report = await makeReport(built, readOptions(flags));
  const write = {
    html: () => reportPage(report, built),
    json: () => `${JSON.stringify(report, null, 2)}\n`,
    text: () => reportText(report),
  };
  if (!fileForm && !json) return writeOutput(undefined, write.text());
  if (fileForm) await writeOutput(out, await write[fileForm]());
  if (json && fileForm !== 'json') await writeOutput(undefined, write.json());
  for (const warning of report.warnings) console.error(`warning: ${oneLine(warning)}`);
  if (fileForm) console.error(`Wrote ${out}`);
}
