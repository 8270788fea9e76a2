import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { InputError } from '../base/errors.js';
import { fenceVolumeByBudget } from '../build/budget-curve.js';
import type { Built } from '../build/build.js';
import { writeFormat } from '../formats/table.js';
import { type Baselines, findBaselines } from '../zone/baselines.js';
import { skyOf } from '../zone/demands.js';
import { solveZone } from '../zone/solver.js';
import { listAssumptions } from './assumptions.js';
import { listFindings, warnOfFindings } from './findings.js';
import { viewGround } from './ground.js';
import { studyGuardBand } from './guard-band.js';
import { resolveInputs } from './inputs.js';
import { listLayers } from './layers.js';
import { finiteLevel, runMonteCarlo } from './monte-carlo.js';
import { type Passes, summarisePasses } from './passes.js';
import type { Report, ReportOptions, Saving } from './report.js';
import { chooseScene } from './scene.js';
import { findTradeOff } from './trade-off.js';

/** From what a small autopilot holds to a large file for UTM. Each takes as long as the fence itself. */
const VERTEX_BUDGETS = [60, 250, 1000];

function findSaving(fenceVolumeM3: number, baselines: Baselines, passes: Passes | null): Saving | null {
  const baseline = baselines.cylinder.volumeM3 < baselines.dome.volumeM3 ? 'cylinder' : 'dome';
  const [closed, usual] = passes
    ? [passes.fenceKm3HoursPerDay, passes[`${baseline}Km3HoursPerDay`]]
    : [fenceVolumeM3, baselines[baseline].volumeM3];
  return usual > 0 ? { baseline, fraction: 1 - closed / usual } : null;
}

/** Works out everything that a report says about a built scenario. */
export async function makeReport(built: Built, options: ReportOptions = {}): Promise<Report> {
  const { seed = 1, fit, revision = null } = options;
  const { geofence, model } = built;
  const scene = chooseScene(built);
  const solution = scene?.zone.solution;
  if (fit && !solution) {
    const cause = geofence.slices ? 'the period has no pass' : 'the zone was solved elsewhere';
    throw new InputError({ reason: `no guard band can be fitted, since ${cause}` });
  }

  // The baselines stand at all times, so they come from the scenario's own model, and never from a time slice.
  const isStanding = solution !== undefined && !geofence.slices;
  const sky = model && skyOf(model);
  const standing = isStanding ? solution : model && solveZone(model, sky).solution;
  const baselines = standing ? findBaselines(standing, sky) : null;
  const passes = baselines && summarisePasses(built, baselines);

  const judged = solution ?? (scene && standing);
  const inputs = resolveInputs(built, finiteLevel(judged?.meanLimitDbmPerMhz));
  const monteCarlo = scene?.model ? runMonteCarlo(scene.model, scene, inputs.limits, seed) : null;
  const findings = monteCarlo ? listFindings(monteCarlo) : [];
  const { content } = await writeFormat('geojson', [geofence]);
  return {
    version: 1,
    id: geofence.id,
    name: geofence.name,
    date: new Date().toISOString().slice(0, 10),
    revision,
    fenceSha256: bytesToHex(sha256(utf8ToBytes(content))),
    decidedBy: geofence.decidedBy,
    method: geofence.method ?? 'cover',
    volumeM3: geofence.volumeM3,
    fenceVolumeM3: geofence.fenceVolumeM3,
    reachM: geofence.reachM,
    topAboveStationM: geofence.topAboveStationM,
    layers: scene ? listLayers(scene) : [],
    budgetCurve: fenceVolumeByBudget(built, VERTEX_BUDGETS),
    emissionDbmPerMhz: finiteLevel(model?.emissionDbmPerMhz),
    unprotectedDbmPerMhz: finiteLevel(judged?.unprotectedDbmPerMhz),
    residualDbmPerMhz: finiteLevel(solution?.residualDbmPerMhz),
    muMwPerMhzM3: solution?.muMwPerMhzM3 ?? null,
    baselines,
    saving: baselines && findSaving(geofence.fenceVolumeM3, baselines, passes),
    tradeOff: isStanding && sky && geofence.volumeM3 > 0 ? findTradeOff(solution.model, sky) : [],
    passes,
    ground: model ? viewGround(model) : null,
    guardBand: solution
      ? studyGuardBand(built, solution, {
          sky: isStanding ? sky : undefined,
          budget: inputs.budget,
          target: fit,
        })
      : null,
    monteCarlo,
    findings,
    inputs,
    assumptions: listAssumptions(inputs),
    warnings: [...geofence.warnings, ...warnOfFindings(findings)],
  };
}
