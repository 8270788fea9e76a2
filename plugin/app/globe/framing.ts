import { effect, untracked } from '@preact/signals';
import type { CesiumWidget } from 'cesium';
import { wrap } from '../../../src/base/units.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import type { BeamfenceLayer } from '../../cesium/index.js';
import { draft } from '../editor/draft.js';
import { camera, DRAFT_ID, framing, report, shown, shownId, stations, viewpoint } from '../state.js';
import { restorePose } from './steering.js';

/** A camera that followed every edit would hide the change, so it moves only once the fence outgrows the view. */
function stillFits(framed: Geofence, next: Geofence): boolean {
  const growth = Math.max(next.reachM / framed.reachM, next.topAboveStationM / framed.topAboveStationM);
  const turnDeg =
    wrap((next.boresight?.azimuthDeg ?? 0) - (framed.boresight?.azimuthDeg ?? 0) + 180, 360) - 180;
  return growth > 0.5 && growth < 1.25 && Math.abs(turnDeg) < 45;
}

const samePlace = ({ station: a }: Geofence, { station: b }: Geofence): boolean =>
  a.lonDeg === b.lonDeg && a.latDeg === b.latDeg;

/** Points the camera where the URL says, or else at the station on show, or at all of them. */
export function followFraming(widget: CesiumWidget, layer: BeamfenceLayer): void {
  let asked: object | undefined;
  let framed: Geofence | undefined;
  effect(() => {
    const [request, id, geofence] = [framing.value, shownId.value, shown.value?.geofence];
    if (stations.value === undefined || (id !== undefined && geofence?.id !== id)) return;
    untracked(() => {
      const moved = geofence !== undefined && framed !== undefined && !samePlace(framed, geofence);
      const placed = geofence?.id === DRAFT_ID && (framed === undefined || moved);
      const outgrown = geofence && framed && draft.value && !camera.value && !stillFits(framed, geofence);
      if (request === asked && !placed && !moved && !outgrown) return;
      if (request === asked) camera.value = undefined;
      const seconds = asked === undefined ? 0 : 1;
      [asked, framed] = [request, geofence];
      if (camera.value) return restorePose(widget.scene, camera.value);
      // The dock is about to take part of the map, and the fence must fit in what is left.
      requestAnimationFrame(() => {
        if (asked !== request || shownId.value !== id) return;
        widget.resize();
        layer.flyTo(id, { viewpoint: viewpoint.value, seconds }).catch(report);
      });
    });
  });
}
