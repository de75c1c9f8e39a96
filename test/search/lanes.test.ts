import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ThreadCrew } from '../../dist/src/search/lanes/thread-crew.js';
import hqmr from '../../models/hqmr/index.js';
import { oneCase } from '../../src/campaign/one-case.js';
import { resolveSetup } from '../../src/campaign/setup.js';
import { Network } from '../../src/network/network.js';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { MachineTable } from '../../src/search/tables/machine-table.js';
import { replayRun } from '../../src/trace/replay.js';
import { networkOf, protocolSpecs, SAFETY } from '../generated/protocols.js';
import { expectRunsReplay, seeded, timeout } from '../generated/seeded.js';
import { meshcheck } from '../kit/command.js';
import { lanesFrom } from './small-search.js';

const outcome = ({ decisions, stats: { states, transitions, restStates, depth, complete }, uncovered }) => ({
  verdicts: decisions.map(({ verdict, found, run }) => [verdict, run?.cycleStart === undefined && found]),
  counts: { states, transitions, restStates, depth, complete },
  unseen: [uncovered.premises, uncovered.faults],
});

/** Holds the search that `other` makes against one on a single lane with fresh tables. It gets a number and one of the depths. */
async function expectSameOutcome(options, seed, other, runs = 100) {
  const numbers = fc.noBias(fc.tuple(fc.integer({ min: 2, max: 5 }), fc.nat(9)));
  await fc.assert(
    fc.asyncProperty(protocolSpecs(options), fc.boolean(), numbers, async (spec, reduce, [n, tenths]) => {
      const network = networkOf(spec);
      const alone = await exhaustiveSearch(network, network.protocol.properties, { reduce, maxStates: 2000 });
      fc.pre(!alone.stats.limit);
      const result = await exhaustiveSearch(network, network.protocol.properties, {
        reduce,
        ...(await other(network, reduce, n, Math.floor((alone.stats.depth * tenths) / 10))),
      });
      expect(outcome(result)).toEqual(outcome(alone));
      expectRunsReplay(network, result);
    }),
    seeded(seed, runs),
  );
}

test.each([
  ['any property', {}],
  ['safety', { kinds: SAFETY, faulty: 0.4, topologies: ['line:3', 'ring:3', 'star:4'] }],
])('lanes that join at any level give the verdicts and counts of one: %s', { timeout }, (_title, options) =>
  expectSameOutcome(options, 4, (_network, _reduce, lanes, depth) => lanesFrom(depth, lanes)),
);

test('threads give the verdicts and counts of one', { timeout }, async () => {
  const threads = new ThreadCrew(2, undefined);
  onTestFinished(() => threads.dismiss());
  await vi.waitFor(() => expect(threads.ready).toBe(true), { timeout: 60_000 });
  await expectSameOutcome(
    {},
    7,
    (_network, _reduce, _n, first) => ({ crew: (depth) => (depth >= first ? threads : undefined) }),
    25,
  );
});

const LARGE = 'check flood --topology grid:3x3 --no-reduce --workers 3 --json';

test('a large search takes all its threads, and gives the counts of one', async () => {
  const { stats } = (await meshcheck(LARGE)).json();
  expect(stats).toMatchObject({ threads: 3, states: 1_498_842, transitions: 8_802_724, restStates: 16 });
});

test('a search on threads proves nothing if a limit ends it', async () => {
  const run = await meshcheck(`${LARGE} --faults loss=1 --max-states 1000000`);
  expect([run.status, run.json().stats]).toMatchObject([3, { limit: 'states', threads: 3, complete: false }]);
});

test('tables that other networks have filled change no verdict and no count', { timeout }, () =>
  expectSameOutcome({ kinds: SAFETY }, 5, async ({ protocol, instance }, reduce) => {
    const table = new MachineTable(protocol);
    const { nodes, links } = instance.topology;
    const slower = links.map((link) => ({ ...link, attributes: { ...link.attributes, delay: 5 } }));
    const others = [
      { topology: { nodes: [...nodes, { id: '9' }], links: [...links, { a: '1', b: '9' }] } },
      { topology: { nodes, links: slower.toReversed() } },
      { faults: { loss: 1, reboot: 1 } },
      { horizon: 4, faults: {} },
    ];
    for (const other of others) {
      const network = new Network(protocol, { ...instance, ...other });
      await exhaustiveSearch(network, protocol.properties, { reduce, table, maxStates: 100 });
    }
    return { table };
  }),
);

test('forgetting the past and sifting the mail change no verdict and no count', { timeout }, () =>
  expectSameOutcome(
    { kinds: SAFETY, faulty: 1, topologies: ['line:3', 'ring:3'] },
    6,
    (_network, _reduce, n, depth) => ({
      smallTable: 0,
      ...lanesFrom(depth, n >> 1),
    }),
  ),
);

test('a timed search forgets its past, and finds it again for a late counterexample', async () => {
  const options = { scenario: 'clustering-no-mg', topology: 'ring:4', faults: { loss: 1 }, horizon: 14_000 };
  const setup = resolveSetup(hqmr, options);
  const network = new Network(hqmr, (await oneCase(setup, options)).instance);
  const table = new MachineTable(hqmr);
  const holds = { name: 'holds', kind: 'always', summary: '', reads: ['role'], check: () => true };
  const fails = { ...holds, name: 'fails', kind: 'atRest', check: () => false };
  const search = (property, smallTable) => exhaustiveSearch(network, [property], { reduce: false, table, smallTable });

  const [whole, forgetful] = [await search(holds, Infinity), await search(holds, 0)];
  expect(outcome(forgetful)).toEqual(outcome(whole));
  expect(forgetful.stats.storeBytes).toBeLessThan(whole.stats.storeBytes / 2);
  const [{ run }] = (await search(fails, 0)).decisions;
  expect(replayRun(network, fails, run).violation).toBeDefined();

  const signal = { aborted: false };
  const interrupting = { ...fails, check: () => !Object.assign(signal, { aborted: true }) };
  const { decisions } = await exhaustiveSearch(network, [holds, interrupting], {
    reduce: false,
    table,
    smallTable: 0,
    signal,
  });
  expect(decisions[1]).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringMatching(/^a violation was seen/),
  });
});
