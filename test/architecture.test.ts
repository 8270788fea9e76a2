import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

/** A folder may import only from itself and from those before it. The entry points stand before the server. */
// biome-ignore format: one list
const ORDER = ['vendor', 'base', 'geo', 'radio', 'zone', 'fence', 'mission', 'input', 'build', 'formats', 'publish', 'report', 'node', 'entry', 'server', 'cli', 'plugin', 'tools'];
const LAST_WITHOUT_IO = 'formats';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const importsIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|tsx|mjs)$/.test(name) && !/\bdist\b/.test(name))
    .flatMap((name) => {
      const file = join(folder, name);
      const text = readFileSync(join(root, file), 'utf8');
      const found = text.matchAll(
        /(?:^(?:import|export|\}).* from |^import |\b(?:import|resolve)\(|[ (]require\()'([^']+)'/gm,
      );
      return [...found].map(([, target]) => ({ file, target }));
    });

const rank = (path) => {
  const [top, folder, below] = path.split(/[\\/]/);
  return ORDER.indexOf(top === 'plugin' ? top : below ? folder : 'entry');
};
const isOwn = ({ target }) => /^[.#]/.test(target);
const packageOf = ({ target }) => /^(@[^/]+\/)?[^/]+/.exec(target)[0];
const product = [...importsIn('src'), ...importsIn('plugin')];

test('every folder has its place in the order, and imports only from those before it', () => {
  expect(product.length).toBeGreaterThan(1000);
  expect(product.filter(({ file }) => rank(file) < 0)).toEqual([]);
  const against = product
    .filter(isOwn)
    .filter(({ file, target }) => rank(relative(root, join(root, dirname(file), target))) > rank(file));
  expect(against).toEqual([]);
});

test('no files import each other in a circle, not even for types or on demand', () => {
  const stemOf = (path) => path.replace(/\.(m?js|tsx?)$/, '');
  const targets = new Map();
  for (const { file, target } of product.filter(isOwn))
    targets.set(stemOf(file), [...(targets.get(stemOf(file)) ?? []), stemOf(join(dirname(file), target))]);
  const [done, circles] = [new Set(), []];
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) for (const target of targets.get(file) ?? []) visit(target, [...path, file]);
    done.add(file);
  }
  for (const file of targets.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

test('the folders that run in a browser use nothing of Node', () => {
  const portable = product.filter(({ file }) => rank(file) <= ORDER.indexOf(LAST_WITHOUT_IO));
  expect(portable.filter(({ target }) => isBuiltin(target))).toEqual([]);
});

test('src imports no package that an installation lacks, and no dependency is unused', () => {
  const packages = (imports) =>
    new Set(imports.filter((entry) => !isOwn(entry) && !isBuiltin(entry.target)).map(packageOf));
  const typed = (name) => name.replace(/^@types\//, '');
  const shipped = Object.keys(manifest.dependencies).map(typed);
  // The build bundles what src/vendor, src/tools and the plugin import.
  const atRunTime = packages(importsIn('src').filter(({ file }) => !/^src.(vendor|tools)/.test(file)));
  expect([...atRunTime].filter((name) => !shipped.includes(name))).toEqual([]);
  expect(shipped.filter((name) => !atRunTime.has(name))).toEqual([]);

  const runAsCommands = ['@biomejs/biome', 'node', 'tsx', 'typescript'];
  const used = new Set([...packages([...product, ...importsIn('test')]), ...runAsCommands]);
  expect(
    Object.keys(manifest.devDependencies)
      .map(typed)
      .filter((name) => !used.has(name)),
  ).toEqual([]);
});
