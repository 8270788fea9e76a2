/** Some layers, from the lowest candidate height up to the one numbered `top`. */
export interface Stack {
  costM3: number;
  top: number;
  /** All but its highest layer. */
  below?: Stack;
}

/** The numbers of the heights between a stack's layers, from the lowest up. */
export const cutsOf = ({ below }: Stack): number[] => (below?.top ? [...cutsOf(below), below.top] : []);

/**
 * The cheapest stacks through `count` bands with at most 1, 2, … `maxLayers` layers, by dynamic programming.
 * One layer over bands i to j costs `costsM3[i · count + j]`. At a cost of 0 it is empty air, and no layer is spent.
 */
export function cheapestStacks(costsM3: Float64Array, count: number, maxLayers: number): Stack[] {
  // For each height, the cheapest stack up to it with the layers allowed so far: at first, none.
  let cheapest = Array.from(
    { length: count + 1 },
    (_, top): Stack => ({ top, costM3: top === 0 || costsM3[top - 1] === 0 ? 0 : Infinity }),
  );
  return Array.from({ length: maxLayers }, () => {
    const withOneFewer = cheapest;
    cheapest = [...withOneFewer];
    for (let top = 1; top <= count; top++) {
      for (let bottom = 0; bottom < top; bottom++) {
        const layerM3 = costsM3[bottom * count + top - 1];
        const below = layerM3 === 0 ? cheapest[bottom] : withOneFewer[bottom];
        if (below.costM3 + layerM3 < cheapest[top].costM3)
          cheapest[top] = { costM3: below.costM3 + layerM3, top, below };
      }
    }
    return cheapest[count];
  });
}
