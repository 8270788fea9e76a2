import { effect } from '@preact/signals';
import { Cartesian2, type Cartesian3, PrimitiveCollection, type Scene } from 'cesium';
import { type LonLat, unwrapLonDeg } from '../../../src/geo/ellipsoid.js';
import type { CheckedLeg } from '../../../src/mission/result.js';
import { type BeamfenceLayer, COLOURS } from '../../cesium/index.js';
import { type Pin, Pins } from '../../cesium/pins.js';
import { drawLines, type Line } from '../../cesium/primitives.js';
import { cornersAt, picking } from '../editor/edits.js';
import { fleet } from '../fleet/fleet.js';
import { answer, spot } from '../fly/column.js';
import { headlineOf } from '../fly/wording.js';
import { missionFile, outcome, routePoints } from '../mission/mission.js';
import { goTo, tab, viewpoint } from '../state.js';
import * as cesium from './engine.js';
import { groundUnder, toLonLat } from './ground.js';
import { groundVersion } from './readings.js';

const MAX_BADGES = 100;
const MAX_NAMED_VEHICLES = 20;
/** A leg that follows the ground is drawn in this many parts. */
const GROUND_STEPS = 24;
const MAX_STEPPED_LEGS = 100;
const LEG_LOOKS = {
  clear: { colour: COLOURS.clear, widthPx: 3 },
  unassessed: { colour: COLOURS.dome, widthPx: 4 },
  enters: { colour: COLOURS.conflict, widthPx: 6 },
};

function pin(position: Cartesian3, look: string, text = '', label?: string | HTMLElement): Pin {
  const element = Object.assign(document.createElement('span'), { className: 'pin' });
  element.append(Object.assign(document.createElement('i'), { className: look, textContent: text }));
  if (label)
    element.append(
      typeof label === 'string' ? Object.assign(document.createElement('b'), { textContent: label }) : label,
    );
  return { position, element };
}

const aboveGround = (layer: BeamfenceLayer, [lonDeg, latDeg]: LonLat, heightM = 0): Cartesian3 =>
  layer.positionOf({ lonDeg, latDeg, heightM, heightReference: 'AGL' });

/** Keeps some lines and pins on the map, and draws them again when a signal that they depend on changes. */
function overlay(scene: Scene, make: () => { lines?: Line[]; pins?: Pin[] }): void {
  const primitives = scene.primitives.add(new PrimitiveCollection());
  const sheet = new Pins(cesium, scene);
  // Of two things as near as each other the later is drawn on top, and a fence may come at any time.
  scene.preRender.addEventListener(() => scene.primitives.raiseToTop(primitives));
  effect(() => {
    // Read so that all is placed again on new relief.
    groundVersion.value;
    const { lines = [], pins = [] } = make();
    const primitive = drawLines(cesium, lines);
    // Pins are part of the page, so only lines cost a frame.
    if (primitive || primitives.length > 0) scene.requestRender();
    primitives.removeAll();
    if (primitive) primitives.add(primitive);
    sheet.set(pins);
  });
}

/** The pin where the pilot asked, and in the round a line up through the air that is clear. */
function showSpot(scene: Scene, layer: BeamfenceLayer): void {
  overlay(scene, () => {
    const [point, { column }] = [spot.value, answer.value];
    if (point === undefined) return {};
    const foot: LonLat = [point.lonDeg, point.latDeg];
    const label = Object.assign(document.createElement('button'), {
      type: 'button',
      onclick: () => goTo('fly'),
    });
    label.textContent = column ? headlineOf(column).title : 'No answer yet';
    const clearM =
      viewpoint.value !== 'above' && column?.bands[1]?.status === 'inside' && column.clearUpToAglM;
    return {
      pins: [
        pin(
          aboveGround(layer, foot),
          `spot ${column?.bands[0].status ?? ''}`,
          '',
          tab.value === 'fly' ? undefined : label,
        ),
      ],
      lines: clearM
        ? [
            {
              positions: [0, clearM].map((heightM) => aboveGround(layer, foot, heightM)),
              ...LEG_LOOKS.clear,
              inFront: true,
            },
          ]
        : [],
    };
  });
}

/** Lets a point of the drawn route be dragged over the ground. */
function draggable(scene: Scene, { position, element }: Pin, at: number): Pin {
  const groundAt = ({ clientX, clientY }: PointerEvent): Cartesian3 | undefined => {
    const { left, top } = scene.canvas.getBoundingClientRect();
    return groundUnder(scene, new Cartesian2(clientX - left, clientY - top));
  };
  let moved: Cartesian3 | undefined;
  element.classList.add('draggable');
  element.onpointerdown = (down) => {
    element.setPointerCapture(down.pointerId);
    element.onpointermove = (move) => {
      moved = groundAt(move) ?? moved;
      element.style.transform = `translate(${move.clientX - down.clientX}px, ${move.clientY - down.clientY}px)`;
    };
  };
  element.onlostpointercapture = () => {
    element.onpointermove = null;
    element.style.transform = '';
    if (moved) routePoints.value = routePoints.value.with(at, toLonLat(moved));
  };
  return { position, element };
}

