import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { Starts } from '../../src/search/instants/starts.js';
import { networkOf, protocolSpecs, SAFETY } from '../generated/protocols.js';
import { expectRunsReplay, seeded, timeout } from '../generated/seeded.js';
import { shownTo } from '../generated/shown.js';
import { lanesFrom, NO_REDUCTIONS } from './small-search.js';

const ALONE = { ...NO_REDUCTIONS, instants: true };

/** Every search and every instant counts as large. */
const eager = (reduce) => ({ reduce, largeSearch: 0, maxStates: 20_000 });

const specs = (faulty) => protocolSpecs({ kinds: SAFETY, faulty, topologies: ['line:2', 'line:2', 'line:3'] });
const reductions = fc.noBias(fc.constantFrom(ALONE, { ...ALONE, stale: true }, true));

afterEach(() => vi.restoreAllMocks());

/** Returns a function that says whether both kinds of leap have been made often. */
function watchLeaps() {
  const { mock } = vi.spyOn(Starts.prototype, 'addLeap');
  const made = (twin) => mock.calls.filter(([, { by }]) => 'place' in by === twin).length;
  return () => Math.min(made(true), made(false)) > 20;
}

test.each([
  ['without faults', 0],
  ['with faults', 1],
])('instants hide nothing from a property, and show it nothing more: %s', { timeout }, async (_title, faulty) => {
  const leapt = watchLeaps();
  await fc.assert(
    fc.asyncProperty(
      specs(faulty),
      fc.noBias(fc.constantFrom('step', 'always', 'atRest', 'atRest')),
      fc.noBias(fc.constantFrom(['mark'], ['bit'], ['mark', 'bit'])),
      reductions,
      async (spec, kind, reads, reduce) => {
        const network = networkOf(spec, { rounds: true });
        const plain = await shownTo(kind, reads, network, { reduce: false });
        fc.pre(plain !== undefined);
        expect(await shownTo(kind, reads, network, eager(reduce))).toEqual(plain);
      },
    ),
    seeded(8, 150),
  );
  expect(leapt()).toBe(true);
});

test('instants keep every verdict, with runs that replay and the same counts on any lanes', { timeout }, async () => {
  const leapt = watchLeaps();
  const verdicts = ({ decisions }) => decisions.map(({ verdict }) => verdict);
  const counts = ({ stats: { states, transitions, restStates } }) => ({ states, transitions, restStates });
  await fc.assert(
    fc.asyncProperty(
      specs(0.4),
      reductions,
      fc.integer({ min: 2, max: 4 }),
      fc.nat(9),
      async (spec, reduce, lanes, tenths) => {
        const network = networkOf(spec, { rounds: true });
        const { properties } = network.protocol;
        const plain = await exhaustiveSearch(network, properties, { reduce: false, maxStates: 1500 });
        fc.pre(!plain.stats.limit);
        const one = await exhaustiveSearch(network, properties, eager(reduce));
        const { crew } = lanesFrom((one.stats.depth * tenths) / 10, lanes);
        const several = await exhaustiveSearch(network, properties, { ...eager(reduce), crew, smallTable: 0 });
        for (const result of [one, several]) {
          expect(verdicts(result)).toEqual(verdicts(plain));
          expectRunsReplay(network, result);
        }
        expect(counts(several)).toEqual(counts(one));
        if (reduce === ALONE && one.stats.complete && plain.stats.complete)
          expect(one.stats.restStates).toBe(plain.stats.restStates);
      },
    ),
    seeded(9, 200),
  );
  expect(leapt()).toBe(true);
});
