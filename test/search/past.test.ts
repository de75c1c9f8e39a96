import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { LocalCrew } from '../../src/search/lanes/crew.js';
import { expectRunsReplay } from '../generated/seeded.js';
import { ANYTHING, smallProtocol } from '../kit/small-protocol.js';
import { smallNetwork } from './small-search.js';

/** Each node counts the milliseconds, modulo `period`. */
const ticking = (period, properties = [ANYTHING]) => {
  const actions = assign({ ticks: ({ context }) => (context.ticks + 1) % period });
  const on = { after: { 1: { target: 'on', reenter: true, actions } } };
  return smallProtocol({ context: { ticks: 0 }, initial: 'on', states: { on } }, { properties });
};

test.each([1, 2])('nothing on a cycle is forgotten (lanes: %i)', async (lanes) => {
  const network = smallNetwork(ticking(400), { topology: 'line:1' });
  const options = { reduce: false, smallTable: 0, maxStates: 2000, crew: () => new LocalCrew(lanes) };
  expect((await exhaustiveSearch(network, [ANYTHING], options)).stats).toMatchObject({ complete: true, states: 800 });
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
