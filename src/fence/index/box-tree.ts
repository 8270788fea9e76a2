import Flatbush from 'flatbush';
import type { Bounds } from '../../geo/bounds.js';
import { cutAt180 } from './boxes.js';

/** Finds the items that reach into a box, on either side of 180°. */
export class BoxTree<Item extends { bounds: Bounds }> {
  readonly #tree: Flatbush | undefined;
  readonly #itemOfBox: Item[];

  constructor(readonly items: Item[]) {
    const boxes = items.flatMap((item) => cutAt180(item.bounds).map((box) => ({ item, box })));
    this.#itemOfBox = boxes.map(({ item }) => item);
    if (boxes.length === 0) return;
    this.#tree = new Flatbush(boxes.length);
    for (const { box } of boxes) this.#tree.add(box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
    this.#tree.finish();
  }

  /** In the order in which they were given. */
  over(bounds: Bounds): Item[] {
    const tree = this.#tree;
    if (!tree) return [];
    const search = (box: Bounds): number[] =>
      tree.search(box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
    const boxes =
      bounds.westDeg >= -180 && bounds.eastDeg <= 180 ? search(bounds) : cutAt180(bounds).flatMap(search);
    if (boxes.length < 2) return boxes.length === 0 ? [] : [this.#itemOfBox[boxes[0]]];
    return boxes
      .sort((a, b) => a - b)
      .map((box) => this.#itemOfBox[box])
      .filter((item, i, items) => i === 0 || item !== items[i - 1]);
  }
}
