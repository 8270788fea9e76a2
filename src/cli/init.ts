import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { writeOutput } from '../node/output.js';
import { packagePath } from '../node/package.js';

export function define(command: Command): void {
  command
    .argument('[path]', 'file to write, or - for standard output', 'scenario.yaml')
    .option('--force', 'replace the file if it exists')
    .action(async (path: string, { force }: { force?: boolean }) => {
      if (/\.json$/i.test(path))
        throw new InputError(
          { reason: 'the scenario has comments, which need YAML; expected a name ending in .yaml' },
          path,
        );
      if (!force && existsSync(path))
        throw new InputError({ reason: 'already exists; give another name, or --force to replace it' }, path);
      const schemaLine = `# yaml-language-server: $schema=${packagePath(join('dist', 'scenario.schema.json'))}\n`;
      await writeOutput(
        path,
        schemaLine + (await readFile(packagePath(join('samples', 'starter.yaml')), 'utf8')),
      );
      if (path !== '-')
        console.error(`Wrote ${path}. Edit it, then run: beamfence build ${path} --out zone.geojson`);
    });
}
