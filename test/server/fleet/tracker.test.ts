import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { LiveZones } from '../../../src/server/fleet/live-zones.js';
import { Tracker } from '../../../src/server/fleet/tracker.js';
import { VehicleStore } from '../../../src/server/fleet/vehicle-store.js';
import { boxFence } from '../../support/made-up-fences.js';
import { testOnBoth } from '../../support/server.js';
import { startFleet, timeAt } from './fleet.js';

const reportOf = (vehicleId, seconds, lonDeg) => ({
  vehicleId,
  fix: { lonDeg, latDeg: 0, heightM: 150, timeMs: Date.parse(timeAt(seconds)), reference: 'WGS84' },
  lagMs: 0,
  approachSeconds: 0,
});

testOnBoth(
  "a vehicle's report does not overtake its earlier one, which the database holds up",
  async (db) => {
    const { context, store: storeFence } = await startFleet({ db });
    await storeFence(boxFence());
    const zones = new LiveZones(context.feed);
    await context.feed.follow((changes, head) => zones.apply(changes, head.revision));

    const store = new VehicleStore(context.db, context.dialect);
    const read = store.read.bind(store);
    const heldUp = new Promise((resolve) => {
      store.read = async (ids) => {
        store.read = read;
        resolve();
        await sleep(200);
        return read(ids);
      };
    });
    const tracker = new Tracker(context, {
      zones,
      store,
      ttlMs: 600_000,
      lostAfterMs: 30_000,
      onEvents() {},
    });

    const first = tracker.report([reportOf('a', 0, 10)]);
    await heldUp;
    const other = tracker.report([reportOf('b', 0, 10)]);
    const second = tracker.report([reportOf('a', 10, 10.02)]);
    await tracker.close();

    const receipts = await Promise.all([first, other, second]);
    expect(receipts.map(({ events }) => events.map(({ type }) => type))).toEqual([
      ['enter'],
      ['enter'],
      ['exit'],
    ]);
  },
);
