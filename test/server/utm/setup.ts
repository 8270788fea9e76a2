import { expect, onTestFinished } from 'vitest';
import { startUtm } from '../../publish/f3548/stand-in-dss.js';
import { fakeClock, newDatabase, startServer } from '../../support/server.js';

/** A server that publishes to a stand-in DSS, on a fake clock. The test fails if it ever breaks the standard. */
export async function startPublishing({
  db = undefined,
  settings = {},
  start = '2027-01-01T06:00:00Z',
} = {}) {
  const clock = fakeClock(start);
  const utm = await startUtm({ nowMs: clock.nowMs });
  onTestFinished(() => expect(utm.faults).toEqual([]));
  const location = db ?? (await newDatabase());
  const startReplica = () =>
    startServer({
      db: location,
      clock,
      features: ['zones', 'utm'],
      settings: { ...utm.settings, ...settings },
    });
  return {
    clock,
    utm,
    startReplica,
    server: await startReplica(),
    /** Lets time pass, with the server running only at the end of it. */
    async pass(ms = 1000) {
      clock.jump(ms);
      await clock.advance(0);
    },
  };
}

export const stateOf = async (server, id = 'site') => (await server.get(`/api/zones/${id}/publication`)).body;

/** The subscriber's picture of the constraints, and the DSS's, in the same form. */
export const heardAndHeld = ({ heard, constraints }) => [
  Object.fromEntries(
    [...heard].map(([id, { reference, details }]) => [id, [reference.version, details.volumes]]),
  ),
  Object.fromEntries(
    [...constraints].map(([id, { reference, extents }]) => [id, [reference.version, extents]]),
  ),
];
