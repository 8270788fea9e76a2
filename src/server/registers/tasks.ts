import { InputError, inFile } from '../../base/errors.js';
import { buildOnAnyGround } from '../../input/register/ground.js';
import { type Register, readRegister } from '../../input/register/register.js';
import type { Template } from '../../input/register/template.js';
import { parseDocument } from '../../input/text/document.js';
import type { StorableGeofence } from '../zones/solved.js';
import { solveSent, type TaskSetting } from '../zones/tasks.js';
import type { ImportRequest } from './schemas.js';

/** Runs in a worker thread, since a large workbook takes seconds to read. */
export async function read({
  content,
  fileName,
  template,
  columns,
  crs,
  sheet,
}: ImportRequest): Promise<Register> {
  // Node skips what is not base64, and would read a file sent as plain text as noise.
  if (/[^\w+/=\s-]/.test(content)) throw new InputError({ place: 'content', reason: 'expected base64' });
  return inFile('template', async () => {
    const document = typeof template === 'string' ? await parseDocument(template, 'template') : template;
    const options = { template: document, columns, crs, sheet };
    return readRegister(Buffer.from(content, 'base64'), fileName, options);
  });
}

/** The second try runs here too, because an error loses its class on the way between threads. */
export const solve = ({
  scenario,
  ...setting
}: TaskSetting & { scenario: Template }): Promise<{ built: StorableGeofence; warnings: string[] }> =>
  buildOnAnyGround(scenario, (onGround) => solveSent({ ...setting, scenario: onGround }));
