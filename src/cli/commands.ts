import type { Command } from 'commander';

export interface CommandEntry {
  summary: string;
  /** Only the command that is run gets loaded, which keeps start-up quick. */
  load(): Promise<{ define(command: Command): void | Promise<void> }>;
}

export const COMMANDS: Record<string, CommandEntry> = {
  init: { summary: 'write a commented scenario to start from', load: () => import('./init.js') },
  terrain: { summary: 'download the terrain that a scenario needs', load: () => import('./terrain.js') },
  build: { summary: 'turn scenarios or a station register into geofences', load: () => import('./build.js') },
  report: {
    summary: 'show the evidence that a fence protects its station',
    load: () => import('./report.js'),
  },
  check: { summary: 'test a mission against zones', load: () => import('./check.js') },
  at: { summary: 'tell how high one may fly above a point', load: () => import('./at.js') },
  serve: { summary: 'serve zones over HTTP and on a globe', load: () => import('./serve.js') },
  token: { summary: "make, list and revoke a server's tokens", load: () => import('./token.js') },
  publish: { summary: 'send zones to a UTM service', load: () => import('./publish.js') },
};
