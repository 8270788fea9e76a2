/**
 * How a fence keeps its promise. With `cover` the prisms hold the zone. With `direct` they hold all air where one
 * drone passes its limit, and the other limits hold for the air that they leave open.
 */
export const FENCE_METHODS = ['cover', 'direct'] as const;
export type FenceMethod = (typeof FENCE_METHODS)[number];

/** What `layers: auto` allows. A fence uses only the layers that make it smaller. */
export const MAX_LAYERS = 128;

/** What a fence may spend, and how it is made. */
export interface Budget {
  layers: number;
  /** Distinct vertices in all the prisms together. */
  maxVertices: number;
  /** Navigation error: the fence keeps its promise for a drone this far off, sideways, up or down. */
  marginM: number;
  method: FenceMethod;
}

export const DEFAULT_BUDGET: Budget = { layers: 8, maxVertices: 1000, marginM: 0, method: 'cover' };

type Asked = Partial<Omit<Budget, 'layers'>> & { layers?: number | 'auto' };

/** Each setting from the caller's options, or else from the scenario, or else the default. */
export function chooseBudget(options: Asked, scenario: Asked = {}): Budget {
  const layers = options.layers ?? scenario.layers ?? DEFAULT_BUDGET.layers;
  return {
    layers: layers === 'auto' ? MAX_LAYERS : layers,
    maxVertices: options.maxVertices ?? scenario.maxVertices ?? DEFAULT_BUDGET.maxVertices,
    marginM: options.marginM ?? scenario.marginM ?? DEFAULT_BUDGET.marginM,
    method: options.method ?? scenario.method ?? DEFAULT_BUDGET.method,
  };
}
