import { describe, expect, test } from 'vitest';
import { assign, createMachine, emit, fromPromise, raise, sendTo, spawnChild } from 'xstate';
import { check } from '../../src/campaign/check.js';
import { broadcast, choose, send } from '../../src/model/index.js';
import { ANYTHING, smallProtocol } from '../kit/small-protocol.js';

const onPing = (transition, rest) =>
  smallProtocol(
    {
      context: { list: [], map: new Map(), count: 0 },
      entry: emit(broadcast({ type: 'PING', hops: [1] })),
      on: { PING: transition },
    },
    rest,
  );

let outside = 0;
const { random } = Math;
const circular = {};
circular.self = circular;

describe.each(['exhaustive', 'random'])('in %s mode a model is refused if it', (mode) => {
  test.each([
    ['throws', assign(() => JSON.parse('{')), /JSON/],
    ['sends to a non-neighbour', emit(send('9', { type: 'PONG' })), /sends PONG to "9", which is not its neighbour/],
    ['sends to a list', emit(send(['0'], { type: 'PONG' })), /sends PONG to an object/],
    ['pushes to an array of its context', assign(({ context }) => ({ count: context.list.push(1) })), /mutates/],
    ['sets in a Map of its context', assign(({ context }) => ({ map: context.map.set(1, 1) })), /mutates/],
    ['mutates its context in a plain action', ({ context }) => context.count++, /mutates/],
    ['mutates an event', ({ event }) => event.hops.pop(), /mutates/],
    ['reads Date.now', assign(() => ({ count: Date.now() })), /reads the clock/],
    ['makes a Date', assign(() => ({ count: new Date().getDay() })), /reads the clock/],
    ['reads performance.now', assign(() => ({ count: performance.now() })), /reads the clock/],
    ['calls Math.random', assign(() => ({ count: Math.random() })), /random number/],
    ['calls a Math.random that it kept', assign(() => ({ count: random() })), /two results/],
    ['keeps state outside its context', assign(() => ({ count: outside++ })), /two results/],
    ['keeps a function', assign({ list: () => [() => 1] }), /context.list.0 is a function/],
    ['keeps a class instance', assign({ list: () => [new URL('a:b')] }), /an instance of URL/],
    ['keeps a cycle', assign({ list: () => circular }), /circular/],
    ['spawns in assign', assign(({ spawn }) => ({ count: spawn(createMachine({})) })), /spawns/],
    ['spawns a child', spawnChild(createMachine({})), /spawns/],
    ['uses sendTo', sendTo(({ self }) => self, { type: 'X' }), /sendTo/],
    ['names a missing action', 'typo', /"typo" has no implementation/],
    ['emits a bare message', emit({ type: 'PONG' }), /Wrap a message in send/],
    ['chooses among nothing', emit(choose('PICK', [])), /no options/],
    ['chooses from a text', emit(choose('PICK', 'ab')), /an array of options/],
    [
      'leaves an id out of a broadcast without an array',
      emit(broadcast({ type: 'PONG' }, { except: '10' })),
      /not an array/,
    ],
    ['sets a running timer', [1, 2].map((delay) => raise({ type: 'T' }, { id: 't', delay })), /Cancel it first/],
    ['sets a timer to NaN', raise({ type: 'T' }, { delay: Number.NaN }), /is NaN/],
  ])('%s', async (_title, actions, cause) => {
    const error = await check(onPing({ actions }), { mode, topology: 'line:2' }).catch((thrown) => thrown);
    expect(error.name).toBe('ModelError');
    expect(error.message).toMatch(/node [01], on PING hops=\[1\] from [01]: /);
    expect(error.message).toMatch(cause);
  });
});

test.each([
  ['throws at boot', () => smallProtocol({ context: (input) => input.missing.field }), /node 0, at boot: Cannot read/],
  ['throws in a guard', () => onPing({ guard: ({ event }) => event.missing.field }), /on PING .*Cannot read/],
  ['invokes', () => smallProtocol({ invoke: { src: fromPromise(async () => 1) } }), /uses invoke/],
  [
    'loops without an event',
    () => smallProtocol({ initial: 'a', states: { a: { always: 'b' }, b: { always: 'a' } } }),
    /never end/,
  ],
  [
    'has a property that returns nothing',
    () => onPing({}, { properties: [{ ...ANYTHING, check() {} }] }),
    /"anything".*returned undefined/,
  ],
  [
    'has a property that reads an unlisted field',
    () => onPing({}, { properties: [{ ...ANYTHING, reads: ['list'], check: (network) => !network.view('0').count }] }),
    /"count".*does not list/,
  ],
  [
    'has a property that reads a missing field',
    () => onPing({}, { properties: [{ ...ANYTHING, reads: ['routes'] }] }),
    /which the view lacks/,
  ],
  [
    'has a property of no known kind',
    () => onPing({}, { properties: [{ ...ANYTHING, kind: 'atrest' }] }),
    /Did you mean "atRest"/,
  ],
  [
    'reads an address that it says it ignores',
    () => smallProtocol({ context: ({ address }) => ({ address }) }, { addresses: 'ignored' }),
    /input.address/,
  ],
  [
    'has a request after its horizon',
    () => onPing({}, { scenario: { horizon: 5, requests: () => [{ at: 5, node: '0', event: { type: 'X' } }] } }),
    /would never be made/,
  ],
])('a model is refused if it %s', async (_title, make, cause) => {
  await expect(async () => check(make())).rejects.toThrow(cause);
});

