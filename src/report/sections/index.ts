import type { Report } from '../report.js';
import { baselinesSection } from './baselines.js';
import { budgetSection } from './budget.js';
import { fenceSection } from './fence.js';
import { groundSection } from './ground.js';
import { guardBandSection } from './guard-band.js';
import { inputsSection } from './inputs.js';
import { monteCarloSection } from './monte-carlo.js';
import { passesSection } from './passes.js';
import { type Chapter, present } from './section.js';
import { summarySection } from './summary.js';

/** The sections that apply to a report, in the order in which they are read. */
export function listSections(report: Report): Chapter[] {
  const { warnings, assumptions } = report;
  return present<Chapter>([
    summarySection(report),
    warnings.length > 0 && { id: 'warnings', title: 'Warnings', blocks: [{ list: warnings }] },
    fenceSection(report),
    passesSection(report),
    groundSection(report),
    monteCarloSection(report),
    baselinesSection(report),
    budgetSection(report),
    guardBandSection(report),
    inputsSection(report),
    { id: 'assumptions', title: 'Assumptions', blocks: [{ list: assumptions }] },
  ]);
}
