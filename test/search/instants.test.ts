import { afterEach, describe, expect, test, vi } from 'vitest';
import { assign, cancel, emit, enqueueActions, raise } from 'xstate';
import { choose, send } from '../../src/model/index.js';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { Starts } from '../../src/search/instants/starts.js';
import { expectRunsReplay } from '../generated/seeded.js';
import { smallProtocol } from '../kit/small-protocol.js';
import { at, expectVerdictEachWay, finish, isDone, notDone, property, smallNetwork } from './small-search.js';

/* For each condition of a leap over an instant, the smallest model whose verdict rests on it. */

const ALONE = { stale: true, partialOrder: false, farTimers: false, silentSteps: false, instants: true };
const M = { type: 'M' };
const when = (guard, ...actions) => ({ guard, actions });
const startTimer = raise({ type: 'NOW' }, { delay: 0, id: 'now' });

afterEach(() => vi.restoreAllMocks());

/** A millisecond after the boot, the ends of a line of three each send M to the middle. */
function round({ on, context, entry = [], messages = [M] }, { scenario, ...rest }, options) {
  const wake = enqueueActions(({ context, enqueue }) => {
    if (context.id !== '1') enqueue.raise({ type: 'WAKE' }, { delay: 1 });
  });
  const chart = {
    context: ({ rebooted }) => ({ done: false, heard: [], rebooted, ...context }),
    entry: [wake, ...entry],
    on: { WAKE: { actions: messages.map((message) => emit(send('1', message))) }, ...on },
  };
  const protocol = smallProtocol(chart, { scenario: { horizon: 10, ...scenario }, ...rest });
  return smallNetwork(protocol, { topology: 'line:3', ...options });
}

const search = (network, reduce) => exhaustiveSearch(network, network.protocol.properties, { reduce, largeSearch: 0 });

const expectVerdict = (verdict, network) =>
  expectVerdictEachWay(verdict, network, [false, ALONE, true], { largeSearch: 0 });

async function expectWrong(message, network) {
  for (const reduce of [ALONE, true]) await expect(search(network, reduce)).rejects.toThrow(message);
}

async function leapsOn(network) {
  const { mock } = vi.spyOn(Starts.prototype, 'addLeap');
  await search(network, ALONE);
  return [...new Set(mock.calls.map(([, { by }]) => ('place' in by ? 'twin' : 'only outcome')))];
}

const hear = assign({ heard: ({ context, event }) => [...context.heard, event.from].sort() });
const log = assign({ heard: ({ context, event }) => [...context.heard, event.from] });

/** A sample run has node 0's message first. */
const overtakes = ({ context, event }) => event.from === '2' && context.heard.length === 0;
const heardOtherThan = (text) => property('atRest', (network) => network.view('1').heard.join() !== text, ['heard']);
const endsNotDone = (id) => property('atRest', notDone(id));

function refuse() {
  throw new Error('out of turn');
}

