import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeFormat } from '../../src/formats/table.js';
import { geofenceOf } from './utm/made-up.js';

const style = (name) => readFileSync(new URL(`../../samples/qgis/${name}.qml`, import.meta.url), 'utf8');
const namesIn = (text, pattern) => [...new Set(Array.from(text.matchAll(pattern), ([, name]) => name))];
const propertiesOf = async (format, options = {}) =>
  JSON.parse((await writeFormat(format, [geofenceOf()], options)).content).features[0].properties;

test('the styles read only numbers that the formats write', async () => {
  const [geoJson, ed318, ceilings] = await Promise.all([
    propertiesOf('geojson'),
    propertiesOf('ed318', { oneZonePerPrism: true }),
    propertiesOf('ceilings'),
  ]);
  const cases = [
    [geoJson, namesIn(style('fence'), /attribute\('((?:lower|upper)\w+)'\)/g)],
    [ed318.extendedProperties, namesIn(style('fence'), /'extendedProperties'\), '(\w+)'/g)],
    [ceilings, namesIn(style('ceilings'), /(?:attr|fieldName)="(\w+)"/g)],
  ];
  expect(cases.map(([, names]) => names.length)).toEqual([4, 3, 1]);
  for (const [properties, names] of cases) {
    for (const name of names) expect(properties[name], name).toBeTypeOf('number');
  }
});
