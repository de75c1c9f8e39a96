import { expect } from 'vitest';
import { assign, enqueueActions, raise } from 'xstate';
import { Network } from '../../src/network/network.js';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { LocalCrew } from '../../src/search/lanes/crew.js';
import { generateTopology } from '../../src/topology/generate.js';
import { toTopologyData } from '../../src/topology/topology.js';
import { expectRunsReplay } from '../generated/seeded.js';
import { ANYTHING, smallProtocol } from '../kit/small-protocol.js';

export const NO_REDUCTIONS = {
  stale: false,
  partialOrder: false,
  farTimers: false,
  silentSteps: false,
  instants: false,
};

/** The option by which so many lanes take a search over at that depth. */
export const lanesFrom = (first, lanes) => ({ crew: (depth) => (depth >= first ? new LocalCrew(lanes) : undefined) });

/** The verdict on the protocol's first property, under each of these choices of reductions. */
export async function expectVerdictEachWay(verdict, network, ways, options) {
  for (const reduce of ways) {
    const result = await exhaustiveSearch(network, network.protocol.properties, { ...options, reduce });
    expect(result.decisions[0].verdict, JSON.stringify(reduce)).toBe(verdict);
    expectRunsReplay(network, result);
  }
}

/** An action by which one node alone emits these outputs. */
export const at = (id, ...outputs) =>
  enqueueActions(({ context, enqueue }) => {
    if (context.id === id) for (const output of outputs) enqueue.emit(output);
  });

/** An action that gives these nodes a timer NOW that is due at once. */
export const dueAt = (...ids) =>
  enqueueActions(({ context, enqueue }) => {
    if (ids.includes(context.id)) enqueue(raise({ type: 'NOW' }, { delay: 0 }));
  });

export const finish = { actions: assign({ done: true }) };
export const isDone = (id) => (network) => network.view(id).done;
export const notDone = (id) => (network) => !isDone(id)(network);

export const property = (kind, holds, reads = ['done']) => ({
  properties: [{ name: 'it', kind, summary: '', reads, [kind === 'eventually' ? 'goal' : 'check']: holds }],
});

/** Each node counts the milliseconds, modulo `period`. */
export const ticking = (period, properties = [ANYTHING]) => {
  const actions = assign({ ticks: ({ context }) => (context.ticks + 1) % period });
  const on = { after: { 1: { target: 'on', reenter: true, actions } } };
  return smallProtocol({ context: { ticks: 0 }, initial: 'on', states: { on } }, { properties });
};

/** A small protocol on a topology, given by name or as data. `link` gives the attributes of the link with that index. */
export function smallNetwork(protocol, { topology = 'line:2', link = () => ({}), ...rest } = {}) {
  const { nodes, links } = typeof topology === 'string' ? toTopologyData(generateTopology(topology)) : topology;
  return new Network(protocol, {
    scenario: 'only',
    switches: {},
    roles: {},
    order: 'fifo',
    faults: {},
    topology: { nodes, links: links.map((ends, index) => ({ ...ends, attributes: link(index) })) },
    ...rest,
  });
}