describe('an only outcome', () => {
  test('is reached by a leap, and judged', async () => {
    const network = round({ on: { M: { actions: hear } } }, heardOtherThan('0,2'));
    await expectVerdict('violated', network);
    expect(await leapsOn(network)).toEqual(['only outcome']);
  });

  test.each([
    ['the state', { M: { actions: log } }, heardOtherThan('2,0')],
    [
      'an output',
      { M: [when(overtakes, hear, emit(send('0', { type: 'END' }))), { actions: hear }], END: finish },
      endsNotDone('0'),
    ],
    [
      'whether an event has an effect',
      { M: [when(overtakes, finish.actions), when(({ event }) => event.from === '0', hear)] },
      endsNotDone('1'),
    ],
    [
      'whether a timer is due in between',
      { M: [when(overtakes, hear, startTimer), { actions: [hear, cancel('now')] }], NOW: finish },
      endsNotDone('1'),
    ],
    [
      'what a property sees in between',
      { M: [when(overtakes, hear, finish.actions), { actions: [hear, assign({ done: false })] }] },
      property('always', notDone('1')),
    ],
    [
      'what a choice finds',
      {
        M: [when(({ event }) => event.from === '2', hear, emit(choose('PICK', [0]))), { actions: hear }],
        PICK: when(({ context }) => context.heard.length === 1, finish.actions),
      },
      endsNotDone('1'),
    ],
  ])('is none if the order decides %s', (_title, on, rest) => expectVerdict('violated', round({ on }, rest)));

  test('is none if a message can cancel a due timer', () => {
    const wait = enqueueActions(({ context, enqueue }) => {
      if (context.id === '1') enqueue.raise({ type: 'END' }, { delay: 1, id: 'end' });
    });
    const chart = { entry: [wait], on: { M: { actions: cancel('end') }, END: finish } };
    return expectVerdict('violated', round(chart, property('atRest', isDone('1'))));
  });

  test('is none if a message may be lost', () => {
    const network = round({ on: { M: { actions: hear } } }, heardOtherThan('2'), { faults: { loss: 1 } });
    return expectVerdict('violated', network);
  });

  test('is none if a link is due to go down', () => {
    const scenario = { requests: () => [{ at: 1, link: ['0', '1'], change: 'link-down' }] };
    return expectVerdict('violated', round({ on: { M: { actions: hear } } }, { scenario, ...heardOtherThan('2') }));
  });

  test('is none if a request can come last', () => {
    const scenario = { requests: () => [{ at: 1, node: '1', event: { type: 'ASK' } }] };
    const on = { M: { actions: hear }, ASK: when(({ context }) => context.heard.length === 2, finish.actions) };
    return expectVerdict('violated', round({ on }, { scenario, ...endsNotDone('1') }));
  });

  test('needs no order in which a reply comes before its cause', async () => {
    const on = {
      WAKE: { actions: [assign({ asked: true }), emit(send('1', M))] },
      M: { actions: emit(({ event }) => send(event.from, { type: 'REPLY' })) },
      REPLY: [when(({ context }) => context.asked, finish.actions), { actions: assign(refuse) }],
    };
    const network = round({ on }, property('atRest', isDone('0')));
    await expectVerdict('proved', network);
    expect(await leapsOn(network)).toEqual(['only outcome']);
  });

  test('blames no model for an order that FIFO links rule out', async () => {
    const early = ({ context, event }) => !context.heard.includes(event.from);
    const chart = { messages: [M, { type: 'N' }], on: { M: { actions: hear }, N: when(early, assign(refuse)) } };
    await expectVerdict('proved', round(chart, endsNotDone('1')));
    expect(await leapsOn(round(chart, endsNotDone('1')))).toEqual(['only outcome']);
    await expectWrong(/out of turn/, round(chart, endsNotDone('1'), { order: 'unordered' }));
  });

  test('blames no model for an order that FIFO links rule out across two steps', () => {
    const early = ({ context, event }) => !context.heard.includes(event.from);
    const on = {
      WAKE: { actions: [emit(send('1', M)), at('0', send('1', { type: 'ASK' }))] },
      ASK: { actions: emit(send('0', { type: 'REPLY' })) },
      REPLY: { actions: emit(send('1', { type: 'N' })) },
      M: { actions: hear },
      N: when(early, assign(refuse)),
    };
    return expectVerdict('proved', round({ on }, endsNotDone('1')));
  });

  test('covers the transitions of every order', async () => {
    const network = round({ on: { M: [when(overtakes, hear), { actions: hear }] } }, endsNotDone('1'));
    expect(await leapsOn(network)).toEqual(['only outcome']);
    expect((await search(network, ALONE)).uncovered.transitions).toEqual([]);
  });

  test('does not hide a step that gives two results', () => {
    let outside = 0;
    // It shows once only, as it may when only a sample of the steps runs twice.
    const on = { M: { actions: assign({ count: () => Math.min(outside++, 1) }) } };
    return expect(search(round({ on }, endsNotDone('1')), ALONE)).rejects.toThrow(/two results/);
  });

  test('leaves a trace across thousands of leaps', async () => {
    const again = raise({ type: 'WAKE' }, { delay: 1 });
    const on = { WAKE: { actions: [assign({ done: ({ context }) => !context.done }), again, emit(send('1', M))] } };
    const network = round({ on }, { scenario: { horizon: 6000 }, ...property('atRest', () => false) });
    const { decisions } = await search(network, ALONE);
    expect(decisions[0].run.steps).toHaveLength(4 * 5999 + 5999);
  });
});

