import Flatbush from 'flatbush';
import type { Bounds } from '../../geo/bounds.js';
import { cutAt180 } from './boxes.js';
import type { IndexedZone } from './indexed-zone.js';

/** Finds the zones that reach into a box, on either side of 180°. */
export class ZoneTree {
  readonly #tree: Flatbush | undefined;
  readonly #zoneOfBox: IndexedZone[];

  constructor(readonly zones: IndexedZone[]) {
    const boxes = zones.flatMap((zone) => cutAt180(zone.bounds).map((box) => ({ zone, box })));
    this.#zoneOfBox = boxes.map(({ zone }) => zone);
    if (boxes.length === 0) return;
    this.#tree = new Flatbush(boxes.length);
    for (const { box } of boxes) this.#tree.add(box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
    this.#tree.finish();
  }

  /** In the order in which they were given. */
  zonesOver(bounds: Bounds): IndexedZone[] {
    const tree = this.#tree;
    if (!tree) return [];
    const search = (box: Bounds): number[] =>
      tree.search(box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
    const boxes =
      bounds.westDeg >= -180 && bounds.eastDeg <= 180 ? search(bounds) : cutAt180(bounds).flatMap(search);
    if (boxes.length > 1) boxes.sort((a, b) => a - b);
    return boxes
      .map((box) => this.#zoneOfBox[box])
      .filter((zone, i, zones) => i === 0 || zone !== zones[i - 1]);
  }
}
