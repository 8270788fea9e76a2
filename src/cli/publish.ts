import type { Command } from 'commander';
import { defineBlender } from './publish/blender.js';
import { defineF3548 } from './publish/f3548.js';

const TARGETS = {
  f3548: { summary: 'as ASTM F3548 constraints, to a DSS', define: defineF3548 },
  blender: {
    summary: 'as fences, to OpenUTM Flight Blender, which stores them and refuses no flight',
    define: defineBlender,
  },
};

export function define(command: Command): void {
  for (const [name, target] of Object.entries(TARGETS)) {
    target.define(command.command(name).description(`send zones ${target.summary}`));
  }
}
