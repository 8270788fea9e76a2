import type { Router } from 'express';
import type { ServerOptions } from './options.js';
import { openService } from './service.js';

export type { Clock } from './clock.js';
export type { Limits, ServerOptions } from './options.js';

/** What `createRouter` gives: an Express router that must be closed. */
export interface BeamfenceRouter extends Router {
  /** Ends open streams, stops the background work and the threads, and closes the database. */
  close(): Promise<void>;
}

/**
 * The whole of `beamfence serve` as an Express router, to mount at any path.
 *
 * @example
 * app.use('/geofences', await createRouter({ db: 'zones.db', token: process.env.BEAMFENCE_TOKEN }));
 */
export async function createRouter(options: ServerOptions): Promise<BeamfenceRouter> {
  const { router, close } = await openService(options);
  return Object.assign(router, { close });
}
