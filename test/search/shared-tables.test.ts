import { expect, test } from 'vitest';
import { assign, enqueueActions } from 'xstate';
import { send } from '../../src/model/index.js';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { MachineTable } from '../../src/search/tables/machine-table.js';
import { smallProtocol } from '../kit/small-protocol.js';
import { finish, isDone, property, smallNetwork } from './small-search.js';

/* For each thing that the tables depend on, two searches that differ in it alone, and in their verdicts. */

const protocol = smallProtocol({
  context: ({ links }) => ({ neighbours: links.map(({ to }) => to), log: '', done: false }),
  entry: enqueueActions(({ context, enqueue }) => {
    for (const to of context.id === '0' ? context.neighbours : [])
      for (const type of ['A', 'B']) enqueue.emit(send(to, { type }));
  }),
  on: {
    '*': {
      guard: ({ event }) => event.from,
      actions: assign({ log: ({ context, event }) => context.log + event.type }),
    },
  },
  after: { 1: {}, 5: finish },
});

const inOrder = property('atRest', (network) => network.view('1').log === 'AB', ['log']);
const neverDone = property('always', (network) => !isDone('1')(network));
const linked = (b) => ({ nodes: ['0', '1', '2'].map((id) => ({ id })), links: [{ a: '0', b }] });

const search = ([options, { properties }], table) =>
  exhaustiveSearch(smallNetwork(protocol, options), properties, { table });

test.each([
  ['the order on links', [{}, inOrder], [{ order: 'unordered' }, inOrder]],
  [
    'reliable links',
    [{ faults: { loss: 1 }, link: () => ({ reliable: true }) }, inOrder],
    [{ faults: { loss: 1 } }, inOrder],
  ],
  ["a node's neighbours", [{ topology: linked('1') }, inOrder], [{ topology: linked('2') }, inOrder]],
  ['the horizon', [{ horizon: 4 }, neverDone], [{ horizon: 6 }, neverDone]],
  ['what a property reads', [{}, property('always', () => true, ['log'])], [{}, neverDone]],
  ['the kind of a property', [{}, property('atRest', () => true)], [{}, neverDone]],
])('searches that share their tables may differ in %s', async (_title, proved, violated) => {
  for (const searches of [
    [proved, violated],
    [violated, proved],
  ]) {
    const table = new MachineTable(protocol);
    for (const given of searches)
      expect((await search(given, table)).decisions[0].verdict).toBe(given === proved ? 'proved' : 'violated');
  }
});
