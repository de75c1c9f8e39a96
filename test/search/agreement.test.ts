import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FAULT_KINDS } from '../../src/model/scenario.js';
import { exhaustiveSearch } from '../../src/search/exhaustive-search.js';
import { plainGraph, plainVerdict } from '../generated/plain-search.js';
import { ALL_KINDS, networkOf, protocolSpecs, SAFETY } from '../generated/protocols.js';
import { expectRunsReplay, seeded, timeout } from '../generated/seeded.js';
import { shownTo } from '../generated/shown.js';
import { NO_REDUCTIONS } from './small-search.js';

const LONGER = ['line:3', 'line:4', 'star:4', 'ring:4'];

test('the fast search and the plain semantics agree on states, verdicts and shortest counterexamples', {
  timeout,
}, async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(protocolSpecs(), async (spec) => {
      const network = networkOf(spec);
      const { properties } = network.protocol;
      const endless = { name: 'true', kind: 'always', summary: '', check: () => true };
      const counted = await exhaustiveSearch(network, [endless], { reduce: false, maxStates: 250 });
      fc.pre(counted.stats.complete);
      const graph = plainGraph(network, 1000);
      expect(counted.stats).toMatchObject({
        states: graph.length,
        transitions: graph.flatMap(({ edges }) => edges).length,
        restStates: graph.filter(({ atRest }) => atRest).length,
      });
      const result = await exhaustiveSearch(network, properties, { reduce: false });
      for (const [index, { verdict, run }] of result.decisions.entries()) {
        const plain = plainVerdict(graph, properties[index]);
        expect(verdict).toBe(plain.verdict);
        if (plain.steps !== undefined) expect(run.steps.length).toBe(plain.steps);
        seen.add(`${properties[index].kind} ${verdict}`).add(plain.cyclic && 'fair cycle');
      }
      expectRunsReplay(network, result);
      for (const { edges } of graph) for (const { step } of edges) seen.add(step.kind);
    }),
    seeded(1, 200),
  );
  const steps = [...FAULT_KINDS, 'deliver', 'timer', 'choice', 'request', 'wait'];
  const verdicts = ALL_KINDS.flatMap((kind) => [`${kind} proved`, `${kind} violated`]);
  expect([...steps, ...verdicts, 'fair cycle'].filter((wanted) => !seen.has(wanted))).toEqual([]);
});

test.each([
  ['any property and fault', {}, ['stale', 'partialOrder']],
  ['safety', { kinds: SAFETY }, ['silentSteps']],
  ['safety on longer networks', { kinds: SAFETY, faulty: 0.2, topologies: LONGER }, ['silentSteps', 'partialOrder']],
  ['liveness', { kinds: ['eventually', 'leadsTo'], faulty: 0.3 }, ['stale', 'partialOrder']],
  ['longer networks', { faulty: 0.2, topologies: LONGER }, ['stale', 'partialOrder']],
  ['timers beyond the horizon', { longTimers: true }, ['farTimers']],
])('each reduction keeps every verdict: %s', { timeout }, async (_title, options, names) => {
  const reductions = [...names.map((name) => ({ ...NO_REDUCTIONS, [name]: true })), true];
  const savings = reductions.map(() => 0);
  await fc.assert(
    fc.asyncProperty(protocolSpecs(options), async (spec) => {
      const network = networkOf(spec, options);
      const { properties } = network.protocol;
      const plain = await exhaustiveSearch(network, properties, { reduce: false, maxStates: 3000 });
      fc.pre(!plain.stats.limit);
      for (const [index, reduce] of reductions.entries()) {
        const reduced = await exhaustiveSearch(network, properties, { reduce });
        expect(reduced.decisions.map(({ verdict }) => verdict)).toEqual(plain.decisions.map(({ verdict }) => verdict));
        expectRunsReplay(network, reduced);
        if (plain.stats.complete && reduced.stats.complete && reduced.stats.states < plain.stats.states)
          savings[index]++;
      }
    }),
    seeded(2, 150),
  );
  expect(Math.min(...savings)).toBeGreaterThan(3);
});

// A verdict seldom rests on the one state that a faulty reduction loses, so this compares every state.
test.each([
  ['without faults', { faulty: 0, topologies: ['line:2', 'line:3', 'star:4'] }],
  ['with faults', { faulty: 1 }],
])('reductions hide nothing from a property, and show it nothing more: %s', { timeout }, async (_title, options) => {
  await fc.assert(
    fc.asyncProperty(
      protocolSpecs(options),
      fc.noBias(fc.constantFrom('step', 'step', 'always', 'atRest')),
      fc.noBias(fc.constantFrom(['mark'], ['bit'], ['mark', 'bit'])),
      async (spec, kind, reads) => {
        const network = networkOf(spec);
        const plain = await shownTo(kind, reads, network, { reduce: false });
        fc.pre(plain !== undefined);
        expect(await shownTo(kind, reads, network, { reduce: true })).toEqual(plain);
      },
    ),
    seeded(3, 150),
  );
});
