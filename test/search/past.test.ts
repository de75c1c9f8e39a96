import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { LimitReached } from '../../src/search/limits.js';
import { expectRunsReplay } from '../generated/seeded.js';
import { ANYTHING, smallProtocol } from '../kit/small-protocol.js';
import { lanesFrom, smallNetwork } from './small-search.js';

/** Each node counts the milliseconds, modulo `period`. */
const ticking = (period, properties = [ANYTHING]) => {
  const actions = assign({ ticks: ({ context }) => (context.ticks + 1) % period });
  const on = { after: { 1: { target: 'on', reenter: true, actions } } };
  return smallProtocol({ context: { ticks: 0 }, initial: 'on', states: { on } }, { properties });
};

test.each([1, 2])('nothing on a cycle is forgotten (lanes: %i)', async (lanes) => {
  const network = smallNetwork(ticking(400), { topology: 'line:1' });
  const options = { reduce: false, smallTable: 0, maxStates: 2000, ...lanesFrom(0, lanes) };
  expect((await exhaustiveSearch(network, [ANYTHING], options)).stats).toMatchObject({ complete: true, states: 800 });
});

test('a lane that joins late keeps its copies while they can be reached', async () => {
  const count = assign({ ticks: ({ context }) => (context.ticks + 1) % 1500 });
  const states = {
    waiting: { after: { 1: 'later' } },
    later: { after: { 1: 'spinning' } },
    spinning: { after: { 0: { target: 'spinning', reenter: true, actions: count } } },
  };
  const protocol = smallProtocol({ context: { ticks: 0 }, initial: 'waiting', states });
  const network = smallNetwork(protocol, { topology: 'line:1', horizon: 10 });
  const search = (more) => exhaustiveSearch(network, [ANYTHING], { reduce: false, smallTable: 0, ...more });
  const { stats } = await search();
  expect(stats.states).toBeGreaterThan(1500);
  expect((await search(lanesFrom(300, 2))).stats).toMatchObject({ complete: true, threads: 2, states: stats.states });
});

test('the states of an early counterexample stay while later ones are forgotten', async () => {
  const early = { ...ANYTHING, name: 'early', reads: ['ticks'], check: (network) => network.view('0').ticks < 2 };
  const protocol = ticking(3, [{ ...ANYTHING, reads: [] }, early]);
  const network = smallNetwork(protocol, { topology: 'line:8', horizon: 400 });
  const search = (smallTable) => exhaustiveSearch(network, protocol.properties, { reduce: false, smallTable });
  const [whole, forgetful] = [await search(Infinity), await search(2 ** 12)];
  expect(forgetful.stats.storeBytes).toBeLessThan(whole.stats.storeBytes / 2);
  expect(forgetful.decisions.map(({ verdict }) => verdict)).toEqual(['proved', 'violated']);
  expectRunsReplay(network, forgetful);
});

test('a limit that strikes while lanes join leaves the counterexample that was found before', async () => {
  const early = { ...ANYTHING, name: 'early', reads: ['ticks'], check: (network) => network.view('0').ticks < 2 };
  const protocol = ticking(9, [ANYTHING, early]);
  const network = smallNetwork(protocol);
  const failing = {
    lanes: 2,
    shared: true,
    start: () => {
      throw new LimitReached('memory');
    },
  };
  const crew = (depth) => (depth === 12 ? failing : undefined);
  const { decisions, stats } = await exhaustiveSearch(network, protocol.properties, { reduce: false, crew });
  expect([stats.limit, ...decisions.map(({ verdict }) => verdict)]).toEqual(['memory', 'inconclusive', 'violated']);
  expectRunsReplay(network, { decisions });
});

test.each([2, 3, 5, 8])('a cycle that leads back to before %i lanes joined is still a cycle', async (lanes) => {
  const never = { name: 'never', kind: 'eventually', summary: '', goal: () => false };
  const network = smallNetwork(ticking(20, [never]), { topology: 'line:2' });
  const result = await exhaustiveSearch(network, [never], { reduce: false, ...lanesFrom(30, lanes) });
  expect([result.stats.threads, result.decisions[0].verdict]).toEqual([lanes, 'violated']);
  expectRunsReplay(network, result);
});
