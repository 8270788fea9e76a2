import { beforeAll, expect, test } from 'vitest';
import { buildScenario } from '../../src/build/build.js';
import { FORMATS, STREAMED_FORMATS, writeFormat } from '../../src/formats/table.js';
import { NO_RESOURCES } from '../../src/input/resources.js';
import { joinBatches } from '../../src/node/join.js';
import { read, TEMPLATE } from '../support/registers.js';

const LIST = `Name,Lat,Lon,Ground,publication.validTo,drones.emission.dbmPerMhz
</Document> "Ø" $& <Folder>,37.9465,-75.4621,9.5,2030-01-01T00:00:00Z,
No zone,38.8522,-76.9367,85,2030-01-01T00:00:00Z,-200
Unknown ground,39.4336,-80.1928,,2031-01-01T00:00:00Z,`;

let geofences = [];
beforeAll(async () => {
  const { stations } = await read(LIST, { template: TEMPLATE });
  const built = await Promise.all(stations.map(({ scenario }) => buildScenario(scenario, NO_RESOURCES)));
  geofences = built.map(({ geofence }) => geofence);
  expect(geofences.map(({ prisms }) => prisms.length > 0)).toEqual([true, false, true]);
});

async function streamed(format, list) {
  const { layout } = await FORMATS[format].load();
  async function* batches() {
    for (const geofence of list) yield layout.batch([geofence], {});
  }
  let text = '';
  for await (const part of joinBatches(layout, {}, batches())) text += part;
  return text;
}

test.each(STREAMED_FORMATS)('%s written station by station is the file written whole', async (format) => {
  const value = (text) => (FORMATS[format].mediaType.endsWith('json') ? JSON.parse(text) : text);
  for (const order of [[0, 1, 2], [1, 2, 0], [0, 1], [1], []]) {
    const list = order.map((index) => geofences[index]);
    expect(value(await streamed(format, list))).toEqual(value((await writeFormat(format, list)).content));
  }
});

test("an ED-318 file does not end with its first station's period", async () => {
  expect(JSON.parse(await streamed('ed318', geofences)).metadata.validTo).toBeUndefined();
  expect(Date.parse(JSON.parse(await streamed('ed318', geofences.slice(0, 2))).metadata.validTo)).toBe(
    Date.UTC(2030, 0),
  );
});