test('the clock and the random generator work again after a model has been refused', async () => {
  await expect(check(onPing({ actions: () => Date.now() }))).rejects.toThrow(/clock/);
  expect([Date.now() > 0, Math.random, performance.now() > 0]).toEqual([true, random, true]);
});

describe('a false claim of staleness is refused', () => {
  const count = assign({ count: 1 });
  test.each([
    ['changes the context', { actions: count }],
    ['sends', { actions: emit(broadcast({ type: 'PONG' })) }],
    ['sets a timer', { actions: raise({ type: 'T' }, { delay: 1 }) }],
  ])('if the message %s', async (_title, transition) => {
    const protocol = onPing(transition, { stale: () => true });
    await expect(check(protocol)).rejects.toThrow(/calls this message stale, but it has an effect/);
    expect((await check(protocol, { reduce: false })).properties[0].verdict).toBe('proved');
  });

  /** PING does nothing until two other events have come, which it could have waited for. */
  const waking = (stale, delay, scenario) =>
    smallProtocol(
      {
        entry: emit(broadcast({ type: 'PING' })),
        initial: 'asleep',
        states: {
          asleep: { after: { [delay]: 'stirring' } },
          stirring: { after: { 0: 'awake' } },
          awake: { on: { PING: { actions: count } } },
        },
      },
      { stale, scenario },
    );

  test('if it stops being stale in a later state', async () => {
    await expect(check(waking(({ value }) => value !== 'awake', 0))).rejects.toThrow(
      /is no longer stale in state awake/,
    );
  });

  test('if it has an effect in a later state', async () => {
    await expect(check(waking(() => true, 0))).rejects.toThrow(/has an effect in state awake/);
  });

  test('if it matters after the clock has moved, but only where a message can be late', async () => {
    const stale = ({ value }) => value !== 'awake';
    expect((await check(waking(stale, 5))).properties[0].verdict).toBe('proved');
    await expect(check(waking(stale, 5), { faults: { late: 1 } })).rejects.toThrow(/no longer stale/);
  });
});

test('a reboot voids a claim of staleness', async () => {
  const protocol = smallProtocol(
    {
      context: ({ rebooted }) => ({ rebooted, heard: false }),
      entry: emit(broadcast({ type: 'PING' })),
      on: { PING: { guard: ({ context }) => context.rebooted, actions: assign({ heard: true }) } },
    },
    {
      stale: ({ context }) => !context.rebooted,
      properties: [{ ...ANYTHING, check: (network) => !network.view('0').heard }],
    },
  );
  expect((await check(protocol, { faults: { reboot: 1 } })).properties[0].verdict).toBe('violated');
});

test.each([
  [{ node: '0', change: 'crashed' }, /"crashed", but that of a node is one of crash, reboot/],
  [{ link: ['0', '1'], change: 'down' }, /"down", but that of a link is one of link-down/],
])('the request %j is refused', async (request, cause) => {
  await expect(check(smallProtocol({}, { scenario: { requests: () => [request] } }))).rejects.toThrow(cause);
});

const pair = [{ id: 'A' }, { id: 'B' }];

test.each([
  [{ nodes: pair, links: [{ a: 'A', b: 'C' }] }, /link A-C, but no node "C"/],
  [{ nodes: pair, links: [{ a: 'A', b: 'A' }] }, /to itself/],
  [
    {
      nodes: pair,
      links: [
        { a: 'A', b: 'B' },
        { a: 'B', b: 'A' },
      ],
    },
    /link B-A twice/,
  ],
  [{ nodes: pair, links: [{ source: 'A', target: 'B' }] }, /needs `a` and `b` in link 1/],
  [{ nodes: [...pair, { id: 'A' }], links: [] }, /node "A" twice/],
  [{ nodes: ['A'], links: [] }, /no `id` in node 1/],
  [{ nodes: pair, edges: [] }, /needs the arrays/],
  [{ nodes: [], links: [] }, /has no node/],
])('the topology %j is refused', async (topology, cause) => {
  await expect(check(smallProtocol({}), { topology })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(cause),
  });
});
