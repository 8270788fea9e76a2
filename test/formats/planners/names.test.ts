import { describe, expect, test } from 'vitest';
import { build, dish, exported, READERS } from './stations.js';

const plain = await build(dish({ dbmPerMhz: -55, fence: { layers: 2, maxVertices: 40 } }));
const shapes = (areas) => areas.map(({ name: _name, ...shape }) => shape);

/** What a reader should find at the start of each name, in the formats that have names. */
const READ_AS = {
  kml: (name) => name.replace('\0', '\ufffd'),
  traccar: (name) => name,
  tile38: (name) => name.replace(/[\r\n\u2028]+|\0/g, ' '),
};

describe.each(Object.keys(READERS))('in %s', (format) => {
  test.each([
    '</name><Polygon><outerBoundaryIs> &amp; <b>',
    'a ]]> b <![CDATA[ c -->',
    `say "hi" it's \\" \\`,
    'one\n47 8\r\nFLUSHDB\rtwo\u2028three',
    'Tromsø 📡 \0 $[name]',
  ])('the name %j stays text', async (name) => {
    const { areas } = await exported(format, { ...plain, geofence: { ...plain.geofence, name } });
    expect(shapes(areas)).toEqual(shapes((await exported(format, plain)).areas));
    const expected = READ_AS[format]?.(name);
    for (const area of expected ? areas : []) expect(area.name.slice(0, expected.length)).toBe(expected);
  });
});

test("a long name is cut to Traccar's column between characters", async () => {
  for (const name of ['📡'.repeat(200), `a${'📡'.repeat(200)}`]) {
    const { areas } = await exported('traccar', { geofence: { ...plain.geofence, name } });
    expect(areas[0].name).toMatch(/^a?(📡){60,} \(1\/\d+\)$/u);
  }
});
