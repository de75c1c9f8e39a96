import { expect, test } from 'vitest';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { LimitReached } from '../../src/search/limits.js';
import { expectRunsReplay } from '../generated/seeded.js';
import { ANYTHING } from '../kit/small-protocol.js';
import { lanesFrom, smallNetwork, ticking } from './small-search.js';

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
