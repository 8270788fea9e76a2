export interface Budget {
  layers: number;
  /** Distinct vertices in all the prisms together. */
  maxVertices: number;
  /** Navigation error: the fence holds everything within this of the zone, sideways, up and down. */
  marginM: number;
}

export const DEFAULT_BUDGET: Budget = { layers: 8, maxVertices: 1000, marginM: 0 };
