import type { BuildOptions } from '../../build/build.js';

export interface RegisterFlags {
  template: string;
  column?: Record<string, string>;
  crs?: string;
  sheet?: string;
  dryRun?: boolean;
  summary?: string;
  jobs?: number;
  /** A folder, or false. */
  cache?: string | boolean;
  format: string;
  out?: string;
  build: BuildOptions;
}
