import { test } from 'vitest';
import { packagePath } from '../../src/node/package.js';
import { tryEveryInput } from '../every-input.mjs';
import { cliPath, scratchFolder } from '../support/cli.js';

test(
  "every kind of input file gives the same zone through the command, a register's workers and the server",
  () => tryEveryInput(cliPath, packagePath(''), scratchFolder()),
  600_000,
);
