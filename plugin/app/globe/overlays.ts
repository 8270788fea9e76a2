import { effect, untracked } from '@preact/signals';
import { type Cartesian3, PrimitiveCollection, type Scene } from 'cesium';
import type { CheckedLeg } from '../../../src/mission/result.js';
import { flyToFit } from '../../cesium/camera.js';
import { type BeamfenceLayer, COLOURS } from '../../cesium/index.js';
import { type Pin, Pins } from '../../cesium/pins.js';
import { drawLines, type Line } from '../../cesium/primitives.js';
import { fleet, fleetFraming } from '../fleet/fleet.js';
import { outcome, routeFraming } from '../mission/mission.js';
import { tab } from '../state.js';
import * as cesium from './engine.js';

const MAX_BADGES = 100;
const LEG_LOOKS = {
  clear: { colour: COLOURS.clear, widthPx: 3 },
  unassessed: { colour: COLOURS.dome, widthPx: 5 },
  enters: { colour: COLOURS.conflict, widthPx: 8 },
};

function pin(position: Cartesian3, look: string, text = '', label = ''): Pin {
  const element = document.createElement('span');
  element.className = 'pin';
  element.append(Object.assign(document.createElement('i'), { className: look, textContent: text }));
  if (label) element.append(Object.assign(document.createElement('b'), { textContent: label }));
  return { position, element };
}

/** Keeps some lines and pins on the map, and draws them again when a signal that they depend on changes. */
function overlay(scene: Scene, make: () => { lines: Line[]; pins: Pin[] }): void {
  const primitives = scene.primitives.add(new PrimitiveCollection());
  const sheet = new Pins(cesium, scene);
  effect(() => {
    const { lines, pins } = make();
    const primitive = drawLines(cesium, lines);
    primitives.removeAll();
    if (primitive) primitives.add(primitive);
    sheet.set(pins);
    scene.requestRender();
  });
}

/** With some ground round the points, so that one vehicle or one short leg is seen in its setting. */
function flyAround(scene: Scene, points: Cartesian3[], roomM: number): void {
  if (points.length === 0) return;
  const { center, radius } = cesium.BoundingSphere.fromPoints(points);
  const room = [-roomM, roomM].flatMap((byM) =>
    (['x', 'y', 'z'] as const).map((axis) => Object.assign(center.clone(), { [axis]: center[axis] + byM })),
  );
  flyToFit(cesium, scene, [...points, ...room], { headingDeg: 0, pitchDeg: radius > 1e5 ? -90 : -35 });
}

export function showRoutes(scene: Scene, layer: BeamfenceLayer): void {
  /** A height that is not known is drawn on the ground. */
  const pathOf = ({ path }: CheckedLeg): Cartesian3[] =>
    path.map(({ lonDeg, latDeg, heightEllipsoidM }) =>
      layer.positionOf({
        lonDeg,
        latDeg,
        heightM: heightEllipsoidM ?? 0,
        heightReference: heightEllipsoidM === null ? 'AGL' : 'WGS84',
      }),
    );
  overlay(scene, () => {
    const legs = (tab.value === 'mission' && outcome.value.check?.legs) || [];
    const drawn = legs.map((leg, index) => ({ ...leg, index, positions: pathOf(leg) }));
    const marked = drawn.filter(({ verdict, positions }) => verdict !== 'clear' && positions.length > 0);
    return {
      lines: drawn.map(({ verdict, positions }) => ({ positions, ...LEG_LOOKS[verdict], inFront: true })),
      pins: marked.slice(0, MAX_BADGES).map(({ verdict, index, positions }) => {
        const [before, after] = [Math.floor, Math.ceil].map(
          (round) => positions[round((positions.length - 1) / 2)],
        );
        return pin(
          cesium.Cartesian3.midpoint(before, after, new cesium.Cartesian3()),
          `badge ${verdict}`,
          String(index + 1),
        );
      }),
    };
  });
  effect(() => {
    const leg = routeFraming.value?.leg;
    const legs = untracked(() => outcome.value.check?.legs) ?? [];
    flyAround(scene, (leg === undefined ? legs : [legs[leg]]).flatMap(pathOf), 300);
  });
}

export function showVehicles(scene: Scene, layer: BeamfenceLayer): void {
  overlay(scene, () => {
    const vehicles = (fleet.value?.vehicles ?? []).map((vehicle) => ({
      ...vehicle,
      position: layer.positionOf(vehicle),
    }));
    return {
      // A line to the ground shows how high each one is.
      lines: vehicles.map(({ lonDeg, latDeg, position }) => ({
        positions: [position, cesium.Cartesian3.fromDegrees(lonDeg, latDeg)],
        colour: COLOURS.ink,
        alpha: 0.5,
        widthPx: 1,
      })),
      pins: vehicles.map(({ position, status, vehicleId }) =>
        pin(position, `vehicle ${status}`, '', status !== 'clear' || vehicles.length <= 20 ? vehicleId : ''),
      ),
    };
  });
  effect(() =>
    flyAround(scene, fleetFraming.value?.vehicles.map((vehicle) => layer.positionOf(vehicle)) ?? [], 1500),
  );
}
