import type { BudgetPoint } from '../build/budget-curve.js';
import type { FenceMethod } from '../fence/budget.js';
import type { Baselines } from '../zone/baselines.js';
import type { DecidedBy } from '../zone/zone.js';
import type { Finding } from './findings.js';
import type { GroundView } from './ground.js';
import type { FitTarget, GuardBand } from './guard-band.js';
import type { Inputs } from './inputs.js';
import type { Layer } from './layers.js';
import type { Level, MonteCarlo } from './monte-carlo.js';
import type { Passes } from './passes.js';
import type { TradeOffPoint } from './trade-off.js';

/** What `makeReport` may be asked beyond its defaults. */
export interface ReportOptions {
  /** Of the Monte Carlo check. By default, 1. */
  seed?: number;
  /** Asks for the narrowest guard band that keeps the fence within this size. */
  fit?: FitTarget;
  /** The number of the stored revision that the report is about, to be shown on it. */
  revision?: number;
}

/** The published fence against the smaller baseline. */
export interface Saving {
  baseline: keyof Baselines;
  /** Negative when the fence is the larger. */
  fraction: number;
}

/**
 * The evidence for one fence. It is plain data, and survives JSON unchanged. With passes, the volumes, the levels,
 * the guard band and the Monte Carlo check are those of the largest time slice. What does not apply is `null`.
 */
export interface Report {
  version: 1;
  id: string;
  name: string;
  /** The day on which it was made, in UTC. */
  date: string;
  revision: number | null;
  /** Of the fence as GeoJSON, which ties the report to what was published. */
  fenceSha256: string;
  decidedBy: DecidedBy;
  method: FenceMethod;
  volumeM3: number;
  fenceVolumeM3: number;
  reachM: number;
  topAboveStationM: number;
  layers: Layer[];
  /** The fence at other limits on its vertices. */
  budgetCurve: BudgetPoint[];
  emissionDbmPerMhz: Level;
  unprotectedDbmPerMhz: Level;
  residualDbmPerMhz: Level;
  muMwPerMhzM3: number | null;
  /** With passes, the permanent shapes for a dish that may point anywhere. */
  baselines: Baselines | null;
  saving: Saving | null;
  tradeOff: TradeOffPoint[];
  passes: Passes | null;
  /** Where there is terrain. */
  ground: GroundView | null;
  guardBand: GuardBand | null;
  monteCarlo: MonteCarlo | null;
  findings: Finding[];
  inputs: Inputs;
  assumptions: string[];
  warnings: string[];
}
