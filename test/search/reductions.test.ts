import { describe, test } from 'vitest';
import { assign, emit, enqueueActions } from 'xstate';
import { broadcast, choose, send } from '../../src/model/index.js';
import { smallProtocol } from '../kit/small-protocol.js';
import {
  at,
  dueAt,
  expectVerdictEachWay,
  finish,
  isDone,
  NO_REDUCTIONS,
  notDone,
  property,
  smallNetwork,
} from './small-search.js';

/* For each condition of a reduction, the smallest model whose verdict rests on it. */

/** One reduction can mask a fault in another, so each also runs alone. */
const EVERY_WAY = [false, true, ...Object.keys(NO_REDUCTIONS).map((name) => ({ ...NO_REDUCTIONS, [name]: true }))];

const expectVerdict = (verdict, protocol, options, ways = EVERY_WAY) =>
  expectVerdictEachWay(verdict, smallNetwork(protocol, options), ways);

const M = { type: 'M' };
const context = { done: false };
const down = () => ({ down: true });

describe('partial order', () => {
  const spinning = {
    context,
    entry: [at('0', choose('SPIN', [0])), at('1', choose('END', [0]))],
    on: { SPIN: { actions: emit(choose('SPIN', [0])) }, END: finish },
  };

  test('a node that goes round for ever does not hide the steps of another', () =>
    expectVerdict('proved', smallProtocol(spinning, property('sometimes', isDone('1')))));

  test('a fair cycle is found although steps were left out', () => {
    const chart = { ...spinning, entry: [at('0', choose('UNSEEN', [0])), at('1', choose('SPIN', [0]))] };
    return expectVerdict('violated', smallProtocol(chart, property('eventually', isDone('1'))));
  });

  test('steps that a property sees are taken in both orders', () => {
    const chart = { context, entry: emit(choose('END', [0])), on: { END: finish } };
    const secondOnly = (network) => isDone('1')(network) && !isDone('0')(network);
    return expectVerdict('proved', smallProtocol(chart, property('sometimes', secondOnly)));
  });

  test('a node that may fall quiet is not made to send', () => {
    const sends = { guard: ({ event }) => event.choice, actions: [finish.actions, emit(broadcast(M))] };
    const chart = { context, entry: emit(choose('SEND', [false, true])), on: { SEND: sends } };
    const notSecondOnly = (network) => isDone('0')(network) || !isDone('1')(network);
    return expectVerdict('violated', smallProtocol(chart, property('atRest', notSecondOnly)), { link: down });
  });

  /** Node 0 hears a first message and a later one from node 1, and logs them with its own timer. */
  const logging = (log) =>
    smallProtocol(
      {
        context: { log: '' },
        entry: [at('1', send('0', { type: 'FIRST' })), dueAt('0', '1')],
        on: {
          '*': {
            actions: enqueueActions(({ context, event, enqueue }) => {
              enqueue.assign({ log: `${context.log} ${event.type}`.trim() });
              if (event.type === 'NOW') enqueue.emit(broadcast({ type: 'LATER' }));
            }),
          },
        },
      },
      property('atRest', (network) => network.view('0').log !== log, ['log']),
    );

  test('a channel that silent steps can empty still waits for its sender', () =>
    expectVerdict('violated', logging('FIRST LATER NOW')));

  test('an unordered channel waits for its sender although it holds a message', () =>
    expectVerdict('violated', logging('LATER FIRST NOW'), { order: 'unordered' }));

  /** The last node's message runs down the line, unless a node's own timer comes first. It is to reach the first. */
  const relay = (...ids) =>
    smallProtocol(
      {
        context,
        entry: dueAt(...ids),
        initial: 'waiting',
        states: {
          waiting: {
            on: {
              NOW: [
                { guard: ({ context }) => context.id === ids.at(-1), actions: emit(broadcast(M)) },
                { guard: ({ context }) => context.id === ids[0], target: 'deaf' },
                { target: 'deaf', ...finish },
              ],
              M: [
                { guard: ({ context }) => context.id === ids[0], ...finish },
                { actions: emit(({ event }) => broadcast(M, { except: [event.from] })) },
              ],
            },
          },
          deaf: {},
        },
      },
      property('sometimes', isDone(ids[0])),
    );

  test('a node waits for the senders of a neighbour that a property sees', () =>
    expectVerdict('proved', relay('0', '1', '2'), { topology: 'line:3' }));

  test('nodes beyond the width of a bit mask are not taken for the first ones', () =>
    expectVerdict('proved', relay('32', '33'), { topology: 'line:34', link: (index) => ({ down: index < 32 }) }));

  /** Node 0 is done if its message has not come after 1 ms. Node 1 has a step of its own to take first. */
  const overdue = (scenario) =>
    smallProtocol(
      {
        context,
        entry: [at('1', send('0', M)), dueAt('1')],
        initial: 'waiting',
        states: { waiting: { on: { M: 'served' }, after: { 1: finish } }, served: {} },
      },
      { scenario, ...property('atRest', notDone('0')) },
    );

  test('a message is not delivered first while the clock may be late', () =>
    expectVerdict('violated', overdue(), { faults: { late: 1 } }));

  test('a message is not delivered first while its link is due to go down', () =>
    expectVerdict('violated', overdue({ requests: () => [{ link: ['0', '1'], change: 'link-down' }] })));
});

