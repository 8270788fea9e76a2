/** Uniform numbers in [0, 1) that repeat for the same seed (a Weyl sequence through the MurmurHash3 finaliser). */
export function seededRandom(seed: number): () => number {
  const mix = (value: number): number => {
    let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return bits ^ (bits >>> 16);
  };
  let state = mix(seed + 1);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (mix(state) >>> 0) / 2 ** 32;
  };
}
