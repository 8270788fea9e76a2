// Run by the build: writes the JSON Schema that editors use to complete and check scenarios.
import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { scenarioSchema } from '../input/scenario/schema.js';
import { packagePath } from './package.js';

// Draft 7 is the newest that every common editor reads.
const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
await writeFile(packagePath('dist/scenario.schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
