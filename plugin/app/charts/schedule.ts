import { clamp } from '../../../src/base/units.js';
import type { Geofence, Slice } from '../../../src/fence/geofence.js';

export interface Pass {
  fromMs: number;
  toMs: number;
}

/** The stretches of time in which the dish is busy: slices that touch or overlap make one. */
export function passesOf(slices: Slice[] = []): Pass[] {
  const passes: Pass[] = [];
  const spans = slices.map(({ validFrom, validTo }) => ({
    fromMs: Date.parse(validFrom),
    toMs: Date.parse(validTo),
  }));
  for (const span of spans.sort((a, b) => a.fromMs - b.fromMs)) {
    const last = passes.at(-1);
    if (last && span.fromMs <= last.toMs) last.toMs = Math.max(last.toMs, span.toMs);
    else passes.push(span);
  }
  return passes;
}

export const middleMs = ({ fromMs, toMs }: Pass): number => Math.round((fromMs + toMs) / 2000) * 1000;

/** Now, or else the nearest time at which there is a fence to see. */
export function tellingTimeMs(geofence: Geofence | undefined, nowMs: number): number {
  const passes = passesOf(geofence?.slices);
  const pass = passes.find(({ toMs }) => toMs >= nowMs) ?? passes[0];
  if (pass) return pass.fromMs <= nowMs && nowMs <= pass.toMs ? nowMs : middleMs(pass);
  const { validFrom, validTo } = geofence?.prisms[0] ?? {};
  return clamp(
    nowMs,
    validFrom ? Date.parse(validFrom) : -Infinity,
    validTo ? Date.parse(validTo) : Infinity,
  );
}
