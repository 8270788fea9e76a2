import type { Cesium, Host } from './host.js';
import { BeamfenceLayer, type LayerOptions } from './layer.js';

/** What `viewer.extend` passes on to the mixin. */
export interface MixinOptions extends LayerOptions {
  /** By default the `Cesium` global. */
  cesium?: Cesium;
}

/**
 * Gives a viewer the property `beamfence`, a layer that is destroyed with it.
 *
 * @example
 * viewer.extend(beamfenceMixin, { cesium: Cesium });
 * await viewer.beamfence.load({ server: 'http://127.0.0.1:8080' });
 */
export function beamfenceMixin(viewer: Host, { cesium, ...options }: MixinOptions = {}): void {
  if ('beamfence' in viewer) throw new Error('The viewer already has a property named beamfence.');
  const layer = new BeamfenceLayer(cesium ?? Reflect.get(globalThis, 'Cesium'), viewer, options);
  Object.defineProperty(viewer, 'beamfence', { value: layer });
  const destroy = viewer.destroy.bind(viewer);
  viewer.destroy = () => {
    layer.destroy();
    destroy();
  };
}

declare module 'cesium' {
  interface Viewer {
    /** Present once the viewer is extended with `beamfenceMixin`. */
    readonly beamfence: BeamfenceLayer;
  }
}
