/** What layers would cost, over the bands between some candidate heights. */
export interface LayerCosts {
  /** At [i · count + j]: the cost of one layer over bands i to j. */
  costsM3: Float64Array;
  /** For each band, whether it may be left without a layer, at no cost. */
  mayStayOpen: boolean[];
  /** Added to a stack's cost, this gives its likely volume. */
  baseM3: number;
}

/** Some layers, each as the numbers of the candidate heights at its bottom and top, from the lowest up. */
export interface Stack {
  costM3: number;
  layers: [bottom: number, top: number][];
}

/** The cheapest stacks with at most 1, 2, … `maxLayers` layers, by dynamic programming. */
export function cheapestStacks({ costsM3, mayStayOpen }: LayerCosts, maxLayers: number): Stack[] {
  const count = mayStayOpen.length;
  // For each height, the cheapest stack up to it with the layers allowed so far: at first, none.
  let cheapest: Stack[] = [{ costM3: 0, layers: [] }];
  for (const isOpen of mayStayOpen)
    cheapest.push(isOpen ? cheapest[cheapest.length - 1] : { costM3: Infinity, layers: [] });

  return Array.from({ length: maxLayers }, () => {
    const withOneFewer = cheapest;
    cheapest = [...withOneFewer];
    for (let top = 1; top <= count; top++) {
      if (mayStayOpen[top - 1] && cheapest[top - 1].costM3 <= cheapest[top].costM3)
        cheapest[top] = cheapest[top - 1];
      let [leastM3, bestBottom] = [cheapest[top].costM3, -1];
      for (let bottom = 0; bottom < top; bottom++) {
        const costM3 = withOneFewer[bottom].costM3 + costsM3[bottom * count + top - 1];
        if (costM3 < leastM3) [leastM3, bestBottom] = [costM3, bottom];
      }
      if (bestBottom >= 0)
        cheapest[top] = { costM3: leastM3, layers: [...withOneFewer[bestBottom].layers, [bestBottom, top]] };
    }
    return cheapest[count];
  });
}
