import { existsSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'yaml';
import { sharedPath } from '../../support/needs.js';

const path = sharedPath('data/utm/f3548/utm-interuss.yaml');
let ajv: Ajv;

/** OpenAPI 3.0 marks a bound as exclusive with a boolean, where JSON Schema gives the bound itself. */
function toJsonSchema(key, value) {
  if (typeof value !== 'boolean' || !/^exclusiveM(in|ax)imum$/.test(key)) return value;
  return value ? this[`m${key.slice('exclusiveM'.length)}`] : undefined;
}

/** What the official API description finds wrong with a message. Without that file, nothing. */
export function schemaErrors(name, message) {
  if (!existsSync(path)) return [];
  if (!ajv) {
    const { schemas } = parse(readFileSync(path, 'utf8')).components;
    ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false, logger: false }));
    ajv.addSchema({ components: JSON.parse(JSON.stringify({ schemas }, toJsonSchema)) }, 'utm');
  }
  const validate = ajv.getSchema(`utm#/components/schemas/${name}`);
  return validate(message)
    ? []
    : validate.errors.map((error) => `${name}${error.instancePath} ${error.message}`);
}
