import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { buildScenarioFile } from '../../src/node/load.js';
import { listFindings } from '../../src/report/findings.js';
import { resolveInputs } from '../../src/report/inputs.js';
import { runMonteCarlo } from '../../src/report/monte-carlo.js';
import { chooseScene } from '../../src/report/scene.js';
import { buildSample, samplePaths } from '../support/samples.js';

const others = ['starter', 'radio/measured-dish', 'radio/own-mask', 'terrain/valley'];
const paths = [...samplePaths, ...others.map((name) => `samples/${name}.yaml`)];
const ONE_PASS = { from: '2026-02-25T03:00:00Z', to: '2026-02-25T03:30:00Z' };

test.each(paths.map((path) => [basename(path), path]))(
  "the simulation finds no limit exceeded outside the fence of %s, and agrees with the solver's mean",
  async (name, path) => {
    const isShared = samplePaths.includes(path) && !name.includes('passes');
    const built = await (isShared
      ? buildSample(basename(name, '.yaml'))
      : buildScenarioFile(path, name.includes('passes') ? ONE_PASS : {}));
    const scene = chooseScene(built);
    const { limits } = resolveInputs(built, scene.zone.solution.meanLimitDbmPerMhz);
    const monteCarlo = runMonteCarlo(scene.model, scene, limits, 1);
    const findings = listFindings(monteCarlo);
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.filter(({ verdict }) => verdict === 'exceeded')).toEqual([]);
    // An interval that holds anything would show nothing. Kiruna's narrow corridor has the widest.
    for (const { chance, mayExceedFraction } of monteCarlo.criteria)
      expect(chance.high).toBeLessThan(1.6 * mayExceedFraction);
    if (scene.model.propagation.p452) return;
    const { lowDbmPerMhz, highDbmPerMhz, agrees } = monteCarlo.outsideZone;
    expect(highDbmPerMhz - lowDbmPerMhz).toBeLessThan(2);
    expect(agrees).toBe(true);
  },
);
