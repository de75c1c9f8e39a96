import { expect } from 'vitest';
import { replayRun } from '../../src/trace/replay.js';

/** `npm run soak` sets these for a long run on fresh seeds. */
const SCALE = Number(process.env.MESHCHECK_SOAK ?? 1);
export const seeded = (seed, runs) => ({
  seed: SCALE > 1 ? Date.now() : seed,
  numRuns: runs * SCALE,
  endOnFailure: true,
});
export const timeout = 120_000 * SCALE;

export function expectRunsReplay(network, { decisions }) {
  for (const [index, { verdict, run }] of decisions.entries()) {
    const property = network.protocol.properties[index];
    expect(run !== undefined).toBe((verdict === 'violated') !== (property.kind === 'sometimes'));
    if (!run) continue;
    const { violation, witnessed } = replayRun(network, property, run);
    expect(property.kind === 'sometimes' ? witnessed : violation !== undefined).toBe(true);
  }
}
