import { expect, test } from 'vitest';
import { assign, emit, enqueueActions } from 'xstate';
import { check } from '../../src/campaign/check.js';
import { sweep } from '../../src/campaign/sweep/sweep.js';
import { choose, send } from '../../src/model/index.js';
import { smallProtocol, verdictsOf } from '../kit/small-protocol.js';

const neverFirst = ['voice', 'video'].map((name) => ({
  name,
  kind: 'always',
  summary: '',
  reads: ['first'],
  check: (network) => network.view('0').first !== name,
}));
const BOTH = { voice: 'violated', video: 'violated' };

/** Node 0 is asked for two flows in either order, and later serves the one that it lists first. */
const serving = (empty, add, list, rest) =>
  smallProtocol(
    {
      context: { flows: empty, first: null },
      on: { ASK: { actions: assign({ flows: ({ context, event }) => add(context.flows, event.flow) }) } },
      after: { 1: { actions: assign({ first: ({ context }) => list(context.flows)[0] }) } },
    },
    {
      properties: neverFirst,
      scenario: { requests: () => ['voice', 'video'].map((flow) => ({ node: '0', event: { type: 'ASK', flow } })) },
      ...rest,
    },
  );
const inSet = (rest) =>
  serving(
    new Set(),
    (flows, flow) => new Set([...flows, flow]),
    (flows) => [...flows],
    rest,
  );

test('the order of keys is noticed even if they look like the names of fields', async () => {
  expect(await verdictsOf(serving({}, (flows, flow) => ({ ...flows, [flow]: 1 }), Object.keys))).toEqual(BOTH);
});

test('order keeps counting in the later cases of a sweep', async () => {
  const { properties } = await sweep(inSet(), { nodes: 3 });
  expect(properties.map(({ cases }) => cases)).toEqual(Array(2).fill({ proved: 0, violated: 5, inconclusive: 0 }));
});

test('order keeps counting in the search for a shorter counterexample', async () => {
  const { properties } = await check(inSet({ stale: () => false }));
  expect(properties.map(({ verdict, shortest }) => [verdict, shortest])).toEqual(Array(2).fill(['violated', true]));
});

test('a later order is tried on every event that the first one has met', async () => {
  const add = (flow) => assign({ flows: ({ context }) => new Set([...context.flows, flow]) });
  const ask = (type, at) => ({ node: '0', at, event: { type } });
  const protocol = smallProtocol(
    {
      context: { flows: new Set(), first: null },
      entry: emit(choose('WHEN', ['early', 'late'])),
      initial: 'empty',
      states: {
        empty: {
          on: {
            WHEN: [
              { guard: ({ event }) => event.choice === 'early', target: 'full', actions: [add('voice'), add('video')] },
              { target: 'waiting' },
            ],
          },
        },
        waiting: { on: { FILL: { target: 'full', actions: [add('video'), add('voice')] } } },
        full: { on: { SERVE: { actions: assign({ first: ({ context }) => [...context.flows][0] }) } } },
      },
    },
    {
      properties: neverFirst,
      scenario: { requests: () => [ask('SERVE', 1), ask('PING', 1), ask('FILL', 2), ask('SERVE', 3)] },
    },
  );
  expect(await verdictsOf(protocol, { topology: 'line:1' })).toEqual(BOTH);
});

test('the order within an option of a choice is noticed', async () => {
  const protocol = smallProtocol(
    {
      context: { first: null },
      entry: emit(
        choose('LIST', [
          ['voice', 'video'],
          ['video', 'voice'],
        ]),
      ),
      on: {
        LIST: { actions: emit(({ event }) => choose('PICK', [new Set(event.choice)])) },
        PICK: { actions: assign({ first: ({ event }) => [...event.choice][0] }) },
      },
    },
    { properties: neverFirst },
  );
  expect(await verdictsOf(protocol, { topology: 'line:1' })).toEqual(BOTH);
});

test('a claim of staleness that is false in one order only is refused', async () => {
  const protocol = smallProtocol(
    {
      context: { flows: new Set(), first: null },
      entry: enqueueActions(({ context, enqueue }) => context.id === '1' && enqueue.emit(send('0', { type: 'POLL' }))),
      on: {
        ASK: { actions: assign({ flows: ({ context, event }) => new Set([...context.flows, event.flow]) }) },
        POLL: { guard: ({ context }) => [...context.flows][1] === 'voice', actions: assign({ first: 'video' }) },
      },
    },
    {
      properties: neverFirst,
      stale: () => true,
      scenario: { requests: () => ['voice', 'video'].map((flow) => ({ node: '0', event: { type: 'ASK', flow } })) },
    },
  );
  expect((await verdictsOf(protocol, { reduce: false })).video).toBe('violated');
  await expect(check(protocol)).rejects.toThrow(/calls this message stale, but it has an effect/);
});

test('so is one whose false order shows only on the way to the last verdict', async () => {
  const ask = (flow, at) => ({ node: '0', at, event: { type: 'ASK', flow } });
  const flows = (...names) => assign({ flows: () => new Set(names) });
  const protocol = smallProtocol(
    {
      context: { flows: new Set(['voice', 'video']), first: null, turned: false },
      entry: enqueueActions(({ context, enqueue }) => context.id === '1' && enqueue.emit(send('0', { type: 'POLL' }))),
      on: {
        ASK: [
          { guard: ({ event }) => event.flow === 'turn', actions: flows('video', 'voice') },
          { actions: assign({ turned: true, flows: () => new Set() }) },
        ],
        POLL: { guard: ({ context }) => [...context.flows][1] === 'voice', actions: assign({ first: 'video' }) },
      },
    },
    {
      properties: [{ ...neverFirst[0], reads: ['turned'], check: (network) => !network.view('0').turned }],
      stale: () => true,
      scenario: { requests: () => [ask('turn', 0), ask('end', 1), ask('end', 2), ask('end', 3)] },
    },
  );
  await expect(check(protocol)).rejects.toThrow(/calls this message stale, but it has an effect/);
});
