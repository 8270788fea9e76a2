import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { readRegister } from '../../src/input/register/register.js';

export const registerSample = (name) =>
  fileURLToPath(new URL(`../../samples/registers/${name}`, import.meta.url));

/** The sample template, with a small fence so that it is quick to build. */
export const TEMPLATE = {
  ...parse(readFileSync(registerSample('template.yaml'), 'utf8')),
  fence: { layers: 2, maxVertices: 60 },
};

export const read = (content, options = {}) =>
  readRegister(Buffer.from(content), 'list.csv', { template: TEMPLATE, ...options });