/** A leg's number, at its middle. */
function badge({
  verdict,
  index,
  positions,
}: {
  verdict: string;
  index: number;
  positions: Cartesian3[];
}): Pin {
  const [before, after] = [Math.floor, Math.ceil].map(
    (round) => positions[round((positions.length - 1) / 2)],
  );
  const middle = cesium.Cartesian3.midpoint(before, after, new cesium.Cartesian3());
  return pin(middle, `badge ${verdict}`, String(index + 1));
}

function showRoute(scene: Scene, layer: BeamfenceLayer): void {
  /** A height that is not known is drawn on the ground. */
  const pathOf = ({ path }: CheckedLeg, aglM: number[] | undefined, steps: number): Cartesian3[] =>
    path.flatMap(({ lonDeg, latDeg, heightEllipsoidM }, at) => {
      if (aglM === undefined && heightEllipsoidM !== null)
        return layer.positionOf({ lonDeg, latDeg, heightM: heightEllipsoidM });
      const next = path[at + 1];
      if (aglM === undefined || next === undefined) return aboveGround(layer, [lonDeg, latDeg], aglM?.[at]);
      return Array.from({ length: steps }, (_, step) => {
        const part = (from: number, to: number): number => from + ((to - from) * step) / steps;
        return aboveGround(
          layer,
          [part(lonDeg, unwrapLonDeg(next.lonDeg, lonDeg)), part(latDeg, next.latDeg)],
          part(aglM[at], aglM[at + 1]),
        );
      });
    });
  overlay(scene, () => {
    if (tab.value !== 'mission') return {};
    const { check, heightsAglM = [] } = outcome.value;
    if (check === undefined) {
      const positions = routePoints.value.map((point) => aboveGround(layer, point));
      return { lines: [{ positions, colour: COLOURS.ring, widthPx: 3, inFront: true }] };
    }
    const steps = check.legs.length > MAX_STEPPED_LEGS ? 1 : GROUND_STEPS;
    const drawn = check.legs.map((leg, index) => ({
      ...leg,
      index,
      positions: pathOf(leg, heightsAglM[index], steps),
    }));
    const marked = drawn.filter(
      ({ verdict, positions }) => missionFile.value && verdict !== 'clear' && positions.length > 0,
    );
    // A drawn route has numbered points to show which way it goes.
    const first = missionFile.value && drawn.find(({ positions }) => positions.length > 0)?.positions[0];
    const start = first ? [pin(first, 'start', '', 'Start')] : [];
    return {
      lines: drawn.map(({ verdict, positions }) => ({ positions, ...LEG_LOOKS[verdict], inFront: true })),
      pins: [...start, ...marked.slice(0, MAX_BADGES).map(badge)],
    };
  });
  overlay(scene, () => ({
    pins: (tab.value === 'mission' ? routePoints.value : []).map((point, at) =>
      draggable(scene, pin(aboveGround(layer, point), 'point', String(at + 1)), at),
    ),
  }));
}

function showVehicles(scene: Scene, layer: BeamfenceLayer): void {
  overlay(scene, () => {
    const vehicles = (fleet.value?.vehicles ?? []).map((vehicle) => ({
      ...vehicle,
      position: layer.positionOf(vehicle),
    }));
    return {
      // A line to the ground shows how high each one is.
      lines: vehicles.map(({ lonDeg, latDeg, position }) => ({
        positions: [position, aboveGround(layer, [lonDeg, latDeg])],
        colour: COLOURS.ink,
        alpha: 0.5,
        widthPx: 1,
      })),
      pins: vehicles.map(({ position, status, vehicleId }) =>
        pin(
          position,
          `vehicle ${status}`,
          '',
          status !== 'clear' || vehicles.length <= MAX_NAMED_VEHICLES ? vehicleId : '',
        ),
      ),
    };
  });
}

export function showOverlays(scene: Scene, layer: BeamfenceLayer): void {
  showSpot(scene, layer);
  showRoute(scene, layer);
  showVehicles(scene, layer);
  overlay(scene, () => ({
    pins: (typeof picking.value === 'object' ? cornersAt(picking.value.outline) : []).map((corner) =>
      pin(aboveGround(layer, corner), 'corner'),
    ),
  }));
}