describe('silent steps', () => {
  test("a step property sees a request's step", () => {
    const scenario = { requests: () => [{ node: '0', event: { type: 'GO' } }] };
    const rest = { scenario, ...property('step', () => false) };
    return expectVerdict('violated', smallProtocol({ context, on: { GO: finish } }, rest));
  });

  test.each(['link-down', 'degrade', 'crash'])('a step property sees the fault %s', (fault) => {
    const rest = property('step', () => false);
    return expectVerdict('violated', smallProtocol({ context }, rest), { faults: { [fault]: 1 } });
  });

  test('a node that goes round silently outlasts a fault of its link', () => {
    const turn = (target) => ({ entry: emit(choose('SPIN', [0])), on: { SPIN: target } });
    const chart = { context, initial: 'a', states: { a: turn('b'), b: turn('a') } };
    const rest = property('sometimes', (network) => network.link('0', '1') === undefined);
    return expectVerdict('proved', smallProtocol(chart, rest), { faults: { 'link-down': 1 } });
  });

  test('a state that another reaches only by sending is kept beside it', () => {
    const again = enqueueActions(({ event, enqueue }) => {
      enqueue.emit(send('1', M));
      if (event.choice) enqueue.emit(choose('AGAIN', [false]));
    });
    const chart = {
      context: { heard: 0 },
      entry: at('0', choose('AGAIN', [false, true])),
      on: { AGAIN: { actions: again }, M: { actions: assign({ heard: ({ context }) => context.heard + 1 }) } },
    };
    const rest = property('atRest', (network) => network.view('1').heard === 2, ['heard']);
    return expectVerdict('violated', smallProtocol(chart, rest));
  });

  test('a hub with too many orders of silent steps for one bundle still comes to rest', () => {
    const greet = enqueueActions(({ context, enqueue }) => context.id !== '0' && enqueue.emit(broadcast(M)));
    const protocol = smallProtocol({ context, entry: greet }, property('atRest', isDone('0')));
    return expectVerdict('violated', protocol, { topology: 'star:16' }, [true]);
  });

  test('a state with too many combinations of views is still judged', () => {
    const chart = { context, entry: emit(choose('END', [0])), on: { END: finish } };
    return expectVerdict('violated', smallProtocol(chart, property('always', notDone('0'))), { topology: 'line:20' });
  });
});

test.each([
  ['a budget', {}, { reboot: 1 }],
  ['a request', { requests: () => [{ node: '0', change: 'reboot' }] }, {}],
])('a stale message is kept while a reboot lies ahead by %s', (_title, scenario, faults) => {
  const chart = {
    context: ({ rebooted }) => ({ done: false, rebooted }),
    entry: enqueueActions(({ context, enqueue }) => {
      if (context.id === '1' && !context.rebooted) enqueue.emit(send('0', { type: 'OLD' }));
    }),
    on: { OLD: { guard: ({ context }) => context.rebooted, ...finish } },
  };
  const stale = ({ context }) => !context.rebooted;
  const protocol = smallProtocol(chart, { scenario, stale, ...property('sometimes', isDone('0')) });
  return expectVerdict('proved', protocol, { faults });
});
