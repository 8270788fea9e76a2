/**
 * A list of points, each with a zone, prism or cell still to be tested against it. A step of a batch offers
 * every candidate and moves on only past those that it keeps, so the processor has no branch to guess.
 */
export class Pairs {
  length = 0;
  points = new Int32Array(0);
  items = new Int32Array(0);
  /** Takes the result of reads that are made only to fill the cache, so that the compiler keeps them. */
  fetched = 0;

  /** Empties the list, and makes room for this many. */
  restart(count: number): void {
    this.length = 0;
    this.reserve(count);
  }

  /** Makes room for this many more. */
  reserve(count: number): void {
    if (this.length + count <= this.points.length) return;
    const { points, items } = this;
    this.points = new Int32Array(2 * (this.length + count));
    this.items = new Int32Array(this.points.length);
    this.points.set(points);
    this.items.set(items);
  }

  /** @param keep 1 or 0. */
  offer(point: number, item: number, keep: number): void {
    this.points[this.length] = point;
    this.items[this.length] = item;
    this.length += keep;
  }

  /**
   * Brings each item's part of a table into the cache. JavaScript has no prefetch instruction, but in a loop
   * this short many reads are under way at once, so a batch slows little when the zones outgrow the cache.
   */
  prefetch(table: Float64Array | Int32Array, numbersPerItem: number): void {
    const { items, length } = this;
    let sum = 0;
    for (let i = 0; i < length; i++) sum += table[(numbersPerItem * items[i]) | 0];
    this.fetched = sum;
  }
}
