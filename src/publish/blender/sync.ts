import { z } from 'zod';
import { type Caller, expectSuccess, readReply } from '../service.js';
import { BLENDER_NAME, type BlenderZone, stationCode, stationCodeIn } from './fences.js';

const PAGE_SIZE = 100;

const pageSchema = z.object({
  count: z.number(),
  results: z.array(z.object({ id: z.string(), name: z.string().nullish() })),
});

export interface Tally {
  created: number;
  deleted: number;
}

/** By station code, the names by id of the fences that Beamfence made. Without dates, Blender lists only today's. */
async function listOurs(call: Caller, url: string): Promise<Map<string, Map<string, string>>> {
  const stations = new Map<string, Map<string, string>>();
  for (let offset = 0, more = true; more; ) {
    const query = `start_date=2000-01-01&end_date=2999-12-31&limit=${PAGE_SIZE}&offset=${offset}`;
    const page = readReply(
      BLENDER_NAME,
      await call({ method: 'GET', url: `${url}/geo_fence?${query}` }),
      pageSchema,
    );
    for (const { id, name } of page.results) {
      const code = name && stationCodeIn(name);
      if (code) stations.set(code, (stations.get(code) ?? new Map()).set(id, name));
    }
    offset += page.results.length;
    more = page.results.length > 0 && offset < page.count;
  }
  return stations;
}

/**
 * Creates each station's new fences, and only then deletes its old ones. It goes by what Blender holds, so a
 * run that was cut short is finished by the next. `tally` counts what was done, even if it then throws.
 */
export async function syncBlender(
  zones: BlenderZone[],
  { call, baseUrl, tally }: { call: Caller; baseUrl: string; tally: Tally },
): Promise<void> {
  const url = `${baseUrl}/geo_fence_ops`;
  const held = await listOurs(call, url);
  for (const { stationId, fences } of zones) {
    const spare = [...(held.get(stationCode(stationId)) ?? [])];
    for (const { name, collection } of fences) {
      const index = spare.findIndex(([, each]) => each === name);
      if (index >= 0) {
        spare.splice(index, 1);
        continue;
      }
      expectSuccess(
        BLENDER_NAME,
        await call({ method: 'PUT', url: `${url}/set_geo_fence`, body: collection }),
      );
      tally.created++;
    }
    for (const [id] of spare) {
      const reply = await call({
        method: 'DELETE',
        url: `${url}/geo_fence/${encodeURIComponent(id)}/delete`,
      });
      if (reply.status !== 404) expectSuccess(BLENDER_NAME, reply);
      tally.deleted++;
    }
  }
}
