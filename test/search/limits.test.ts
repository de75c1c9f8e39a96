import { expect, test } from 'vitest';
import { assign, emit, enqueueActions } from 'xstate';
import { check } from '../../src/campaign/check.js';
import { broadcast, choose } from '../../src/model/index.js';
import { ANYTHING, smallProtocol, verdictsOf } from '../kit/small-protocol.js';

const ticking = (actions, rest) =>
  smallProtocol(
    {
      context: { table: { sn: 0 }, seen: [] },
      initial: 'on',
      states: { on: { after: { 1: { target: 'on', reenter: true, actions } } } },
    },
    rest,
  );
const counting = (rest) => ticking(assign({ table: ({ context }) => ({ sn: context.table.sn + 1 }) }), rest);

test('a search that is cut off proves nothing, and keeps the violations and witnesses that it has', async () => {
  const below = (limit) => (network) => network.view('0').table.sn < limit;
  const properties = [
    ANYTHING,
    { name: 'early', kind: 'always', summary: '', check: below(3) },
    { name: 'late', kind: 'always', summary: '', check: below(1e6) },
    { name: 'rest', kind: 'atRest', summary: '', check: () => true },
    { name: 'step', kind: 'step', summary: '', check: () => true },
    { name: 'met', kind: 'sometimes', summary: '', check: below(1) },
    { name: 'unmet', kind: 'sometimes', summary: '', check: below(0) },
    { name: 'goal', kind: 'eventually', summary: '', goal: below(0) },
  ];
  const verdicts = await verdictsOf(counting({ properties }), { maxStates: 200 });
  expect(Object.entries(verdicts).filter(([, verdict]) => verdict !== 'inconclusive')).toEqual([
    ['early', 'violated'],
    ['met', 'proved'],
  ]);
});

test.each([
  ['states', { maxStates: 100 }, /--max-states/],
  ['time', { maxSeconds: 0.01 }, /--max-time/],
  ['memory', { maxMemory: 1 }, /--max-memory/],
  ['interrupt', { signal: AbortSignal.abort() }, /interrupted/],
])('the limit on %s is named, with what to try', async (limit, options, reason) => {
  const { stats, properties } = await check(counting(), options);
  expect([stats.limit, stats.complete]).toEqual([limit, false]);
  expect(properties[0].reason).toMatch(reason);
});

test.each([
  ['a counter', counting(), /What grows: context.table.sn of node [01] has taken at least \d+ values/],
  [
    'a list',
    ticking(assign({ seen: ({ context }) => [...context.seen, 0] })),
    /What grows: context.seen of node [01] has held \d+ items/,
  ],
  [
    'a queue',
    smallProtocol({
      entry: emit(broadcast({ type: 'ECHO' })),
      on: { ECHO: { actions: [emit(broadcast({ type: 'ECHO' })), emit(broadcast({ type: 'ECHO' }))] } },
    }),
    /What grows: the queue of link [01] → [01] has held \d+ messages \(ECHO\)/,
  ],
  [
    'a message',
    smallProtocol({
      entry: emit(broadcast({ type: 'ECHO', hops: 0 })),
      on: { ECHO: { actions: emit(({ event }) => broadcast({ type: 'ECHO', hops: event.hops + 1 })) } },
    }),
    /What grows: the message field ECHO.hops/,
  ],
])('the report says that %s grows', async (_title, protocol, note) => {
  expect((await check(protocol, { maxStates: 8000 })).notes.join('\n')).toMatch(note);
});

test('the report says so when nothing grows but the interleavings', async () => {
  expect((await check('flood', { topology: 'grid:3x3', reduce: false, maxStates: 2000 })).notes[0]).toMatch(
    /Nothing looks unbounded/,
  );
});

test('a context that doubles at each step ends the search, not the process', async () => {
  const doubling = ticking(assign({ seen: ({ context }) => [0, ...context.seen, ...context.seen] }));
  expect((await check(doubling, { topology: 'line:1' })).stats.limit).toBe('memory');
});

test('coverage names the states, transitions, premises and faults that no run had', async () => {
  const protocol = smallProtocol(
    { initial: 'idle', states: { idle: { after: { 1: 'busy' }, on: { NEVER: 'lost' } }, busy: {}, lost: {} } },
    { properties: [{ ...ANYTHING, when: () => false }] },
  );
  expect((await check(protocol, { faults: { loss: 1, crash: 1 } })).uncovered).toEqual({
    states: ['lost'],
    transitions: ['idle: NEVER → lost'],
    premises: ['anything'],
    faults: ['loss'],
  });
});

test('a limit that strikes in the middle of a step leaves the violations found before it', async () => {
  const protocol = smallProtocol(
    {
      context: { heard: 0, log: '' },
      entry: emit(broadcast({ type: 'ECHO' })),
      on: {
        ECHO: {
          actions: [
            assign(({ context: { id, heard } }) => ({
              heard: heard + 1,
              log: 'x'.repeat(id === '0' && heard === 1 ? 2e6 : 0),
            })),
            emit(broadcast({ type: 'ECHO' })),
          ],
        },
      },
    },
    { properties: [ANYTHING, { ...ANYTHING, name: 'quiet', check: (network) => network.view('1').heard === 0 }] },
  );
  const { stats, properties } = await check(protocol, { reduce: false });
  expect([stats.limit, properties[1].counterexample.steps.length]).toEqual(['memory', 1]);
});

test.each([
  ['memory', { maxMemory: 1 }],
  ['time', { maxSeconds: 0.001 }],
])('the limit on %s holds within one state of a large network', async (limit, given) => {
  const options = { mode: 'exhaustive', topology: 'grid:25x25', faults: { 'link-down': 1 }, ...given };
  expect((await check('flood', options)).stats).toMatchObject({ limit, states: 1, transitions: 0 });
});

test('a network that never comes to rest has not exercised its atRest properties', async () => {
  const restless = ticking([], { properties: [{ ...ANYTHING, kind: 'atRest', check: () => false }] });
  expect((await check(restless)).uncovered.premises).toEqual(['anything']);
});

test('silent steps that never end do not keep an early violation from being found', async () => {
  const spin = emit(choose('SPIN', [0]));
  const protocol = smallProtocol(
    {
      context: { turns: 0 },
      entry: spin,
      on: { SPIN: { actions: [assign({ turns: ({ context }) => context.turns + 1 }), spin] } },
    },
    { properties: [{ ...ANYTHING, check: (network) => network.view('0').turns < 3 }] },
  );
  const { properties, stats } = await check(protocol, { topology: 'line:1' });
  expect(properties[0].counterexample.steps).toHaveLength(3);
  expect(stats.xstateCalls).toBeLessThan(200);
});

test('a hub with too many silent steps for one bundle is searched step by step', async () => {
  const protocol = smallProtocol({
    context: { heard: [] },
    entry: enqueueActions(({ context, enqueue }) => context.id !== '0' && enqueue.emit(broadcast({ type: 'HELLO' }))),
    on: { HELLO: { actions: assign({ heard: ({ context, event }) => [...context.heard, event.from].sort() }) } },
  });
  const states = async (topology) => (await check(protocol, { topology, mode: 'exhaustive' })).stats.states;
  expect([await states('star:6'), await states('star:11')]).toEqual([1, 2 ** 10]);
});
