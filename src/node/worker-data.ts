import threads from 'node:worker_threads';

/**
 * geotiff loads the package web-worker, which takes any worker thread for one of its own and reads a key of
 * `workerData`. In a thread that was given none, that throws, and no GeoTIFF could be read there.
 */
export function ensureWorkerData(): void {
  if (!threads.isMainThread) (threads as { workerData: unknown }).workerData ??= {};
}
