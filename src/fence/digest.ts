// Shows that built GeoJSON was changed by accident. It is no signature: anyone can compute it again.
// Values are digested and not text, since a GIS that only saves a file still rewrites its numbers and times.

/** The properties of a prism that a reader uses. Others may be added freely. */
const PRISM_KEYS = [
  'layer',
  'lowerEllipsoidM',
  'upperEllipsoidM',
  'lowerAmslM',
  'upperAmslM',
  'lowerAglM',
  'upperAglM',
  'fromSurface',
  'toCeiling',
] as const;

interface PrismFeature {
  properties: Partial<Record<(typeof PRISM_KEYS)[number], unknown>> & {
    validFrom?: string | null;
    validTo?: string | null;
  };
  geometry: { coordinates: number[][][] };
}

const SINGLE = new Float32Array(1);
const SINGLE_BITS = new Int32Array(SINGLE.buffer);

/** A time is the same in any zone. Other text stays as it is. */
function inUtc(text: string): string {
  const timeMs = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) : Number.NaN;
  return Number.isNaN(timeMs) ? text : new Date(timeMs).toISOString().replace('.000Z', 'Z');
}

/** Two lanes of 32 bits. Each step is one to one, so a single changed word always shows. */
class Hash {
  #low = 0x243f6a88;
  #high = 0x13198a2e;

  get lanes(): [number, number] {
    return [this.#low, this.#high];
  }

  addWord(word: number): void {
    const low = Math.imul(this.#low ^ word, 0x9e3779b1);
    const high = Math.imul(this.#high + word, 0x85ebca6b);
    this.#low = low ^ (low >>> 15);
    this.#high = high ^ (high >>> 13);
  }

  addDegrees(deg: number): void {
    this.addWord(Math.round(deg * 1e7) | 0);
  }

  /** Any JSON. Keys count in any order, a null member is an absent one, and a number is a single float. */
  add(value: unknown): void {
    if (typeof value === 'number') {
      SINGLE[0] = value + 0;
      this.addWord(SINGLE_BITS[0]);
    } else if (typeof value !== 'object' || value === null) {
      const text = inUtc(String(value));
      for (let i = 0; i < text.length; i++) this.addWord(text.charCodeAt(i));
    } else if (Array.isArray(value)) {
      for (const item of value) this.add(item);
    } else {
      for (const [key, item] of Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) {
        if (item === undefined || item === null || (typeof item === 'number' && !Number.isFinite(item)))
          continue;
        this.add(key);
        if (key === 'lonDeg' || key === 'latDeg') this.addDegrees(item);
        else this.add(item);
      }
    }
    // Marks the end, so that nothing can move from one value to the next.
    this.addWord(-1);
  }
}

function hashPrism({ properties, geometry }: PrismFeature): [number, number] {
  const hash = new Hash();
  for (const key of PRISM_KEYS) hash.add(properties[key] ?? null);
  for (const time of [properties.validFrom, properties.validTo]) hash.add(String(Date.parse(time ?? '')));
  for (const ring of geometry.coordinates) {
    hash.addWord(ring.length);
    for (const position of ring) {
      hash.addDegrees(position[0]);
      hash.addDegrees(position[1]);
    }
  }
  return hash.lanes;
}

/**
 * Sixteen hexadecimal digits for one station. Stored files depend on every step, so none may change.
 * @param member Its entry in `beamfence.zones`, without the digest.
 * @param features Its prisms, in any order.
 */
export function digestOf(member: object, features: PrismFeature[]): string {
  const hash = new Hash();
  hash.add(member);
  return features
    .map(hashPrism)
    .reduce((sum, lanes) => [(sum[0] + lanes[0]) | 0, (sum[1] + lanes[1]) | 0], hash.lanes)
    .map((lane) => (lane >>> 0).toString(16).padStart(8, '0'))
    .join('');
}
