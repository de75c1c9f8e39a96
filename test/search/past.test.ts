import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { expectRunsReplay } from '../generated/seeded.js';
import { ANYTHING, smallProtocol } from '../kit/small-protocol.js';
import { lanesFrom, smallNetwork, ticking } from './small-search.js';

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
