import type { Built } from '../build/build.js';
import { makeReport } from './analyse.js';
import type { Report, ReportOptions } from './report.js';

export { reportText } from './text.js';
export type { Report, ReportOptions };
export { makeReport };

/** A report that was made from `built`, as one HTML page. The plotting library is loaded only now. */
export async function reportPage(report: Report, built: Built): Promise<string> {
  const { writePage } = await import('./html/page.js');
  return writePage(report, built);
}

/** The report on a built scenario as one HTML page, with no script and nothing to fetch. */
export async function renderReport(built: Built, options?: ReportOptions): Promise<string> {
  return reportPage(await makeReport(built, options), built);
}
