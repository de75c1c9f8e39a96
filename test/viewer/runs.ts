import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { assign, emit, raise, setup } from 'xstate';
import { BUNDLED, loadBundled } from '../../src/campaign/bundled.js';
import { oneCase } from '../../src/campaign/one-case.js';
import { resolveSetup } from '../../src/campaign/setup.js';
import { broadcast, choose, defineProtocol } from '../../src/model/index.js';
import { FAULT_KINDS } from '../../src/model/scenario.js';
import { Network } from '../../src/network/network.js';
import { play } from '../../src/random/play.js';
import { schedules } from '../../src/random/schedule.js';
import { confirmedTrace } from '../../src/trace/replay.js';
import { readTrace } from '../../src/trace/trace-file.js';

export const HOSTILE = ['</script><img src=x onerror=alert(1)>', 'a"-->b'];

export const EVERY_FAULT = Object.fromEntries(FAULT_KINDS.map((kind) => [kind, 1]));

export const protocols = await Promise.all(BUNDLED.map(loadBundled));

export const [flood] = protocols;

/** Every trace in models/, whether or not a finding names it. */
export const storedTraces = await Promise.all(
  protocols.flatMap((protocol) => {
    const folder = fileURLToPath(new URL(`../../models/${protocol.name}/traces/`, import.meta.url));
    const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.trace.json')) : [];
    return files.map(async (file) => ({
      name: `${protocol.name}/${file}`,
      protocol,
      trace: await readTrace(folder + file),
    }));
  }),
);

export async function networkOf(protocol, options = {}) {
  return new Network(protocol, (await oneCase(resolveSetup(protocol, options), options)).instance);
}

export function randomPlay(network, seed, options = {}) {
  const [schedule] = fc.sample(fc.noBias(schedules(network.instance.faults)), { seed, numRuns: 1 });
  return play(network, schedule, options);
}

/** A flood, not shrunk, in which a loss leaves a node without a shortest path. */
export async function floodTrace(topology, leastSteps = 1) {
  const network = await networkOf(flood, { topology, faults: { loss: Math.min(20, Math.ceil(leastSteps / 2)) } });
  const property = flood.properties.find(({ name }) => name === 'shortest-paths');
  for (let seed = 1; seed < 200; seed++) {
    const { steps, monitor } = await randomPlay(network, seed, {
      properties: [property],
      maxSteps: 2 * leastSteps + 100,
    });
    if (steps.length >= leastSteps && monitor.violations.size > 0)
      return confirmedTrace(network, 'default', property, { steps });
  }
  throw new Error('No run was long enough and violated the property.');
}

const note = assign({ seen: ({ context, event }) => [...context.seen, event.type] });

/** Its context records the order of its events. It has timers that fall due together, a choice and a final state. */
export const recorder = defineProtocol({
  name: 'recorder',
  summary: 'Notes what happens to it',
  machine: setup({}).createMachine({
    context: { seen: [], table: new Map([['far', new Set([Infinity])]]) },
    initial: 'early',
    entry: [
      raise({ type: 'left' }, { delay: 0.3, id: 'left' }),
      raise({ type: 'right' }, { delay: 0.3 }),
      raise({ type: 'atOnce' }, { delay: 0 }),
    ],
    on: {
      left: { actions: [note, emit(broadcast({ type: 'PING' }))] },
      right: { actions: [note, emit(choose('coin', ['heads', 'tails']))] },
      coin: { guard: ({ event }) => event.choice === 'tails', target: '.over' },
      '*': { actions: note },
    },
    states: {
      early: { after: { 0.1: 'middle' } },
      middle: { after: { 0.2: { target: 'late', actions: note } }, on: { PING: 'late' } },
      late: {},
      over: { type: 'final' },
    },
  }),
  view: ({ context }) => ({ seen: context.seen }),
  properties: [{ name: 'quiet', kind: 'always', summary: 'nothing', check: () => true }],
  scenarios: { idle: { summary: 'Timers run', topology: 'line:3' } },
});