describe.each([0, 1])('a twin, where the secret %i is special,', (special) => {
  const isSpecial = ({ context }) => context.secret === special;
  const isSpecialFirst = (args) => isSpecial(args) && args.context.heard.length === 0;

  const draw = assign({ secret: ({ event }) => event.choice });

  /** The middle node draws a secret at the boot, which makes two entries. A fault budget leaves them no only outcome. */
  const twins = (on, rest, faults = { loss: 1 }) =>
    round(
      {
        context: { secret: null },
        entry: [enqueueActions(({ context, enqueue }) => context.rebooted || enqueue(at('1', choose('DRAW', [0, 1]))))],
        on: { DRAW: { actions: draw }, ...on },
      },
      rest,
      { faults },
    );

  test('keeps its own state through the leap', async () => {
    const holds = (network) => network.view('1').secret !== special || network.view('1').heard.join() !== '2,0';
    const logging = (check) => twins({ M: { actions: log } }, property('atRest', check, ['secret', 'heard']));
    await expectVerdict('violated', logging(holds));
    expect(await leapsOn(logging(() => true))).toEqual(['twin']);
  });

  const drawing = (...actions) => ({
    DRAW: [when(({ event }) => event.choice === special, draw, ...actions), { actions: draw }],
  });

  test('is none if it enters with another timer', () => {
    const on = {
      ...drawing(raise({ type: 'END' }, { delay: 1, id: 'end' })),
      M: { actions: [hear, cancel('end')] },
      END: finish,
    };
    const holds = (network) => !isDone('1')(network) || network.view('1').heard.length < 2;
    return expectVerdict('violated', twins(on, property('atRest', holds, ['done', 'heard'])));
  });

  test('is none if a property sees it enter otherwise', () => {
    const on = {
      ...drawing(finish.actions),
      M: { actions: [hear, assign({ done: false })] },
      WAKE: { actions: [finish.actions, emit(send('1', M))] },
    };
    const notAll = (network) => !network.nodes.every((id) => isDone(id)(network));
    return expectVerdict('violated', twins(on, property('always', notAll), { duplicate: 1 }));
  });

  test.each([
    [
      'sends more',
      { M: [when(isSpecial, hear, emit(send('0', { type: 'END' }))), { actions: hear }], END: finish },
      endsNotDone('0'),
    ],
    [
      'has a timer due in between',
      {
        M: [when(isSpecialFirst, hear, startTimer), { actions: [hear, cancel('now')] }],
        NOW: when(({ context }) => context.heard.length === 1, finish.actions),
      },
      property('atRest', (network) => !isDone('1')(network) || network.view('1').heard.length < 2, ['done', 'heard']),
    ],
    ['tells apart two orders', { M: [when(isSpecial, log), { actions: hear }] }, heardOtherThan('2,0')],
  ])('is none if it %s', (_title, on, rest) => expectVerdict('violated', twins(on, rest)));

  test('is none if a property sees it change in between', () => {
    const on = { M: [when(isSpecialFirst, hear, finish.actions), { actions: [hear, assign({ done: false })] }] };
    return expectVerdict('violated', twins(on, property('always', notDone('1')), { duplicate: 1 }));
  });

  test('is none if it answers a request otherwise', () => {
    const scenario = { requests: () => [{ at: 1, node: '1', event: { type: 'ASK' } }] };
    const on = { M: { actions: hear }, ASK: when(isSpecial, emit(send('0', { type: 'END' }))), END: finish };
    return expectVerdict('violated', twins(on, { scenario, ...endsNotDone('0') }));
  });

  test('is none if it minds a message that is stale to the other', () => {
    const stale = (snapshot) => snapshot.context.secret === 1 - special;
    return expectVerdict('violated', twins({ M: when(isSpecial, finish.actions) }, { stale, ...endsNotDone('1') }));
  });

  test('has its own stale claims verified', () => {
    const stale = ({ context }, { from }) => from === '2' && context.heard.length > 0;
    const on = { M: when((args) => isSpecial(args) || !stale(args, args.event), hear) };
    return expectWrong(/calls this message stale/, twins(on, { stale, ...endsNotDone('1') }));
  });

  test('is none if a node may reboot', () => {
    const scenario = { requests: () => [{ at: 1, node: '1', change: 'reboot' }] };
    const rest = { scenario, ...property('atRest', (network) => network.view('1').secret === null, ['secret']) };
    return expectVerdict('proved', twins({ M: { actions: hear } }, rest, {}));
  });

  test('is none if its links differ', () => {
    const on = { M: { actions: emit(choose('PICK', [0])) } };
    const holds = (network) => (network.link('0', '1') === undefined) !== (special === 0);
    const rest = { scenario: { faultWindow: { until: 0.5 } }, ...property('atRest', holds) };
    return expectVerdict(
      'violated',
      round({ on }, rest, { faults: { 'link-down': 1 }, link: (index) => ({ reliable: index > 0 }) }),
    );
  });
});

test('under a limit on states, an instant that never ends does not hide a later violation', async () => {
  const count = [assign({ count: ({ context }) => context.count + 1 }), emit(choose('AGAIN', [false, true]))];
  const chart = {
    context: { count: 0 },
    entry: [at('1', choose('AGAIN', [false, true]))],
    on: { AGAIN: when(({ event }) => event.choice, ...count), M: finish },
  };
  const network = round(chart, property('always', notDone('1')));
  const result = await exhaustiveSearch(network, network.protocol.properties, {
    reduce: ALONE,
    largeSearch: 0,
    maxStates: 500,
  });
  expect(result.decisions[0].verdict).toBe('violated');
  expectRunsReplay(network, result);
});
